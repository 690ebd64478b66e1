#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/lanczos.hpp"

namespace microslosh::offline {

/// stiffness x = lambda inertia x, for any discretisation.
///
/// It is solved for 1 / lambda in the coordinates y = U x, where stiffness = U' U. The stiffness is the definite one
/// of the two, and the lowest modes become the dominant ones.
template <int MaxSize>
class Eigenproblem {
 public:
  using Matrix = BoundedMatrix<MaxSize>;

  explicit Eigenproblem(const Matrix& stiffness) : cholesky_(stiffness) {
    if (cholesky_.info() != Eigen::Success) throw ConvergenceError("the surface's stiffness is not positive definite");
  }

  /// Rows that act on x, as rows that act on y.
  [[nodiscard]] Matrix transform_rows(Matrix rows) const {
    cholesky_.matrixU().template solveInPlace<Eigen::OnTheRight>(rows);
    return rows;
  }

  /// A quadratic form in x, as one in y.
  [[nodiscard]] Matrix transform_form(const Matrix& form) const {
    return transform_rows(transform_rows(form).transpose());
  }

  /// The lowest modes, rising, for `apply_inertia(y, out)`. Each x has unit stiffness, so its inertia is 1 / lambda.
  struct Modes {
    BoundedVector<MaxSize> eigenvalues;
    Matrix transformed;  ///< y, a column a mode
    Matrix shapes;       ///< x
  };

  template <class Operator>
  [[nodiscard]] Modes lowest_modes(const Operator& apply_inertia, int count) const {
    const Eigenpairs<MaxSize> pairs = largest_eigenpairs<MaxSize>(apply_inertia, cholesky_.rows(), count);
    Modes modes{pairs.values.cwiseInverse(), pairs.vectors, pairs.vectors};
    for (int n = 0; n < count; ++n) cholesky_.matrixU().solveInPlace(modes.shapes.col(n));
    return modes;
  }

  /// The same for an inertia that is given as a matrix in x.
  [[nodiscard]] Modes lowest_modes_of(const Matrix& inertia, int count) const {
    BoundedVector<MaxSize> shape(inertia.rows());
    const auto apply = [&](const BoundedVector<MaxSize>& transformed, BoundedVector<MaxSize>& result) {
      shape = cholesky_.matrixU().solve(transformed);
      result.noalias() = inertia * shape;
      cholesky_.matrixL().solveInPlace(result);
    };
    return lowest_modes(apply, count);
  }

 private:
  Eigen::LLT<Matrix> cholesky_;
};

}  // namespace microslosh::offline
