#pragma once

#include <array>

namespace microslosh::offline {

/// A point of a concave Young-Laplace profile, in units of the tank's radius.
struct ProfileState {
  double radius = 0;
  double height = 0;
  double slope_angle = 0;  ///< beta, rad
  double curvature = 0;    ///< the sum of both principal curvatures: Bo height + const
};

/// The Taylor series, in arc length s, of the profile through one point:
///   r' = cos beta,  H' = sin beta,  beta' = curvature - sin beta / r,  curvature' = Bo sin beta.
/// It is both the integrator's step and, being exact to round-off, its dense output.
class TaylorArc {
 public:
  /// `cos_slope` is given apart from the angle, so that it can be exactly zero at a tangent wall.
  TaylorArc(double bond, const ProfileState& start, double cos_slope);

  /// The length over which the series holds to round-off, for slope angles of the order of `slope_scale`.
  [[nodiscard]] double reach(double slope_scale) const;

  [[nodiscard]] ProfileState state(double s) const;
  [[nodiscard]] double radius_gain(double s) const;  ///< r(s) - r(0), free of cancellation
  [[nodiscard]] double slope_angle(double s) const;
  [[nodiscard]] double turning_rate(double s) const;  ///< beta'
  [[nodiscard]] double cos_slope(double s) const;
  [[nodiscard]] double sin_slope(double s) const;
  [[nodiscard]] double height(double s) const;
  [[nodiscard]] const ProfileState& start() const { return start_; }

 private:
  static constexpr int order = 20;
  using Series = std::array<double, order + 1>;

  double bond_;
  ProfileState start_;
  Series radius_gain_{};
  Series height_gain_{};
  Series angle_{};
  Series turning_{};
  Series cos_{};
  Series sin_{};
};

}  // namespace microslosh::offline
