#pragma once

#include <cstdint>
#include <vector>

#include "microslosh/table/fit/region.hpp"

namespace microslosh::offline {

/// The places where a spline's error peaks, as far as a region holds them, and points along its edges.
struct Candidates {
  /// Where two edges meet. It is wanted unless a known point is within so many intervals.
  struct Corner {
    PerAxis<double> point;
    double reach;
  };

  Points inner;
  Points on_edges;
  std::vector<Corner> corners;
};

Candidates candidates_in(const Region& region, const PerAxis<KnotAxis>& axes, std::uint32_t seed);

bool spans_three_axes(const PerAxis<KnotAxis>& axes);

/// Whether these are the axes of a piece. Beyond its rim the model is singular, so that is where most surprises lie.
bool has_close_rim(const PerAxis<KnotAxis>& axes);

}  // namespace microslosh::offline
