#include "microslosh/modes/spectral/fan_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

constexpr double max_growth = 4;       // of the distance from the contact point, across a ring
constexpr double max_depth_ratio = 4;  // of the liquid above the cut, across a column
constexpr double fan_share = 0.62;     // of the longest length: in the fan a knee moves further than its meniscus point

int parts_for(double amount) { return std::max(1, static_cast<int>(std::ceil(amount - 1e-6))); }

int growth_steps(double ratio) { return parts_for(std::log(ratio) / std::log(max_growth)); }

}  // namespace

FanMesh::FanMesh(const Meniscus& meniscus, const MeshSizes& sizes)
    : meniscus_(&meniscus),
      cut_height_(-meniscus.min_fill() - sizes.cut_depth),
      wall_height_(meniscus.wall_height()),
      edges_{0} {
  // In the fan a knee lies as far below the meniscus, or below a convex one's contact point, as it is from the wall.
  const double fan_end =
      meniscus.is_convex()
          ? sizes.cut_depth * meniscus.length()
          : root_between([&](double at) { return meniscus.at(at).wall_gap - depth(at); }, 0, meniscus.length());
  fan_width_ = knee_gap(fan_end, meniscus.at(fan_end));

  // Counted inward from the fan's end, so that a finer mesh holds the coarser one and errors fall steadily.
  for (int k = growth_steps(fan_end / sizes.innermost); k >= 0; --k) {
    add_even(fan_end / std::pow(max_growth, k), fan_share * sizes.longest);
  }
  fan_rings_ = rings();
  const double rest = meniscus.length() / fan_end;
  for (int k = growth_steps(rest) - 1; k >= 0; --k) {
    add_even(meniscus.length() / std::pow(rest, 1.0 * k / growth_steps(rest)), sizes.longest);
  }
}

void FanMesh::add_even(double end, double longest) {
  const double begin = edges_.back();
  const int parts = parts_for((end - begin) / longest);
  for (int part = 1; part <= parts; ++part) {
    const double target = part == parts ? end : begin + (end - begin) * part / parts;
    while (edges_.back() < target) {
      // Where the meniscus dips toward the floor, the flow changes over the length in which the depth does.
      double edge = target;
      while (fan_rings_ > 0 && depth(edges_.back()) > max_depth_ratio * depth(edge)) edge = (edges_.back() + edge) / 2;
      edges_.push_back(edge);
    }
  }
}

double FanMesh::knee_gap(double from_wall, const MeniscusPoint& point) const {
  // Upright fibres would graze a convex meniscus, so there the knees keep pace with the arc length.
  return meniscus_->is_convex() ? from_wall / meniscus_->length() : point.wall_gap;
}

Fibre FanMesh::surface_fibre(int ring, double from_wall, const MeniscusPoint& point) const {
  const bool convex = meniscus_->is_convex();
  const double gap = knee_gap(from_wall, point);
  const double gap_rate = convex ? 1 / meniscus_->length() : point.cos_slope;
  double rise = point.height - cut_height_;
  double rise_rate = -point.sin_slope;
  if (ring < fan_rings_) {
    rise = gap + (convex ? point.height - wall_height_ : 0);
    rise_rate = gap_rate + (convex ? -point.sin_slope : 0);
  }
  return {convex ? 1 - gap : point.radius,
          {-gap_rate, -point.sin_slope - rise_rate},
          {gap - point.wall_gap, rise},
          {gap_rate - point.cos_slope, rise_rate}};
}

Fibre FanMesh::wall_fibre(int ring, double from_wall, const MeniscusPoint& point) const {
  const Fibre upper = surface_fibre(ring, from_wall, point);
  return {upper.knee_radius, upper.knee_rate, {knee_gap(from_wall, point), 0}, {-upper.knee_rate.r, 0}};
}

}  // namespace microslosh::offline
