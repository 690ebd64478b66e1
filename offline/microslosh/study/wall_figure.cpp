#include "microslosh/study/wall_figure.hpp"

#include "microslosh/wall/chain_fit.hpp"

namespace microslosh::offline {

Figure wall_figure(const std::vector<Segment>& chain, std::span<const Meridian> points) {
  constexpr int steps = 48;
  constexpr std::size_t most_markers = 2000;
  Series wall{"wall", 0};
  Series joints{"joints", 1, Stroke::markers, {}, 1.4};
  Series curvature{"", 0};
  for (const Segment& segment : chain) {
    joints.points.push_back({segment.start().r, segment.start().z});
    for (int i = 0; i <= steps; ++i) {
      const WallPoint point = segment.at(static_cast<double>(i) / steps);
      wall.points.push_back({point.position.r, point.position.z});
      curvature.points.push_back({point.curvature, point.position.z});
    }
  }
  Series given{"points", black, Stroke::markers, {}, 0.5};
  Series misses{"", black, Stroke::markers, {}, 0.5};
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / most_markers) {
    given.points.push_back({points[i].r, points[i].z});
    misses.points.push_back({-distances_from(chain, points.subspan(i, 1))(0), points[i].z});
  }
  Figure figure{"The wall that was taken",
                2,
                {{"SectionView", {"r"}, {"z"}, {wall, joints}, true},
                 {"Curvature", {"1 / radius of curvature"}, {"z"}, {curvature}}}};
  if (points.empty()) return figure;
  figure.panels[0].series.push_back(given);
  figure.panels.push_back({"The points' distances", {"outward from the wall"}, {"z"}, {misses}});
  figure.columns = 3;
  return figure;
}

}  // namespace microslosh::offline
