#include "microslosh/modes/spectral/resolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/numerics/polynomial_basis.hpp"

namespace microslosh::offline {
namespace {

/// The size of the ring at the contact point on level 0, in lengths of the flow around that point.
double innermost_share(double contact_angle_deg, ContactLine contact_line) {
  // The potential goes like distance^(180 deg / angle), which is smooth enough for a wetting liquid.
  const double corner = 0.2 * std::pow(0.15, std::clamp((contact_angle_deg - 60) / 70, 0.0, 1.0));
  // Near tangency the stiffness changes within `from_tangent` of the wall. That matters most to a pinned line.
  const double from_tangent = std::min(contact_angle_deg, 180 - contact_angle_deg) * std::numbers::pi / 180;
  return std::min(corner, contact_line == ContactLine::pinned ? from_tangent : std::max(3 * from_tangent, 0.03));
}

}  // namespace

// The constants set only the cost: whether a level is good enough is decided by comparing it with the next.
Resolution resolution_at(int level, const Meniscus& meniscus, const Case& problem, int modes, double clearance) {
  // Of the highest mode, by McMahon's expansion; the constant that m = 0 skips counts as a mode.
  const int order = problem.azimuthal_order;
  const double wavenumber = std::numbers::pi * (modes + (order == 0 ? 0 : 0.5 * order - 0.75));
  const double cut_depth = std::min({clearance, 0.3, 3 / wavenumber});

  const double rise = meniscus.wall_height() - meniscus.apex_height();
  const double wall_layer = 1 / std::sqrt(1 + std::max(meniscus.bond(), 0.0));
  const double corner_length = std::min(wall_layer, 3 * cut_depth + std::max(rise, 0.0));
  const double innermost =
      std::ldexp(innermost_share(meniscus.contact_angle_deg(), problem.contact_line) * corner_length, -level);

  const int degree = 4 + 2 * level;
  const int for_dome = static_cast<int>(0.3 * wavenumber * std::max(-rise, 0.0));  // its fibres are long
  return {{cut_depth, innermost, 4.5 / wavenumber}, degree, std::min(max_degree, degree + for_dome)};
}

}  // namespace microslosh::offline
