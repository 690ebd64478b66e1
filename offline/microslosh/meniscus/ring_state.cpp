#include "microslosh/meniscus/ring_state.hpp"

#include <algorithm>

#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {

double dry_margin(const PlacedRing& ring, const Surface& surface) {
  // The distance of each point from the region above the ring, or from its plane if the point is beneath it.
  const auto below = [&](double from_wall) {
    const Meridian point = surface.at(from_wall).position;
    return std::max(ring.height - point.z, ring.edge_radius - point.r);
  };
  return std::min(ring.height - surface.rim().position.z, least_between(below, 0, surface.length()).value);
}

double submerged_margin(const PlacedRing& ring, const Surface& surface) {
  const Meridian edge{ring.edge_radius, ring.height};
  const auto distance = [&](double from_wall) {
    return distance_from_chord(surface.at(from_wall).position, edge, edge + Meridian{ring.width, 0});
  };
  const double depth = surface.rim().position.z - ring.height;
  return (depth > 0 ? least_between(distance, 0, surface.length()).value : depth) - ring.width / 2;
}

RingStates ring_states(const Wall& wall, const Surface& surface) {
  constexpr double rounding = 1e-9;
  RingStates states;
  if (wall.rings().empty()) return states;
  const double lowest = least_between([&](double s) { return surface.at(s).position.z; }, 0, surface.length()).value;
  for (const PlacedRing& ring : wall.rings()) {
    if (ring.height + ring.width / 2 <= lowest || submerged_margin(ring, surface) >= -rounding) {
      ++states.submerged;
    } else if (dry_margin(ring, surface) <= 0) {
      return {states.submerged, &ring};
    }
  }
  return states;
}

}  // namespace microslosh::offline
