#pragma once

#include <vector>

#include "microslosh/meniscus/settling_curve.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// Even steps of fill: over a table's range, and on beyond it as far as a margin reaches and the solver goes.
struct FillGrid {
  FillGrid(const Wall& wall, const Range& fills);

  [[nodiscard]] double at(std::ptrdiff_t node) const { return first + static_cast<double>(node) * step; }
  [[nodiscard]] std::ptrdiff_t nearest(double fill) const;

  double first;
  double step;
  std::ptrdiff_t nodes;   ///< within the range, so from 0 to nodes - 1
  std::ptrdiff_t before;  ///< and how many more there are at each end
  std::ptrdiff_t after;
};

/// The highest that a settling curve rises in the cell around each node of a grid, so that no narrow band is missed.
class Limits {
 public:
  Limits(const FillGrid& grid, const std::vector<LimitPoint>& curve);

  void raise(const LimitPoint& point);

  /// The highest within `reach` nodes of one. Those caused by a corner count within `corner_reach` alone.
  [[nodiscard]] const LimitPoint& near(std::ptrdiff_t node, int reach, int corner_reach) const;
  [[nodiscard]] const LimitPoint& near(std::ptrdiff_t node, int reach) const { return near(node, reach, reach); }

 private:
  void raise(std::ptrdiff_t from, std::ptrdiff_t to, const LimitPoint& point);

  FillGrid grid_;
  std::vector<LimitPoint> cells_;
};

}  // namespace microslosh::offline
