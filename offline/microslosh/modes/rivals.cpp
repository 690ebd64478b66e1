#include "microslosh/modes/rivals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/modes/shaped.hpp"

namespace microslosh::offline {
namespace {

std::optional<double> first_eigenvalue(Case problem, const std::shared_ptr<const Wall>& wall) {
  problem.fill *= wall->full_fill() / problem.wall->full_fill();
  problem.wall = wall;
  problem.azimuthal_order = 1;
  const std::optional<Surface> surface = lowest_surface(load_of(problem), problem.bond);
  try {
    if (surface) return std::max(solve_at_level(problem, *surface, {.modes = 1}, 0).modes[0].eigenvalue, 0.0);
  } catch (const ConvergenceError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> undecided_wall(std::span<const Case> problems,
                                          std::span<const std::shared_ptr<const Wall>> rivals) {
  constexpr double lost_in_noise = 2e-3;  // of an eigenvalue near zero
  double worst = 0.02;
  std::optional<std::string> warning;
  for (const Case& problem : problems) {
    const std::optional<double> own = rivals.empty() ? std::nullopt : first_eigenvalue(problem, problem.wall);
    for (std::size_t i = 0; own && i < rivals.size(); ++i) {
      const double other = first_eigenvalue(problem, rivals[i]).value_or(*own);
      const double change = 1 - std::sqrt(std::min(*own, other) / std::max(*own, other));
      if (std::abs(other - *own) < lost_in_noise || change <= worst) continue;
      worst = change;
      warning = fmt::format(
          "the points do not decide the wall. At Bo = {:.3g} and fill_fraction = {:.3g} the first eigenvalue is "
          "{:.4g}, but {:.4g} in another "
          "wall that fits them as well: the frequencies are {:.0f}% apart. Give more points, a DXF file or segments",
          problem.bond, problem.fill / problem.wall->full_fill(), *own, other, 100 * change);
    }
  }
  return warning;
}

}  // namespace microslosh::offline
