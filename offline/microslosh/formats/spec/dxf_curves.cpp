#include "microslosh/formats/spec/dxf_curves.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <numbers>

#include "microslosh/numerics/errors.hpp"

// The group codes are those of Autodesk's DXF Reference.

namespace microslosh::offline {
namespace {

using Eigen::Vector3d;
using std::numbers::pi;

/// Anticlockwise. Equal angles are a whole turn.
SpaceCurve conic(const Vector3d& centre, const Vector3d& first, const Vector3d& second, double from, double to) {
  const double sweep = to - from - 2 * pi * std::floor((to - from) / (2 * pi));
  return {centre, first, second, from, from + (sweep < 1e-6 || sweep > 2 * pi - 1e-6 ? 2 * pi : sweep)};
}

struct Vertex {
  Vector3d point;
  double bulge = 0;  ///< the tangent of a quarter of the angle of the arc that starts here
};

std::vector<SpaceCurve> polyline(std::vector<Vertex> vertices, bool is_closed, const Eigen::Matrix3d& axes) {
  if (is_closed && !vertices.empty()) vertices.push_back(vertices.front());
  std::vector<SpaceCurve> curves;
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    const auto& [start, bulge] = vertices[i - 1];
    const Vector3d chord = vertices[i].point - start;
    if (std::abs(bulge) < 1e-7) {
      curves.push_back({axes * start, axes * chord});
      continue;
    }
    const Vector3d centre = start + chord / 2 + Vector3d::UnitZ().cross(chord) * (1 / bulge - bulge) / 4;
    curves.push_back({axes * centre, axes * (start - centre), axes * Vector3d::UnitZ().cross(start - centre), 0,
                      4 * std::atan(bulge)});
  }
  return curves;
}

std::vector<Vertex> light_vertices(const DxfRecord& entity) {
  std::vector<Vertex> vertices;
  const double elevation = entity.number(38);
  for (const auto& [code, value] : entity.groups) {
    if (code == 10) vertices.push_back({{entity.to_number(value), 0, elevation}});
    if (code == 20 && !vertices.empty()) vertices.back().point.y() = entity.to_number(value);
    if (code == 42 && !vertices.empty()) vertices.back().bulge = entity.to_number(value);
  }
  return vertices;
}

std::vector<Vector3d> points_of(const DxfRecord& entity, int code) {
  const std::vector<double> x = entity.numbers(code);
  const std::vector<double> y = entity.numbers(code + 10);
  const std::vector<double> z = entity.numbers(code + 20);
  std::vector<Vector3d> points;
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i)
    points.emplace_back(x[i], y[i], i < z.size() ? z[i] : 0);
  return points;
}

/// Points along a rational B-spline, by de Boor's algorithm, with one at each knot.
std::vector<Vector3d> spline_points(const DxfRecord& entity, const std::vector<Vector3d>& controls) {
  const std::vector<double> knots = entity.numbers(40);
  const std::vector<double> weights = entity.numbers(41);
  const auto degree = static_cast<std::size_t>(std::clamp(entity.number(71), 0.0, 30.0));
  if (degree == 0 || controls.size() <= degree || knots.size() != controls.size() + degree + 1 ||
      !std::ranges::is_sorted(knots) ||
      (!weights.empty() && (weights.size() != controls.size() || std::ranges::min(weights) <= 0))) {
    throw InputError(
        fmt::format("the SPLINE on line {} has knots or weights that do not suit its control points", entity.line));
  }
  const std::size_t steps = degree == 1 ? 1 : std::max<std::size_t>(2, 48 / (controls.size() - degree));
  std::vector<Vector3d> points;
  for (std::size_t span = degree; span < controls.size(); ++span) {
    for (std::size_t step = points.empty() ? 0 : 1; step <= steps && knots[span + 1] > knots[span]; ++step) {
      const double t = std::lerp(knots[span], knots[span + 1], static_cast<double>(step) / static_cast<double>(steps));
      std::vector<Eigen::Vector4d> blend;
      for (std::size_t i = span - degree; i <= span; ++i)
        blend.emplace_back(Eigen::Vector4d(controls[i].homogeneous()) * (weights.empty() ? 1 : weights[i]));
      for (std::size_t round = 1; round <= degree; ++round) {
        for (std::size_t j = degree; j >= round; --j) {
          const double share =
              (t - knots[j + span - degree]) / (knots[j + 1 + span - round] - knots[j + span - degree]);
          blend[j] = (1 - share) * blend[j - 1] + share * blend[j];
        }
      }
      points.emplace_back(blend.back().hnormalized());
    }
  }
  return points;
}

