#include "microslosh/numerics/scattered_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <utility>
#include <vector>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using Index = Eigen::Index;
using Strides = std::array<Index, 3>;

struct Term {
  Index node;
  double weight;
};

/// The B-splines that are not zero at a point, with their nodes numbered by `strides`.
void find_terms(const std::array<CubicSpline, 3>& splines, const Strides& strides,
                const ScatteredFit::Coordinates& point, std::vector<Term>& terms) {
  terms.assign(1, {0, 1});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const CubicSpline& spline = splines.at(axis);
    if (spline.intervals() == 0) continue;
    const double x = std::clamp(point.at(axis), spline.breakpoints().front(), spline.breakpoints().back());
    const Index interval = spline.interval_of(x);
    const double t = x - spline.breakpoints()[interval];
    const Eigen::RowVector4d weights = Eigen::RowVector4d(1, t, t * t, t * t * t) * spline.piece(interval);
    const std::size_t count = terms.size();
    terms.resize(4 * count);
    for (Index k = 3; k >= 0; --k) {
      for (std::size_t i = 0; i < count; ++i) {
        terms[k * count + i] = {terms[i].node + (interval + k) * strides.at(axis), terms[i].weight * weights(k)};
      }
    }
  }
}

/// The normal equations. With the longest axis outermost they are banded: each slab of nodes meets three after it.
class NormalEquations {
 public:
  NormalEquations(Index slabs, Index slab_size) : size_(slab_size) {
    for (Index k = 0; k < slabs; ++k)
      columns_.emplace_back(Eigen::MatrixXd::Zero(std::min<Index>(4, slabs - k) * size_, size_));
  }

  /// Adds the square of a sum of terms.
  void add(const std::vector<Term>& terms) {
    for (const Term& column : terms) {
      const Index first = column.node / size_ * size_;
      auto entries = columns_[column.node / size_].col(column.node - first);
      for (const Term& row : terms) {
        if (row.node >= column.node) entries(row.node - first) += row.weight * column.weight;
      }
    }
  }

  /// By block Cholesky factorisation, in place.
  void solve(Eigen::MatrixXd& values) {
    for (Index k = 0; k < std::ssize(columns_); ++k) {
      const Eigen::LLT<Eigen::MatrixXd> pivot(columns_[k].topRows(size_));
      if (pivot.info() != Eigen::Success) throw ConvergenceError("the equations of a table's fit are singular");
      columns_[k].topRows(size_) = pivot.matrixLLT();
      auto below = columns_[k].bottomRows(columns_[k].rows() - size_);
      pivot.matrixU().solveInPlace<Eigen::OnTheRight>(below);
      for (Index j = 0; j * size_ < below.rows(); ++j) {
        const Index rows = below.rows() - j * size_;
        columns_[k + 1 + j].topRows(rows).noalias() -=
            below.bottomRows(rows) * below.middleRows(j * size_, size_).transpose();
      }
      auto own = values.middleRows(k * size_, size_);
      pivot.matrixL().solveInPlace(own);
      values.middleRows((k + 1) * size_, below.rows()).noalias() -= below * own;
    }
    for (Index k = std::ssize(columns_) - 1; k >= 0; --k) {
      const auto below = columns_[k].bottomRows(columns_[k].rows() - size_);
      auto own = values.middleRows(k * size_, size_);
      own.noalias() -= below.transpose() * values.middleRows((k + 1) * size_, below.rows());
      columns_[k].topRows(size_).transpose().triangularView<Eigen::Upper>().solveInPlace(own);
    }
  }

 private:
  Index size_;
  std::vector<Eigen::MatrixXd> columns_;  // of the lower triangle, a slab each
};

Strides natural_strides(const std::array<CubicSpline, 3>& splines) {
  return {splines[1].size() * splines[2].size(), splines[2].size(), 1};
}

}  // namespace

ScatteredFit::ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points,
                           const Eigen::MatrixXd& values, double smoothing)
    : splines_(std::move(splines)) {
  const Strides sizes{splines_[0].size(), splines_[1].size(), splines_[2].size()};
  const Index nodes = sizes[0] * sizes[1] * sizes[2];
  const auto longest = static_cast<std::size_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
  Strides strides{};
  strides.at((longest + 1) % 3) = 1;
  strides.at((longest + 2) % 3) = sizes.at((longest + 1) % 3);
  strides.at(longest) = nodes / sizes.at(longest);

  NormalEquations equations(sizes.at(longest), strides.at(longest));
  const Eigen::RowVectorXd mean = values.colwise().mean();
  Eigen::MatrixXd solution = Eigen::MatrixXd::Zero(nodes, values.cols());
  Eigen::VectorXd support = Eigen::VectorXd::Zero(nodes);
  std::vector<Term> terms;
  for (Index i = 0; i < values.rows(); ++i) {
    find_terms(splines_, strides, points[i], terms);
    equations.add(terms);
    const Eigen::RowVectorXd row = values.row(i) - mean;
    for (const auto& [node, weight] : terms) {
      solution.row(node) += weight * row;
      support(node) = std::max(support(node), weight);
    }
  }
  for (Index node = 0; node < nodes; ++node) {
    equations.add({{node, 1e-2 * smoothing}});  // for what second differences leave open too
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Index step = strides.at(axis);
      if (node / step % sizes.at(axis) + 2 >= sizes.at(axis)) continue;
      equations.add({{node, smoothing}, {node + step, -2 * smoothing}, {node + 2 * step, smoothing}});
    }
  }
  equations.solve(solution);

  const Strides natural = natural_strides(splines_);
  coefficients_.resize(values.cols(), nodes);
  support_.resize(nodes);
  for (Index node = 0; node < nodes; ++node) {
    Index solved = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) solved += node / natural.at(axis) % sizes.at(axis) * strides.at(axis);
    coefficients_.col(node) = (solution.row(solved) + mean).transpose();
    support_(node) = support(solved);
  }
}

Eigen::VectorXd ScatteredFit::at(const Coordinates& point) const {
  std::vector<Term> terms;
  terms.reserve(64);
  find_terms(splines_, natural_strides(splines_), point, terms);
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(coefficients_.rows());
  for (const auto& [node, weight] : terms) sum += weight * coefficients_.col(node);
  return sum;
}

}  // namespace microslosh::offline
