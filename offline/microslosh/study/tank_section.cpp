#include "microslosh/study/tank_section.hpp"

#include <algorithm>
#include <cmath>

namespace microslosh::offline {

std::vector<PlotPoint> plot_points(const std::vector<Meridian>& points) {
  std::vector<PlotPoint> curve;
  curve.reserve(points.size());
  for (const auto& [r, z] : points) curve.push_back({r, z});
  return curve;
}

std::vector<PlotPoint> across_tank(const std::vector<Meridian>& left, const std::vector<Meridian>& right) {
  std::vector<PlotPoint> curve = plot_points({left.rbegin(), left.rend()});
  for (PlotPoint& point : curve) point.x = -point.x;
  if (!left.empty() && std::min(left.front().r, right.front().r) > 1e-6) curve.push_back({std::nan(""), std::nan("")});
  for (const auto& [r, z] : right) curve.push_back({r, z});
  return curve;
}

Panel tank_section(const SectionView& section, double scale, const std::string& unit) {
  constexpr int sky_blue = 5;
  std::vector<Meridian> liquid = section.wetted;
  liquid.insert(liquid.end(), section.surface.rbegin(), section.surface.rend());
  const double top = section.height + 0.1;
  const double half_width = std::max(1.2, 0.45 * top);
  Panel panel{"",
              {"x [" + unit + "]", false, -half_width * scale, half_width * scale},
              {"height [" + unit + "]", false, -0.1 * scale, top * scale},
              {{"", sky_blue, Stroke::area, across_tank(liquid, liquid)},
               {"", black, Stroke::solid, across_tank(section.wall, section.wall)}},
              true};
  for (const PlacedRing& ring : section.rings) {
    const std::vector<Meridian> plate{{ring.edge_radius, ring.height}, {ring.edge_radius + ring.width, ring.height}};
    panel.series.push_back({"", black, Stroke::solid, across_tank(plate, plate)});
  }
  for (Series& series : panel.series) {
    for (PlotPoint& point : series.points) point = {point.x * scale, point.y * scale};
  }
  return panel;
}

}  // namespace microslosh::offline
