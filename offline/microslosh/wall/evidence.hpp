#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "microslosh/wall/segment.hpp"

// How well a wall explains the points of a drawing. Lengths are over the largest radius.

namespace microslosh::offline {

inline constexpr double roughest_tolerance = 0.03;
inline constexpr double degree = std::numbers::pi / 180;

struct Explanation {
  std::vector<Segment> chain;
  double length = 0;     ///< of the points' description by this chain, in nats: the briefest is the best
  double scatter = 0;    ///< of the points about it, or their rounding if that is more
  double deviation = 0;  ///< the largest distance of one
  std::vector<std::vector<Segment>>
      variants{};  ///< of the same build, with dimensions as uncertain as the scatter leaves them
};

/// Each point beyond the chain's freedoms saves the digits that the chain foretells. Each joint costs some, a corner
/// more, and a corner with no point on it more again, by its distance from any.
/// `rounding` is the scatter that the points' last digit makes.
Explanation explain(std::vector<Segment> chain, int freedoms, std::span<const Meridian> points, double rounding);

bool fits_as_well(const Explanation& other, const Explanation& best);

/// The angle by which a chain turns at the start of a segment, rad.
double turn_before(const std::vector<Segment>& chain, std::size_t segment);

}  // namespace microslosh::offline
