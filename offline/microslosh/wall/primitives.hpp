#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "microslosh/wall/segment.hpp"

// The first stage of recovering a wall from points: runs of points that one simple curve explains.

namespace microslosh::offline {

enum class CurveKind { line, circle, ellipse, smooth };

struct Primitive {
  CurveKind kind;
  int freedoms;       ///< that its shape has, once its first point is given
  std::size_t first;  ///< of its points; neighbours share one
  std::size_t last;
  std::vector<double> angles{};  ///< of its tangent at each point, rad, with no jump by a whole turn
  Meridian semi_axes{};          ///< of a circle or an ellipse
  double largest = 0;            ///< distance of a point from it
  double squares = 0;            ///< the sum of the squared distances
};

struct PrimitiveRules {
  double tolerance;     ///< on the distance of each point
  double largest_turn;  ///< rad: a sharper vertex is a corner
  int spare_points;     ///< that a curve needs beyond those that fix it
};

/// The chain with the fewest freedoms that keeps to the rules. Nothing if it would take more than a wall may have.
std::optional<std::vector<Primitive>> cover_with_primitives(std::span<const Meridian> points,
                                                            const PrimitiveRules& rules);

/// The angle by which a polyline turns at an inner point, rad.
double turn_at(std::span<const Meridian> points, std::size_t i);

}  // namespace microslosh::offline
