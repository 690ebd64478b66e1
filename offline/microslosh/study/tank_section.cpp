#include "microslosh/study/tank_section.hpp"

#include <algorithm>

namespace microslosh::offline {

std::vector<PlotPoint> meniscus_profile(const Meniscus& meniscus, double fill, int samples) {
  std::vector<PlotPoint> profile;
  for (const double from_wall : even_steps(meniscus.length(), 0, samples)) {
    const MeniscusPoint point = meniscus.at(from_wall);
    profile.push_back({std::max(point.radius, 0.0), fill + point.height});
  }
  return profile;
}

std::vector<PlotPoint> across_tank(const std::vector<PlotPoint>& left, const std::vector<PlotPoint>& right) {
  std::vector<PlotPoint> curve(left.rbegin(), left.rend());
  for (PlotPoint& point : curve) point.x = -point.x;
  curve.insert(curve.end(), right.begin(), right.end());
  return curve;
}

std::vector<PlotPoint> meniscus_profile(const Surface& surface, int samples) {
  std::vector<PlotPoint> profile;
  for (const double from_wall : even_steps(surface.length(), 0, samples)) {
    const Meridian point = surface.at(from_wall).position;
    profile.push_back({point.r, point.z});
  }
  return profile;
}

std::vector<PlotPoint> wall_profile(const Wall& wall, const WallPosition& end) {
  std::vector<PlotPoint> profile;
  for (std::size_t i = 0; i <= end.segment; ++i) {
    for (const double t : even_steps(0, i == end.segment ? end.t : 1, wall.segments()[i].is_straight() ? 2 : 41)) {
      const Meridian point = wall.at({i, t}).position;
      profile.push_back({point.r, point.z});
    }
  }
  return profile;
}

namespace {

/// Of a wall and the wetted part of it, each from the axis outward, and of the surface.
Panel section_of(const std::vector<PlotPoint>& wall, const std::vector<PlotPoint>& wetted,
                 const std::vector<PlotPoint>& profile, double top, double scale, const std::string& unit) {
  constexpr int sky_blue = 5;
  Series liquid{"", sky_blue, Stroke::area, across_tank(profile, profile)};
  const std::vector<PlotPoint> below = across_tank(wetted, wetted);
  liquid.points.insert(liquid.points.end(), below.rbegin(), below.rend());
  const double half_width = std::max(1.2, 0.45 * top);
  Panel panel{"",
              {"x [" + unit + "]", false, -half_width * scale, half_width * scale},
              {"height [" + unit + "]", false, -0.1 * scale, top * scale},
              {liquid, {"", black, Stroke::solid, across_tank(wall, wall)}},
              true};
  for (Series& series : panel.series) {
    for (PlotPoint& point : series.points) point = {point.x * scale, point.y * scale};
  }
  return panel;
}

}  // namespace

Panel tank_section(const std::vector<PlotPoint>& profile, double wall_height, double scale, const std::string& unit) {
  return section_of({{1, 0}, {1, wall_height}}, {{1, 0}}, profile, wall_height, scale, unit);
}

Panel tank_section(const Wall& wall, const Surface* surface, double scale, const std::string& unit) {
  if (surface == nullptr) return section_of(wall_profile(wall), {}, {}, wall.height() + 0.1, scale, unit);
  return section_of(wall_profile(wall), wall_profile(wall, surface->contact()), meniscus_profile(*surface, 161),
                    wall.height() + 0.1, scale, unit);
}

}  // namespace microslosh::offline
