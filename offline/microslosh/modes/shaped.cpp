#include "microslosh/modes/shaped.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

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
  if (std::isinf(limit.bond)) {
    return fmt::format("{}, nor under high gravity: {}. A flat surface would meet the wall at r = {:.4g}, z = {:.4g}",
                       start, reason_of(limit.cause), level.r, level.z);
  }
  return fmt::format("{}. It needs more than {}, the critical value, at which {}", start, amount(limit.bond),
                     reason_of(limit.cause));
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
  return std::move(*surface);
}

Solution solve_on(const Surface& surface, const Case& problem, const SolveOptions& options) {
  require_valid(options);
  const int first_level = options.tolerance > 3e-5 ? 0 : 1;
  std::vector<MeshFeature> rough;  // the first two levels mostly agree, and need none
  const auto solve_at = [&](int level) {
    return std::vector{solve_at_level(problem, surface, options, level, level > first_level ? &rough : nullptr)};
  };
  return refine_until_converged(solve_at, options, first_level, boundary_levels).front();
}

std::optional<Solution> solve_flat(const Case& problem, int modes) {
  // With a free line in a wall of any slope, the surface has the cylinder's stiffness: that of a membrane on a spring.
  const Surface surface = Surface::flat(*problem.wall, problem.fill, problem.bond);
  if (surface.rim().velocity.z <= 0 || surface.clearance(*problem.wall) <= 0) return std::nullopt;
  Case flat = problem;
  flat.contact_line = ContactLine::free;
  try {
    return solve_at_level(flat, surface, {.modes = modes}, 0);
  } catch (const ConvergenceError&) {
    return std::nullopt;  // a flat surface is not stable here
  }
}

}  // namespace microslosh::offline
