#include "microslosh/modes/boundary/layer_potentials.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "microslosh/modes/boundary/ring_kernel.hpp"
#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

/// A point of a quadrature rule on a panel, with all that does not depend on the target.
struct Source {
  Meridian offset;  ///< from the panel's origin
  Meridian normal;  ///< times the weight: n ds sqrt(r') / (2 pi)
  double area;      ///< ds sqrt(r') / (2 pi)
  double inverse_radius;
};

Source source_at(const BoundaryPanel& panel, double t, double weight) {
  const auto [offset, velocity] = panel.at(t);
  const double radius = std::max(panel.origin().r + offset.r, 1e-300);
  const double factor = weight * std::sqrt(radius) * (0.5 * std::numbers::inv_pi);
  return {offset, Meridian{velocity.z, -velocity.r} * factor, velocity.norm() * factor, 1 / radius};
}

/// The kernels times r' ds, and times sqrt(r) of the target.
struct Influence {
  double single;
  double dipole;
  double dipole_0;  ///< of order 0
};

/// Integrates over one panel, for one target after another.
class PanelIntegrals {
 public:
  PanelIntegrals(const BoundaryPanel& panel, int nodes, const RingKernel& kernel)
      : panel_(panel),
        kernel_(kernel),
        nodes_(nodes),
        rule_(gauss_interpolation(nodes)),
        first_(panel.at(-1).offset),
        last_(panel.at(1).offset),
        inverse_chord_(1 / (last_ - first_).norm()),
        fine_basis_(nodes, 2 * nodes) {
    for (const auto& [position, weight] : gauss_legendre(nodes)) {
      own_.push_back(source_at(panel, 2 * position - 1, 2 * weight));
    }
    for (const auto& [position, weight] : gauss_legendre(2 * nodes)) {
      Powers powers;
      for (int p = 0; p < nodes; ++p) powers(p) = p == 0 ? 1 : powers(p - 1) * (2 * position - 1);
      fine_basis_.col(std::ssize(fine_)) = rule_.to_powers.transpose().lazyProduct(powers.head(nodes));
      fine_.push_back(source_at(panel, 2 * position - 1, 2 * weight));
    }
  }

  /// Sets the target's entries for this panel's nodes, and returns the integral of the double layer of order 0.
  /// `own_node` is the target's number if it lies on this panel, and otherwise negative.
  double integrate(const Meridian& target, int own_node, double* single, double* dipole) {
    target_ = own_node < 0 ? target - panel_.origin() : own_[own_node].offset;
    quarter_inverse_radius_ = 0.25 / target.r;
    dipole_0_ = 0;
    // The error of n Gauss points falls like rho^(-2n), on the ellipse through the target with the ends as its foci.
    constexpr double far_ellipse = 2.6;   // (rho + 1 / rho) / 2, for rho = 5
    constexpr double near_ellipse = 1.4;  // for rho = 2.4, and twice the points
    const double ellipse = ((target_ - first_).norm() + (target_ - last_).norm()) * inverse_chord_;
    if (ellipse > far_ellipse) {
      for (int j = 0; j < nodes_; ++j) {
        const Influence found = influence(own_[j]);
        single[j] = found.single;
        dipole[j] = found.dipole;
      }
      return dipole_0_;
    }
    Sums sums = Sums::Zero(2, nodes_);
    if (ellipse > near_ellipse && own_node < 0) {
      for (int k = 0; k < 2 * nodes_; ++k) {
        const Influence found = influence(fine_[k]);
        const Eigen::Vector2d both(found.single, found.dipole);
        for (int j = 0; j < nodes_; ++j) sums.col(j) += both * fine_basis_(j, k);
      }
    } else {
      moments_.setZero(2, nodes_);
      own_node < 0 ? add_near() : add_own(rule_.nodes(own_node));
      sums = moments_.lazyProduct(rule_.to_powers);
    }
    for (int j = 0; j < nodes_; ++j) {
      single[j] = sums(0, j);
      dipole[j] = sums(1, j);
    }
    return dipole_0_;
  }

 private:
  using Powers = Eigen::Matrix<double, max_interpolation_nodes, 1>;
  using Sums = Eigen::Matrix<double, 2, Eigen::Dynamic, Eigen::ColMajor, 2, max_interpolation_nodes>;

  /// With G = Q(x) / (2 pi sqrt(r r')):  dG/dn' = (x Q' (2 d.n' / d^2 - n_r' / r') - Q n_r' / (2 r')) G / Q.
  Influence influence(const Source& source) {
    const Meridian away = source.offset - target_;
    const double square = away.dot(away) + 1e-300;
    Quartet q;
    kernel_.evaluate(square * quarter_inverse_radius_ * source.inverse_radius, q);
    const double outward = source.normal.r * source.inverse_radius;
    const double toward = 2 * away.dot(source.normal) / square - outward;
    const Influence found{q[0] * source.area, q[1] * toward - 0.5 * q[0] * outward,
                          q[3] * toward - 0.5 * q[2] * outward};
    dipole_0_ += found.dipole_0;
    return found;
  }

  void add_moments(double t, Eigen::Vector2d term) {
    for (int p = 0; p < nodes_; ++p, term *= t) moments_.col(p) += term;
  }

  void add_point(double t, double weight) {
    const Influence found = influence(source_at(panel_, t, weight));
    add_moments(t, {found.single, found.dipole});
  }

