#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/wall/segment.hpp"

// From the loose curves of a CAD sketch to the contour of a tank. Until the axis is known, r and z stand for x and y.

namespace microslosh::offline {

inline constexpr std::size_t max_sketch_curves = 20'000;

struct SketchCurve {
  Segment segment;  ///< an arc spans half a turn at most
  std::string layer{};
  bool is_centre_line = false;
  bool is_sampled = false;  ///< a chord that only stands for a part of a spline
};

/// The line x = offset, or y = offset if it is not upright. Heights then run along y, or along x.
struct SketchAxis {
  bool is_upright = true;
  std::optional<double> offset{};  ///< if it is not given, it is found
};

struct SketchContour {
  std::vector<SketchCurve> curves;  ///< in r and z, end to end: from the bottom of the axis up, or a loop
  std::vector<std::string> remarks{};
};

/// Passes over what hangs loose, lines across the section and a frame. Of the two faces of a wall it takes the inner.
/// Throws InputError, saying what it found, if there is no contour or more than one, or the axis is in doubt.
SketchContour contour_of(const std::vector<SketchCurve>& curves, std::optional<SketchAxis> axis);

/// The closed chains about one axis, each as SketchContour has it. `loose_end` is set to where the nearest miss stops.
std::vector<std::vector<SketchCurve>> chains_about(const std::vector<SketchCurve>& curves, bool is_upright,
                                                   double offset, std::optional<Meridian>& loose_end);

}  // namespace microslosh::offline
