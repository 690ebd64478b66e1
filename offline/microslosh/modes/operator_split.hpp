#pragma once

#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

/// A mode's eigenvalue when the curvature of the meniscus acts on neither, one or both of the two operators.
struct OperatorSplit {
  double flat;
  double curved_inertia;    ///< curved G, flat L
  double curved_stiffness;  ///< flat G, curved L
  double both;
};

/// For mode n, from 1, by spectral elements to 1e-5. Throws as solve() does.
OperatorSplit split_operators(const Case& problem, int n);

}  // namespace microslosh::offline
