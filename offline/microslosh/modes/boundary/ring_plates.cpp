#include "microslosh/modes/boundary/ring_plates.hpp"

#include <boost/math/special_functions/legendre.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/modes/boundary/ring_kernel.hpp"
#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/polynomial_basis.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

using Eigen::Index;
using Weights = Eigen::Matrix<double, 4, Eigen::Dynamic, Eigen::ColMajor, 4, max_interpolation_nodes>;

/// The rows of Weights. Each is per unit of t, and the second acts on dphi/dt.
enum Kernel : Index { of_flux, of_slope, of_hoop, of_double_layer };

/// A row that takes the values at a panel's nodes to that at t.
Eigen::RowVectorXd value_at(int nodes, double t) {
  Eigen::RowVectorXd powers(nodes);
  for (int p = 0; p < nodes; ++p) powers(p) = std::pow(t, p);
  return powers.lazyProduct(gauss_interpolation(nodes).to_powers);
}

/// The integrals of the kernels against each node's polynomial, over one panel.
class PanelWeights {
 public:
  PanelWeights(const BoundaryPanel& panel, int nodes, int order)
      : panel_(panel),
        nodes_(nodes),
        order_(order),
        kernel_(RingKernel::of_order(order)),
        ends_{panel.at(-1), panel.at(0), panel.at(1)} {
    for (const QuadraturePoint& point : gauss_legendre(nodes)) at_nodes_.push_back(panel.at(2 * point.position - 1));
  }

  [[nodiscard]] const PanelPoint& end(std::size_t side) const { return ends_.at(2 * side); }

  [[nodiscard]] Eigen::Vector4d kernels(const Meridian& target, const PanelPoint& source) const {
    const Meridian away = source.offset - (target - panel_.origin());
    const double radius = panel_.origin().r + source.offset.r;
    const double square = away.dot(away);
    Quartet q;
    kernel_.evaluate(square / (4 * target.r * radius), q);
    const double scale = 0.5 * std::numbers::inv_pi * std::sqrt(radius / target.r);  // r' g over Q
    const double along_r = scale * (q[1] * 2 * away.r / square - (q[1] + q[0] / 2) / radius);
    const double along_z = scale * q[1] * 2 * away.z / square;
    return {-along_z * source.velocity.norm(), along_r,
            order_ * order_ * source.velocity.r * scale * q[0] / (radius * radius),
            along_r * source.velocity.z - along_z * source.velocity.r};
  }

  /// For a target off the panel.
  Weights from_off(const Meridian& target) {
    Weights weights(4, nodes_);
    if (is_far(target, ends_[0].offset, ends_[1].offset, ends_[2].offset)) {
      for (int j = 0; j < nodes_; ++j)
        weights.col(j) = 2 * gauss_legendre(nodes_)[j].weight * kernels(target, at_nodes_[j]);
      return weights;
    }
    moments_.setZero(4, nodes_);
    add_between(target, -1, 1, 0);
    return moments_.lazyProduct(gauss_interpolation(nodes_).to_powers);
  }

  /// For the point t0 of the panel. Mirrored points give the principal value, and crowd toward its logarithm.
  Weights from_own(double t0) {
    const Meridian target = panel_.origin() + panel_.at(t0).offset;
    const double reach = 1 - std::abs(t0);
    moments_.setZero(4, nodes_);
    for (const auto& [u, weight] : gauss_legendre(nodes_ + 4)) {
      for (const double side : {-reach, reach}) add_point(target, t0 + side * u * u, 2 * reach * u * weight);
    }
    if (reach < 1) t0 < 0 ? add_between(target, t0 + reach, 1, 0) : add_between(target, -1, t0 - reach, 0);
    return moments_.lazyProduct(gauss_interpolation(nodes_).to_powers);
  }

 private:
  [[nodiscard]] bool is_far(const Meridian& target, const Meridian& first, const Meridian& middle,
                            const Meridian& last) const {
    const auto square = [](const Meridian& v) { return v.dot(v); };
    constexpr double half_lengths = 2.4;
    return square(target - panel_.origin() - middle) >
           half_lengths * half_lengths * std::max(square(first - middle), square(last - middle));
  }

