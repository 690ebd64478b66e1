#include "microslosh/modes/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/refinement.hpp"
#include "microslosh/modes/spectral/spectral_model.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

void require_valid(const SolveOptions& options) {
  require_within("modes", options.modes, 1, max_modes);
  require_within("tolerance", options.tolerance, 1e-8, 1e-2);
  require_within("damping_tolerance", options.damping_tolerance, 1e-6, 1);
  if (options.shape_samples != 0) require_within("shape_samples", options.shape_samples, 2, 1e6, "or 0");
}

void require_valid_contact_line(ContactLine contact_line, double contact_angle_deg) {
  if (contact_line == ContactLine::pinned) {
    require_within("contact_angle_deg", contact_angle_deg, 2, 170, "for a pinned contact line");
  }
}

void require_solvable(const Case& problem, const Meniscus& meniscus) {
  require_within("m", problem.azimuthal_order, 0, max_azimuthal_order);
  require_valid_contact_line(problem.contact_line, problem.contact_angle_deg);
  const double least = meniscus.min_fill() + least_clearance;
  if (problem.fill >= least * (1 - rounding_of_limits) && problem.fill <= max_fill) return;
  require_within("fill", problem.fill, least, max_fill,
                 fmt::format("(the meniscus touches the floor at min_fill = {:.6g}; the least fill is {} above that)",
                             meniscus.min_fill(), least_clearance));
}

Solution solve(const Case& problem, const SolveOptions& options) {
  const std::unique_ptr<const Vessel> vessel = vessel_of(problem.wall);
  vessel->require_solvable(problem);
  return vessel->at_rest(problem, {&problem.fill, 1})(problem.azimuthal_order, options).front();
}

std::vector<Solution> solve_fills(const Meniscus& meniscus, Case problem, std::span<const double> fills,
                                  const SolveOptions& options) {
  require_valid(options);
  if (problem.wall) throw InputError("solve_fills is for a cylinder: in a shaped tank each fill has its own surface");
  if (fills.empty()) return {};
  problem.contact_angle_deg = meniscus.contact_angle_deg();
  problem.bond = meniscus.bond();
  for (const double fill : fills) {
    problem.fill = std::isfinite(fill) ? std::min(fill, max_fill) : fill;
    require_solvable(problem, meniscus);
  }
  const double clearance = *std::min_element(fills.begin(), fills.end()) - meniscus.min_fill();
  const auto solve_at = [&](int level) {
    const SpectralModel model(meniscus, problem, resolution_at(level, meniscus, problem, options.modes, clearance));
    std::vector<Solution> solutions;
    solutions.reserve(fills.size());
    for (const double fill : fills) solutions.push_back(model.solve(fill, options.modes, options.shape_samples));
    return solutions;
  };
  return refine_until_converged(solve_at, options);
}

}  // namespace microslosh::offline
