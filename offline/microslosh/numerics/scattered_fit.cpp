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
  explicit NormalEquations(const Strides& sizes) {
    const auto longest = static_cast<std::size_t>(std::ranges::max_element(sizes) - sizes.begin());
    Strides strides{};
    strides.at((longest + 1) % 3) = 1;
    strides.at((longest + 2) % 3) = sizes.at((longest + 1) % 3);
    strides.at(longest) = size_ = sizes.at((longest + 1) % 3) * sizes.at((longest + 2) % 3);
    panels_.assign(sizes.at(longest), Eigen::MatrixXd::Zero(4 * size_, size_));
    for (Index node = 0; node < size_ * sizes.at(longest); ++node) {
      places_.push_back(node / (sizes[1] * sizes[2]) * strides[0] + node / sizes[2] % sizes[1] * strides[1] +
                        node % sizes[2] * strides[2]);
    }
  }

  /// Adds a symmetric block on some nodes.
  void add(std::span<const Index> nodes, const DenseFactor& block) {
    for (Index j = 0; j < std::ssize(nodes); ++j) {
      const Index own = places_[nodes[j]];
      const Index first = own / size_ * size_;
      auto column = panels_[first / size_].col(own - first);
      for (Index i = 0; i < std::ssize(nodes); ++i) {
        if (const Index row = places_[nodes[i]]; row >= own) column(row - first) += block(i, j);
      }
    }
  }

  /// By Cholesky's method, with a front of four slabs that moves along.
  void factorise() {
    Eigen::MatrixXd front = Eigen::MatrixXd::Zero(4 * size_, 4 * size_);
    for (Index k = 0; k < std::ssize(panels_); ++k) {
      const Index rows = std::min<Index>(4, std::ssize(panels_) - k) * size_;
      front.leftCols(size_) += panels_[k];
      if (!partial_cholesky(front.topLeftCorner(rows, rows), size_))
        throw ConvergenceError("the equations of a table's fit are singular");
      panels_[k] = front.topLeftCorner(rows, size_);
      for (Index j = 0; j < 3 * size_; ++j)
        front.col(j) << front.col(size_ + j).tail(3 * size_), Eigen::VectorXd::Zero(size_);
      front.rightCols(size_).setZero();
    }
  }

  /// Both have a column for each node.
  [[nodiscard]] Eigen::MatrixXd solve(const Eigen::MatrixXd& right_sides) const {
    Eigen::MatrixXd x(right_sides.cols(), right_sides.rows());
    x(places_, Eigen::all) = right_sides.transpose();
    for (Index k = 0; k < std::ssize(panels_); ++k) {
      const Index below = panels_[k].rows() - size_;
      solve_lower(panels_[k], x.middleRows(k * size_, size_));
      add_product(panels_[k].bottomRows(below), -x.middleRows(k * size_, size_), x.middleRows((k + 1) * size_, below));
    }
    for (Index k = std::ssize(panels_) - 1; k >= 0; --k) {
      const Index below = panels_[k].rows() - size_;
      auto own = x.middleRows(k * size_, size_);
      own -= product(x.middleRows((k + 1) * size_, below).transpose(), panels_[k].bottomRows(below)).transpose();
      solve_upper(panels_[k], own);
    }
    return x(places_, Eigen::all).transpose();
  }

 private:
  Index size_;                           // of a slab
  std::vector<Index> places_;            // of the nodes, in the order of the slabs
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

/// Second differences decide the nodes that the points hardly touch. In three dimensions most cells have more knots
/// than they need, and few points, between which the third derivatives keep the spline from swinging. Those count by
/// the nodes' support, for they would bend a weak node at the rim.
void add_smoothing(const std::array<CubicSpline, 3>& splines, const Strides& strides, double smoothing,
                   const Eigen::VectorXd& support, NormalEquations& equations) {
  constexpr double third_over_second = 1000;
  const bool is_solid = std::ranges::all_of(splines, [](const CubicSpline& spline) { return spline.intervals() > 0; });
  const Eigen::Vector3d difference = smoothing * Eigen::Vector3d(1, -2, 1);
  const Eigen::MatrixXd bending = difference * difference.transpose();
  const Eigen::MatrixXd pull = Eigen::MatrixXd::Constant(1, 1, 1e-4 * smoothing * smoothing);  // toward the mean
  for (Index node = 0; node < support.size(); ++node) {
    equations.add(std::array{node}, pull);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const CubicSpline& spline = splines.at(axis);
      const Index step = strides.at(axis);
      const Index place = node / step % spline.size();
      const std::array run{node, node + step, node + 2 * step, node + 3 * step};
      if (place + 2 < spline.size()) equations.add(std::span(run).first(3), bending);
      if (!is_solid || place + 3 >= spline.size()) continue;
      const Eigen::RowVector4d third =
          third_over_second * smoothing * support(run).minCoeff() * spline.piece(place).row(3).normalized();
      equations.add(run, Eigen::Matrix4d(third.transpose() * third));
    }
  }
}

}  // namespace

/// The points between the same knots share their B-splines, so each sum over them is one product of matrices.
struct ScatteredFit::Cell {
  std::vector<Index> points;
  std::vector<Index> nodes;
  Eigen::MatrixXd basis;  // a row for each node, and a column for each point
};

