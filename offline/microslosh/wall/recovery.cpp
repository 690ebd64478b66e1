#include "microslosh/wall/recovery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/outline.hpp"
#include "microslosh/wall/point_list.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
constexpr double degree = pi / 180;

// Lengths here are over the largest radius.
constexpr double finest_tolerance = 1e-6;
constexpr double roughest_tolerance = 0.03;
constexpr double trusted_deviation = 5e-3;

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
Cover briefest_cover(const std::vector<Meridian>& points, PointsAs points_as) {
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
  // On the user's word a curve may turn further between points, and need not be confirmed by one to spare.
  const bool is_curve = points_as == PointsAs::curve;
  climb_down((is_curve ? 65 : 35) * degree, 1);
  if (is_curve) climb_down(65 * degree, 0);
  if (best.primitives.empty())
    throw InputError(fmt::format("no chain of up to {} lines and curves follows the points", max_segments));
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

Outline first_outline(const std::vector<Meridian>& points, const std::vector<Primitive>& primitives) {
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
    outline.parts.push_back(part);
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

std::vector<Segment> polygon_of(const PointList& list) {
  std::vector<Meridian> corners = corner_points(list.points, 10 * finest_tolerance, max_segments + 2);
  if (corners.front().r > 0) corners.insert(corners.begin(), {0, corners.front().z});
  if (corners.back().r > 0) corners.push_back({0, corners.back().z});
  if (corners.size() > max_segments + 1)
    throw InputError(fmt::format("a polygon may have up to {} sides, and this has more", max_segments));
  std::vector<Segment> chain;
  for (std::size_t i = 1; i < corners.size(); ++i) chain.emplace_back(StraightLine{corners[i - 1], corners[i]});
  return chain;
}

double deviation_of(const std::vector<Segment>& chain, const std::vector<Meridian>& points) {
  const Wall wall(chain);
  const double floor = chain.front().start().z - wall.radius_as_given() * wall.at({0, 0}).position.z;
  double largest = 0;
  for (const Meridian& point : points) {
    largest = std::max(largest, std::abs(wall.clearance((point - Meridian{0, floor}) * (1 / wall.radius_as_given()))));
  }
  return largest * wall.radius_as_given();
}

OutlinePart part_of(const Segment& segment, std::size_t last_point) {
  OutlinePart part{CurveKind::line,
                   segment.at(0).angle(),
                   segment.at(1).angle(),
                   {(segment.end() - segment.start()).norm()},
                   last_point};
  if (const auto* const arc = std::get_if<EllipticArc>(&segment.shape())) {
    part.kind = arc->semi_axes.r == arc->semi_axes.z ? CurveKind::circle : CurveKind::ellipse;
    part.sizes = {arc->semi_axes.r};
    if (part.kind == CurveKind::ellipse) part.sizes.push_back(arc->semi_axes.z);
  }
  return part;
}

}  // namespace

RecoveredWall recover_wall(std::vector<Meridian> points, PointsAs points_as, bool closes_flat) {
  PointList list = tidied(std::move(points), closes_flat || points_as == PointsAs::polygon);
  const auto as_given = [&](const Meridian& point) { return point_text(list.as_given(point)); };
  RecoveredWall found{{}, 0, std::move(list.remarks)};
  if (points_as == PointsAs::polygon) {
    found.chain = polygon_of(list);
  } else {
    const std::vector<Meridian> few = thinned(list.points);
    const Cover cover = briefest_cover(few, points_as);
    Outline outline = first_outline(few, cover.primitives);
    const Misfit misfit = outline.simplify(few, cover.tolerance);
    const std::string choice = "Say which is meant, with --profile-as or profile_as: curve or polygon";
    if (points_as == PointsAs::either) {
      if (const auto i = doubtful_point(few, outline, 25 * degree)) {
        throw InputError(
            fmt::format("near {} the points are too few to tell a curve from a polygon, and in low gravity the two "
                        "slosh differently. {}",
                        as_given(few[*i]), choice));
      }
      if (misfit.largest > trusted_deviation) {
        throw InputError(
            fmt::format("the points are too few or too rough to tell a curve from a polygon: the best curve misses one "
                        "by {:.2g}% of the radius. {}",
                        100 * misfit.largest, choice));
      }
      if (const auto i = doubtful_point(few, outline, 12 * degree)) {
        found.remarks.push_back(fmt::format(
            "near {} the points are few, and are taken as a curve. For a polygon, give --profile-as or profile_as",
            as_given(few[*i])));
      }
    }
    found.chain = outline.segments();
  }
  for (Segment& segment : found.chain) segment = segment.rescaled(-list.floor / list.radius, 1 / list.radius);
  for (Meridian& point : list.points) point = list.as_given(point);
  found.deviation = deviation_of(found.chain, list.points);
  if (found.deviation > 2 * roughest_tolerance * list.radius) {
    throw InputError(
        fmt::format("no chain of lines and curves was found within {:.3g} of the points", found.deviation));
  }
  return found;
}

std::vector<Segment> with_exact_tangents(const std::vector<Segment>& chain) {
  constexpr double rounding = 3e-3;  // rad
  const double radius = Wall(chain).radius_as_given();
  Outline outline{chain.front().start().z / radius, {}};
  std::vector<Meridian> points;
  bool is_rounded = false;
  const auto nearly = [&](double angle, double wanted) {
    const double miss = std::abs(std::remainder(angle - wanted, 2 * pi));
    is_rounded = is_rounded || (miss > 1e-13 && miss < rounding);
    return miss < rounding;
  };
  for (const Segment& given : chain) {
    const Segment segment = given.rescaled(0, radius);
    for (int i = 0; i <= 8; ++i) points.push_back(segment.at(i / 8.0).position);
    OutlinePart part = part_of(segment, points.size() - 1);
    const bool follows_line = !outline.parts.empty() && outline.parts.back().kind == CurveKind::line;
    const double square = std::round(part.start_angle / (pi / 2)) * pi / 2;
    const bool is_line = part.kind == CurveKind::line;
    if (is_line && std::abs(part.start_angle - square) < 1e-13) part.direction = square;
    part.is_tangent = !(is_line && (follows_line || outline.parts.empty())) &&
                      nearly(part.start_angle, outline.parts.empty() ? 0 : outline.parts.back().end_angle);
    outline.parts.push_back(part);
  }
  outline.ends_level = outline.parts.back().kind != CurveKind::line && nearly(outline.parts.back().end_angle, pi);
  if (!is_rounded || outline.fit(points).largest > rounding) return chain;
  std::vector<Segment> exact = outline.segments();
  for (Segment& segment : exact) segment = segment.rescaled(0, 1 / radius);
  return exact;
}

std::vector<std::string> describe_chain(const std::vector<Segment>& chain) {
  // To a ten-thousandth of the size, so that noise in the last digits does not show.
  const double unit = std::pow(10, std::floor(std::log10(Wall(chain).radius_as_given() * 1.01)) - 3);
  const auto shown = [&](const Meridian& v) {
    return Meridian{std::round(v.r / unit) * unit + 0.0, std::round(v.z / unit) * unit + 0.0};
  };
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Segment& segment = chain[i];
    const double turn = i == 0 ? 0 : std::remainder(segment.at(0).angle() - chain[i - 1].at(1).angle(), 2 * pi);
    if (std::abs(turn) > 1e-9) lines.push_back(fmt::format("a corner of {:.3g} deg", turn / degree));
    std::string name = segment.is_straight() ? "a line" : "a smooth curve";
    if (const auto* const arc = std::get_if<EllipticArc>(&segment.shape())) {
      const Meridian semi_axes = shown(arc->semi_axes);
      name = arc->semi_axes.r == arc->semi_axes.z
                 ? fmt::format("a circular arc of radius {:.7g}", semi_axes.r)
                 : fmt::format("an elliptical arc of semi-axes {:.7g} and {:.7g}", semi_axes.r, semi_axes.z);
    }
    lines.push_back(
        fmt::format("{} from {} to {}", name, point_text(shown(segment.start())), point_text(shown(segment.end()))));
  }
  return lines;
}

}  // namespace microslosh::offline
