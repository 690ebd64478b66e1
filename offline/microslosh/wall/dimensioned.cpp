// What recovery.hpp does for a chain that is given by its segments.

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/outline.hpp"
#include "microslosh/wall/recovery.hpp"

namespace microslosh::offline {

using std::numbers::pi;

std::vector<Segment> with_exact_tangents(const std::vector<Segment>& chain) {
  constexpr double rounding = 3e-3;  // rad, or of the radius
  double radius = 0;
  for (const Segment& segment : chain) {
    if (std::holds_alternative<SmoothCurve>(segment.shape())) return chain;
    radius = std::max(radius, std::ranges::max(segment.outline(), {}, &Meridian::r).r);
  }
  if (!(radius > 0)) return chain;
  bool is_rounded = false;
  const auto is_slight = [&](double miss) {
    is_rounded = is_rounded || (miss > 1e-13 && miss < rounding);
    return miss < rounding;
  };
  const auto nearly = [&](double angle, double wanted) {
    return is_slight(std::abs(std::remainder(angle - wanted, 2 * pi)));
  };
  const auto meet = [&](const Meridian& a, const Meridian& b) {
    return (a - b).norm() < 1e-10 * radius || is_slight((a - b).norm() / radius);
  };
  const auto is_on_axis = [&](const Meridian& point) { return meet(point, {0, point.z}); };
  const Meridian start = chain.front().start();
  const bool is_loop = !is_on_axis(start);
  if (!(is_loop ? meet(start, chain.back().end()) : is_on_axis(chain.back().end()))) return chain;

  Outline outline{start.z / radius, {}, false, is_loop ? std::optional(start.r / radius) : std::nullopt};
  std::vector<Meridian> points;
  for (std::size_t k = 0; k < chain.size(); ++k) {
    if (k > 0 && !meet(chain[k - 1].end(), chain[k].start())) return chain;
    const Segment segment = chain[k].rescaled(0, radius);
    for (int i = 0; i <= 8; ++i) points.push_back(segment.at(i / 8.0).position);
    OutlinePart part = part_of(segment, points.size() - 1);
    const double square = std::round(part.start_angle / (pi / 2)) * pi / 2;
    const bool is_line = part.kind == CurveKind::line;
    if (is_line && std::abs(part.start_angle - square) < 1e-13) part.direction = square;
    part.is_tangent =
        k == 0 ? !is_line && !is_loop && nearly(part.start_angle, 0)
               : !(is_line && chain[k - 1].is_straight()) && nearly(part.start_angle, outline.parts.back().end_angle);
    outline.append(part);
  }
  outline.ends_level = !is_loop && !chain.back().is_straight() && nearly(outline.parts.back().end_angle, pi);
  if (!is_rounded || !(outline.fit(points).largest <= rounding)) return chain;
  std::vector<Segment> exact = outline.closed_segments();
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
    if (std::abs(turn) > 1e-9) lines.push_back(fmt::format("a corner of {:.3g} deg", turn * 180 / pi));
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