ScatteredFit::ScatteredFit(std::array<CubicSpline, 3> splines, std::span<const Coordinates> points,
                           const Eigen::MatrixXd& values, const Eigen::MatrixXd& weights, double smoothing,
                           const CostSlopes& cost_slopes)
    : splines_(std::move(splines)) {
  // 1. The matrix A of the B-splines at the points, and the normal equations N = A' W^2 A.
  const Strides sizes{splines_[0].size(), splines_[1].size(), splines_[2].size()};
  std::vector<Stencils> stencils;
  for (const Coordinates& point : points) stencils.push_back(stencils_at(point));
  const std::vector<Cell> cells = cells_of(stencils);
  support_.setZero(sizes[0] * sizes[1] * sizes[2]);
  for (const auto& [own, nodes, basis] : cells) support_(nodes) = support_(nodes).cwiseMax(basis.rowwise().maxCoeff());
  std::vector<NormalEquations> groups;
  for (const auto& row : weights.rowwise()) {
    NormalEquations& equations = groups.emplace_back(sizes);
    for (const auto& [own, nodes, basis] : cells) {
      const Eigen::MatrixXd weighted = basis * Eigen::VectorXd(row(own)).asDiagonal();
      equations.add(nodes, product(weighted, weighted.transpose()));
    }
    add_smoothing(splines_, strides(), smoothing, support_, equations);
    equations.factorise();
  }
  const Index rows_a_group = values.rows() / weights.rows();
  const auto solve = [&](const Eigen::MatrixXd& loads) {  // N^-1 A' loads
    Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(loads.rows(), support_.size());
    for (const auto& [own, nodes, basis] : cells)
      sums(Eigen::all, nodes) += product(basis, loads(Eigen::all, own).transpose()).transpose();
    for (Index k = 0; k < weights.rows(); ++k)
      sums.middleRows(k * rows_a_group, rows_a_group) =
          groups[k].solve(sums.middleRows(k * rows_a_group, rows_a_group));
    return sums;
  };

  // 2. The coefficients C, and the residuals r = A C - values.
  const Eigen::MatrixXd squares = weights.cwiseAbs2().replicate(rows_a_group, 1);
  const Eigen::VectorXd mean = values.rowwise().mean();
  coefficients_ = solve(squares.cwiseProduct(values.colwise() - mean)).colwise() + mean;
  residuals_ = -values;
  for (const auto& [own, nodes, basis] : cells)
    residuals_(Eigen::all, own) += product(coefficients_(Eigen::all, nodes), basis);
  if (!cost_slopes) return;

  // 3. With g the slopes of the cost and the adjoint L = N^-1 A' g, a change dA changes the cost by
  //    (g - W^2 A L) . dA C - W^2 r . dA L.
  const Eigen::MatrixXd slopes = cost_slopes(residuals_);
  const Eigen::MatrixXd adjoint = solve(slopes);
  for (Eigen::Matrix4Xd& along : basis_slopes_) along.setZero(4, values.cols());
  for (const auto& [own, nodes, basis] : cells) {
    const Eigen::MatrixXd own_squares = squares(Eigen::all, own);
    const Eigen::MatrixXd own_adjoint = adjoint(Eigen::all, nodes);
    const Eigen::MatrixXd by_term =
        product(coefficients_(Eigen::all, nodes).transpose(),
                slopes(Eigen::all, own) - own_squares.cwiseProduct(product(own_adjoint, basis))) -
        product(own_adjoint.transpose(), own_squares.cwiseProduct(residuals_(Eigen::all, own)));
    for (Index i = 0; i < by_term.cols(); ++i) add_basis_slopes(own[i], stencils[own[i]], by_term.col(i).data());
  }
}

std::vector<ScatteredFit::Cell> ScatteredFit::cells_of(std::span<const Stencils> stencils) const {
  std::vector<Cell> cells(splines_[0].size() * strides()[0]);
  for (Index i = 0; i < std::ssize(stencils); ++i) {
    const auto& [a, b, c] = stencils[i];
    cells[a.first * strides()[0] + b.first * strides()[1] + c.first].points.push_back(i);
  }
  std::erase_if(cells, [](const Cell& cell) { return cell.points.empty(); });
  for (Cell& cell : cells) {
    for_each_term(stencils[cell.points[0]], strides(), [&](Index node, double) { cell.nodes.push_back(node); });
    cell.basis.resize(std::ssize(cell.nodes), std::ssize(cell.points));
    for (double* entry = cell.basis.data(); const Index point : cell.points)
      for_each_term(stencils[point], strides(), [&](Index, double value) { *entry++ = value; });
  }
  return cells;
}

void ScatteredFit::add_basis_slopes(Index point, const Stencils& stencils, const double* by_term) {
  const auto& [a, b, c] = stencils;
  for (Index i = 0; i < a.count; ++i) {
    for (Index j = 0; j < b.count; ++j) {
      double along_third = 0;
      for (Index k = 0; k < c.count; ++k, ++by_term) {
        along_third += *by_term * c.weights[k];
        basis_slopes_[2](k, point) += *by_term * a.weights[i] * b.weights[j];
      }
      basis_slopes_[0](i, point) += along_third * b.weights[j];
      basis_slopes_[1](j, point) += along_third * a.weights[i];
    }
  }
}

ScatteredFit::Stencils ScatteredFit::stencils_at(const Coordinates& point) const {
  Stencils stencils;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const CubicSpline& spline = splines_.at(axis);
    if (spline.intervals() == 0) continue;
    const double x = std::clamp(point.at(axis), spline.breakpoints().front(), spline.breakpoints().back());
    const Index interval = spline.interval_of(x);
    const Eigen::RowVector4d w = spline.basis(interval, x);
    stencils.at(axis) = {interval, 4, {w(0), w(1), w(2), w(3)}};
  }
  return stencils;
}

Eigen::VectorXd ScatteredFit::blend(const Stencils& stencils) const {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(coefficients_.rows());
  for_each_term(stencils, strides(), [&](Index node, double weight) { sum += weight * coefficients_.col(node); });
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
