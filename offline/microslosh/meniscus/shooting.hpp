#pragma once

#include <optional>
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

/// The profile that has the slope angle `slope` (rad, above 0 and up to pi) at `radius`, with no inflection before it.
/// `log_amplitude` is a guess at the unknown of the shot, and is set to its value: 0 will do, and a neighbour's is
/// better.
std::optional<Profile> shoot_to_rim(double bond, double radius, double slope, double& log_amplitude);

/// The Bond number at which the inflection point of shoot_to_wall's profile reaches the wall.
double inflection_bond(double wall_slope);

}  // namespace microslosh::offline
