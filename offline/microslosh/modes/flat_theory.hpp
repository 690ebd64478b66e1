#pragma once

#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

/// The classical eigenvalue of mode n, from 1: a flat surface with a free contact line, at the same Bo, fill and m.
double flat_eigenvalue(const Case& problem, int n);

/// omega / omega_flat - 1 for mode n of a solution.
double shift_from_flat(const Solution& solution, int n);

}  // namespace microslosh::offline