/// One that has only the points that it passes through leaves its shape between them to the reader.
std::vector<SpaceCurve> spline(const DxfRecord& entity) {
  const std::vector<Vector3d> controls = points_of(entity, 10);
  std::vector<Vector3d> points = controls.empty() ? points_of(entity, 11) : spline_points(entity, controls);
  if (controls.empty() && entity.has_flag(70, 1) && !points.empty()) points.push_back(points.front());
  std::vector<SpaceCurve> chords;
  for (std::size_t i = 1; i < points.size(); ++i)
    chords.push_back(
        {.centre = points[i - 1], .first = points[i] - points[i - 1], .is_sampled = entity.number(71) != 1});
  return chords;
}

}  // namespace

Vector3d SpaceCurve::at(double share) const {
  const double t = std::lerp(from_rad, to_rad, share);
  return is_line() ? Vector3d(centre + share * first) : Vector3d(centre + std::cos(t) * first + std::sin(t) * second);
}

Vector3d dxf_point(const DxfRecord& entity, int code) {
  return {entity.number(code), entity.number(code + 10), entity.number(code + 20)};
}

Eigen::Matrix3d object_axes(const DxfRecord& entity) {
  const Vector3d normal = Vector3d(entity.number(210), entity.number(220), entity.number(230, 1)).normalized();
  const bool is_near_z = std::max(std::abs(normal.x()), std::abs(normal.y())) < 1.0 / 64;
  const Vector3d x = (is_near_z ? Vector3d::UnitY() : Vector3d::UnitZ()).cross(normal).normalized();
  return (Eigen::Matrix3d() << x, normal.cross(x), normal).finished();
}

std::vector<SpaceCurve> dxf_curves(std::span<const DxfRecord> entities) {
  const DxfRecord& entity = entities.front();
  if (entity.type == "LINE") return {{dxf_point(entity, 10), dxf_point(entity, 11) - dxf_point(entity, 10)}};
  if (entity.type == "SPLINE") return spline(entity);
  if (entity.type == "LWPOLYLINE") return polyline(light_vertices(entity), entity.has_flag(70, 1), object_axes(entity));
  if (entity.type == "ARC" || entity.type == "CIRCLE") {
    const Eigen::Matrix3d axes = object_axes(entity);
    const double radius = entity.number(40);
    return {conic(axes * dxf_point(entity, 10), radius * axes.col(0), radius * axes.col(1),
                  entity.number(50) * pi / 180, entity.number(51) * pi / 180)};
  }
  if (entity.type == "ELLIPSE") {
    const Vector3d major = dxf_point(entity, 11);
    return {conic(dxf_point(entity, 10), major, entity.number(40) * object_axes(entity).col(2).cross(major),
                  entity.number(41), entity.number(42))};
  }
  constexpr unsigned is_mesh = 16U | 64U;
  constexpr unsigned is_spline_frame = 16;
  if (entity.type != "POLYLINE" || entity.has_flag(70, is_mesh)) return {};
  std::vector<Vertex> vertices;
  for (std::size_t i = 1; i < entities.size() && entities[i].type == "VERTEX"; ++i) {
    if (!entities[i].has_flag(70, is_spline_frame))
      vertices.push_back({dxf_point(entities[i], 10), entities[i].number(42)});
  }
  return polyline(vertices, entity.has_flag(70, 1), object_axes(entity));
}

}  // namespace microslosh::offline
