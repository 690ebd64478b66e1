#include "microslosh/meniscus/surface.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "microslosh/meniscus/annulus.hpp"
#include "microslosh/meniscus/shooting.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {

double gas_fill(const std::vector<ProfileArc>& arcs) {
  double sum = 0;
  for (const auto& [series, from, to] : arcs) {
    for (const auto& [position, weight] : gauss_legendre(8)) {
      const double s = from + position * (to - from);
      const double radius = series.start().radius + series.radius_gain(s);
      sum += weight * (to - from) * radius * radius * series.sin_slope(s);
    }
  }
  return sum;
}

Surface::Surface(const Wall& wall, const WallPosition& contact, double bond)
    : outer_{contact, wall.at(contact)},
      bond_(bond),
      contact_angle_rad_(rim().angle()),
      fill_(wall.fill_below(contact)),
      length_(rim().position.r),
      base_(rim().position.z) {}

Surface::Surface(const Wall& wall, const AnnulusShot& shot, double contact_angle_rad, std::vector<ProfileArc> arcs)
    : Surface(wall, shot.outer, shot.bond) {
  inner_ = {shot.inner, wall.at(shot.inner)};
  fill_ -= wall.fill_below(shot.inner);
  set_profile(std::move(arcs), contact_angle_rad);
}

Surface Surface::flat(const Wall& wall, double fill, double bond) {
  Surface plane(wall, wall.level_of(fill), bond);
  if (const std::optional<WallPosition> inner = wall.inner_at(plane.base_)) {
    plane.inner_ = {*inner, wall.at(*inner)};
    plane.fill_ -= wall.fill_below(*inner);
    plane.length_ -= wall.at(*inner).position.r;
  }
  return plane;
}

void Surface::set_profile(std::vector<ProfileArc> arcs, double contact_angle_rad) {
  arcs_ = std::move(arcs);
  contact_angle_rad_ = contact_angle_rad;
  fill_ -= sign_ * gas_fill(arcs_);
  length_ = inner_ ? 0 : arcs_.front().series.start().radius;
  for (const ProfileArc& arc : arcs_) starts_.push_back(std::exchange(length_, length_ + arc.to - arc.from));
  // The shot misses the rim by round-off. Stretching it to fit keeps a cusp from crossing the wall.
  const ProfileState end = arcs_.back().series.state(arcs_.back().to);
  base_ -= sign_ * end.height;
  stretch_ = rim().position.r / end.radius;
  const auto set_stiffness = [&](Contact& line, double from_wall) {
    line.stiffness =
        contact_angle_rad > 0
            ? (at(from_wall).curvature * std::cos(contact_angle_rad) - line.rim.curvature) / std::sin(contact_angle_rad)
            : std::numeric_limits<double>::infinity();
  };
  set_stiffness(outer_, 0);
  if (inner_) set_stiffness(*inner_, length_);
}

std::optional<Surface> Surface::disc_through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                             double bond, ShotGuess& guess) {
  constexpr double least_slope = 1e-14;  // in place of a plane, so that ratios of slopes and curvatures are defined
  Surface surface(wall, contact, bond);
  const WallPoint& rim = surface.rim();
  if (wall.is_loop() || rim.velocity.z <= 0 || rim.position.r <= 0) return std::nullopt;
  const double angle = contact_angle_deg * std::numbers::pi / 180;
  const double slope = rim.angle() - angle;
  const std::optional<Profile> profile =
      shoot_to_rim(bond, rim.position.r, std::max(std::abs(slope), least_slope), guess.log_amplitude);
  if (!profile) return std::nullopt;
  std::vector<ProfileArc> arcs;
  arcs.reserve(profile->arcs.size());
  for (std::size_t i = 0; i < profile->arcs.size(); ++i) arcs.push_back({profile->arcs[i], 0, profile->lengths[i]});
  surface.sign_ = slope < 0 ? -1 : 1;
  surface.set_profile(std::move(arcs), angle);
  return surface;
}

std::optional<Surface> Surface::through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                        double bond, ShotGuess& guess) {
  std::optional<Surface> disc = disc_through(wall, contact, contact_angle_deg, bond, guess);
  if (!wall.has_inner_wall() || (disc && disc->clearance(wall) > 0) || wall.at(contact).velocity.z == 0) return disc;
  std::optional<Surface> ring = annulus(wall, {.line = contact}, contact_angle_deg, bond, guess);
  return ring ? ring : disc;
}

ProfilePoint Surface::at(double from_wall) const {
  const double from_start = std::max(length_ - from_wall, 0.0);
  const auto next = std::upper_bound(starts_.begin(), starts_.end(), from_start);
  if (next == starts_.begin()) return {{from_start + (inner_ ? inner_->rim.position.r : 0), base_}, {1, 0}, 0};
  const auto& [series, from, to] = arcs_[next - starts_.begin() - 1];
  const double s = from_start - *(next - 1) + from;
  return {{stretch_ * (series.start().radius + series.radius_gain(s)), base_ + sign_ * series.height(s)},
          {series.cos_slope(s), sign_ * series.sin_slope(s)},
          sign_ * series.turning_rate(s)};
}

double Surface::lateral_stability() const {
  // A sideways shift, xi = sin beta, solves the equation of m = 1 at lambda = 0 and has no node. So the sign is that
  // of what it leaves of the contact line's condition, xi' / xi + chi, which is this over sin theta.
  const ProfilePoint end = at(0);
  return end.curvature / end.tangent.z * std::sin(rim().angle()) - rim().curvature;
}

double Surface::clearance(const Wall& wall) const {
  constexpr int samples = 24;
  // The samples crowd toward each line.
  const auto gap = [&](double share) {
    return wall.clearance(at(length_ * share * share * (inner_ ? 3 - 2 * share : 1)).position);
  };
  std::array<double, samples + 1> gaps{};
  for (int i = 1; i <= samples; ++i) gaps.at(i) = gap(static_cast<double>(i) / samples);
  double least = inner_ ? gaps.at(samples / 2) : gaps.back();
  if (inner_) gaps.back() = 0;
  for (int i = 1; i < samples; ++i) {
    if (gaps.at(i) < -1e-12) return gaps.at(i);
    if (gaps.at(i) >= gaps.at(i - 1) || gaps.at(i) >= gaps.at(i + 1)) continue;
    boost::uintmax_t calls = 30;
    const auto neck = boost::math::tools::brent_find_minima(gap, (i - 1.0) / samples, (i + 1.0) / samples, 16, calls);
    least = std::min(least, neck.second);
  }
  return least;
}

}  // namespace microslosh::offline
