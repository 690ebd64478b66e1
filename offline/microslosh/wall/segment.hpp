#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <variant>
#include <vector>

namespace microslosh::offline {

/// A point or a direction of the meridian plane: r from the axis, z along it.
struct Meridian {
  double r = 0;
  double z = 0;

  Meridian operator+(const Meridian& other) const { return {r + other.r, z + other.z}; }
  Meridian operator-(const Meridian& other) const { return {r - other.r, z - other.z}; }
  Meridian operator*(double factor) const { return {r * factor, z * factor}; }
  [[nodiscard]] double dot(const Meridian& other) const { return r * other.r + z * other.z; }
  /// Positive if `other` points to the left of this, with r to the right and z up.
  [[nodiscard]] double cross(const Meridian& other) const { return r * other.z - z * other.r; }
  [[nodiscard]] double norm() const { return std::sqrt(dot(*this)); }
};

/// From the nearest point of the straight line between two others.
inline double distance_from_chord(const Meridian& point, const Meridian& from, const Meridian& to) {
  const Meridian chord = to - from;
  return (point - from - chord * std::clamp((point - from).dot(chord) / (chord.dot(chord) + 1e-300), 0.0, 1.0)).norm();
}

struct StraightLine {
  Meridian from;
  Meridian to;
};

/// centre + (semi_axes.r sin phi, -semi_axes.z cos phi), so phi = 0 is the lowest point. Equal semi-axes give a circle.
struct EllipticArc {
  Meridian centre;
  Meridian semi_axes;
  double from_rad;
  double to_rad;
};

/// Any other smooth curve: a Chebyshev series in 2 t - 1.
struct SmoothCurve {
  std::vector<Meridian> coefficients;
};

/// Through the values of a function at the Chebyshev points of t.
SmoothCurve smooth_curve(const std::function<Meridian(double)>& position, int terms);

struct WallPoint {
  Meridian position;
  Meridian velocity;  ///< d position / dt
  double curvature;   ///< d angle / ds: 1 on the unit sphere

  /// Of the tangent above the horizontal, rad: 0 at the bottom of a dome, pi / 2 on a barrel, pi at the top.
  [[nodiscard]] double angle() const;
};

/// A smooth part of a tank's wall, for t from 0 to 1. The tank's inside is on its left.
class Segment {
 public:
  using Shape = std::variant<StraightLine, EllipticArc, SmoothCurve>;

  explicit Segment(Shape shape);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] WallPoint at(double t) const;
  [[nodiscard]] const Meridian& start() const { return outline_.front(); }
  [[nodiscard]] const Meridian& end() const { return outline_.back(); }

  /// Points at even steps of t, close enough to follow the curve.
  [[nodiscard]] const std::vector<Meridian>& outline() const { return outline_; }

  /// The t of the point nearest to `point`.
  [[nodiscard]] double nearest(const Meridian& point) const;

  /// The integral of r^2 dz from the start to t.
  [[nodiscard]] double fill_to(double t) const;

  [[nodiscard]] bool is_straight() const { return std::holds_alternative<StraightLine>(shape_); }
  [[nodiscard]] bool is_spherical() const;  ///< a circle about a point of the axis

  /// From one t to another, so the other way round if the second is less.
  [[nodiscard]] Segment part(double from, double to) const;

  /// Lowered by `floor`, then divided by `unit`.
  [[nodiscard]] Segment rescaled(double floor, double unit) const;

  /// Both as one, if `next` carries on along the same line or ellipse.
  [[nodiscard]] std::optional<Segment> joined(const Segment& next) const;

 private:
  Shape shape_;
  std::vector<Meridian> outline_;
};

}  // namespace microslosh::offline
