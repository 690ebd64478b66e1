#include "microslosh/numerics/interpolation.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

using Family = std::array<Interpolation, max_interpolation_nodes + 1>;

/// Multiplies out each Lagrange polynomial, in extended precision where there is any.
Interpolation through(const Eigen::VectorXd& nodes) {
  const Eigen::Index size = nodes.size();
  Interpolation rule{nodes, Eigen::MatrixXd(size, size), Eigen::MatrixXd(size, size)};
  for (Eigen::Index j = 0; j < size; ++j) {
    std::vector<long double> powers(size);
    powers[0] = 1;
    for (Eigen::Index k = 0; k < size; ++k) {
      for (Eigen::Index p = size - 1; p >= 0 && k != j; --p) {
        powers[p] = ((p > 0 ? powers[p - 1] : 0) - nodes(k) * powers[p]) / (nodes(j) - nodes(k));
      }
    }
    for (Eigen::Index i = 0; i < size; ++i) {
      long double slope = 0;
      for (Eigen::Index p = size - 1; p > 0; --p) slope = slope * nodes(i) + static_cast<long double>(p) * powers[p];
      rule.to_powers(i, j) = static_cast<double>(powers[i]);
      rule.to_slopes(i, j) = static_cast<double>(slope);
    }
  }
  return rule;
}

Family family_of(double (*node)(int index, int count)) {
  Family family;
  for (int count = 2; count <= max_interpolation_nodes; ++count) {
    Eigen::VectorXd nodes(count);
    for (int i = 0; i < count; ++i) nodes(i) = node(i, count);
    family.at(count) = through(nodes);
  }
  return family;
}

}  // namespace

const Interpolation& chebyshev_interpolation(int nodes) {
  static const Family family =
      family_of([](int i, int count) { return -std::cos(std::numbers::pi * i / (count - 1)); });
  return family.at(nodes);
}

const Interpolation& gauss_interpolation(int nodes) {
  static const Family family = family_of([](int i, int count) { return 2 * gauss_legendre(count)[i].position - 1; });
  return family.at(nodes);
}

}  // namespace microslosh::offline
