#include "microslosh/wall/point_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <queue>
#include <set>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/primitives.hpp"

namespace microslosh::offline {
namespace {

// Shares of the radius.
constexpr double on_axis = 1e-6;
constexpr double noise = 6e-3;  // by which a point may stray across the axis, or the contour across itself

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

/// That of rounding to the last decimal place that any coordinate uses. Round numbers are no sign of a coarse one.
double rounding_of(const std::vector<Meridian>& points, double radius) {
  constexpr double coarsest = 1e-3;
  constexpr double finest = 3e-7;
  const int first = static_cast<int>(std::floor(std::log10(radius))) - 1;
  for (int digit = first; digit > first - 6; --digit) {
    const double step = std::pow(10, digit);
    const auto is_whole = [&](double value) { return std::abs(std::remainder(value, step)) < 1e-3 * step; };
    if (std::ranges::all_of(points, [&](const Meridian& point) { return is_whole(point.r) && is_whole(point.z); }))
      return std::clamp(step / std::sqrt(12) / radius, finest, coarsest);
  }
  return finest;
}

double path_length(const std::vector<Meridian>& points) {
  double length = 0;
  for (std::size_t i = 1; i < points.size(); ++i) length += (points[i] - points[i - 1]).norm();
  return length;
}

/// Takes the half with r >= 0 of a whole section, or the mirror image of a left half.
void take_half(PointList& list) {
  std::vector<Meridian>& points = list.points;
  const auto [left, right] = std::ranges::minmax(points, {}, &Meridian::r);
  const bool is_whole = std::abs(left.r + right.r) < 0.02 * list.radius;
  if (!is_whole && std::min(-left.r, right.r) > noise * list.radius) {
    throw InputError(fmt::format(
        "the contour crosses the axis, to {}: give one half of the section, with r from the axis", point_text(left)));
  }
  if (is_whole) {
    const auto is_left = [&](const Meridian& point) { return point.r < -noise * list.radius; };
    std::rotate(points.begin(), std::ranges::find_if(points, is_left), points.end());
    std::erase_if(points, is_left);
    list.remarks.emplace_back("the points give both halves of the section, and those with r >= 0 are taken");
  }
  for (Meridian& point : points) {
    const double r = !is_whole && -left.r > right.r ? -point.r : point.r;
    point.r = r > on_axis * list.radius ? r : 0;
  }
}

/// Points that zigzag, as after a sort by one column, go by their direction from the middle of the axis.
void put_in_order(PointList& list) {
  const auto [low, high] = std::ranges::minmax(list.points, {}, &Meridian::z);
  std::vector<Meridian> sorted = list.points;
  std::ranges::stable_sort(
      sorted, {}, [middle = (low.z + high.z) / 2](const Meridian& p) { return std::atan2(p.z - middle, p.r); });
  constexpr double most_detour = 2;  // a closed outline is less than twice as long as its wall
  if (sorted.size() < 6 || path_length(list.points) < most_detour * path_length(sorted)) return;
  const std::vector<Meridian> few = corner_points(sorted, noise * list.radius, 200);
  for (std::size_t i = 1; i + 1 < few.size(); ++i) {
    if (turn_at(few, i) < 0)
      throw InputError(
          "the points are not in order along the wall, and only those of a convex wall can be put in order");
  }
  list.points = sorted;
  list.remarks.emplace_back("the points are not in order along the wall, and have been put in order");
}

/// Whether points off the axis come round to their start. If so, they are made to end there, anticlockwise, and to
/// start after the longest edge that ends at a corner, or else at the top: a fit is closed there, where it matters
/// least.
bool close_loop(std::vector<Meridian>& points, double radius) {
  std::vector<Meridian> few = corner_points(points, noise * radius, 200);
  const double gap = (points.front() - points.back()).norm();
  double turning = 0;
  for (std::size_t i = 1; i + 1 < few.size(); ++i) turning += turn_at(few, i);
  const bool comes_round =
      gap <= on_axis * radius || (std::abs(turning) > 1.5 * std::numbers::pi && gap < 0.3 * radius);
  if (!comes_round || few.size() < 4 || std::ranges::min(points, {}, &Meridian::r).r < noise * radius) return false;
  if (gap <= on_axis * radius) points.pop_back();
  if (turning < 0) std::ranges::reverse(points);
  const auto start_at = [&](const Meridian& start) {
    const auto is_start = [&](const Meridian& point) { return (point - start).norm() == 0; };
    std::rotate(points.begin(), std::ranges::find_if(points, is_start), points.end());
    points.push_back(start);
  };
  start_at(std::ranges::max(points, {}, &Meridian::z));
  few = corner_points(points, noise * radius, 200);
  few.push_back(few[1]);
  std::pair<double, std::size_t> best{0, 0};
  for (std::size_t i = 1; i + 1 < few.size(); ++i) {
    constexpr double corner = 0.8;  // rad, more than a curve turns at one of these few points
    if (std::abs(turn_at(few, i)) > corner) best = std::max(best, {(few[i] - few[i - 1]).norm(), i});
  }
  points.pop_back();
  start_at(few[best.second]);
  return true;
}

/// Leaves out edges along the axis, with which a drawing may close its outline, and what noise puts on it at a pole.
void trim_at_axis(std::vector<Meridian>& points, double radius) {
  if (points.size() > 2 && (points.front() - points.back()).norm() <= on_axis * radius) {
    const auto start =
        std::adjacent_find(points.begin(), points.end(), [](auto& a, auto& b) { return a.r == 0 && b.r > 0; });
    const auto shift = start == points.end() ? 0 : start - points.begin();
    points.pop_back();
    std::rotate(points.begin(), points.begin() + shift, points.end());
  }
  for (int end = 0; end < 2; ++end) {
    const auto clear =
        std::ranges::find_if(points, [&](const Meridian& point) { return point.r > 2 * noise * radius; });
    const auto pole = std::find_if(std::make_reverse_iterator(clear), points.rend(),
                                   [](const Meridian& point) { return point.r == 0; });
    if (pole != points.rend()) points.erase(points.begin(), pole.base() - 1);
    std::ranges::reverse(points);
  }
}

/// Closes the last end flat, leaves it for its curve to reach the axis, or refuses it.
/// A list that has its other point on the axis has not left out its closing points, but has been cut short.
void close_end(PointList& list, bool closes_flat, bool touches_axis) {
  const Meridian end = list.points.back();
  if (end.r < noise / 2) {
    list.points.back().r = 0;
    return;
  }
  const std::vector<Meridian> few = corner_points(list.points, end.r < 0.1 ? noise : 3e-4, 200);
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
  const double radius =
      std::abs(std::ranges::max(points, {}, [](const Meridian& point) { return std::abs(point.r); }).r);
  if (!(radius > 1e-100)) throw InputError("the contour never leaves the axis");
  const auto [lowest, highest] = std::ranges::minmax(points, {}, &Meridian::z);
  require_within("the contour's height over its radius", (highest.z - lowest.z) / radius, 0, 25);
  const double rounding = rounding_of(points, radius);
  PointList list{std::move(points), radius, lowest.z, {}, false, rounding};
  std::vector<Meridian>& all = list.points;
  take_half(list);
  all.erase(std::unique(all.begin(), all.end(), [&](auto& a, auto& b) { return (a - b).norm() <= on_axis * radius; }),
            all.end());
  list.is_loop = all.size() > 3 && close_loop(all, radius);
  if (!list.is_loop) {
    put_in_order(list);
    trim_at_axis(all, radius);
    if (all.size() < 2) throw InputError("the contour has fewer than two distinct points");
    if (all.back().z < all.front().z) std::ranges::reverse(all);
  }
  for (Meridian& point : all) point = (point - Meridian{0, list.floor}) * (1 / radius);
  const auto require_no_crossing = [&] {
    std::vector<Meridian> few = corner_points(all, noise, 400);
    for (Meridian& point : few) point = list.as_given(point);
    require_simple(std::span(few).first(few.size() - (list.is_loop ? 1 : 0)));
  };
  require_no_crossing();
  if (list.is_loop) return list;
  if (all.back().z - all.front().z < 0.01) {
    throw InputError(fmt::format(
        "the contour comes back to {}, level with its start: it is flat, or its columns are not r and then z",
        point_text(list.as_given(all.back()))));
  }
  const bool touches_axis = all.front().r == 0 || all.back().r == 0;
  for (int end = 0; end < 2; ++end) {
    std::ranges::reverse(all);
    close_end(list, closes_flat, touches_axis);
  }
  require_no_crossing();
  return list;
}

std::optional<std::vector<Meridian>> facet_vertices(const PointList& list, bool takes_any) {
  const double tolerance = std::max(5 * list.rounding, 1e-5);
  const std::vector<Meridian>& points = list.points;
  std::vector<std::size_t> corners{0};
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (i + 1 == points.size() || distance_from_chord(points[i], points[i - 1], points[i + 1]) > tolerance)
      corners.push_back(i);
  }
  std::vector<Meridian> kept{points.front()};
  std::size_t facets = 0;
  for (std::size_t k = 1; k < corners.size(); ++k) {
    const std::size_t from = corners[k - 1];
    const std::size_t to = corners[k];
    const auto turn = [&](std::size_t i) {
      return i == 0 || i + 1 == points.size() ? HUGE_VAL : std::abs(turn_at(points, i));
    };
    // Had the edge been the chord of a curve, the points along it would stand off it by this much.
    const double sagitta = std::min(turn(from), turn(to)) * (points[to] - points[from]).norm() / 8;
    constexpr double coarsest_mesh = 0.03;
    const bool is_straight = distance_from_chord(points[(from + to) / 2], points[from], points[to]) <= tolerance;
    const bool is_facet = is_straight && to > from + 1 && (to <= from + 3 || takes_any) && sagitta > 2 * tolerance &&
                          sagitta < coarsest_mesh;
    facets += is_facet ? 1 : 0;
    for (std::size_t i = is_facet ? to : from + 1; i <= to; ++i) kept.push_back(points[i]);
  }
  return facets >= 3 && 2 * facets >= corners.size() - 3 ? std::optional(kept) : std::nullopt;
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