  void add_point(const Meridian& target, double t, double weight) {
    Eigen::Vector4d term = weight * kernels(target, panel_.at(t));
    for (int p = 0; p < nodes_; ++p, term *= t) moments_.col(p) += term;
  }

  /// Halves a part of the panel until the target is far from each half.
  void add_between(const Meridian& target, double from, double to, int depth) {
    const double middle = (from + to) / 2;
    if (depth < 30 && !is_far(target, panel_.at(from).offset, panel_.at(middle).offset, panel_.at(to).offset)) {
      add_between(target, from, middle, depth + 1);
      return add_between(target, middle, to, depth + 1);
    }
    for (const auto& [share, weight] : gauss_legendre(std::max(nodes_ - depth, 6)))
      add_point(target, std::lerp(from, to, share), weight * (to - from));
  }

  const BoundaryPanel& panel_;
  int nodes_;
  int order_;
  const RingKernel& kernel_;
  std::array<PanelPoint, 3> ends_;  // and the middle
  std::vector<PanelPoint> at_nodes_;
  Weights moments_;  // against 1, t, t^2, ...
};

/// The vertical velocity at some points of one plate's panel, a column each: on the fluxes, and less on the potentials.
struct Velocities {
  Eigen::MatrixXd of_fluxes;
  Eigen::MatrixXd of_potentials;
};

Velocities velocities_on(const BoundaryMesh& mesh, Index own, const std::vector<QuadraturePoint>& rule,
                         std::vector<PanelWeights>& sources) {
  const int nodes = mesh.nodes_per_panel;
  const Index boundary = std::ssize(mesh.panels);
  const std::array at_ends{value_at(nodes, -1), value_at(nodes, 1)};
  Velocities found{Eigen::MatrixXd(mesh.size(), std::ssize(rule)),
                   Eigen::MatrixXd(std::ssize(sources) * nodes, std::ssize(rule))};
  for (Index i = 0; i < std::ssize(rule); ++i) {
    const double t = 2 * rule[i].position - 1;
    const Meridian target = mesh.plates[own].origin() + mesh.plates[own].at(t).offset;
    for (Index k = 0; k < std::ssize(sources); ++k) {
      const Weights weights = k == boundary + own ? sources[k].from_own(t) : sources[k].from_off(target);
      if (k < boundary) found.of_fluxes.col(i).segment(k * nodes, nodes) = weights.row(of_flux);
      auto row = found.of_potentials.col(i).segment(k * nodes, nodes).transpose();
      row = weights.row(of_slope).lazyProduct(gauss_interpolation(nodes).to_slopes) + weights.row(of_hoop);
      for (std::size_t side = 0; side < 2; ++side) {
        const Meridian end =
            (k < boundary ? mesh.panels[k] : mesh.plates[k - boundary]).origin() + sources[k].end(side).offset;
        if (end.r > 1e-9)
          row -= (side == 0 ? -1 : 1) * sources[k].kernels(target, sources[k].end(side))(of_slope) * at_ends.at(side);
      }
    }
  }
  return found;
}

}  // namespace

