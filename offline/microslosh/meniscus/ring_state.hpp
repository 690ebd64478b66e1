#pragma once

#include "microslosh/meniscus/surface.hpp"

// A ring is dry if the contact line is below its root and the surface does not touch it. It is submerged if it lies in
// the liquid, half its width or more from the surface. Between the two, linear theory holds only for waves far lower
// than the ring is deep.

namespace microslosh::offline {

/// Lengths that are positive just where the ring is dry, and where it is submerged.
double dry_margin(const PlacedRing& ring, const Surface& surface);
double submerged_margin(const PlacedRing& ring, const Surface& surface);

struct RingStates {
  std::size_t submerged = 0;         ///< the lowest rings, as many as this
  const PlacedRing* near = nullptr;  ///< the lowest that is neither, if any is
};
RingStates ring_states(const Wall& wall, const Surface& surface);

}  // namespace microslosh::offline
