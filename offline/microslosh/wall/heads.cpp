#include "microslosh/wall/heads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/crossing.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
constexpr double dimension_rounding = 2e-3;  // of a drawing's dimensions, relative

}  // namespace

Segment elliptical_arc(const Meridian& from, const Meridian& to, const Meridian& centre,
                       std::optional<Meridian> semi_axes) {
  const Meridian first = from - centre;
  const Meridian last = to - centre;
  if (!semi_axes) {
    const Meridian a{first.r * first.r, first.z * first.z};
    const Meridian b{last.r * last.r, last.z * last.z};
    semi_axes = Meridian{std::sqrt(a.cross(b) / (b.z - a.z)), std::sqrt(a.cross(b) / (a.r - b.r))};
  }
  if (!(semi_axes->r > 0 && semi_axes->z > 0 && std::isfinite(semi_axes->norm()))) {
    throw InputError(
        fmt::format("the arc from {} to {} needs two positive semi_axes", point_text(from), point_text(to)));
  }
  const auto size = [&](const Meridian& arm) { return std::hypot(arm.r / semi_axes->r, arm.z / semi_axes->z); };
  for (const Meridian& end : {from, to}) {
    if (!(std::abs(size(end - centre) - 1) <= dimension_rounding)) {
      throw InputError(fmt::format("{} is not on the arc about {}: it misses by {:.2g}%", point_text(end),
                                   point_text(centre), 100 * std::abs(size(end - centre) - 1)));
    }
  }
  const auto parameter = [&](const Meridian& arm) { return std::atan2(arm.r / semi_axes->r, -arm.z / semi_axes->z); };
  double sweep = std::remainder(parameter(last) - parameter(first), 2 * pi);
  if (sweep < -pi + dimension_rounding) sweep += 2 * pi;
  EllipticArc arc{centre, *semi_axes * size(first), parameter(first), parameter(first) + sweep};
  // An end on the axis must stay on it. It is within its rounding, so two steps of Newton's method reach round-off.
  for (int step = 0; step < 2 && to.r == 0; ++step)
    arc.to_rad -= (centre.r / arc.semi_axes.r + std::sin(arc.to_rad)) / std::cos(arc.to_rad);
  return Segment(arc);
}

Segment circular_arc(const Meridian& from, const Meridian& to, const Meridian& centre) {
  return elliptical_arc(from, to, centre, Meridian{(from - centre).norm(), (from - centre).norm()});
}

Segment circular_arc(const Meridian& from, const Meridian& to, double radius) {
  const Meridian half = (to - from) * 0.5;
  if (!(half.norm() > 0 && std::abs(radius) >= (1 - dimension_rounding) * half.norm())) {
    throw InputError(fmt::format("radius = {} cannot join {} and {}: it must be at least {:g}", radius,
                                 point_text(from), point_text(to), half.norm()));
  }
  // The centre moves as the root of the radius's excess, so what is within its rounding of a half circle is one.
  const double rise =
      std::abs(radius) <= (1 + dimension_rounding) * half.norm() ? 0 : std::sqrt(radius * radius / half.dot(half) - 1);
  const Meridian centre = from + half + Meridian{-half.z, half.r} * std::copysign(rise, radius);
  const double size = (from - centre).norm();
  const double start = std::atan2(from.r - centre.r, centre.z - from.z);
  return Segment(EllipticArc{centre, {size, size}, start, start + std::copysign(2 * std::atan2(1.0, rise), radius)});
}

std::vector<Segment> torispherical_head(const Meridian& from, double radius, double crown_radius,
                                        double knuckle_radius) {
  require_within("knuckle_radius", knuckle_radius, 1e-3 * radius, 0.999 * radius, "(less than the tank's radius)");
  require_within("crown_radius", crown_radius, 1.001 * radius, 1e3 * radius, "(more than the tank's radius)");
  // The crown and the knuckle are tangent where the line through their centres meets them.
  const double joint = std::asin((radius - knuckle_radius) / (crown_radius - knuckle_radius));
  const double apart = (crown_radius - knuckle_radius) * std::cos(joint);
  const Meridian crown{crown_radius, crown_radius};
  const Meridian knuckle{knuckle_radius, knuckle_radius};
  if (from.r == 0) {
    return {Segment(EllipticArc{{0, from.z + crown_radius}, crown, 0, joint}),
            Segment(EllipticArc{{radius - knuckle_radius, from.z + crown_radius - apart}, knuckle, joint, pi / 2})};
  }
  return {Segment(EllipticArc{{radius - knuckle_radius, from.z}, knuckle, pi / 2, pi - joint}),
          Segment(EllipticArc{{0, from.z - apart}, crown, pi - joint, pi})};
}

Segment conical_head(const Meridian& from, double radius, double half_angle_deg) {
  require_within("half_angle_deg", half_angle_deg, 1, 90, "(between the cone and the axis)");
  const double height = half_angle_deg == 90 ? 0 : radius / std::tan(half_angle_deg * pi / 180);
  return Segment(StraightLine{from, {from.r == 0 ? radius : 0, from.z + height}});
}

Segment ellipsoidal_head(const Meridian& from, double radius, double height) {
  require_within("height", height, 0, 20 * radius);
  if (height == 0) return conical_head(from, radius, 90);
  return Segment(from.r == 0 ? EllipticArc{{0, from.z + height}, {radius, height}, 0, pi / 2}
                             : EllipticArc{{0, from.z}, {radius, height}, pi / 2, pi});
}

}  // namespace microslosh::offline
