#include "microslosh/table/planner.hpp"

#include <algorithm>
#include <cmath>

namespace microslosh::offline {
namespace {

/// Both ends, and points that part the intervals evenly, so that they crowd where the knots do.
std::vector<double> spread_over(const CubicSpline& spline) {
  const Eigen::Index parts = std::min<Eigen::Index>(6, 4 * spline.intervals());
  std::vector<double> points{spline.position(0)};
  for (Eigen::Index i = 1; i <= parts; ++i) {
    points.push_back(spline.position(static_cast<double>(i * spline.intervals()) / static_cast<double>(parts)));
  }
  return points;
}

}  // namespace

Planner::Planner(const Sampler& sampler, const ChannelEncoder& encoder) : sampler_(&sampler), encoder_(&encoder) {
  const Domain& domain = sampler.domain();
  for (const Axis axis : all_axes) {
    const Range& range = domain.coordinates(axis);
    lines_[axis] = range.is_single() ? std::vector{range.least} : spread_over(CubicSpline({range.least, range.most}));
  }
  // The knots of each axis tell the next where to slice. Those of Bo are the hardest to guess.
  for (const Axis axis : {bond_axis, fill_axis, angle_axis}) {
    slice(axis);
    KnotPlacer& placer = placers_[axis].value();
    int intervals = 1;
    while (placer.with(intervals).error > domain.spec().tolerance && placer.can_grow_to(intervals + 1)) ++intervals;
    lines_[axis] = spread_over(placer.with(intervals).spline);
  }
}

void Planner::slice(Axis axis) {
  const Range& range = sampler_->domain().coordinates(axis);
  placers_[axis].emplace(range,
                         range.is_single() ? std::nullopt : std::optional(Slices(*sampler_, *encoder_, axis, lines_)));
}

void Planner::watch(const Point<double>& point) {
  const PerAxis<double> coordinates = sampler_->domain().coordinates_of(point);
  for (const Axis axis : all_axes) {
    const Range& range = sampler_->domain().coordinates(axis);
    const auto is_near = [&](double line) {
      return std::abs(line - coordinates[axis]) <= 1e-4 * (range.most - range.least);
    };
    if (!range.is_single() && std::none_of(lines_[axis].begin(), lines_[axis].end(), is_near)) {
      lines_[axis].push_back(coordinates[axis]);
    }
  }
  for (const Axis axis : all_axes) slice(axis);
}

Plan Planner::plan(double goal) {
  const Domain& domain = sampler_->domain();
  const auto plan_with = [&](const PerAxis<int>& intervals) {
    const auto knots = [&](Axis axis) -> const AxisKnots& { return placers_[axis].value().with(intervals[axis]); };
    // The axes seldom have their worst errors in the same channel and place.
    const double error = std::hypot(knots(angle_axis).error, knots(bond_axis).error, knots(fill_axis).error);
    return Plan{{knots(angle_axis).spline, knots(bond_axis).spline, knots(fill_axis).spline}, error, error > goal};
  };
  for (PerAxis<int> intervals{1, 1, 1};;) {
    Plan current = plan_with(intervals);
    if (!current.is_limited) return current;
    // One more knot cuts an axis's squared error, and adds to the size, by shares that are both near 1 / intervals.
    // So it pays most on the axis with the largest error.
    std::optional<Axis> best;
    double largest = 0.2 * current.error;
    for (const Axis axis : all_axes) {
      KnotPlacer& placer = placers_[axis].value();
      PerAxis<int> grown = intervals;
      const double error = placer.with(grown[axis]++).error;
      if (error > largest && placer.can_grow_to(grown[axis]) &&
          table_bytes(domain, plan_with(grown).splines) <= domain.spec().max_bytes) {
        largest = error;
        best = axis;
      }
    }
    if (!best) return current;
    ++intervals[*best];
  }
}

}  // namespace microslosh::offline
