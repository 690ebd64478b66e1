#pragma once

#include <Eigen/Core>

#include "microslosh/numerics/dense_kernels.hpp"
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

  explicit Eigenproblem(const Matrix& stiffness) : factor_(stiffness) {
    if (!partial_cholesky(factor_, factor_.rows()))
      throw ConvergenceError("the surface's stiffness is not positive definite");
  }

  /// Rows that act on x, as rows that act on y.
  [[nodiscard]] Matrix transform_rows(Matrix rows) const {
    solve_rows(factor_, rows);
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
    const Eigenpairs<MaxSize> pairs = largest_eigenpairs<MaxSize>(apply_inertia, factor_.rows(), count);
    Modes modes{pairs.values.cwiseInverse(), pairs.vectors, pairs.vectors};
    solve_upper(factor_, modes.shapes);
    return modes;
  }

  /// The same for an inertia that is given as a matrix in x.
  [[nodiscard]] Modes lowest_modes_of(const Matrix& inertia, int count) const {
    BoundedVector<MaxSize> shape(inertia.rows());
    const auto apply = [&](const BoundedVector<MaxSize>& transformed, BoundedVector<MaxSize>& result) {
      shape = transformed;
      solve_upper(factor_, shape);
      result.setZero();
      add_product(inertia, shape, result);
      solve_lower(factor_, result);
    };
    return lowest_modes(apply, count);
  }

 private:
  Matrix factor_;  // U', in its lower triangle
};

}  // namespace microslosh::offline
