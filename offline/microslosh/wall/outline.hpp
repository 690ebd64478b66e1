#pragma once

#include <optional>
#include <span>
#include <vector>

#include "microslosh/wall/primitives.hpp"

// The second stage of recovering a wall: one chain, continuous and tangent by construction, fitted to all the points.

namespace microslosh::offline {

/// A segment by its intrinsic shape. It starts where the one before it ends.
struct OutlinePart {
  CurveKind kind;
  double start_angle;  ///< of the tangent, rad
  double end_angle;
  /// A line's length; a circle's radius; an ellipse's semi-axes; or a smooth curve's length and then the Chebyshev
  /// terms by which its angle departs from an even turn.
  std::vector<double> sizes;
  std::size_t last_point;             ///< of those that lie near it
  bool is_tangent = false;            ///< it starts as the part before it ends, or level on the axis
  std::optional<double> direction{};  ///< of a line that is exactly level or upright
};

struct Misfit {
  double largest;
  double rms;
};

/// A chain from the axis to the axis, or a loop, in units near its radius.
struct Outline {
  double start_height;
  std::vector<OutlinePart> parts;
  bool ends_level = false;               ///< its last curve has a smooth pole on the axis
  std::optional<double> start_radius{};  ///< of a loop

  /// Turns the part's angles by whole turns, to follow on from the last.
  void append(OutlinePart part);

  [[nodiscard]] std::vector<Segment> segments() const;
  [[nodiscard]] int freedoms() const;

  /// The same, with the last segment of a loop bent to end just where the first starts.
  [[nodiscard]] std::vector<Segment> closed_segments() const;

  /// Moves the chain toward the points, by the Levenberg-Marquardt method.
  Misfit fit(std::span<const Meridian> points);

  /// Makes each joint tangent, each line level or upright, and drops each short part, where the points allow it.
  /// No point then lies further from the chain than `tolerance`, or than half as far again as before.
  Misfit simplify(std::span<const Meridian> points, double tolerance);
};

/// Of lines and arcs alone.
OutlinePart part_of(const Segment& segment, std::size_t last_point);

}  // namespace microslosh::offline
