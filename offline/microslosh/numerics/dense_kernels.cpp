#include "microslosh/numerics/dense_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace microslosh::offline {
namespace {

using Eigen::Index;

constexpr int panel_columns = 4;

/// sum += sign left right, by columns. The right factor has a stride for each index, so it may be a transpose.
struct Product {
  Index rows;
  Index columns;
  Index terms;
  const double* left;
  Index left_stride;
  const double* right;
  Index right_term_stride;
  Index right_column_stride;
  double* sum;
  Index sum_stride;
  double sign;
};

/// A tile of Width x Count rows and Columns columns, which stays in registers over all the terms.
template <int Width, int Count, int Columns>
[[gnu::always_inline]] inline void add_tile(const Product& p, Index row, Index column) {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias that depends on a template
  typedef double Lanes __attribute__((vector_size(sizeof(double) * Width)));
  Lanes tile[Columns][Count] = {};
  const double* left = p.left + row;
  const double* right = p.right + column * p.right_column_stride;
  for (Index k = 0; k < p.terms; ++k, left += p.left_stride, right += p.right_term_stride) {
    for (Index i = 0; i < Count; ++i) {
      Lanes lanes;
      std::memcpy(&lanes, left + i * Width, sizeof lanes);
      for (Index j = 0; j < Columns; ++j) tile[j][i] += lanes * right[j * p.right_column_stride];
    }
  }
  for (Index j = 0; j < Columns; ++j) {
    for (Index i = 0; i < Count; ++i) {
      double* const place = p.sum + row + i * Width + (column + j) * p.sum_stride;
      Lanes lanes;
      std::memcpy(&lanes, place, sizeof lanes);
      lanes += p.sign * tile[j][i];
      std::memcpy(place, &lanes, sizeof lanes);
    }
  }
}

/// The rows that are left over take ever narrower vectors.
template <int Width, int Columns>
[[gnu::always_inline]] inline void add_last_rows(const Product& p, Index row, Index column) {
  if (row + Width <= p.rows) {
    add_tile<Width, 1, Columns>(p, row, column);
    row += Width;
  }
  if constexpr (Width > 1) add_last_rows<Width / 2, Columns>(p, row, column);
}

template <int Width, int Columns>
[[gnu::always_inline]] inline void add_panels(const Product& p, Index column) {
  constexpr Index tile_rows = Index{2} * Width;
  for (; column + Columns <= p.columns; column += Columns) {
    Index row = 0;
    for (; row + tile_rows <= p.rows; row += tile_rows) add_tile<Width, 2, Columns>(p, row, column);
    add_last_rows<Width, Columns>(p, row, column);
  }
  if constexpr (Columns > 1) add_panels<Width, Columns - 1>(p, column);
}

#if defined(__x86_64__) && defined(__GNUC__)
[[gnu::target("avx512f")]] void add_by_eights(const Product& product) { add_panels<8, panel_columns>(product, 0); }
[[gnu::target("avx")]] void add_by_fours(const Product& product) { add_panels<4, panel_columns>(product, 0); }
#endif

void add(const Product& product, [[maybe_unused]] int widest = 8) {
#if defined(__x86_64__) && defined(__GNUC__)
  if (widest >= 8 && __builtin_cpu_supports("avx512f")) return add_by_eights(product);
  if (widest >= 4 && __builtin_cpu_supports("avx")) return add_by_fours(product);
#endif
  add_panels<2, panel_columns>(product, 0);
}

/// From the columns [first, end), on and below their diagonal, subtracts the share of the factor's columns [from, to).
void subtract_outer(DenseBlock& matrix, Index first, Index end, Index from, Index to) {
  if (from == to) return;
  const double* const factor = &matrix(first, from);
  const Index stride = matrix.outerStride();
  add({matrix.rows() - first, end - first, to - from, factor, stride, factor, stride, 1, &matrix(first, first), stride,
       -1});
}

}  // namespace

void add_product(const DenseFactor& left, const DenseFactor& right, DenseBlock sum, int widest) {
  add({sum.rows(), sum.cols(), left.cols(), left.data(), left.outerStride(), right.data(), 1, right.outerStride(),
       sum.data(), sum.outerStride(), 1},
      widest);
}

Eigen::MatrixXd product(const DenseFactor& left, const DenseFactor& right) {
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(left.rows(), right.cols());
  add_product(left, right, sum);
  return sum;
}

