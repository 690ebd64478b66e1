#pragma once

#include <vector>

#include "microslosh/wall/segment.hpp"

// Where a wall collects its liquid. A wall that falls before it rises has an inner part and an outer one.

namespace microslosh::offline {

struct Pool {
  std::size_t first_rising = 0;  ///< the first segment of the outer wall
  bool has_inner_wall = false;
  bool has_second = false;  ///< the wall would hold two separate pools
};

/// The same chain, the other way round.
std::vector<Segment> reversed(const std::vector<Segment>& chain);

/// Parts a chain at the bottom of its pool. A loop is also made to start at its top, with the inside on its left.
Pool arrange_about_pool(std::vector<Segment>& chain, bool is_loop);

}  // namespace microslosh::offline
