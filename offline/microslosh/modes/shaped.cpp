#include "microslosh/modes/shaped.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "microslosh/meniscus/ring_state.hpp"
#include "microslosh/modes/boundary/boundary_mesh.hpp"
#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/modes/refinement.hpp"

namespace microslosh::offline {
namespace {

std::string unsettled_text(const Case& problem, const SettlingLimit& limit, double bond_per_acceleration) {
  const auto amount = [&](double bond) {
    return bond_per_acceleration > 0
               ? fmt::format("axial_acceleration_m_s2 = {:.6g} (Bo = {:.6g})", bond / bond_per_acceleration, bond)
               : fmt::format("bond = {:.6g}", bond);
  };
  const Meridian level = problem.wall->at(problem.wall->level_of(problem.fill)).position;
  const std::string start =
      fmt::format("the liquid is not settled at {}, with fill_fraction = {:.6g} and contact_angle_deg = {:g}",
                  amount(problem.bond), problem.fill / problem.wall->full_fill(), problem.contact_angle_deg);
  if (problem.wall->has_two_pools() && limit.cause != Unsettling::slides && limit.bond > 1e3)
    return start + ": at this load the wall would hold two separate pools, and only one is modelled";
  if (std::isinf(limit.bond)) {
    return fmt::format("{}, nor under high gravity: {}. A flat surface would meet the wall at r = {:.4g}, z = {:.4g}",
                       start, reason_of(limit.cause), level.r, level.z);
  }
  return fmt::format("{}. It needs more than {}, the critical value, at which {}", start, amount(limit.bond),
                     reason_of(limit.cause));
}

/// The nearest fill in one direction at which no ring is near the surface and the liquid is settled.
std::optional<double> nearest_clear_fill(const Case& problem, double direction) {
  const double full = problem.wall->full_fill();
  const auto is_clear = [&](double fill) {
    const std::optional<Surface> surface =
        lowest_surface({problem.wall.get(), problem.contact_angle_deg, fill}, problem.bond);
    return surface && ring_states(*problem.wall, *surface).near == nullptr;
  };
  constexpr double coarse = 2e-3;  // of the tank
  constexpr double fine = 1e-4;    // which is also what a message shows
  double share = std::round(problem.fill / full / fine) * fine;
  do {
    share += direction * coarse;
    if (share < least_fill_fraction || share > most_fill_fraction) return std::nullopt;
  } while (!is_clear(share * full));
  while (is_clear((share - direction * fine) * full)) share -= direction * fine;
  return share * full;
}

std::string near_ring_text(const Case& problem, const PlacedRing& ring) {
  std::vector<std::string> fills;
  for (const double direction : {-1, 1}) {
    if (const std::optional<double> fill = nearest_clear_fill(problem, direction))
      fills.push_back(fmt::format("{:.4f} (fill = {:.6g})", *fill / problem.wall->full_fill(), *fill));
  }
  const double unit = problem.wall->radius_as_given();
  return fmt::format(
      "ring {} (height {:g}, width {:g}) is near the surface at fill_fraction = {:.6g}: it is neither dry nor half its "
      "width deep, and "
      "no linear model holds there. {}",
      ring.number, ring.height * unit, ring.width * unit, problem.fill / problem.wall->full_fill(),
      fills.empty() ? "At this Bond number no other fill can be solved either"
                    : fmt::format("The nearest fill_fraction that can be solved is {}", fmt::join(fills, " or ")));
}

/// On a sphere in coast the first eigenvalue is zero exactly, and at the critical Bo any may be. What was computed
/// must agree with that, to within the tolerance.
void settle_zero(const Surface& surface, const SolveOptions& options, Solution& solution) {
  const Case& problem = solution.problem;
  const bool rolls = problem.azimuthal_order == 1 && problem.contact_line == ContactLine::free && problem.bond == 0 &&
                     !surface.inner() && problem.wall->segments()[surface.contact().segment].is_spherical();
  double& eigenvalue = solution.modes.front().eigenvalue;
  if (!rolls && eigenvalue >= 0) return;
  const double error = std::abs(eigenvalue) / least_eigenvalue_scale;
  if (error > std::max(options.tolerance, surface.inner() ? 1e-4 : 1e-6)) {
    throw ConvergenceError(fmt::format(
        "the lowest eigenvalue is {:.3g} at contact_angle_deg = {}, bond = {}, fill = {}, m = {}, where it {}",
        eigenvalue, problem.contact_angle_deg, problem.bond, problem.fill, problem.azimuthal_order,
        rolls ? "must be zero" : "cannot be negative"));
  }
  solution.error.model = std::max(solution.error.model, error);
  eigenvalue = 0;
}

}  // namespace

UnsettledError::UnsettledError(const Case& problem, const SettlingLimit& limit, double bond_per_acceleration)
    : InputError(unsettled_text(problem, limit, bond_per_acceleration)), limit_(limit) {}

void require_solvable_load(std::string_view field, double value, double full, std::string_view unit) {
  const double least = least_fill_fraction * full;
  const double most = most_fill_fraction * full;
  if (value >= least * (1 - rounding_of_limits) && value <= most * (1 + rounding_of_limits)) return;
  require_within(
      field, value, least, most,
      fmt::format("{}({}the tank holds {:g}{}{})", unit.empty() ? "" : std::string(unit) + " ",
                  value > full ? "that is more liquid than fits: " : "", full, unit.empty() ? "" : " ", unit));
}

Surface surface_of(const Case& problem) {
  require_within("contact_angle_deg", problem.contact_angle_deg, 0, max_shaped_contact_angle_deg, "in a shaped tank");
  require_within("bond", problem.bond, -max_bond, max_bond);
  require_solvable_load("fill", problem.fill, problem.wall->full_fill());
  std::optional<Surface> surface = settled_surface(load_of(problem), problem.bond);
  if (!surface) throw UnsettledError(problem, settling_limit(load_of(problem)));
  if (const PlacedRing* const ring = ring_states(*problem.wall, *surface).near)
    throw NearRingError(near_ring_text(problem, *ring));
  return std::move(*surface);
}

Solution solve_on(const Surface& surface, const Case& problem, const SolveOptions& options) {
  require_valid(options);
  const int first_level = options.tolerance > 3e-5 ? 0 : 1;
  std::vector<MeshFeature> rough;  // the first two levels mostly agree, and need none
  const auto solve_at = [&](int level) {
    return std::vector{solve_at_level(problem, surface, options, level, level > first_level ? &rough : nullptr)};
  };
  // The flow at a ring's root is singular, and its last digit costs several times all the others.
  SolveOptions goal = options;
  if (regime_of(*problem.wall, surface).submerged_rings > 0)
    goal.tolerance = std::max(options.tolerance, std::min(10 * options.tolerance, 1e-5));
  Solution solution = refine_until_converged(solve_at, goal, first_level, boundary_levels).front();
  settle_zero(surface, options, solution);
  return solution;
}

std::optional<Solution> solve_flat(const Case& problem, int modes) {
  // With a free line in a wall of any slope, the surface has the cylinder's stiffness: that of a membrane on a spring.
  const Surface surface = Surface::flat(*problem.wall, problem.fill, problem.bond);
  if (surface.rim().velocity.z <= 0 || surface.clearance(*problem.wall) <= 0 ||
      ring_states(*problem.wall, surface).near != nullptr)
    return std::nullopt;
  Case flat = problem;
  flat.contact_line = ContactLine::free;
  try {
    Solution solution = solve_at_level(flat, surface, {.modes = modes}, 0);
    return solution.modes.front().eigenvalue > 0 ? std::optional(std::move(solution)) : std::nullopt;
  } catch (const ConvergenceError&) {
    return std::nullopt;  // a flat surface is not stable here
  }
}

}  // namespace microslosh::offline