void solve_lower(const DenseFactor& factor, DenseBlock x) {
  for (Index first = 0; first < x.rows(); first += panel_columns) {
    const Index end = std::min(first + panel_columns, x.rows());
    for (Index j = first; j < end; ++j) {
      for (Index column = 0; column < x.cols(); ++column) {
        const double value = x(j, column) /= factor(j, j);
        for (Index i = j + 1; i < end; ++i) x(i, column) -= factor(i, j) * value;
      }
    }
    if (end == x.rows()) break;
    add({x.rows() - end, x.cols(), end - first, factor.col(first).data() + end, factor.outerStride(), &x(first, 0), 1,
         x.outerStride(), &x(end, 0), x.outerStride(), -1});
  }
}

void solve_upper(const DenseFactor& factor, DenseBlock x) {
  for (Index j = x.rows() - 1, below = 0; j >= 0; --j, ++below) {
    for (Index column = 0; column < x.cols(); ++column)
      x(j, column) = (x(j, column) - factor.col(j).segment(j + 1, below).dot(x.col(column).tail(below))) / factor(j, j);
  }
}

void solve_rows(const DenseFactor& factor, DenseBlock x) {
  const auto subtract = [&](Index first, Index end, Index from) {  // the share of the columns [from, first)
    add({x.rows(), end - first, first - from, &x(0, from), x.outerStride(), factor.col(from).data() + first,
         factor.outerStride(), 1, &x(0, first), x.outerStride(), -1});
  };
  for (Index first = 0; first < x.cols(); first += panel_columns) {
    const Index end = std::min(first + panel_columns, x.cols());
    subtract(first, end, 0);
    for (Index j = first; j < end; ++j) {
      subtract(j, j + 1, first);
      x.col(j) *= 1 / factor(j, j);
    }
  }
}

void solve_in_place(DenseBlock system) {
  const Index size = system.rows();
  const Index stride = system.outerStride();
  // A block of rows and columns loses the product of its rows and its columns with the pivots [from, to).
  const auto eliminate = [&](Index row, Index rows, Index column, Index columns, Index from, Index to) {
    if (rows == 0 || columns == 0 || from == to) return;
    add({rows, columns, to - from, &system(row, from), stride, &system(from, column), 1, stride, &system(row, column),
         stride, -1});
  };
  constexpr Index block = 16;
  for (Index first = 0; first < size; first += block) {  // Crout's order, which leaves nearly all work to products
    const Index end = std::min(first + block, size);
    const Index rest = system.cols() - end;
    eliminate(first, size - first, first, end - first, 0, first);
    for (Index j = first; j < end; ++j) {
      Index pivot = 0;
      system.col(j).tail(size - j).cwiseAbs().maxCoeff(&pivot);
      if (pivot != 0) system.row(j).swap(system.row(j + pivot));
      system.col(j).tail(size - j - 1) *= 1 / system(j, j);
      eliminate(j + 1, size - j - 1, j + 1, end - j - 1, j, j + 1);
    }
    eliminate(first, end - first, end, rest, 0, first);
    for (Index j = first; j + 1 < end; ++j) eliminate(j + 1, end - j - 1, end, rest, j, j + 1);
  }
  const Index sides = system.cols() - size;
  for (Index end = size; end > 0; end -= block) {
    const Index first = std::max<Index>(end - block, 0);
    eliminate(first, end - first, size, sides, end, size);
    for (Index j = end - 1; j >= first; --j) {
      system.row(j).tail(sides) *= 1 / system(j, j);
      eliminate(first, j - first, size, sides, j, j + 1);
    }
  }
}

bool partial_cholesky(DenseBlock matrix, Index pivots) {
  const Index size = matrix.rows();
  for (Index first = 0; first < pivots; first += panel_columns) {
    const Index end = std::min(first + panel_columns, pivots);
    subtract_outer(matrix, first, end, 0, first);
    for (Index j = first; j < end; ++j) {
      subtract_outer(matrix, j, j + 1, first, j);
      if (!(matrix(j, j) > 0)) return false;
      matrix.col(j).tail(size - j) *= 1 / std::sqrt(matrix(j, j));
    }
  }
  for (Index first = pivots; first < size; first += panel_columns)
    subtract_outer(matrix, first, std::min(first + panel_columns, size), 0, pivots);
  return true;
}

}  // namespace microslosh::offline
