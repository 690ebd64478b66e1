#pragma once

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/modes/solution.hpp"
#include "microslosh/modes/spectral/fan_mesh.hpp"

namespace microslosh::offline {

struct Resolution {
  MeshSizes sizes;
  int along_degree;
  int across_degree;
};

inline constexpr int resolution_levels = 9;

/// A ladder of resolutions for `modes` modes and any fill at least `clearance` above min_fill. Each level raises the
/// degrees and shrinks the ring at the contact point, so that two levels differ in every source of error.
Resolution resolution_at(int level, const Meniscus& meniscus, const Case& problem, int modes, double clearance);

}  // namespace microslosh::offline
