#pragma once

#include <vector>

#include "microslosh/result.hpp"
#include "microslosh/table/fit.hpp"
#include "microslosh/table/knots.hpp"

namespace microslosh::offline {

struct Plan {
  Splines splines;
  double error;     ///< predicted from the slices
  bool is_limited;  ///< by the size, short of the goal
};

/// Chooses the knots of all three axes from slices through the domain.
class Planner {
 public:
  /// Keeps references to both.
  Planner(const Sampler& sampler, const ChannelEncoder& encoder);

  /// The smallest table found whose predicted error is within `goal`, or the best within the spec's size.
  Plan plan(double goal);

  /// Adds the slices through a point where the prediction was too kind.
  void watch(const Point<double>& point);

 private:
  void slice(Axis axis);

  const Sampler* sampler_;
  const ChannelEncoder* encoder_;
  Grid lines_;
  PerAxis<std::optional<KnotPlacer>> placers_;
};

}  // namespace microslosh::offline
