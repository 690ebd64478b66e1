#include "microslosh/meniscus/surface.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {

Surface::Surface(const Wall& wall, const WallPosition& contact, double bond)
    : contact_(contact),
      rim_(wall.at(contact)),
      bond_(bond),
      contact_angle_rad_(rim_.angle()),
      fill_(wall.fill_below(contact)),
      length_(rim_.position.r) {}

Surface Surface::flat(const Wall& wall, double fill, double bond) { return {wall, wall.level_of(fill), bond}; }

std::optional<Surface> Surface::through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                        double bond, double& log_amplitude) {
  constexpr double least_slope = 1e-14;  // in place of a plane, so that ratios of slopes and curvatures are defined
  Surface surface(wall, contact, bond);
  const WallPoint& rim = surface.rim_;
  if (rim.velocity.z <= 0 || rim.position.r <= 0) return std::nullopt;
  const double angle = surface.contact_angle_rad_ = contact_angle_deg * std::numbers::pi / 180;
  const double slope = rim.angle() - angle;
  std::optional<Profile> profile =
      shoot_to_rim(bond, rim.position.r, std::max(std::abs(slope), least_slope), log_amplitude);
  if (!profile) return std::nullopt;

  surface.sign_ = slope < 0 ? -1 : 1;
  surface.length_ = profile->arcs.front().start().radius;
  for (std::size_t i = 0; i < profile->arcs.size(); ++i) {
    const TaylorArc& arc = profile->arcs[i];
    const double length = profile->lengths[i];
    surface.starts_.push_back(surface.length_);
    surface.length_ += length;
    for (const auto& [position, weight] : gauss_legendre(8)) {  // of r^2 dz, which the gas takes from the level fill
      const double radius = arc.start().radius + arc.radius_gain(position * length);
      surface.fill_ -= surface.sign_ * weight * length * radius * radius * arc.sin_slope(position * length);
    }
  }
  surface.profile_ = std::move(*profile);
  surface.line_stiffness_ = angle > 0 ? (surface.at(0).curvature * std::cos(angle) - rim.curvature) / std::sin(angle)
                                      : std::numeric_limits<double>::infinity();
  return surface;
}

ProfilePoint Surface::at(double from_wall) const {
  const double from_axis = length_ - from_wall;
  const double apex = rim_.position.z - sign_ * profile_.end.height;
  const auto next = std::upper_bound(starts_.begin(), starts_.end(), from_axis);
  if (next == starts_.begin()) return {{std::max(from_axis, 0.0), apex}, {1, 0}, 0};
  const TaylorArc& arc = profile_.arcs[next - starts_.begin() - 1];
  const double s = from_axis - *(next - 1);
  // The shot misses the rim by round-off. Stretching it to fit keeps a cusp from crossing the wall.
  const double stretch = rim_.position.r / profile_.end.radius;
  return {{stretch * (arc.start().radius + arc.radius_gain(s)), apex + sign_ * arc.height(s)},
          {arc.cos_slope(s), sign_ * arc.sin_slope(s)},
          sign_ * arc.turning_rate(s)};
}

double Surface::lateral_stability() const {
  // A sideways shift, xi = sin beta, solves the equation of m = 1 at lambda = 0 and has no node. So the sign is that
  // of what it leaves of the contact line's condition, xi' / xi + chi, which is this over sin theta.
  const ProfilePoint end = at(0);
  return end.curvature / end.tangent.z * std::sin(rim_.angle()) - rim_.curvature;
}

double Surface::clearance(const Wall& wall) const {
  constexpr int samples = 24;
  const auto gap = [&](double share) { return wall.clearance(at(length_ * share * share).position); };
  std::array<double, samples + 1> gaps{};
  for (int i = 1; i <= samples; ++i) gaps.at(i) = gap(static_cast<double>(i) / samples);
  double least = gaps.back();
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
