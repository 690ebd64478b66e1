#include "microslosh/wall/outline.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "microslosh/wall/chain_fit.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;

/// Exact along the axes, so that a floor is level to the last bit.
Meridian heading(double angle) {
  const auto snapped = [](double value) { return std::abs(value) < 1e-15 ? 0 : value; };
  return {snapped(std::cos(angle)), snapped(std::sin(angle))};
}

/// The parameter of an ellipse at which its tangent has this angle, as it is run through in the given sense.
double ellipse_parameter(const Meridian& semi_axes, double angle, bool is_clockwise) {
  const double turned = angle + (is_clockwise ? pi : 0);
  return turned +
         std::remainder(std::atan2(semi_axes.r * std::sin(turned), semi_axes.z * std::cos(turned)) - turned, 2 * pi);
}

/// With `to_pole` its size is that which centres it on the axis.
EllipticArc arc_from(const Meridian& start, double from, double to, Meridian semi_axes, bool to_pole) {
  const double first = ellipse_parameter(semi_axes, from, to < from);
  const bool is_centred = to_pole || (start.r == 0 && from == 0);
  if (to_pole && start.r > 0) semi_axes = semi_axes * (start.r / std::abs(semi_axes.r * std::sin(first)));
  return {{is_centred ? 0 : start.r - semi_axes.r * std::sin(first), start.z + semi_axes.z * std::cos(first)},
          semi_axes,
          first,
          ellipse_parameter(semi_axes, to, to < from)};
}

/// Integrates the heading of a smooth part, as a Chebyshev series. `to_axis` bends its end onto the axis.
SmoothCurve curve_from(const Meridian& start, double from, double to, const std::vector<double>& sizes, bool to_axis) {
  constexpr int terms = 48;
  std::vector<Meridian> velocity(terms + 2);
  for (int j = 0; j <= terms; ++j) {
    const double phase = pi * j / terms;
    double angle = std::lerp(from, to, (1 + std::cos(phase)) / 2);
    for (int k = 1; k < std::ssize(sizes); ++k)
      angle += sizes[k] * (std::cos((k + 1) * phase) - std::cos((k + 1) % 2 * phase));
    const Meridian sample = heading(angle) * (sizes[0] / terms * (j % terms == 0 ? 0.5 : 1));
    double before = std::cos(phase);
    double cosine = 1;
    for (int k = 0; k <= terms; ++k) {
      velocity[k] = velocity[k] + sample * (k == terms ? cosine / 2 : cosine);
      before = std::exchange(cosine, 2 * std::cos(phase) * cosine - before);
    }
  }
  SmoothCurve curve{{start}};
  Meridian end = start;
  for (int k = 1; k <= terms + 1; ++k) {
    const Meridian term = (velocity[k - 1] - (k < terms ? velocity[k + 1] : Meridian{})) * (0.5 / k);
    curve.coefficients.push_back(term);
    curve.coefficients[0] = curve.coefficients[0] + term * (k % 2 == 0 ? -1 : 1);
    end = end + term * (k % 2 == 0 ? 0 : 2);
  }
  // 3 t^2 - 2 t^3, which leaves both tangents alone.
  for (const auto& [k, share] : {std::pair{0, 0.5}, std::pair{1, 9.0 / 16}, std::pair{3, -1.0 / 16}}) {
    curve.coefficients[k].r -= to_axis ? share * end.r : 0;
  }
  return curve;
}

/// Lengthens or shortens an arc to where it meets the axis.
EllipticArc cut_at_axis(EllipticArc arc) {
  for (int iteration = 0; iteration < 8; ++iteration) {
    const double step = (arc.centre.r / arc.semi_axes.r + std::sin(arc.to_rad)) / std::cos(arc.to_rad);
    arc.to_rad -= std::clamp(step, -0.2, 0.2);
  }
  return arc;
}

