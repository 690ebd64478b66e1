#pragma once

#include <vector>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/meniscus/surface.hpp"
#include "microslosh/study/figure.hpp"

namespace microslosh::offline {

/// Radius and height above the floor, at even steps of arc length from the axis to the wall.
std::vector<PlotPoint> meniscus_profile(const Meniscus& meniscus, double fill, int samples);

/// A section through a tank of radius `scale`, with its liquid. `profile` is in radii, and so is `wall_height`.
Panel tank_section(const std::vector<PlotPoint>& profile, double wall_height, double scale, const std::string& unit);

/// The same two for a shaped tank, and the meridian of its wall up to a point.
std::vector<PlotPoint> meniscus_profile(const Surface& surface, int samples);
Panel tank_section(const Wall& wall, const Surface* surface, double scale,
                   const std::string& unit);  ///< null for no liquid
std::vector<PlotPoint> wall_profile(const Wall& wall, const WallPosition& end);
inline std::vector<PlotPoint> wall_profile(const Wall& wall) {
  return wall_profile(wall, {wall.segments().size() - 1, 1});
}

/// The curve across the whole tank: `left` mirrored, then `right`.
std::vector<PlotPoint> across_tank(const std::vector<PlotPoint>& left, const std::vector<PlotPoint>& right);

}  // namespace microslosh::offline
