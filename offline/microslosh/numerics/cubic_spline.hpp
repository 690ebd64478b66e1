#pragma once

#include <Eigen/Core>
#include <vector>

namespace microslosh::offline {

/// The C2 cubic B-splines on rising breakpoints. A single breakpoint stands for the constants.
class CubicSpline {
 public:
  explicit CubicSpline(std::vector<double> breakpoints);

  [[nodiscard]] const std::vector<double>& breakpoints() const { return breakpoints_; }
  [[nodiscard]] Eigen::Index intervals() const { return std::ssize(breakpoints_) - 1; }
  [[nodiscard]] Eigen::Index size() const { return intervals() == 0 ? 1 : intervals() + 3; }

  /// On an interval, B-spline `interval + k` is the sum over p of piece(interval)(p, k) (x - start)^p.
  [[nodiscard]] const Eigen::Matrix4d& piece(Eigen::Index interval) const { return pieces_[interval]; }

  /// The values of those four at x.
  [[nodiscard]] Eigen::RowVector4d basis(Eigen::Index interval, double x) const {
    const double t = x - breakpoints_[interval];
    return Eigen::RowVector4d(1, t, t * t, t * t * t) * pieces_[interval];
  }

  /// The position at a fractional breakpoint number, from 0 to intervals().
  [[nodiscard]] double position(double index) const;

  /// The interval that holds x, or the nearest.
  [[nodiscard]] Eigen::Index interval_of(double x) const;

 private:
  std::vector<double> breakpoints_;
  std::vector<Eigen::Matrix4d> pieces_;
};

}  // namespace microslosh::offline
