#pragma once

#include <functional>
#include <vector>

#include "microslosh/modes/solve.hpp"

namespace microslosh::offline {

/// Climbs the levels of resolution until every solution of `solve_at(level)` agrees with that of the level below.
std::vector<Solution> refine_until_converged(const std::function<std::vector<Solution>(int)>& solve_at,
                                             const SolveOptions& options, int first_level, int levels);

/// On the levels of the spectral elements.
std::vector<Solution> refine_until_converged(const std::function<std::vector<Solution>(int)>& solve_at,
                                             const SolveOptions& options);

}  // namespace microslosh::offline
