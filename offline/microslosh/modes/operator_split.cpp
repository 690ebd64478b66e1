#include "microslosh/modes/operator_split.hpp"

#include <cmath>

#include "microslosh/modes/refinement.hpp"
#include "microslosh/modes/spectral/spectral_model.hpp"
#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {

OperatorSplit split_operators(const Case& problem, int n) {
  const SolveOptions options{.modes = n, .tolerance = 1e-5, .damping_tolerance = 1};
  const double both = solve(problem, options).modes.back().eigenvalue;

  const auto eigenvalue = [&](const Meniscus& shape, const RestoringSlope& restoring_slope) {
    const auto solve_at = [&](int level) {
      Resolution resolution = resolution_at(level, shape, problem, n, problem.fill - shape.min_fill());
      // Under a tangent meniscus's stiffness, the displacement of a flat surface goes like sqrt(1 - r).
      if (shape.contact_angle_deg() == 90)
        resolution.sizes.innermost = std::ldexp(resolution.sizes.innermost, -6 - level);
      return std::vector{SpectralModel(shape, problem, resolution, restoring_slope).solve(problem.fill, n)};
    };
    return refine_until_converged(solve_at, options).front().modes.back().eigenvalue;
  };
  const Meniscus curved(problem.contact_angle_deg, problem.bond);
  const Meniscus flat(90, problem.bond);
  const RestoringSlope level = [](const MeniscusPoint& /*point*/) { return 1.0; };
  const RestoringSlope curved_at_same_radius = [&](const MeniscusPoint& point) {
    const auto excess = [&](double from_wall) { return curved.at(from_wall).wall_gap - point.wall_gap; };
    return curved.at(root_between(excess, 0, curved.length())).cos_slope;
  };
  return {eigenvalue(flat, level), eigenvalue(curved, level), eigenvalue(flat, curved_at_same_radius), both};
}

}  // namespace microslosh::offline