std::vector<double*> unknowns_of(Outline& outline) {
  std::vector<double*> unknowns{&outline.start_height};
  if (outline.start_radius) unknowns.push_back(&*outline.start_radius);
  for (OutlinePart& part : outline.parts) {
    if (!part.is_tangent && !part.direction) unknowns.push_back(&part.start_angle);
    if (part.kind != CurveKind::line) unknowns.push_back(&part.end_angle);
    for (double& size : part.sizes) unknowns.push_back(&size);
  }
  return unknowns;
}

std::vector<ChainTarget> targets_of(const Outline& outline, std::span<const Meridian> points) {
  std::vector<ChainTarget> targets;
  std::size_t first = 0;
  for (std::size_t k = 0; k < outline.parts.size(); first = outline.parts[k++].last_point) {
    const OutlinePart& part = outline.parts[k];
    for (std::size_t i = k == 0 ? 0 : first + 1; i <= part.last_point; ++i)
      targets.push_back({points[i], k == 0 ? 0 : k - 1, k + 2});
    // A line that has only its two ends must hold both, or its corners could slide along its neighbours.
    if (part.kind != CurveKind::line || part.last_point != first + 1) continue;
    for (const std::size_t i : {first, part.last_point}) targets.push_back({points[i], k, k + 1});
  }
  if (!outline.start_radius) return targets;
  for (const Meridian& direction : {Meridian{1, 0}, Meridian{0, 1}})
    targets.insert(targets.end(),
                   {{points.front(), 0, 1, 0, direction}, {points.front(), outline.parts.size() - 1, 0, 1, direction}});
  return targets;
}

}  // namespace

OutlinePart part_of(const Segment& segment, std::size_t last_point) {
  const double start = segment.at(0).angle();
  OutlinePart part{CurveKind::line, start, start, {(segment.end() - segment.start()).norm()}, last_point};
  if (const auto* const arc = std::get_if<EllipticArc>(&segment.shape())) {
    const double about = start + arc->to_rad - arc->from_rad;
    part.end_angle = about + std::remainder(segment.at(1).angle() - about, 2 * pi);
    part.kind = arc->semi_axes.r == arc->semi_axes.z ? CurveKind::circle : CurveKind::ellipse;
    part.sizes = {arc->semi_axes.r};
    if (part.kind == CurveKind::ellipse) part.sizes.push_back(arc->semi_axes.z);
  }
  return part;
}

void Outline::append(OutlinePart part) {
  const double turns = parts.empty() ? 0 : 2 * pi * std::round((parts.back().end_angle - part.start_angle) / (2 * pi));
  part.start_angle += turns;
  part.end_angle += turns;
  if (part.direction) *part.direction += turns;
  parts.push_back(std::move(part));
}

int Outline::freedoms() const {
  Outline copy = *this;
  return static_cast<int>(unknowns_of(copy).size()) - 1;  // one is taken by where the chain must end
}

std::vector<Segment> Outline::closed_segments() const {
  std::vector<Segment> chain = segments();
  if (!start_radius) return chain;
  if (const auto* const whole = std::get_if<EllipticArc>(&chain.front().shape()); whole != nullptr && chain.size() == 1)
    return {Segment(EllipticArc{whole->centre, whole->semi_axes, -pi, 0}),
            Segment(EllipticArc{whole->centre, whole->semi_axes, 0, pi})};
  const Segment last = chain.back();
  const Meridian gap = chain.front().start() - last.end();
  if (gap.norm() < 1e-12) return chain;
  const auto bent = [&](double t) { return last.at(t).position + gap * (t * t * (3 - 2 * t)); };
  chain.back() =
      last.is_straight() ? Segment(StraightLine{last.start(), chain.front().start()}) : Segment(smooth_curve(bent, 50));
  if (chain.size() == 1) chain = {chain[0].part(0, 0.5), chain[0].part(0.5, 1)};
  return chain;
}

