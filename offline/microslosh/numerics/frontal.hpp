#pragma once

#include <Eigen/Core>
#include <vector>

namespace microslosh::offline {

/// A dense part of a symmetric sparse matrix. Unknowns are numbered in the order of their elimination.
struct Front {
  std::vector<int> unknowns;  ///< rising
  Eigen::MatrixXd matrix;     ///< only the lower triangle is used
};

/// How many of the rising `unknowns` lie below this one: its row, if it is among them.
Eigen::Index position_of(const std::vector<int>& unknowns, int unknown);

/// The sum of the parts, on the union of their unknowns.
Front merge(const std::vector<Front>& parts);

/// One step of a block Cholesky factorisation.
class Elimination {
 public:
  /// Eliminates the unknowns below `end`, whose rows must be complete, and leaves the Schur complement in `front`.
  Elimination(Front& front, int end);

  /// Fills in the eliminated rows of `values`, one row an unknown, from the rows that were kept.
  void substitute_back(Eigen::MatrixXd& values) const;

 private:
  Front factor_;  // its first columns hold those of the Cholesky factor
  Eigen::Index eliminated_;
};

}  // namespace microslosh::offline
