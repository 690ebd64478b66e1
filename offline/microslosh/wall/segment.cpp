#include "microslosh/wall/segment.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <utility>

#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

constexpr double same_length = 1e-9;  // over the size of what is compared

/// A position and its first two derivatives in t.
struct Jet {
  Meridian position;
  Meridian velocity;
  Meridian acceleration;
};

Jet jet_of(const StraightLine& line, double t) {
  return {line.from + (line.to - line.from) * t, line.to - line.from, {}};
}

Jet jet_of(const EllipticArc& arc, double t) {
  const double sweep = arc.to_rad - arc.from_rad;
  const double sine = std::sin(arc.from_rad + t * sweep);
  const double cosine = std::cos(arc.from_rad + t * sweep);
  const Meridian arm{arc.semi_axes.r * sine, -arc.semi_axes.z * cosine};
  return {arc.centre + arm, Meridian{arc.semi_axes.r * cosine, arc.semi_axes.z * sine} * sweep, arm * -(sweep * sweep)};
}

/// Clenshaw's recurrence, and its first two derivatives.
Jet jet_of(const SmoothCurve& curve, double t) {
  const double x = 2 * t - 1;
  Jet last{};
  Jet before{};
  for (auto k = std::ssize(curve.coefficients) - 1; k >= 0; --k) {
    const double two = k == 0 ? 1 : 2;
    before = std::exchange(last, {curve.coefficients[k] + last.position * (two * x) - before.position,
                                  (last.position + last.velocity * x) * two - before.velocity,
                                  (last.velocity * 2 + last.acceleration * x) * two - before.acceleration});
  }
  return {last.position, last.velocity * 2, last.acceleration * 4};
}

Jet jet_of(const Segment::Shape& shape, double t) {
  return std::visit([t](const auto& kind) { return jet_of(kind, t); }, shape);
}

}  // namespace

SmoothCurve smooth_curve(const std::function<Meridian(double)>& position, int terms) {
  SmoothCurve curve{std::vector<Meridian>(terms)};
  const int last = terms - 1;
  for (int j = 0; j <= last; ++j) {
    const double phase = std::numbers::pi * j / last;
    const Meridian value = position((1 + std::cos(phase)) / 2) * ((j % last == 0 ? 1.0 : 2.0) / last);
    for (int k = 0; k <= last; ++k)
      curve.coefficients[k] = curve.coefficients[k] + value * (std::cos(k * phase) * (k % last == 0 ? 0.5 : 1));
  }
  return curve;
}

double WallPoint::angle() const {
  const double angle = std::atan2(velocity.z, velocity.r);
  return angle < -0.5 * std::numbers::pi - 1e-9 ? angle + 2 * std::numbers::pi : angle;
}

Segment::Segment(Shape shape) : shape_(std::move(shape)) {
  const int steps = is_straight() ? 1 : 24;
  for (int i = 0; i <= steps; ++i) outline_.push_back(jet_of(shape_, static_cast<double>(i) / steps).position);
}

WallPoint Segment::at(double t) const {
  const Jet jet = jet_of(shape_, t);
  const double speed = jet.velocity.norm();
  return {jet.position, jet.velocity, jet.velocity.cross(jet.acceleration) / (speed * speed * speed)};
}

double Segment::nearest(const Meridian& point) const {
  std::size_t closest = 0;
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < outline_.size(); ++i) {
    const double square = (outline_[i] - point).dot(outline_[i] - point);
    closest = square < least ? i : closest;
    least = std::min(least, square);
  }
  const double spacing = 1.0 / static_cast<double>(outline_.size() - 1);
  double t = static_cast<double>(closest) * spacing;
  for (int iteration = 0; iteration < 20; ++iteration) {
    // Newton's method on the squared distance, held back near a centre of curvature, where that is flat.
    const Jet jet = jet_of(shape_, t);
    const Meridian away = jet.position - point;
    const double speed_squared = jet.velocity.dot(jet.velocity);
    const double step =
        away.dot(jet.velocity) / std::max(speed_squared + away.dot(jet.acceleration), 0.1 * speed_squared);
    const double before = std::exchange(t, std::clamp(t - std::clamp(step, -spacing, spacing), 0.0, 1.0));
    if (std::abs(t - before) < 1e-7) break;
  }
  return t;
}

double Segment::fill_to(double t) const {
  double sum = 0;
  for (const auto& [position, weight] : gauss_legendre(std::array{2, 16, 32}.at(shape_.index()))) {
    const Jet jet = jet_of(shape_, position * t);
    sum += weight * jet.position.r * jet.position.r * jet.velocity.z;
  }
  return sum * t;
}

bool Segment::is_spherical() const {
  const EllipticArc* const arc = std::get_if<EllipticArc>(&shape_);
  return arc != nullptr && std::abs(arc->centre.r) + std::abs(arc->semi_axes.r - arc->semi_axes.z) <=
                               1e-3 * same_length * arc->semi_axes.r;
}

Segment Segment::part(double from, double to) const {
  if (is_straight()) return Segment(StraightLine{at(from).position, to == 1 ? end() : at(to).position});
  if (const EllipticArc* const arc = std::get_if<EllipticArc>(&shape_))
    return Segment(EllipticArc{arc->centre, arc->semi_axes, std::lerp(arc->from_rad, arc->to_rad, from),
                               std::lerp(arc->from_rad, arc->to_rad, to)});
  return Segment(smooth_curve([&](double t) { return at(std::lerp(from, to, t)).position; },
                              static_cast<int>(std::get<SmoothCurve>(shape_).coefficients.size())));
}

Segment Segment::rescaled(double floor, double unit) const {
  const auto scaled = [&](const Meridian& v) { return Meridian{v.r / unit, v.z / unit}; };
  const auto moved = [&](const Meridian& point) { return scaled(point - Meridian{0, floor}); };
  if (const StraightLine* const line = std::get_if<StraightLine>(&shape_))
    return Segment(StraightLine{moved(line->from), moved(line->to)});
  if (const EllipticArc* const arc = std::get_if<EllipticArc>(&shape_)) {
    return Segment(EllipticArc{moved(arc->centre), scaled(arc->semi_axes), arc->from_rad, arc->to_rad});
  }
  SmoothCurve curve = std::get<SmoothCurve>(shape_);
  curve.coefficients.front().z -= floor;
  for (Meridian& coefficient : curve.coefficients) coefficient = scaled(coefficient);
  return Segment(curve);
}

std::optional<Segment> Segment::joined(const Segment& next) const {
  const Meridian leaving = at(1).velocity;
  const Meridian going = next.at(0).velocity;
  if (std::abs(leaving.cross(going)) > same_length * leaving.dot(going)) return std::nullopt;
  if (is_straight() && next.is_straight()) return Segment(StraightLine{start(), next.end()});
  const EllipticArc* const first = std::get_if<EllipticArc>(&shape_);
  const EllipticArc* const second = std::get_if<EllipticArc>(&next.shape_);
  if (first == nullptr || second == nullptr ||
      (first->centre - second->centre).norm() + (first->semi_axes - second->semi_axes).norm() >
          same_length * first->semi_axes.norm()) {
    return std::nullopt;
  }
  if ((next.end() - start()).norm() <= same_length * first->semi_axes.norm()) return std::nullopt;  // a whole turn
  return Segment(
      EllipticArc{first->centre, first->semi_axes, first->from_rad, first->to_rad + second->to_rad - second->from_rad});
}

}  // namespace microslosh::offline
