#include "microslosh/modes/spectral/element.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/numerics/dense_kernels.hpp"

namespace microslosh::offline {
namespace {

constexpr int max_points = max_degree + extra_gauss_points;
constexpr int max_functions = max_degree + 1;
constexpr int max_pairs = max_functions * (max_functions + 1) / 2;

template <int MaxRows, int MaxColumns>
using Bounded = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, MaxRows, MaxColumns>;
using PointGrid = Bounded<max_points, max_points>;

/// The weights of u_s v_s, u_s v_t, u_t v_t and u v at each Gauss point: a row along (s), a column across (t).
struct Metric {
  PointGrid along;
  PointGrid mixed;
  PointGrid across;
  PointGrid hoop;
};

Metric metric_of(const ElementBasis& basis, std::span<const Fibre> fibres, double length, int azimuthal_order) {
  const Eigen::Index rows = basis.along.position.size();
  const Eigen::Index columns = basis.across.position.size();
  Metric metric{PointGrid(rows, columns), PointGrid(rows, columns), PointGrid(rows, columns), PointGrid(rows, columns)};
  for (Eigen::Index b = 0; b < columns; ++b) {
    const double t = basis.across.position(b);
    for (Eigen::Index a = 0; a < rows; ++a) {
      const Fibre& fibre = fibres[a];
      const Planar along{length * (fibre.knee_rate.r + t * fibre.span_rate.r),
                         length * (fibre.knee_rate.z + t * fibre.span_rate.z)};
      const Planar& across = fibre.span;
      const double area = std::abs(along.r * across.z - along.z * across.r);
      const double radius = fibre.knee_radius + t * across.r;
      const double weight = basis.along.weight(a) * basis.across.weight(b);
      const double scale = weight * radius / area;
      metric.along(a, b) = scale * (across.r * across.r + across.z * across.z);
      metric.mixed(a, b) = -scale * (along.r * across.r + along.z * across.z);
      metric.across(a, b) = scale * (along.r * along.r + along.z * along.z);
      metric.hoop(a, b) = weight * area * azimuthal_order * azimuthal_order / radius;
    }
  }
  return metric;
}

}  // namespace

void integrate_element(const ElementBasis& basis, std::span<const Fibre> fibres, double length, int azimuthal_order,
                       std::span<const int> place, Eigen::MatrixXd& matrix) {
  const Metric metric = metric_of(basis, fibres, length, azimuthal_order);
  const Eigen::MatrixXd& value = basis.across.value;
  const Eigen::MatrixXd& slope = basis.across.slope;
  const Eigen::Index points = basis.along.position.size();
  const Eigen::Index size = value.cols();

  // Sum factorisation: sum across first, then along, for degree^5 operations in place of degree^6.
  // The rows are in the order of BasisTable::products: u_s v_s, u_s v, u v_s and u v along the element.
  Bounded<4 * max_points, max_points> with_value(4 * points, value.rows());
  Bounded<4 * max_points, max_points> with_slope(4 * points, value.rows());
  Bounded<4 * max_points, max_functions> across_sums(4 * points, size);
  Bounded<max_pairs, max_functions> entries(basis.along.products.rows(), size);
  with_value.setZero();
  with_slope.setZero();
  for (Eigen::Index j = 0; j < size; ++j) {
    for (Eigen::Index b = 0; b < value.rows(); ++b) {
      for (Eigen::Index a = 0; a < points; ++a) {
        with_value(a, b) = metric.along(a, b) * value(b, j);
        with_slope(points + a, b) = metric.mixed(a, b) * value(b, j);
        with_value(2 * points + a, b) = metric.mixed(a, b) * slope(b, j);
        with_value(3 * points + a, b) = metric.hoop(a, b) * value(b, j);
        with_slope(3 * points + a, b) = metric.across(a, b) * slope(b, j);
      }
    }
    across_sums.setZero();
    add_product(with_value, value, across_sums);
    add_product(with_slope, slope, across_sums);
    entries.setZero();
    add_product(basis.along.products, across_sums, entries);

    Eigen::Index pair = 0;
    for (Eigen::Index i = 0; i < basis.along.value.cols(); ++i) {
      const int row = place[i * size + j];
      for (Eigen::Index k = 0; k <= i; ++k, ++pair) {
        for (Eigen::Index l = 0; l < size && row >= 0; ++l) {
          const int column = place[k * size + l];
          if (column >= 0) matrix(std::max(row, column), std::min(row, column)) = entries(pair, l);
        }
      }
    }
  }
}

}  // namespace microslosh::offline
