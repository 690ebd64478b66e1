#include "microslosh/table/pieces/limits.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/meniscus/meniscus.hpp"

namespace microslosh::offline {

FillGrid::FillGrid(const Wall& wall, const Range& fills) : first(fills.least) {
  constexpr double longest_step = 0.002;  // of the tank, so that ten steps are the 0.02 of a table's promise
  constexpr double most_beyond = 10;
  const double steps = std::ceil((fills.most - fills.least) / (longest_step * wall.full_fill()));
  step = (fills.most - fills.least) / steps;
  nodes = std::lround(steps) + 1;
  const auto steps_in = [&](double room) { return std::lround(std::clamp(std::floor(room / step), 0.0, most_beyond)); };
  before = steps_in(fills.least - least_fill_fraction * wall.full_fill());
  after = steps_in(most_fill_fraction * wall.full_fill() - fills.most);
}

std::ptrdiff_t FillGrid::nearest(double fill) const {
  return std::lround(std::clamp((fill - first) / step, -1e6, 1e6));
}

Limits::Limits(const FillGrid& grid, const std::vector<LimitPoint>& curve)
    : grid_(grid), cells_(grid.before + grid.nodes + grid.after, {0, -max_bond, Unsettling::slides}) {
  for (std::size_t i = 1; i < curve.size(); ++i) {
    if (!curve[i].is_joined) continue;
    const auto [low, high] = std::minmax(curve[i - 1].fill, curve[i].fill);
    raise(grid.nearest(low), grid.nearest(high), curve[i - 1].bond > curve[i].bond ? curve[i - 1] : curve[i]);
  }
}

void Limits::raise(std::ptrdiff_t from, std::ptrdiff_t to, const LimitPoint& point) {
  for (std::ptrdiff_t node = std::max(from, -grid_.before); node <= to && node < grid_.nodes + grid_.after; ++node) {
    LimitPoint& cell = cells_[grid_.before + node];
    if (point.bond > cell.bond) cell = {grid_.at(node), point.bond, point.cause};
  }
}

void Limits::raise(const LimitPoint& point) { raise(grid_.nearest(point.fill), grid_.nearest(point.fill), point); }

const LimitPoint& Limits::near(std::ptrdiff_t node, int reach, int corner_reach) const {
  const std::ptrdiff_t own = grid_.before + node;
  const LimitPoint* highest = &cells_[own];
  for (std::ptrdiff_t i = std::max<std::ptrdiff_t>(own - reach, 0); i <= own + reach && i < std::ssize(cells_); ++i) {
    const bool counts = cells_[i].cause != Unsettling::corner || std::abs(i - own) <= corner_reach;
    if (counts && cells_[i].bond > highest->bond) highest = &cells_[i];
  }
  return *highest;
}

}  // namespace microslosh::offline
