#include "microslosh/wall/free_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "microslosh/wall/outline.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
constexpr double finest_tolerance = 1e-6;

struct Cover {
  std::vector<Primitive> primitives;
  double tolerance = 0;
};

/// Each point beyond a curve's freedoms saves the digits that the curve foretells.
/// Each curve has its own scatter, since the points of a barrel round to the very same radius.
double description_length(const std::vector<Primitive>& primitives) {
  double length = 0;
  for (const Primitive& primitive : primitives) {
    const double spare = static_cast<double>(primitive.last - primitive.first) - primitive.freedoms;
    const double rms = std::max(std::sqrt(primitive.squares / std::max(spare, 1.0)), finest_tolerance / 3);
    length += spare * std::log(rms / roughest_tolerance) + 3;
  }
  return length;
}

/// Nothing says how far the points were rounded. So this tries a ladder of tolerances, and takes the cover that
/// describes the points most briefly.
Cover briefest_cover(const std::vector<Meridian>& points, bool is_curve) {
  Cover best;
  double briefest = std::numeric_limits<double>::infinity();
  const auto climb_down = [&](double largest_turn, int spare_points) {
    for (int rung = 15; rung >= 0; --rung) {
      const double tolerance = std::min(std::ldexp(finest_tolerance, rung), roughest_tolerance);
      auto primitives = cover_with_primitives(points, {tolerance, largest_turn, spare_points});
      if (!primitives) break;
      const double length = description_length(*primitives);
      if (length > briefest + 1e-6) continue;
      briefest = length;
      best = {std::move(*primitives), tolerance};
    }
  };
  climb_down((is_curve ? 65 : 35) * degree, 1);
  if (is_curve) climb_down(65 * degree, 0);
  return best;
}

/// The terms of a smooth part, by projecting the angles at its points on the Chebyshev polynomials.
void add_bends(const Primitive& primitive, const std::vector<double>& lengths, OutlinePart& part) {
  constexpr int samples = 64;
  for (int k = 2; k <= primitive.freedoms + 2; ++k) {
    double sum = 0;
    for (int j = 0; j < samples; ++j) {
      const double phase = pi * (j + 0.5) / samples;
      const double along = lengths.back() * (1 + std::cos(phase)) / 2;
      const auto i = std::lower_bound(lengths.begin() + 1, lengths.end() - 1, along) - lengths.begin();
      sum += std::cos(k * phase) * std::lerp(primitive.angles[i - 1], primitive.angles[i],
                                             (along - lengths[i - 1]) / (lengths[i] - lengths[i - 1]));
    }
    part.sizes.push_back(2 * sum / samples);
  }
}

Outline first_outline(const std::vector<Meridian>& points, const std::vector<Primitive>& primitives, bool is_loop) {
  Outline outline{points.front().z, {}};
  for (const Primitive& primitive : primitives) {
    std::vector<double> lengths{0};
    for (std::size_t i = primitive.first; i < primitive.last; ++i)
      lengths.push_back(lengths.back() + (points[i + 1] - points[i]).norm());
    OutlinePart part{
        primitive.kind, primitive.angles.front(), primitive.angles.back(), {lengths.back()}, primitive.last};
    if (primitive.kind == CurveKind::line) part.sizes = {(points[primitive.last] - points[primitive.first]).norm()};
    if (primitive.kind == CurveKind::circle) part.sizes = {primitive.semi_axes.r};
    if (primitive.kind == CurveKind::ellipse) part.sizes = {primitive.semi_axes.r, primitive.semi_axes.z};
    if (primitive.kind == CurveKind::smooth) add_bends(primitive, lengths, part);
    outline.append(part);
  }
  if (is_loop) {
    outline.start_radius = points.front().r;
    return outline;
  }
  // An end that stops short of the axis is carried on to it.
  if (const double gap = points.front().r; gap > 0) {
    OutlinePart& part = outline.parts.front();
    const bool is_line = part.kind == CurveKind::line;
    outline.start_height -= gap * std::tan(part.start_angle / (is_line ? 1 : 2));
    if (is_line || part.kind == CurveKind::smooth) part.sizes[0] += gap / std::cos(part.start_angle);
    if (!is_line) part.start_angle = 0;
  }
  if (OutlinePart& part = outline.parts.back(); points.back().r > 0 && part.kind != CurveKind::line) {
    part.end_angle = pi;
    if (part.kind == CurveKind::smooth) part.sizes[0] += points.back().r;
  }
  return outline;
}

/// The first point at which a polygon would do as well as a curve: in a run of facets, or on a curve of long chords.
std::optional<std::size_t> doubtful_point(const std::vector<Meridian>& points, const Outline& outline,
                                          double largest_turn) {
  int facets = 0;
  double sharpest = 0;
  std::size_t first = 0;
  for (std::size_t k = 0; k < outline.parts.size(); first = outline.parts[k++].last_point) {
    const OutlinePart& part = outline.parts[k];
    // Any four points that lie symmetrically lie on a circle, so such an arc between corners proves little.
    const bool is_slight = part.last_point <= first + 3 && k > 0 && !part.is_tangent;
    for (std::size_t i = first + 1; i < part.last_point && part.kind != CurveKind::line; ++i) {
      if (std::abs(turn_at(points, i)) > (is_slight ? 5 * degree : largest_turn) &&
          (points[i + 1] - points[i]).norm() > 0.05)
        return i;
    }
    if (k == 0) continue;
    const double turn = std::abs(turn_at(points, first));
    const bool is_facet = !part.is_tangent && turn < 55 * degree && outline.parts[k - 1].kind == CurveKind::line &&
                          part.kind == CurveKind::line;
    facets = is_facet ? facets + 1 : 0;
    sharpest = is_facet ? std::max(sharpest, turn) : 0;
    if (facets >= (sharpest < 25 * degree ? 2 : 3)) return first;
    if (part.last_point > first + 2) facets = 0;  // a line that more points confirm is meant
  }
  return std::nullopt;
}

}  // namespace

std::optional<FreeForm> fit_free_form(const PointList& list, const std::vector<Meridian>& points, bool is_curve) {
  const Cover cover = briefest_cover(points, is_curve);
  if (cover.primitives.empty()) return std::nullopt;
  Outline outline = first_outline(points, cover.primitives, list.is_loop);
  outline.simplify(points, cover.tolerance);
  const auto doubt = [&](double largest_turn) {
    const std::optional<std::size_t> i = doubtful_point(points, outline, largest_turn);
    return i ? std::optional(points[*i]) : std::nullopt;
  };
  FreeForm found{{explain(outline.closed_segments(), outline.freedoms(), points, list.rounding)},
                 doubt(25 * degree),
                 doubt(12 * degree)};

  constexpr double slight = 25 * degree;
  bool has_slight_corner = false;
  const std::vector<Segment> chain = outline.segments();
  for (std::size_t i = 1; i < chain.size(); ++i) {
    if (outline.parts[i].is_tangent || std::abs(turn_before(chain, i)) > slight ||
        (chain[i - 1].is_straight() && chain[i].is_straight()))
      continue;
    outline.parts[i].is_tangent = has_slight_corner = true;
  }
  if (!has_slight_corner) return found;
  outline.fit(points);
  found.walls.push_back(explain(outline.closed_segments(), outline.freedoms(), points, list.rounding));
  return found;
}

}  // namespace microslosh::offline
