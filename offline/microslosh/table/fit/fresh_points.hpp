#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "microslosh/table/fit/region.hpp"

namespace microslosh::offline {

/// A point that the fit has, and its error over the goal.
struct KnownPoint {
  PerAxis<double> point;
  double error;
};

/// Where to ask the solver next, both to check a spline on these axes and then to improve it.
///
/// A cubic spline's error has the shape of the fourth Bernoulli polynomial on each interval, so it peaks at the knots
/// and the midpoints, and also at the edges of the region. Those places, shifted a little by `seed`, are the
/// candidates. Each cell takes the ones furthest from what is known: at least one, and more where the errors are high
/// or the known points few. Then come the places, out of many more, at which `doubt` is highest: that is a guess at
/// the error over the goal, and may be empty.
std::vector<Line> fresh_points(const Region& region, const PerAxis<KnotAxis>& axes, std::span<const KnownPoint> known,
                               const std::function<double(const PerAxis<double>&)>& doubt, std::uint32_t seed);

/// The points of the region that lie `reach` intervals from one, to either side along each axis.
std::vector<Line> points_around(const Region& region, const PerAxis<KnotAxis>& axes, const PerAxis<double>& point,
                                double reach);

}  // namespace microslosh::offline