RingPlates::RingPlates(const BoundaryMesh& mesh, int azimuthal_order) {
  const int nodes = mesh.nodes_per_panel;
  const Index unknowns = std::ssize(mesh.plates) * nodes;
  double_layer.resize(mesh.size(), unknowns);
  on_potentials.setZero(unknowns, mesh.size() + unknowns);
  on_fluxes.setZero(unknowns, mesh.size());
  pitching.setZero(unknowns);
  if (unknowns == 0) return;
  std::vector<PanelWeights> sources;
  for (const std::vector<BoundaryPanel>* const panels : {&mesh.panels, &mesh.plates}) {
    for (const BoundaryPanel& panel : *panels) sources.emplace_back(panel, nodes, azimuthal_order);
  }

  for (const MeshedRing& ring : mesh.rings) {
    for (Index own = ring.first_plate; own < ring.first_plate + ring.plates; ++own) {
      const Index first = own * nodes;
      // At the root the velocity has a logarithm, and what the two faces' potentials miss of the jump acts as a vortex.
      // The rule there is as fine as the wall's polynomials are at their ends: a finer one would magnify their error.
      const bool is_at_root = own + 1 == ring.first_plate + ring.plates;
      const std::vector<QuadraturePoint>& rule = gauss_legendre(is_at_root ? 7 * nodes / 4 : nodes + 1);
      for (Index i = 0; i < mesh.size(); ++i)
        double_layer.row(i).segment(first, nodes) =
            sources[mesh.panels.size() + own].from_off({mesh.r(i), mesh.z(i)}).row(of_double_layer);

      // A panel's first equation makes the jump continuous at its start, or zero at the edge. The others are tests:
      // against the hat at its end, which the next panel shares, and against its bubbles.
      const bool is_at_edge = own == ring.first_plate;
      on_potentials.row(first).segment(mesh.size() + first, nodes) = value_at(nodes, -1);
      if (!is_at_edge) on_potentials.row(first).segment(mesh.size() + first - nodes, nodes) = -value_at(nodes, 1);
      Eigen::MatrixXd tests(nodes, std::ssize(rule));
      Eigen::VectorXd radii(tests.cols());
      for (Index i = 0; i < tests.cols(); ++i) {
        const PanelPoint point = mesh.plates[own].at(2 * rule[i].position - 1);
        radii(i) = mesh.plates[own].origin().r + point.offset.r;
        tests.col(i) = evaluate_basis(LinearPair::hats, nodes - 1, rule[i].position).value.transpose() *
                       (rule[i].weight * point.velocity.r * radii(i));
      }
      const Velocities velocities = velocities_on(mesh, own, rule, sources);
      const Eigen::MatrixXd potentials = product(tests, velocities.of_potentials.transpose());
      const Eigen::MatrixXd fluxes = product(tests, velocities.of_fluxes.transpose());
      for (Index test = is_at_edge ? 1 : 0; test < nodes; ++test) {
        const Index row = test == 0 ? first - nodes + 1 : first + test;
        on_potentials.row(row) += potentials.row(test);
        on_fluxes.row(row) += fluxes.row(test);
        pitching(row) += tests.row(test).dot(radii);  // a pitch moves the plate by w = -r
      }
    }
  }
}

double plate_moment(const BoundaryMesh& mesh, const Eigen::VectorXd& jumps) {
  double sum = 0;
  for (Index node = 0; const BoundaryPanel& plate : mesh.plates) {
    for (const auto& [position, weight] : gauss_legendre(mesh.nodes_per_panel)) {
      const auto [offset, velocity] = plate.at(2 * position - 1);
      sum += 2 * weight * velocity.r * std::pow(plate.origin().r + offset.r, 2) * jumps(node++);
    }
  }
  return sum;
}

double edge_strength(const BoundaryMesh& mesh, const MeshedRing& ring, const Eigen::VectorXd& jumps) {
  // A plate's parameter is u = sqrt(s), and the jump is odd in it. Its projection on the odd Legendre polynomials has
  // a far better slope at the edge than the panel's own polynomial, whose error is steepest there.
  constexpr double reach = 0.6;  // of the first panel, which keeps clear of the root
  const int nodes = mesh.nodes_per_panel;
  double slope = 0;
  for (const auto& [u, weight] : gauss_legendre(nodes + 2)) {
    const double jump = value_at(nodes, 2 * reach * u - 1).dot(jumps.segment(ring.first_plate * nodes, nodes));
    for (int n = 1; n <= nodes + 2; n += 2) {
      slope += (2 * n + 1) * weight * jump * boost::math::legendre_p(n, u) * n * boost::math::legendre_p(n - 1, 0.0);
    }
  }
  return slope / (4 * reach * mesh.plates[ring.first_plate].to());
}

}  // namespace microslosh::offline
