#pragma once

#include <Eigen/Core>

// Eigen fixes its instruction set when it is compiled, and packs its operands, which small matrices do not repay.
// These choose the widest vectors at run time, and are compiled once for all shapes of matrix.
// Each entry is summed in one order, so the bits are the same for all.

namespace microslosh::offline {

using DenseBlock = Eigen::Ref<Eigen::MatrixXd>;
using DenseFactor = Eigen::Ref<const Eigen::MatrixXd>;

/// sum += left right, in vectors of at most so many reals.
void add_product(const DenseFactor& left, const DenseFactor& right, DenseBlock sum, int widest = 8);

Eigen::MatrixXd product(const DenseFactor& left, const DenseFactor& right);

/// Takes the lower triangle of [A B'; B C] to [L; B L'^-1] and C - B A^-1 B', where A = L L' has `pivots` rows.
/// Entries just above the diagonal are overwritten. Returns false if A is not positive definite.
[[nodiscard]] bool partial_cholesky(DenseBlock matrix, Eigen::Index pivots);

/// With the L of partial_cholesky, these take x to L^-1 x, to L'^-1 x, and to x L'^-1.
void solve_lower(const DenseFactor& factor, DenseBlock x);
void solve_upper(const DenseFactor& factor, DenseBlock x);
void solve_rows(const DenseFactor& factor, DenseBlock x);

/// Takes [A B], with A square, to A^-1 B in the place of B, by Gaussian elimination with partial pivoting.
void solve_in_place(DenseBlock system);

}  // namespace microslosh::offline
