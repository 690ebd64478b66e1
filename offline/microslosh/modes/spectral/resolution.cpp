#include "microslosh/modes/spectral/resolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/numerics/polynomial_basis.hpp"

namespace microslosh::offline {
namespace {

// These were chosen by measuring, and set only the cost: a level is accepted only if the next agrees with it.

// The potential goes like distance^(180 deg / angle). That is smooth in an acute corner, and needs a finer ring in an
// obtuse one.
constexpr double acute_share = 0.2;
constexpr double obtuse_shrinkage = 0.15;
constexpr double acute_until_deg = 60;
constexpr double obtuse_from_deg = 130;

// Near tangency the stiffness changes within that angle, in radians, of the wall. A free line feels little of it.
constexpr double free_line_angles = 3;
constexpr double least_free_line_share = 0.03;

constexpr double deepest_cut = 0.3;        // in radii; the exact layer below is cheaper than more elements
constexpr double cut_decay_lengths = 3;    // of the highest mode, below which little is left of it
constexpr double corner_cut_depths = 3;    // over which the flow turns the corner
constexpr double element_phase_rad = 4.5;  // of the highest mode along one element
constexpr int first_degree = 4;
constexpr int degrees_per_level = 2;
constexpr double degrees_per_phase_rad = 0.3;  // added across the tall elements under a convex meniscus

/// The size of the ring at the contact point on level 0, in lengths of the flow around that point.
double innermost_share(double contact_angle_deg, ContactLine contact_line) {
  const double obtuseness =
      std::clamp((contact_angle_deg - acute_until_deg) / (obtuse_from_deg - acute_until_deg), 0.0, 1.0);
  const double from_tangent = std::min(contact_angle_deg, 180 - contact_angle_deg) * std::numbers::pi / 180;
  return std::min(acute_share * std::pow(obtuse_shrinkage, obtuseness),
                  contact_line == ContactLine::pinned
                      ? from_tangent
                      : std::max(free_line_angles * from_tangent, least_free_line_share));
}

}  // namespace

Resolution resolution_at(int level, const Meniscus& meniscus, const Case& problem, int modes, double clearance) {
  // Of the highest mode, by McMahon's expansion; the constant that m = 0 skips counts as a mode.
  const int order = problem.azimuthal_order;
  const double wavenumber = std::numbers::pi * (modes + (order == 0 ? 0 : 0.5 * order - 0.75));
  const double cut_depth = std::min({clearance, deepest_cut, cut_decay_lengths / wavenumber});

  const double rise = meniscus.wall_height() - meniscus.apex_height();
  const double wall_layer = 1 / std::sqrt(1 + std::max(meniscus.bond(), 0.0));
  const double corner_length = std::min(wall_layer, corner_cut_depths * cut_depth + std::max(rise, 0.0));
  const double innermost =
      std::ldexp(innermost_share(meniscus.contact_angle_deg(), problem.contact_line) * corner_length, -level);

  const int degree = first_degree + degrees_per_level * level;
  const int for_dome = static_cast<int>(degrees_per_phase_rad * wavenumber * std::max(-rise, 0.0));
  return {{cut_depth, innermost, element_phase_rad / wavenumber}, degree, std::min(max_degree, degree + for_dome)};
}

}  // namespace microslosh::offline
