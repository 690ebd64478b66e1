#pragma once

#include <vector>

#include "microslosh/meniscus/taylor_arc.hpp"

namespace microslosh::offline {

/// A concave profile, outward from the axis or from the edge of a flat core.
struct Profile {
  std::vector<TaylorArc> arcs;
  std::vector<double> lengths;
  ProfileState end;
};

/// The profile that meets the wall r = 1 at `wall_slope` (rad, above 0 and up to pi/2), for Bo above the critical.
Profile shoot_to_wall(double bond, double wall_slope);

/// The Bond number at which the inflection point of that profile reaches the wall.
double inflection_bond(double wall_slope);

}  // namespace microslosh::offline
