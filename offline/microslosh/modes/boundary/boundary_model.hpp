#pragma once

#include "microslosh/meniscus/surface.hpp"
#include "microslosh/modes/boundary/boundary_mesh.hpp"
#include "microslosh/modes/solve.hpp"

namespace microslosh::offline {

/// The modes of a surface in the tank of `problem`, by boundary elements at one level of resolution.
/// The solution has no error estimate, and an eigenvalue of zero is as it was computed, so perhaps slightly negative.
/// `rough`, if given, refines the mesh, and gains the places that want more.
Solution solve_at_level(const Case& problem, const Surface& surface, const SolveOptions& options, int level,
                        std::vector<MeshFeature>* rough = nullptr);

Regime regime_of(const Wall& wall, const Surface& surface);

}  // namespace microslosh::offline
