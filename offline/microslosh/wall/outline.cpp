#include "microslosh/wall/outline.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "microslosh/wall/wall.hpp"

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
  for (OutlinePart& part : outline.parts) {
    if (!part.is_tangent && !part.direction) unknowns.push_back(&part.start_angle);
    if (part.kind != CurveKind::line) unknowns.push_back(&part.end_angle);
    for (double& size : part.sizes) unknowns.push_back(&size);
  }
  return unknowns;
}

/// The nearest point of the chain to each point, and the direction from it.
struct Feet {
  std::vector<Meridian> points;
  std::vector<WallPosition> positions;
  std::vector<Meridian> directions;
  std::vector<double> distances;

  [[nodiscard]] Eigen::Map<const Eigen::VectorXd> residuals() const {
    return {distances.data(), std::ssize(distances)};
  }

  /// On the nearest of the segments from `first` to before `end`.
  void add(const Meridian& point, const std::vector<Segment>& segments, std::size_t first, std::size_t end) {
    points.push_back(point);
    positions.emplace_back();
    directions.emplace_back();
    distances.push_back(1e3);
    for (std::size_t k = first; k < end; ++k) {
      const double t = segments[k].nearest(point);
      const WallPoint foot = segments[k].at(t);
      const Meridian away = point - foot.position;
      if (!(away.norm() < std::abs(distances.back()))) continue;
      const Meridian normal = Meridian{-foot.velocity.z, foot.velocity.r} * (1 / foot.velocity.norm());
      const bool is_past_end = (t == 0 || t == 1) && away.norm() > 1e-9;
      positions.back() = {k, t};
      directions.back() = is_past_end ? away * (1 / away.norm()) : normal;
      distances.back() = away.dot(directions.back());
    }
  }
};

Feet feet_of(const Outline& outline, std::span<const Meridian> points) {
  const std::vector<Segment> segments = outline.segments();
  Feet feet;
  std::size_t first = 0;
  for (std::size_t k = 0; k < segments.size(); first = outline.parts[k++].last_point) {
    const OutlinePart& part = outline.parts[k];
    for (std::size_t i = k == 0 ? 0 : first + 1; i <= part.last_point; ++i) {
      feet.add(points[i], segments, k == 0 ? 0 : k - 1, std::min(k + 2, segments.size()));
    }
    // A line that has only its two ends must hold both, or its corners could slide along its neighbours.
    if (part.kind != CurveKind::line || part.last_point != first + 1) continue;
    for (const std::size_t i : {first, part.last_point}) feet.add(points[i], segments, k, k + 1);
  }
  return feet;
}

/// Of the distances, with each foot held at its place along its segment.
Eigen::MatrixXd jacobian_of(Outline& outline, const Feet& feet) {
  constexpr double nudge = 1e-7;
  const std::vector<double*> unknowns = unknowns_of(outline);
  Eigen::MatrixXd jacobian(std::ssize(feet.points), std::ssize(unknowns));
  for (Eigen::Index j = 0; j < jacobian.cols(); ++j) {
    const double value = std::exchange(*unknowns[j], *unknowns[j] + nudge);
    const std::vector<Segment> moved = outline.segments();
    *unknowns[j] = value;
    for (Eigen::Index i = 0; i < jacobian.rows(); ++i) {
      const auto [segment, t] = feet.positions[i];
      jacobian(i, j) =
          ((feet.points[i] - moved[segment].at(t).position).dot(feet.directions[i]) - feet.distances[i]) / nudge;
    }
  }
  return jacobian;
}

}  // namespace

std::vector<Segment> Outline::segments() const {
  std::vector<Segment> chain;
  Meridian start{0, start_height};
  double angle = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const OutlinePart& part = parts[i];
    const bool is_last = i + 1 == parts.size();
    const double from = part.direction.value_or(part.is_tangent ? angle : part.start_angle);
    angle = part.kind == CurveKind::line ? from : part.end_angle;
    if (is_last && ends_level) angle = pi;
    if (!is_last && parts[i + 1].is_tangent) angle = parts[i + 1].direction.value_or(angle);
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
  Feet feet = feet_of(*this, points);
  double damping = 1e-6;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const Eigen::MatrixXd jacobian = jacobian_of(*this, feet);
    const Eigen::MatrixXd normal = jacobian.transpose() * jacobian;
    const Eigen::MatrixXd gradient = jacobian.transpose() * feet.residuals();
    const double before = feet.residuals().squaredNorm();
    for (int attempt = 0; attempt < 8; ++attempt) {
      Eigen::MatrixXd damped = normal;
      damped.diagonal().array() += damping * static_cast<double>(points.size());
      const Eigen::MatrixXd step = damped.llt().solve(gradient);
      Outline trial = *this;
      const std::vector<double*> unknowns = unknowns_of(trial);
      for (Eigen::Index j = 0; j < step.size(); ++j) *unknowns[j] -= step(j);
      Feet found = feet_of(trial, points);
      const bool improves = found.residuals().squaredNorm() < before;
      damping = std::max(damping * (improves ? 0.05 : 12), 1e-12);
      if (!improves) continue;
      *this = std::move(trial);
      feet = std::move(found);
      break;
    }
    if (feet.residuals().squaredNorm() > 0.998 * before) break;
  }
  return {feet.residuals().cwiseAbs().maxCoeff(),
          feet.residuals().norm() / std::sqrt(static_cast<double>(points.size()))};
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
  if (parts.back().kind != CurveKind::line && std::abs(segments().back().at(1).angle() - pi) < most_turn) {
    attempt([](Outline& outline) { outline.ends_level = true; });
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const double square = std::round(start_angle(i) / (pi / 2)) * pi / 2;
    const bool is_line = parts[i].kind == CurveKind::line;
    if (is_line && std::abs(start_angle(i) - square) < 0.02)
      attempt([&](Outline& outline) { outline.parts[i].direction = square; });
    const bool follows_line = i > 0 && parts[i - 1].kind == CurveKind::line;
    if (turn_before(i) < most_turn && !(parts[i].direction && follows_line)) {
      attempt([&](Outline& outline) { outline.parts[i].is_tangent = true; });
    }
  }
  return misfit;
}

}  // namespace microslosh::offline
