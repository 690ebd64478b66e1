#include "microslosh/modes/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "microslosh/modes/spectral/resolution.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

std::vector<Solution> refine_until_converged(const std::function<std::vector<Solution>(int)>& solve_at,
                                             const SolveOptions& options, int first_level, int levels) {
  constexpr double round_off = 1e-10;  // no estimate claims less
  // In an obtuse corner the velocity is singular, and the levels still to come add up to more than the last change.
  constexpr double slow_tail = 3;
  std::vector<Solution> coarse = solve_at(first_level);
  for (int level = first_level + 1;; ++level) {
    std::vector<Solution> fine = solve_at(level);
    for (std::size_t i = 0; i < fine.size(); ++i) {
      const ErrorEstimate change = difference(fine[i], coarse[i]);
      const double tail = fine[i].problem.contact_angle_deg > 90 ? slow_tail : 1;
      fine[i].error = {std::max(change.model, round_off), std::max(tail * change.damping, round_off)};
    }
    const auto worst = std::find_if(fine.begin(), fine.end(), [&](const Solution& solution) {
      return solution.error.model > options.tolerance || solution.error.damping > options.damping_tolerance;
    });
    if (worst == fine.end()) return fine;
    if (level + 1 == levels) {
      const Case& problem = worst->problem;
      throw ConvergenceError(fmt::format(
          "no convergence at contact_angle_deg = {}, bond = {}, fill = {}, m = {}, {} contact line: the error estimate "
          "is {:.1e} (tolerance {:g}), and {:.1e} for damping (tolerance {:g}). Ask for fewer modes or a wider "
          "tolerance",
          problem.contact_angle_deg, problem.bond, problem.fill, problem.azimuthal_order, name_of(problem.contact_line),
          worst->error.model, options.tolerance, worst->error.damping, options.damping_tolerance));
    }
    coarse = std::move(fine);
  }
}

std::vector<Solution> refine_until_converged(const std::function<std::vector<Solution>(int)>& solve_at,
                                             const SolveOptions& options) {
  return refine_until_converged(solve_at, options, options.tolerance > 3e-5 ? 0 : 1, resolution_levels);
}

}  // namespace microslosh::offline
