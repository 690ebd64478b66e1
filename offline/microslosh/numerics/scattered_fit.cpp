#include "microslosh/numerics/scattered_fit.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using Eigen::Index;
using Strides = std::array<Index, 3>;

/// With the longest axis outermost these are banded: each slab of nodes meets three after it.
class NormalEquations {
 public:
  NormalEquations(Index slabs, Index slab_size, Index channels)
      : size_(slab_size),
        channels_(channels),
        panels_(slabs, Eigen::MatrixXd::Zero(4 * slab_size + channels, slab_size)) {}

  /// Adds a symmetric block on some nodes. Any rows below it are right-hand sides.
  void add(std::span<const Index> nodes, const Eigen::MatrixXd& block) {
    const Index count = std::ssize(nodes);
    for (Index j = 0; j < count; ++j) {
      const Index first = nodes[j] / size_ * size_;
      auto column = panels_[first / size_].col(nodes[j] - first);
      for (Index i = 0; i < count; ++i) {
        if (nodes[i] >= nodes[j]) column(nodes[i] - first) += block(i, j);
      }
      if (block.rows() > count) column.tail(channels_) += block.col(j).tail(channels_);
    }
  }

  /// A row for each node. A front of four slabs moves along, and carries the right-hand sides as further rows.
  Eigen::MatrixXd solve() {
    const Index kept = 3 * size_;
    Eigen::MatrixXd front = Eigen::MatrixXd::Zero(4 * size_ + channels_, 4 * size_ + channels_);
    for (Eigen::MatrixXd& panel : panels_) {
      front.leftCols(size_) += panel;
      if (!partial_cholesky(front, size_)) throw ConvergenceError("the equations of a table's fit are singular");
      panel = front.leftCols(size_);
      for (Index j = 0; j < kept; ++j) {
        front.col(j) << front.col(size_ + j).segment(size_, kept), Eigen::VectorXd::Zero(size_),
            front.col(size_ + j).tail(channels_);
      }
      front.rightCols(size_ + channels_).setZero();
    }
    Eigen::MatrixXd solution = Eigen::MatrixXd::Zero((std::ssize(panels_) + 3) * size_, channels_);
    for (Index k = std::ssize(panels_) - 1; k >= 0; --k) {
      const Eigen::MatrixXd& panel = panels_[k];
      auto own = solution.middleRows(k * size_, size_);
      own = panel.bottomRows(channels_).transpose() -
            panel.middleRows(size_, kept).transpose() * solution.middleRows((k + 1) * size_, kept);
      panel.topRows(size_).transpose().triangularView<Eigen::Upper>().solveInPlace(own);
    }
    return solution;
  }

 private:
  Index size_;
  Index channels_;
  std::vector<Eigen::MatrixXd> panels_;  // the columns of the lower triangle, a slab each
};

/// Calls `visit(node, weight)` for each term of a product of three stencils.
void for_each_term(const auto& stencils, const Strides& strides, const auto& visit) {
  const auto& [a, b, c] = stencils;
  for (Index i = 0; i < a.count; ++i) {
    for (Index j = 0; j < b.count; ++j) {
      for (Index k = 0; k < c.count; ++k) {
        visit((a.first + i) * strides[0] + (b.first + j) * strides[1] + (c.first + k) * strides[2],
              a.weights[i] * b.weights[j] * c.weights[k]);
      }
    }
  }
}

void add_smoothing(const Strides& sizes, const Strides& strides, double smoothing, NormalEquations& equations) {
  const Eigen::Vector3d difference = smoothing * Eigen::Vector3d(1, -2, 1);
  const Eigen::MatrixXd bending = difference * difference.transpose();
  const Eigen::MatrixXd pull = Eigen::MatrixXd::Constant(1, 1, 1e-4 * smoothing * smoothing);  // toward the mean
  for (Index node = 0; node < sizes[0] * sizes[1] * sizes[2]; ++node) {
    equations.add(std::array{node}, pull);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Index step = strides.at(axis);
      if (node / step % sizes.at(axis) + 2 < sizes.at(axis))
        equations.add(std::array{node, node + step, node + 2 * step}, bending);
    }
  }
}

}  // namespace

