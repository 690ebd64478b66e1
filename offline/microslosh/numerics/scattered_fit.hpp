#pragma once

#include <Eigen/Core>
#include <array>
#include <functional>
#include <span>
#include <vector>

#include "microslosh/numerics/cubic_spline.hpp"

namespace microslosh::offline {

/// A tensor-product spline in three coordinates, fitted by least squares to points that need not fill its box.
class ScatteredFit {
 public:
  using Coordinates = std::array<double, 3>;

  /// From the residuals, the slope of some cost in each of them.
  using CostSlopes = std::function<Eigen::MatrixXd(const Eigen::MatrixXd&)>;

  /// `values` has a column for each point, and `weights` the factors on its residuals: one for all rows, which is
  /// faster, or one for each. `smoothing` is that on the coefficients' second differences, and scales the other
  /// penalties, which decide what the points leave open.
  ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points, const Eigen::MatrixXd& values,
               const Eigen::MatrixXd& weights, double smoothing, const CostSlopes& cost_slopes = {});

  /// The spline at the points, less the values.
  [[nodiscard]] const Eigen::MatrixXd& residuals() const { return residuals_; }

  /// If there is a cost: its slopes in the values of an axis's four B-splines at each point, as the fit follows them.
  /// The penalties count as fixed.
  [[nodiscard]] const Eigen::Matrix4Xd& basis_slopes(std::size_t axis) const { return basis_slopes_.at(axis); }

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

  struct Cell;

  [[nodiscard]] std::array<Eigen::Index, 3> strides() const {
    return {splines_[1].size() * splines_[2].size(), splines_[2].size(), 1};
  }
  [[nodiscard]] std::vector<Cell> cells_of(std::span<const Stencils> stencils) const;
  void add_basis_slopes(Eigen::Index point, const Stencils& stencils, const double* by_term);
  [[nodiscard]] Stencils stencils_at(const Coordinates& point) const;
  [[nodiscard]] Eigen::VectorXd blend(const Stencils& stencils) const;

  std::array<CubicSpline, 3> splines_;
  Eigen::MatrixXd coefficients_;
  Eigen::VectorXd support_;
  Eigen::MatrixXd residuals_;
  std::array<Eigen::Matrix4Xd, 3> basis_slopes_;
};

}  // namespace microslosh::offline
