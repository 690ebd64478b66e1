#include "microslosh/numerics/frontal.hpp"

#include <algorithm>
#include <utility>

#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

Eigen::Index position_of(const std::vector<int>& unknowns, int unknown) {
  return std::lower_bound(unknowns.begin(), unknowns.end(), unknown) - unknowns.begin();
}

Front merge(const std::vector<Front>& parts) {
  Front sum;
  for (const Front& part : parts) sum.unknowns.insert(sum.unknowns.end(), part.unknowns.begin(), part.unknowns.end());
  std::sort(sum.unknowns.begin(), sum.unknowns.end());
  sum.unknowns.erase(std::unique(sum.unknowns.begin(), sum.unknowns.end()), sum.unknowns.end());
  sum.matrix.setZero(std::ssize(sum.unknowns), std::ssize(sum.unknowns));
  std::vector<Eigen::Index> place;
  for (const Front& part : parts) {
    place.clear();
    for (const int unknown : part.unknowns) place.push_back(position_of(sum.unknowns, unknown));
    for (Eigen::Index column = 0; column < std::ssize(place); ++column) {
      for (Eigen::Index row = column; row < std::ssize(place); ++row) {
        sum.matrix(place[row], place[column]) += part.matrix(row, column);
      }
    }
  }
  return sum;
}

Elimination::Elimination(Front& front, int end)
    : factor_(std::exchange(front, {})), eliminated_(position_of(factor_.unknowns, end)) {
  const Eigen::Index kept = factor_.matrix.rows() - eliminated_;
  if (!partial_cholesky(factor_.matrix, eliminated_))
    throw ConvergenceError("the liquid's matrix is not positive definite");
  front.unknowns.assign(factor_.unknowns.begin() + eliminated_, factor_.unknowns.end());
  front.matrix = factor_.matrix.bottomRightCorner(kept, kept);
}

void Elimination::substitute_back(Eigen::MatrixXd& values) const {
  const Eigen::Index size = factor_.matrix.rows();
  Eigen::VectorXd local(size);
  for (auto column : values.colwise()) {
    for (Eigen::Index i = eliminated_; i < size; ++i) local(i) = column(factor_.unknowns[i]);
    for (Eigen::Index i = eliminated_ - 1; i >= 0; --i) {
      local(i) = -factor_.matrix.col(i).tail(size - i - 1).dot(local.tail(size - i - 1)) / factor_.matrix(i, i);
      column(factor_.unknowns[i]) = local(i);
    }
  }
}

}  // namespace microslosh::offline
