#pragma once

#include <Eigen/Core>
#include <array>
#include <span>

#include "microslosh/numerics/cubic_spline.hpp"

namespace microslosh::offline {

/// A tensor-product spline in three coordinates, fitted by least squares to values at points that need not fill its
/// box.
class ScatteredFit {
 public:
  using Coordinates = std::array<double, 3>;

  /// `values` has a row for each point. `smoothing` weighs the coefficients' second differences against one point's
  /// residual; it decides those that the points leave open.
  ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points, const Eigen::MatrixXd& values,
               double smoothing);

  /// A column for each node, the last axis running fastest, and a row for each column of the values.
  [[nodiscard]] const Eigen::MatrixXd& coefficients() const { return coefficients_; }

  /// For each node, the largest value of its B-spline at any of the points.
  [[nodiscard]] const Eigen::VectorXd& support() const { return support_; }

  [[nodiscard]] Eigen::VectorXd at(const Coordinates& point) const;

 private:
  std::array<CubicSpline, 3> splines_;
  Eigen::MatrixXd coefficients_;
  Eigen::VectorXd support_;
};

}  // namespace microslosh::offline
