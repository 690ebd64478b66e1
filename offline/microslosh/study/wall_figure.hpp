#pragma once

#include <span>
#include <vector>

#include "microslosh/study/figure.hpp"
#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

/// A wall with the points that it was found in, their distances from it, and its curvature, all in their unit.
Figure wall_figure(const std::vector<Segment>& chain, std::span<const Meridian> points);

}  // namespace microslosh::offline
