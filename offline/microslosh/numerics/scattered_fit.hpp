#pragma once

#include <Eigen/Core>
#include <array>
#include <span>

#include "microslosh/numerics/cubic_spline.hpp"

namespace microslosh::offline {

/// A tensor-product spline in three coordinates, fitted by least squares to points that need not fill its box.
class ScatteredFit {
 public:
  using Coordinates = std::array<double, 3>;

  /// `values` has a column for each point, and `weights` a factor on its residual. `smoothing` is that on the
  /// coefficients' second differences, which decide what the points leave open.
  ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points, const Eigen::MatrixXd& values,
               const Eigen::VectorXd& weights, double smoothing);

  /// A column for each node, the last axis running fastest, and a row for each row of the values.
  [[nodiscard]] const Eigen::MatrixXd& coefficients() const { return coefficients_; }

  /// For each node, the largest value of its B-spline at any of the points.
  [[nodiscard]] const Eigen::VectorXd& support() const { return support_; }

  [[nodiscard]] Eigen::VectorXd at(const Coordinates& point) const;

  /// The error that the knots of one axis cause near a point, h^4 |f''''| / 720, from the jumps of f''' at them.
  [[nodiscard]] Eigen::VectorXd error_along(std::size_t axis, const Coordinates& point) const;

 private:
  /// The weights of a run of coefficients along one axis.
  struct Stencil {
    Eigen::Index first = 0;
    Eigen::Index count = 1;
    std::array<double, 5> weights{1};
  };
  using Stencils = std::array<Stencil, 3>;

  [[nodiscard]] Stencils stencils_at(const Coordinates& point) const;
  [[nodiscard]] Eigen::VectorXd blend(const Stencils& stencils) const;

  std::array<CubicSpline, 3> splines_;
  Eigen::MatrixXd coefficients_;
  Eigen::VectorXd support_;
};

}  // namespace microslosh::offline
