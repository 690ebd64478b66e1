#include "microslosh/wall/sketch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/chain_fit.hpp"
#include "microslosh/wall/crossing.hpp"

namespace microslosh::offline {
namespace {

using Chain = std::vector<SketchCurve>;

struct Box {
  explicit Box(const Chain& curves) {
    for (const SketchCurve& curve : curves) {
      for (const Meridian& point : curve.segment.outline()) {
        low = {std::min(low.r, point.r), std::min(low.z, point.z)};
        high = {std::max(high.r, point.r), std::max(high.z, point.z)};
      }
    }
  }

  Meridian low{HUGE_VAL, HUGE_VAL};
  Meridian high{-HUGE_VAL, -HUGE_VAL};
};

bool is_closed_loop(const Chain& chain) { return Box(chain).low.r > 1e-3 * Box(chain).high.r; }
bool is_plain(const Chain& chain) {
  return chain.size() <= 4 && std::ranges::all_of(chain, [](auto& c) { return c.segment.is_straight(); });
}

std::string axis_text(const SketchAxis& axis) {
  return fmt::format("{} = {:.7g}", axis.is_upright ? 'x' : 'y', axis.offset.value_or(0) + 0.0);
}

/// The greatest distance of one chain from another.
double distance_between(const Chain& from, const Chain& to) {
  std::vector<Meridian> points;
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < from.size(); i += 1 + from.size() / 100)
    points.insert(points.end(), {from[i].segment.start(), from[i].segment.at(0.5).position});
  for (const SketchCurve& curve : to) segments.push_back(curve.segment);
  double greatest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    double least = HUGE_VAL;
    for (const Segment& segment : segments)
      least = std::min(least, (segment.at(segment.nearest(points[i])).position - points[i]).norm());
    greatest = std::max(greatest, least);
  }
  return greatest;
}

/// The tank about one axis, if there is any.
std::optional<SketchContour> contour_about(const Chain& curves, const SketchAxis& axis,
                                           std::optional<Meridian>& loose_end) {
  std::vector<Chain> chains = chains_about(curves, axis.is_upright, axis.offset.value_or(0), loose_end);
  // Beside anything curved, rectangles are a frame or a title block. Beside a tank on the axis, loops are details.
  if (!std::ranges::all_of(chains, is_plain))
    std::erase_if(chains, [&](const Chain& chain) {
      return is_plain(chain) && std::ranges::all_of(chain, [](auto& c) {
               return c.segment.start().r == c.segment.end().r || c.segment.start().z == c.segment.end().z;
             });
    });
  const auto width = [](const Chain& chain) { return Box(chain).high.r; };
  double widest = 0;
  for (const Chain& chain : chains) widest = std::max(widest, is_closed_loop(chain) ? 0 : width(chain));
  std::erase_if(chains, [&](const Chain& chain) {
    return is_closed_loop(chain) && widest > 0 && Box(chain).high.z - Box(chain).low.z < 0.3 * widest;
  });
  if (chains.empty()) return std::nullopt;
  std::ranges::stable_sort(chains, {}, width);
  SketchContour found{chains.front(), {"its axis is taken as the line " + axis_text(axis)}};
  if (chains.size() == 1) return found;
  constexpr double thickest_wall = 0.12;  // of the radius
  if (chains.size() == 2 && distance_between(chains[0], chains[1]) < thickest_wall * width(chains[0])) {
    found.remarks.emplace_back("it shows both faces of the wall, and the inner one is taken");
    return found;
  }
  std::vector<std::string> each;
  for (const Chain& chain : std::span(chains).first(std::min<std::size_t>(chains.size(), 6)))
    each.push_back(fmt::format("one of radius {:.6g} on layer {:?}", width(chain), chain.front().layer));
  throw InputError(fmt::format(
      "there are {} contours about the axis {}: {}. Name the layer of the tank's inside, with --profile-layer or layer",
      chains.size(), axis_text(axis), fmt::join(each, ", ")));
}

