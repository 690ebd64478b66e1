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

Panel tank_section(const std::vector<PlotPoint>& profile, double wall_height, double scale, const std::string& unit) {
  constexpr int sky_blue = 5;
  Series liquid{"", sky_blue, Stroke::area, across_tank(profile, profile)};
  liquid.points.insert(liquid.points.end(), {{1, 0}, {-1, 0}});
  const Series wall{"", black, Stroke::solid, {{-1, wall_height}, {-1, 0}, {1, 0}, {1, wall_height}}};
  const double half_width = std::max(1.2, 0.45 * wall_height);
  Panel panel{"",
              {"x [" + unit + "]", false, -half_width * scale, half_width * scale},
              {"height [" + unit + "]", false, -0.1 * scale, wall_height * scale},
              {liquid, wall},
              true};
  for (Series& series : panel.series) {
    for (PlotPoint& point : series.points) point = {point.x * scale, point.y * scale};
  }
  return panel;
}

}  // namespace microslosh::offline
