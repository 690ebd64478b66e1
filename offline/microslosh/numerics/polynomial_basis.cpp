#include "microslosh/numerics/polynomial_basis.hpp"

#include <array>
#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <mutex>

#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

BasisTable build_table(LinearPair pair, int degree) {
  const Eigen::Index points = degree + extra_gauss_points;
  const Eigen::Index size = degree + 1;
  BasisTable table{Eigen::VectorXd(points), Eigen::VectorXd(points), Eigen::MatrixXd(points, size),
                   Eigen::MatrixXd(points, size), Eigen::MatrixXd(size * (size + 1) / 2, 4 * points)};
  Eigen::Index point = 0;
  for (const auto& [position, weight] : gauss_legendre(degree + extra_gauss_points)) {
    const auto [value, slope] = evaluate_basis(pair, degree, position);
    table.position(point) = position;
    table.weight(point) = weight;
    table.value.row(point) = value;
    table.slope.row(point) = slope;
    Eigen::Index row = 0;
    for (int i = 0; i <= degree; ++i) {
      for (int k = 0; k <= i; ++k, ++row) {
        table.products(row, point) = slope(i) * slope(k);
        table.products(row, points + point) = slope(i) * value(k);
        table.products(row, 2 * points + point) = value(i) * slope(k);
        table.products(row, 3 * points + point) = value(i) * value(k);
      }
    }
    ++point;
  }
  return table;
}

}  // namespace

BasisPoint evaluate_basis(LinearPair pair, int degree, double position) {
  BasisPoint basis{BasisRow(degree + 1), BasisRow(degree + 1)};
  basis.value(0) = pair == LinearPair::hats ? 1 - position : 1;
  basis.slope(0) = pair == LinearPair::hats ? -1 : 0;
  basis.value(1) = position;
  basis.slope(1) = 1;
  const double x = 2 * position - 1;
  double before = 1;    // P_{n-2}
  double previous = x;  // P_{n-1}
  for (int n = 2; n <= degree; ++n) {
    const double current = boost::math::legendre_next(n - 1, x, previous, before);
    const double norm = std::sqrt(2.0 * n - 1);  // slopes are orthonormal on [0, 1]
    basis.value(n) = (current - before) / (2 * norm);
    basis.slope(n) = norm * previous;
    before = previous;
    previous = current;
  }
  return basis;
}

const BasisTable& basis_table(LinearPair pair, int degree) {
  struct Slot {
    std::once_flag built;
    BasisTable table;
  };
  static std::array<std::array<Slot, max_degree + 1>, 2> slots;
  Slot& slot = slots[pair == LinearPair::hats ? 0 : 1].at(degree);
  std::call_once(slot.built, [&] { slot.table = build_table(pair, degree); });
  return slot.table;
}

}  // namespace microslosh::offline