  /// To each side of the target, t - t0 = side u^2. The rule's error on the logarithm itself is then taken out.
  void add_own(double t0) {
    const std::vector<QuadraturePoint>& rule = gauss_legendre(nodes_ + 5);
    for (const double side : {-1 - t0, 1 - t0}) {
      for (const auto& [u, weight] : rule) add_point(t0 + side * u * u, 2 * std::abs(side) * u * weight);
    }
    if (log_error_ == 0) {
      log_error_ = -1;
      for (const auto& [u, weight] : rule) log_error_ -= 2 * u * weight * std::log(u * u);
    }
    add_moments(t0, {-2 * log_error_ * source_at(panel_, t0, 1).area, 0});
  }

  /// To each side of the foot of the target, at the distance d in units of t:  t - t0 = d sinh u.
  void add_near() {
    double t0 = std::clamp((target_ - first_).dot(last_ - first_) * inverse_chord_ * inverse_chord_ * 2 - 1, -1.0, 1.0);
    PanelPoint foot = panel_.at(t0);
    for (int iteration = 0; iteration < 12; ++iteration) {
      const double speed_squared = foot.velocity.dot(foot.velocity);
      const Meridian away = target_ - foot.offset;
      const double step = std::clamp(t0 + away.dot(foot.velocity) / speed_squared, -1.0, 1.0) - t0;
      if (step * step * speed_squared <= 1e-3 * away.dot(away)) break;
      t0 += step;
      foot = panel_.at(t0);
    }
    const double distance = std::max((target_ - foot.offset).norm() / foot.velocity.norm(), 1e-13);
    for (const double side : {-1 - t0, 1 - t0}) {
      if (side == 0) continue;
      const double span = std::asinh(std::abs(side) / distance);
      const int points = static_cast<int>(std::ceil(nodes_ * (0.6 + 0.3 * span)));
      const int parts = 1 + (points - 1) / max_gauss_points;
      for (int part = 0; part < parts; ++part) {
        for (const auto& [position, weight] : gauss_legendre(1 + (points - 1) / parts)) {
          const double rising = std::exp(span * (part + position) / parts);
          add_point(t0 + std::copysign(distance, side) * (rising - 1 / rising) / 2,
                    distance * (rising + 1 / rising) / 2 * weight * span / parts);
        }
      }
    }
  }

  const BoundaryPanel& panel_;
  const RingKernel& kernel_;
  int nodes_;
  const Interpolation& rule_;
  Meridian first_;
  Meridian last_;
  double inverse_chord_;
  std::vector<Source> own_;
  std::vector<Source> fine_;    // of a rule with twice the points
  Eigen::MatrixXd fine_basis_;  // each node's Lagrange polynomial at those points
  double log_error_ = 0;

  Meridian target_;  // from the panel's origin
  double quarter_inverse_radius_ = 0;
  double dipole_0_ = 0;
  Sums moments_;  // of the single and the double layer against 1, t, t^2, ...
};

/// Sets the entries of both layers, and returns the rows' sums of the double layer of order 0.
[[gnu::always_inline]] inline Eigen::VectorXd integrate_panels(const BoundaryMesh& mesh, int order,
                                                               LayerPotentials& layers) {
  const int nodes = mesh.nodes_per_panel;
  Eigen::VectorXd row_sums = Eigen::VectorXd::Zero(mesh.size());
  Eigen::Index first = 0;
  for (const BoundaryPanel& panel : mesh.panels) {
    PanelIntegrals integrals(panel, nodes, RingKernel::of_order(order));
    for (Eigen::Index i = 0; i < mesh.size(); ++i) {
      const int own_node = i >= first && i < first + nodes ? static_cast<int>(i - first) : -1;
      row_sums(i) += integrals.integrate({mesh.r(i), mesh.z(i)}, own_node, &layers.single_layer(i, first),
                                         &layers.double_layer(i, first));
    }
    first += nodes;
  }
  return row_sums;
}

#if defined(__x86_64__) && defined(__GNUC__)
/// The same operations in wider vectors, so the same bits.
[[gnu::target("avx"), gnu::flatten]] Eigen::VectorXd integrate_by_fours(const BoundaryMesh& mesh, int order,
                                                                        LayerPotentials& layers) {
  return integrate_panels(mesh, order, layers);
}
#endif

Eigen::VectorXd integrate_all(const BoundaryMesh& mesh, int order, LayerPotentials& layers) {
#if defined(__x86_64__) && defined(__GNUC__)
  if (__builtin_cpu_supports("avx")) return integrate_by_fours(mesh, order, layers);
#endif
  return integrate_panels(mesh, order, layers);
}

}  // namespace

LayerPotentials::LayerPotentials(const BoundaryMesh& mesh, int azimuthal_order)
    : single_layer(mesh.size(), mesh.size()), double_layer(mesh.size(), mesh.size()) {
  const Eigen::VectorXd row_sums = integrate_all(mesh, azimuthal_order, *this);
  // A constant has no flux, so the free term is minus the row's sum of order 0. Taking it so cancels most of the
  // quadrature's error, which a thin film would magnify.
  double_layer.diagonal() -= row_sums;
  const Eigen::ArrayXd unscale = mesh.r.rsqrt();
  single_layer.array().colwise() *= unscale;
  double_layer.array().colwise() *= unscale;
}

}  // namespace microslosh::offline
