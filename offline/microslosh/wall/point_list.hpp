#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

/// The points of a drawing, from the bottom up with none repeated, over their largest radius and above their lowest.
/// Each end is on the axis, or so near it that its curve is to be carried on.
struct PointList {
  std::vector<Meridian> points;
  double radius;
  double floor;
  std::vector<std::string> remarks{};

  [[nodiscard]] Meridian as_given(const Meridian& point) const { return point * radius + Meridian{0, floor}; }
};

/// Throws InputError, naming a point, if the contour is open, annular, or crosses itself or the axis.
PointList tidied(std::vector<Meridian> points, bool closes_flat);

/// The ends, and up to `most` points in all that are added furthest first until the rest are within `tolerance`.
std::vector<Meridian> corner_points(const std::vector<Meridian>& points, double tolerance, std::size_t most);

/// A few hundred of the points: every so many, and the corners.
std::vector<Meridian> thinned(const std::vector<Meridian>& points);

}  // namespace microslosh::offline