ScatteredFit::ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points,
                           const Eigen::MatrixXd& values, const Eigen::VectorXd& weights, double smoothing)
    : splines_(std::move(splines)) {
  // 1. Number the nodes for the narrowest band.
  const Strides sizes{splines_[0].size(), splines_[1].size(), splines_[2].size()};
  const Index nodes = sizes[0] * sizes[1] * sizes[2];
  const auto longest = static_cast<std::size_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
  Strides strides{};
  strides.at((longest + 1) % 3) = 1;
  strides.at((longest + 2) % 3) = sizes.at((longest + 1) % 3);
  strides.at(longest) = nodes / sizes.at(longest);

  // 2. The points of a cell share their B-splines, so they enter the normal equations as one product.
  std::vector<Stencils> stencils;
  std::vector<std::vector<Index>> cells(nodes);
  for (const Coordinates& point : points) {
    const auto& [a, b, c] = stencils.emplace_back(stencils_at(point));
    cells[(a.first * sizes[1] + b.first) * sizes[2] + c.first].push_back(std::ssize(stencils) - 1);
  }
  NormalEquations equations(sizes.at(longest), strides.at(longest), values.rows());
  const Eigen::VectorXd mean = values.rowwise().mean();
  const Index terms = stencils[0][0].count * stencils[0][1].count * stencils[0][2].count;
  Eigen::VectorXd support = Eigen::VectorXd::Zero(nodes);
  std::vector<Index> own(terms);
  for (const std::vector<Index>& cell : cells) {
    if (cell.empty()) continue;
    Eigen::MatrixXd rows(terms + values.rows(), std::ssize(cell));
    for (Index i = 0; i < rows.cols(); ++i) {
      Index term = 0;
      for_each_term(stencils[cell[i]], strides, [&](Index node, double value) {
        own[term] = node;
        support(node) = std::max(support(node), value);
        rows(term++, i) = weights(cell[i]) * value;
      });
      rows.col(i).tail(values.rows()) = weights(cell[i]) * (values.col(cell[i]) - mean);
    }
    Eigen::MatrixXd block = Eigen::MatrixXd::Zero(rows.rows(), terms);
    add_product(rows, Eigen::MatrixXd(rows.topRows(terms).transpose()), block);
    equations.add(own, block);
  }
  add_smoothing(sizes, strides, smoothing, equations);

  // 3. Solve, and restore the natural order.
  const Eigen::MatrixXd solution = equations.solve();
  coefficients_.resize(values.rows(), nodes);
  support_.resize(nodes);
  for (Index node = 0; node < nodes; ++node) {
    const Index solved = node / (sizes[1] * sizes[2]) * strides[0] + node / sizes[2] % sizes[1] * strides[1] +
                         node % sizes[2] * strides[2];
    coefficients_.col(node) = solution.row(solved).transpose() + mean;
    support_(node) = support(solved);
  }
}

ScatteredFit::Stencils ScatteredFit::stencils_at(const Coordinates& point) const {
  Stencils stencils;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const CubicSpline& spline = splines_.at(axis);
    if (spline.intervals() == 0) continue;
    const double x = std::clamp(point.at(axis), spline.breakpoints().front(), spline.breakpoints().back());
    const Index interval = spline.interval_of(x);
    const double t = x - spline.breakpoints()[interval];
    const Eigen::RowVector4d w = Eigen::RowVector4d(1, t, t * t, t * t * t) * spline.piece(interval);
    stencils.at(axis) = {interval, 4, {w(0), w(1), w(2), w(3)}};
  }
  return stencils;
}

Eigen::VectorXd ScatteredFit::blend(const Stencils& stencils) const {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(coefficients_.rows());
  for_each_term(stencils, {splines_[1].size() * splines_[2].size(), splines_[2].size(), 1},
                [&](Index node, double weight) { sum += weight * coefficients_.col(node); });
  return sum;
}

Eigen::VectorXd ScatteredFit::at(const Coordinates& point) const { return blend(stencils_at(point)); }

Eigen::VectorXd ScatteredFit::error_along(std::size_t axis, const Coordinates& point) const {
  const CubicSpline& spline = splines_.at(axis);
  Eigen::VectorXd largest = Eigen::VectorXd::Zero(coefficients_.rows());
  if (spline.intervals() == 0) return largest;
  const std::vector<double>& x = spline.breakpoints();
  Stencils stencils = stencils_at(point);
  const Index own = stencils.at(axis).first;
  const double length = x[own + 1] - x[own];
  // A single interval has no knot inside it. Its third derivative is then taken to change by itself.
  const Index last = std::max<Index>(spline.intervals() - 1, 1);
  for (Index knot = std::max<Index>(own, 1); knot <= std::min(own + 1, last); ++knot) {
    const bool is_inner = knot < spline.intervals();
    Stencil& jump = stencils.at(axis) = {knot - 1, is_inner ? 5 : 4, {}};
    for (Index k = 0; k < 4; ++k) {
      jump.weights.at(k) -= 6 * spline.piece(knot - 1)(3, k);
      if (is_inner) jump.weights.at(k + 1) += 6 * spline.piece(knot)(3, k);
    }
    largest = largest.cwiseMax(blend(stencils).cwiseAbs() / (is_inner ? (x[knot + 1] - x[knot - 1]) / 2 : length));
  }
  return largest * (length * length * length * length / 720);
}

}  // namespace microslosh::offline
