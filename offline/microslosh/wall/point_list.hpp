#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

/// The points of a drawing, from the bottom up with none repeated, over their largest radius and above their lowest.
/// Each end is on the axis, or so near it that its curve is to be carried on. Or they are a loop, which ends with its
/// first point and has the inside on its left.
struct PointList {
  std::vector<Meridian> points;
  double radius;
  double floor;
  std::vector<std::string> remarks{};
  bool is_loop = false;
  double rounding = 0;  ///< the scatter that their last digit makes

  [[nodiscard]] Meridian as_given(const Meridian& point) const { return point * radius + Meridian{0, floor}; }
};

/// Throws InputError, naming a point, if the contour is open, or crosses itself or the axis.
/// It takes one half of a whole section, and puts the points of a convex wall in order if they are not.
PointList tidied(std::vector<Meridian> points, bool closes_flat);

/// The ends, and up to `most` points in all that are added furthest first until the rest are within `tolerance`.
std::vector<Meridian> corner_points(const std::vector<Meridian>& points, double tolerance, std::size_t most);

/// If most edges are facets, with points along them, the points without those. Unless it `takes_any`, a facet with more
/// than two is meant as a line.
std::optional<std::vector<Meridian>> facet_vertices(const PointList& list, bool takes_any);

/// A few hundred of the points: every so many, and the corners.
std::vector<Meridian> thinned(const std::vector<Meridian>& points);

}  // namespace microslosh::offline
