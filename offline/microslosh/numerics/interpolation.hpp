#pragma once

#include <Eigen/Core>

namespace microslosh::offline {

inline constexpr int max_interpolation_nodes = 16;

/// Polynomial interpolation on [-1, 1].
struct Interpolation {
  Eigen::VectorXd nodes;      ///< rising
  Eigen::MatrixXd to_powers;  ///< takes the values at the nodes to the coefficients of 1, t, t^2, ...
  Eigen::MatrixXd to_slopes;  ///< takes them to the derivatives at the nodes
};

/// At the extrema of a Chebyshev polynomial, so both ends included, and at the Gauss points. Each is built once.
const Interpolation& chebyshev_interpolation(int nodes);
const Interpolation& gauss_interpolation(int nodes);

}  // namespace microslosh::offline
