#include "microslosh/meniscus/meniscus.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/meniscus/shooting.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

constexpr double rad_per_deg = std::numbers::pi / 180;

double wall_slope(double contact_angle_deg) { return std::abs(90 - contact_angle_deg) * rad_per_deg; }

}  // namespace

double critical_bond(double contact_angle_deg) {
  require_within("contact_angle_deg", contact_angle_deg, 0, 180);
  if (contact_angle_deg == 90) return -std::pow(bessel_wavenumber(1, 1), 2);
  return inflection_bond(wall_slope(contact_angle_deg));
}

void require_stable_meniscus(double contact_angle_deg, double bond, double share_of_critical) {
  require_within("contact_angle_deg", contact_angle_deg, 0, 180);
  if (bond >= 0 && bond <= max_bond) return;
  const double critical = critical_bond(contact_angle_deg);
  const double least = share_of_critical * critical;
  if (bond < 0 && bond >= least * (1 + rounding_of_limits)) return;
  require_within("bond", bond, least, max_bond,
                 fmt::format("(the lower limit is {} of the critical Bond number, {:.7g}, at which the surface gives "
                             "way for a contact angle of {} deg)",
                             share_of_critical, critical, contact_angle_deg));
}

Meniscus::Meniscus(double contact_angle_deg, double bond) : contact_angle_deg_(contact_angle_deg), bond_(bond) {
  require_stable_meniscus(contact_angle_deg, bond, solvable_share_of_critical);
  if (contact_angle_deg == 90) return;

  // A convex meniscus is the mirror image of the concave one at 180 degrees less its angle.
  const double slope = wall_slope(contact_angle_deg);
  const Profile profile = shoot_to_wall(bond, slope);

  // A series about the contact point itself keeps the gap accurate where the surface runs along the wall.
  const double from_tangent = std::min(contact_angle_deg, 180 - contact_angle_deg) * rad_per_deg;
  const TaylorArc at_wall(bond, {1, profile.end.height, slope, profile.end.curvature}, std::sin(from_tangent));
  pieces_.push_back({at_wall, 0, at_wall.reach(slope) / 2, 0});

  double origin = 0;
  for (auto i = std::ssize(profile.arcs) - 1; i >= 0; --i) {
    origin += profile.lengths[i];
    const TaylorArc& arc = profile.arcs[i];
    if (origin > pieces_.back().end) pieces_.push_back({arc, origin, origin, 1 - arc.start().radius});
  }
  length_ = origin + profile.arcs.front().start().radius;
  integrate_moments();
}

void Meniscus::integrate_moments() {
  // The heights are still measured from the apex, where the flat core adds nothing.
  double first = 0;
  MeniscusMoments raw;
  double begin = 0;
  for (const Piece& piece : pieces_) {
    for (const auto& [position, weight] : gauss_legendre(14)) {
      const MeniscusPoint point = at(begin + position * (piece.end - begin));
      const double term = point.height * point.radius * point.cos_slope * weight * (piece.end - begin);
      first += term;
      raw.square += term * point.height;
      raw.cube += term * point.height * point.height;
      raw.radial += term * point.radius * point.radius;
    }
    begin = piece.end;
  }
  const double mean = 2 * first;
  moments_ = {raw.square - mean * mean / 2, raw.cube - 3 * mean * raw.square + mean * mean * mean,
              raw.radial - mean / 4};
  mean_height_ = std::abs(mean);
}

MeniscusPoint Meniscus::at(double from_wall) const {
  const double sign = is_convex() ? -1 : 1;
  const auto piece = std::lower_bound(pieces_.begin(), pieces_.end(), from_wall,
                                      [](const Piece& candidate, double length) { return candidate.end < length; });
  if (piece == pieces_.end()) {
    const double radius = length_ - from_wall;
    return {radius, pieces_.empty() ? from_wall : 1 - radius, -sign * mean_height_, 1, 0};
  }
  const double s = piece->origin - from_wall;
  const double gain = piece->arc.radius_gain(s);
  return {piece->arc.start().radius + gain, piece->origin_gap - gain, sign * (piece->arc.height(s) - mean_height_),
          piece->arc.cos_slope(s), sign * piece->arc.sin_slope(s)};
}

double Meniscus::min_fill() const { return std::abs(is_convex() ? wall_height() : apex_height()); }

double Meniscus::wall_curvature() const {
  if (pieces_.empty()) return 0;
  return (is_convex() ? -1 : 1) * pieces_.front().arc.start().curvature;
}

}  // namespace microslosh::offline
