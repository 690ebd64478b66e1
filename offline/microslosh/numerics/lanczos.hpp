#pragma once

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

/// With a finite MaxSize these types never allocate.
template <int MaxSize>
using BoundedVector = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, MaxSize, 1>;
template <int MaxSize>
using BoundedMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, MaxSize, MaxSize>;

template <int MaxSize>
struct Eigenpairs {
  BoundedVector<MaxSize> values;   ///< falling
  BoundedMatrix<MaxSize> vectors;  ///< orthonormal columns
};

/// The `count` largest eigenpairs of a symmetric operator, `apply(in, out)`, by Lanczos iteration with full
/// reorthogonalisation. For a compact operator it takes about 2 count + 8 steps, whatever the size.
template <int MaxSize, class Operator>
Eigenpairs<MaxSize> largest_eigenpairs(const Operator& apply, Eigen::Index size, Eigen::Index count) {
  constexpr double relative_residual = 1e-9;
  const Eigen::Index max_steps = std::min(size, 6 * count + 30);
  BoundedMatrix<MaxSize> basis(size, max_steps);
  BoundedVector<MaxSize> diagonal(max_steps);
  BoundedVector<MaxSize> off_diagonal(max_steps);
  BoundedVector<MaxSize> overlap(max_steps);
  BoundedVector<MaxSize> current(size);
  BoundedVector<MaxSize> next(size);
  // A start with no pattern has a share of every eigenvector.
  for (Eigen::Index i = 0; i < size; ++i) next(i) = 0.3 + std::fmod(0.6180339887 * static_cast<double>(i * i), 1.0);
  Eigen::SelfAdjointEigenSolver<BoundedMatrix<MaxSize>> ritz;
  for (Eigen::Index steps = 1; steps <= max_steps; ++steps) {
    current = next.normalized();
    basis.col(steps - 1) = current;
    apply(current, next);
    diagonal(steps - 1) = current.dot(next);
    for (int pass = 0; pass < 2; ++pass) {
      for (Eigen::Index j = 0; j < steps; ++j) overlap(j) = -basis.col(j).dot(next);
      add_product(basis.leftCols(steps), overlap.head(steps), next);
    }
    off_diagonal(steps - 1) = next.norm();
    if (steps < max_steps && (steps < 2 * count + 6 || steps % 2 != 0)) continue;

    // Eigen's deflation test expects entries of order one.
    const double scale = diagonal.head(steps).cwiseAbs().maxCoeff();
    ritz.computeFromTridiagonal(diagonal.head(steps) / scale, off_diagonal.head(steps - 1) / scale);
    const auto residuals = ritz.eigenvectors().row(steps - 1).tail(count).transpose().array().abs();
    const auto values = ritz.eigenvalues().tail(count).array() * scale;
    if (steps == size || (residuals * off_diagonal(steps - 1) <= relative_residual * values).all()) {
      Eigenpairs<MaxSize> pairs{values.reverse(), BoundedMatrix<MaxSize>::Zero(size, count)};
      const BoundedMatrix<MaxSize> falling = ritz.eigenvectors().rightCols(count).rowwise().reverse();
      add_product(basis.leftCols(steps), falling, pairs.vectors);
      return pairs;
    }
  }
  throw ConvergenceError("the eigenvalue iteration did not converge");
}

}  // namespace microslosh::offline
