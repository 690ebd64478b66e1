#include "microslosh/wall/point_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/primitives.hpp"

namespace microslosh::offline {
namespace {

constexpr double on_axis = 1e-6;  // of the radius

/// The algorithm of Ramer, Douglas and Peucker, with the worst span split first.
std::set<std::size_t> corner_indices(const std::vector<Meridian>& points, double tolerance, std::size_t most) {
  struct Span {
    double distance;
    std::size_t first;
    std::size_t furthest;
    std::size_t last;
    bool operator<(const Span& other) const {
      return std::pair(distance, first) < std::pair(other.distance, other.first);
    }
  };
  std::priority_queue<Span> spans;
  const auto add = [&](std::size_t first, std::size_t last) {
    const Meridian chord = points[last] - points[first];
    Span span{0, first, first, last};
    for (std::size_t i = first + 1; i < last; ++i) {
      const Meridian away = points[i] - points[first];
      const double distance =
          (away - chord * std::clamp(away.dot(chord) / (chord.dot(chord) + 1e-300), 0.0, 1.0)).norm();
      if (distance > span.distance) span = {distance, first, i, last};
    }
    spans.push(span);
  };
  std::set<std::size_t> kept{0, points.size() - 1};
  add(0, points.size() - 1);
  while (kept.size() < most && spans.top().distance > tolerance) {
    const Span span = spans.top();
    spans.pop();
    kept.insert(span.furthest);
    add(span.first, span.furthest);
    add(span.furthest, span.last);
  }
  return kept;
}

std::vector<Meridian> chosen(const std::vector<Meridian>& points, const std::set<std::size_t>& indices) {
  std::vector<Meridian> few;
  few.reserve(indices.size());
  for (const std::size_t i : indices) few.push_back(points[i]);
  return few;
}

/// Leaves out repeats, and edges along the axis, with which a drawing may close its outline.
void drop_repeats(std::vector<Meridian>& points, double radius) {
  const auto same = [&](const Meridian& a, const Meridian& b) { return (a - b).norm() <= on_axis * radius; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  if (points.size() > 2 && same(points.front(), points.back())) {
    const auto start =
        std::find_if(points.begin(), points.end() - 1, [](const Meridian& p) { return p.r == 0 && (&p + 1)->r > 0; });
    if (start == points.end() - 1) {
      throw InputError(
          fmt::format("the contour closes on itself at {}, away from the axis, so it has an inner wall: an annular "
                      "tank is not covered",
                      point_text(points.front())));
    }
    const auto shift = start - points.begin();
    points.pop_back();
    std::rotate(points.begin(), points.begin() + shift, points.end());
  }
  const auto is_off_axis = [](const Meridian& point) { return point.r > 0; };
  const auto last = std::find_if(points.rbegin(), points.rend(), is_off_axis).base();
  if (last != points.end()) points.erase(last + 1, points.end());
  const auto first = std::find_if(points.begin(), points.end(), is_off_axis);
  if (first != points.begin()) points.erase(points.begin(), first - 1);
}

/// Closes the last end flat, leaves it for its curve to reach the axis, or refuses it.
/// A list that has its other point on the axis has not left out its closing points, but has been cut short.
void close_end(PointList& list, bool closes_flat, bool touches_axis) {
  const Meridian end = list.points.back();
  if (end.r == 0) return;
  const std::vector<Meridian> few = corner_points(list.points, 3e-4, 200);
  const Meridian edge = end - few[few.size() - 2];
  const double spacing = (end - list.points[list.points.size() - 2]).norm();
  const bool heads_in = -edge.r > 0.3 * edge.norm();
  if (!closes_flat && heads_in && end.r <= std::clamp(2.5 * spacing, 0.1, 0.45)) return;
  const bool is_straight = few.size() < 3 || std::abs(turn_at(few, few.size() - 2)) > 0.5 ||
                           edge.norm() > 3 * (few[few.size() - 2] - few[few.size() - 3]).norm();
  const bool is_level = heads_in && std::abs(edge.z) < 0.15 * edge.norm();
  if (!closes_flat && (touches_axis || !is_straight) && !is_level) {
    throw InputError(
        fmt::format("the contour is open: it stops at {}, short of the axis. Add the rest, or the point (0, "
                    "{:.7g}) for a flat end",
                    point_text(list.as_given(end)), list.as_given(end).z));
  }
  list.remarks.push_back(fmt::format("the contour stops at {}, and is closed flat from there to the axis",
                                     point_text(list.as_given(end))));
  list.points.push_back({0, end.z});
}

}  // namespace

PointList tidied(std::vector<Meridian> points, bool closes_flat) {
  if (points.empty()) throw InputError("the contour has no points");
  const auto [left, right] =
      std::minmax_element(points.begin(), points.end(), [](auto& a, auto& b) { return a.r < b.r; });
  const double radius = std::max(-left->r, right->r);
  if (!(radius > 1e-100)) throw InputError("the contour never leaves the axis");
  if (std::min(-left->r, right->r) > on_axis * radius) {
    throw InputError(fmt::format(
        "the contour crosses the axis, to {}: give one half of the section, with r from the axis", point_text(*left)));
  }
  double floor = points.front().z;
  for (Meridian& point : points) {
    point.r = std::abs(point.r) > on_axis * radius ? std::abs(point.r) : 0;
    floor = std::min(floor, point.z);
    require_within("the contour's height over its radius", std::abs(point.z - points.front().z) / radius, 0, 25);
  }
  drop_repeats(points, radius);
  if (points.size() < 2) throw InputError("the contour has fewer than two distinct points");
  if (points.back().z < points.front().z) std::reverse(points.begin(), points.end());
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    // Rounding may put the neighbours of a pole on the axis, and drop_repeats has taken those.
    if (points[i].r == 0)
      throw InputError(fmt::format("the contour meets the axis at {}: only its two ends may", point_text(points[i])));
  }
  require_simple(thinned(points));

  PointList list{std::move(points), radius, floor};
  for (Meridian& point : list.points) point = (point - Meridian{0, floor}) * (1 / radius);
  const double rise = list.points.back().z - list.points.front().z;
  if (rise < 0.01) {
    throw InputError(
        fmt::format("the contour comes back to {}, level with its start: it is flat, or has an inner wall, and an "
                    "annular tank is not covered",
                    point_text(list.as_given(list.points.back()))));
  }
  const bool touches_axis = list.points.front().r == 0 || list.points.back().r == 0;
  for (int end = 0; end < 2; ++end) {
    std::reverse(list.points.begin(), list.points.end());
    close_end(list, closes_flat, touches_axis);
  }
  std::vector<Meridian> closed = thinned(list.points);
  for (Meridian& point : closed) point = list.as_given(point);
  require_simple(closed);
  return list;
}

std::vector<Meridian> corner_points(const std::vector<Meridian>& points, double tolerance, std::size_t most) {
  return chosen(points, corner_indices(points, tolerance, most));
}

std::vector<Meridian> thinned(const std::vector<Meridian>& points) {
  constexpr std::size_t even = 300;
  if (points.size() <= even + 100) return points;
  std::set<std::size_t> indices = corner_indices(points, 0, 100);
  for (std::size_t i = 0; i < even; ++i) indices.insert(i * points.size() / even);
  return chosen(points, indices);
}

}  // namespace microslosh::offline
