#pragma once

#include <Eigen/Core>

namespace microslosh::offline {

inline constexpr int max_degree = 24;

/// The two linear functions that open a hierarchical basis on [0, 1]. Integrated Legendre bubbles follow them.
enum class LinearPair {
  hats,               ///< 1 - u and u: joins elements end to end
  constant_and_ramp,  ///< 1 and u: holds a constant exactly, so a thin element's stiffness cancels nothing
};

using BasisRow = Eigen::Matrix<double, 1, Eigen::Dynamic, Eigen::RowMajor, 1, max_degree + 1>;

struct BasisPoint {
  BasisRow value;
  BasisRow slope;
};

BasisPoint evaluate_basis(LinearPair pair, int degree, double position);

/// A basis at the points of its Gauss rule: one row a point, one column a function.
struct BasisTable {
  Eigen::VectorXd position;
  Eigen::VectorXd weight;
  Eigen::MatrixXd value;
  Eigen::MatrixXd slope;
  /// One row for each pair i >= k, in the order (0,0), (1,0), (1,1), ...
  /// Four groups of columns, a point each: slope_i slope_k, slope_i value_k, value_i slope_k, value_i value_k.
  Eigen::MatrixXd products;
};

inline constexpr int extra_gauss_points = 2;  // beyond the degree: the integrands hold the curved map too

/// Built once for each degree, and shared between threads.
const BasisTable& basis_table(LinearPair pair, int degree);

}  // namespace microslosh::offline