/// Lines that could be the axis, by how much speaks for them: centre lines; then the line through the two ends of an
/// open half, or the drawing's own axis if the curves end on it; and last a line of symmetry, or the edge of a closed
/// half.
std::vector<std::vector<SketchAxis>> axes_of(const Chain& curves) {
  Chain solid = curves;
  std::erase_if(solid, [](const SketchCurve& curve) { return curve.is_centre_line; });
  const Box box(solid);
  const double near = 1e-6 * (box.high - box.low).norm();
  std::vector<std::vector<SketchAxis>> ranks(3);
  const auto add = [&](std::size_t rank, bool is_upright, double offset) {
    const auto is_same = [&](const SketchAxis& axis) {
      return axis.is_upright == is_upright && std::abs(axis.offset.value_or(0) - offset) < near;
    };
    if (ranks[rank].size() < 12 && std::ranges::none_of(ranks[rank], is_same))
      ranks[rank].push_back({is_upright, offset});
  };
  for (const bool is_upright : {true, false}) {
    const auto across = [&](const Meridian& point) { return is_upright ? point.r : point.z; };
    for (const SketchCurve& curve : curves) {
      const auto& [segment, layer, is_centre_line, is_sampled] = curve;
      if (is_centre_line && segment.is_straight() && std::abs(across(segment.end() - segment.start())) < near)
        add(0, is_upright, across(segment.start()));
    }
    const double middle = across(box.low + box.high) / 2;
    if (std::min({std::abs(across(box.low)), std::abs(across(box.high)), std::abs(middle)}) < 1e3 * near)
      add(1, is_upright, 0);
    for (const double offset : {middle, across(box.low), across(box.high)}) add(2, is_upright, offset);
  }
  return ranks;
}

/// Whether the curves on the other side of an axis are the mirror image of a contour, or there are none that close.
bool is_consistent(const Chain& curves, const SketchAxis& axis, const Chain& contour) {
  const Box box(contour);
  const double offset = axis.offset.value_or(0);
  bool has_left = false;
  bool has_right = false;
  for (const SketchCurve& curve : curves) {
    const Meridian middle = curve.segment.at(0.5).position;
    const double side = (axis.is_upright ? middle.r : middle.z) - offset;
    has_left = has_left || (side < -0.1 * box.high.r && !curve.is_centre_line);
    has_right = has_right || (side > 0.1 * box.high.r && !curve.is_centre_line);
  }
  if (!has_left || !has_right) return true;
  for (std::size_t i = 0; i < contour.size(); i += 1 + contour.size() / 20) {
    const Meridian point = contour[i].segment.at(0.5).position;
    const Meridian image = axis.is_upright ? Meridian{offset - point.r, point.z} : Meridian{point.z, offset - point.r};
    const auto passes = [&](const SketchCurve& c) {
      return (c.segment.at(c.segment.nearest(image)).position - image).norm() < 5e-3 * box.high.r;
    };
    if (std::ranges::none_of(curves, passes)) return false;
  }
  return true;
}

}  // namespace

SketchContour contour_of(const std::vector<SketchCurve>& curves, std::optional<SketchAxis> axis) {
  if (std::ranges::all_of(curves, &SketchCurve::is_centre_line))
    throw InputError("there are no lines or curves that could be a wall");
  std::vector<std::vector<SketchAxis>> ranks =
      axis && axis->offset ? std::vector<std::vector<SketchAxis>>{{*axis}} : axes_of(curves);
  std::optional<Meridian> first_loose_end;
  for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
    std::vector<std::pair<SketchAxis, SketchContour>> found;
    for (const SketchAxis& trial : ranks[rank]) {
      std::optional<Meridian> loose_end;
      std::optional<SketchContour> contour =
          axis && axis->is_upright != trial.is_upright ? std::nullopt : contour_about(curves, trial, loose_end);
      if (!first_loose_end) first_loose_end = loose_end;
      if (contour && (rank == 0 || (is_consistent(curves, trial, contour->curves) && !is_closed_loop(contour->curves))))
        found.emplace_back(trial, std::move(*contour));
    }
    if (found.empty() && rank == 0 && !ranks[0].empty() && !axis) break;
    if (found.empty()) continue;
    // A tank that is taller than wide, or stands on the drawing's own upright axis, is taken to be drawn upright.
    const Box box(found.front().second.curves);
    const bool stands = found.front().first.is_upright && (found.size() == 1 || !found[1].first.is_upright) &&
                        (box.high.z - box.low.z > 1.999 * box.high.r ||
                         (rank == 1 && found.size() == 2 && is_plain(found[0].second.curves)));
    if (found.size() == 1 || stands) return found.front().second;
    std::vector<std::string> names;
    names.reserve(found.size());
    for (const auto& [line, contour] : found) names.push_back(axis_text(line));
    throw InputError(fmt::format("the tank's axis could be the line {}. Name it, with --profile-axis or axis",
                                 fmt::join(names, " or ")));
  }
  std::set<std::string> layers;
  for (const SketchCurve& curve : curves) layers.insert(fmt::format("{:?}", curve.layer));
  throw InputError(fmt::format(
      "its {} curves, on the layers {}, close no contour about an axis{}. Close the gap, or name the axis and the "
      "layer with "
      "--profile-axis and --profile-layer, or axis and layer",
      curves.size(), fmt::join(layers, ", "), first_loose_end ? ": one stops at " + point_text(*first_loose_end) : ""));
}

}  // namespace microslosh::offline