std::vector<Segment> Outline::segments() const {
  std::vector<Segment> chain;
  Meridian start{start_radius.value_or(0), start_height};
  double angle = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const OutlinePart& part = parts[i];
    const bool is_last = i + 1 == parts.size() && !start_radius;  // and so ends on the axis
    const double from = part.direction.value_or(part.is_tangent ? angle : part.start_angle);
    angle = part.kind == CurveKind::line ? from : part.end_angle;
    if (is_last && ends_level) angle = pi;
    if (i + 1 < parts.size() && parts[i + 1].is_tangent) angle = parts[i + 1].direction.value_or(angle);
    if (part.kind == CurveKind::line) {
      const Meridian along = heading(from);
      const Meridian end = start + along * (is_last ? std::abs(start.r / along.r) : std::abs(part.sizes[0]));
      chain.emplace_back(StraightLine{start, end});
    } else if (part.kind == CurveKind::smooth) {
      chain.emplace_back(curve_from(start, from, angle, part.sizes, is_last));
    } else {
      const EllipticArc arc = arc_from(start, from, angle, {std::abs(part.sizes.front()), std::abs(part.sizes.back())},
                                       is_last && ends_level);
      chain.emplace_back(is_last && !ends_level ? cut_at_axis(arc) : arc);
    }
    start = chain.back().end();
  }
  return chain;
}

Misfit Outline::fit(std::span<const Meridian> points) {
  const Eigen::VectorXd distances = fit_chain(
                                        unknowns_of(*this), [this] { return segments(); }, targets_of(*this, points))
                                        .distances;
  return {distances.cwiseAbs().maxCoeff(), distances.norm() / std::sqrt(static_cast<double>(points.size()))};
}

Misfit Outline::simplify(std::span<const Meridian> points, double tolerance) {
  constexpr double most_turn = 0.4;  // rad; no noise hides a sharper corner
  Misfit misfit = fit(points);
  const auto attempt = [&](const std::function<void(Outline&)>& change) {
    Outline trial = *this;
    change(trial);
    const Misfit found = trial.fit(points);
    if (!(found.largest <= std::max(1.5 * misfit.largest, tolerance) &&
          found.rms <= std::max(1.25 * misfit.rms, tolerance / 3)))
      return false;
    *this = std::move(trial);
    misfit = found;
    return true;
  };
  const auto start_angle = [&](std::size_t i) { return segments()[i].at(0).angle(); };
  const auto turn_before = [&](std::size_t i) {
    return std::abs(std::remainder(start_angle(i) - (i == 0 ? 0 : segments()[i - 1].at(1).angle()), 2 * pi));
  };

  // Where a joint falls between two points, the first stage has put a line across the gap.
  for (std::size_t i = 1; i + 1 < parts.size(); ++i) {
    if (parts[i].last_point > parts[i - 1].last_point + 2 || (segments()[i].end() - segments()[i].start()).norm() > 0.3)
      continue;
    const auto drop = [&](Outline& outline) {
      outline.parts.erase(outline.parts.begin() + static_cast<std::ptrdiff_t>(i));
    };
    if (attempt(drop)) --i;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].kind != CurveKind::ellipse || std::abs(parts[i].sizes[1] / parts[i].sizes[0] - 1) > 0.1) continue;
    attempt([&](Outline& outline) {
      outline.parts[i].kind = CurveKind::circle;
      outline.parts[i].sizes.pop_back();
    });
  }
  if (!start_radius && parts.back().kind != CurveKind::line &&
      std::abs(segments().back().at(1).angle() - pi) < most_turn) {
    attempt([](Outline& outline) { outline.ends_level = true; });
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const double square = std::round(start_angle(i) / (pi / 2)) * pi / 2;
    const bool is_line = parts[i].kind == CurveKind::line;
    if (is_line && std::abs(start_angle(i) - square) < 0.02)
      attempt([&](Outline& outline) { outline.parts[i].direction = square; });
    const bool follows_line = i > 0 && parts[i - 1].kind == CurveKind::line;
    if (turn_before(i) < most_turn && !(parts[i].direction && follows_line) && !(i == 0 && start_radius)) {
      attempt([&](Outline& outline) { outline.parts[i].is_tangent = true; });
    }
  }
  return misfit;
}

}  // namespace microslosh::offline
