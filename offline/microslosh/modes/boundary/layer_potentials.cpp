#include "microslosh/modes/boundary/layer_potentials.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "microslosh/modes/boundary/ring_kernel.hpp"
#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {
namespace {

constexpr int lanes = 4;

/// Up to four points of a quadrature rule on a panel, with all that does not depend on the target.
struct alignas(32) Sources {
  Quartet t{};
  Quartet weight{};  ///< zero in the lanes that are not used
  int count = 0;
  Quartet r{};  ///< these two from the panel's origin
  Quartet z{};
  Quartet normal_r{};  ///< these two times the weight: n ds sqrt(r') / (2 pi)
  Quartet normal_z{};
  Quartet area{};  ///< ds sqrt(r') / (2 pi)
  Quartet inverse_radius{};

  void place_on(const BoundaryPanel& panel) {
    Quartet velocity_r{};
    Quartet velocity_z{};
    r = z = Quartet{};
    for (auto power = panel.powers().rbegin(); power != panel.powers().rend(); ++power) {
      velocity_r = velocity_r * t + r;
      velocity_z = velocity_z * t + z;
      r = r * t + power->r;
      z = z * t + power->z;
    }
    Quartet radius = panel.origin().r + r;
    radius = radius > 1e-300 ? radius : 1e-300;
    Quartet factor = radius;
    Quartet speed = velocity_r * velocity_r + velocity_z * velocity_z;
    for (int k = 0; k < lanes; ++k) factor[k] = std::sqrt(factor[k]);
    for (int k = 0; k < lanes; ++k) speed[k] = std::sqrt(speed[k]);
    factor *= weight * (0.5 * std::numbers::inv_pi);
    normal_r = velocity_z * factor;
    normal_z = -velocity_r * factor;
    area = speed * factor;
    inverse_radius = 1 / radius;
  }
};

/// A quadrature rule on a panel.
class Rule {
 public:
  void clear() { size_ = 0; }

  void add(double t, double weight) {
    if (size_ % lanes == 0) {
      if (size_ / lanes == groups_.size()) groups_.emplace_back();
      groups_[size_ / lanes].t = Quartet{t, t, t, t};
      groups_[size_ / lanes].weight = Quartet{};
    }
    Sources& group = groups_[size_ / lanes];
    group.t[size_ % lanes] = t;
    group.weight[size_ % lanes] = weight;
    group.count = static_cast<int>(size_++ % lanes) + 1;
  }

  void place_on(const BoundaryPanel& panel) {
    for (std::size_t i = 0; i * lanes < size_; ++i) groups_[i].place_on(panel);
  }

  [[nodiscard]] std::span<const Sources> groups() const { return {groups_.data(), (size_ + lanes - 1) / lanes}; }

 private:
  std::vector<Sources> groups_;
  std::size_t size_ = 0;
};

/// The kernels times r' ds, and times sqrt(r) of the target.
struct alignas(32) Influence {
  Quartet single;
  Quartet dipole;
};

double sum_of(const Quartet& values) { return (values[0] + values[2]) + (values[1] + values[3]); }

/// Integrates over one panel, for one target after another.
class alignas(32) PanelIntegrals {
 public:
  PanelIntegrals(const BoundaryPanel& panel, int nodes, const RingKernel& kernel)
      : panel_(panel),
        kernel_(kernel),
        nodes_(nodes),
        basis_(gauss_interpolation(nodes)),
        first_(panel.at(-1).offset),
        last_(panel.at(1).offset),
        inverse_chord_(1 / (last_ - first_).norm()) {
    for (const auto& [position, weight] : gauss_legendre(nodes)) own_.add(2 * position - 1, 2 * weight);
    for (const auto& [position, weight] : gauss_legendre(2 * nodes)) fine_.add(2 * position - 1, 2 * weight);
    own_.place_on(panel);
    fine_.place_on(panel);
  }

  /// Sets the target's entries for this panel's nodes, and returns the integral of the double layer of order 0.
  /// `own_node` is the target's number if it lies on this panel, and otherwise negative.
  double integrate(const Meridian& target, int own_node, double* single, double* dipole) {
    target_ = own_node < 0 ? target - panel_.origin() : panel_.at(basis_.nodes(own_node)).offset;
    quarter_inverse_radius_ = 0.25 / target.r;
    dipole_0_ = Quartet{};
    // The error of n Gauss points falls like rho^(-2n), on the ellipse through the target with the ends as its foci.
    constexpr double far_ellipse = 2.6;   // (rho + 1 / rho) / 2, for rho = 5
    constexpr double near_ellipse = 1.4;  // for rho = 2.4, and twice the points
    const double ellipse = ((target_ - first_).norm() + (target_ - last_).norm()) * inverse_chord_;
    if (ellipse > far_ellipse) {
      for (const Sources& sources : own_.groups()) {
        const Influence found = influence(sources);
        for (int k = 0; k < sources.count; ++k) {
          *single++ = found.single[k];
          *dipole++ = found.dipole[k];
        }
      }
    } else if (ellipse > near_ellipse && own_node < 0) {
      integrate_by(fine_, single, dipole);
    } else {
      graded_.clear();
      own_node < 0 ? grade_near() : grade_own(basis_.nodes(own_node));
      graded_.place_on(panel_);
      integrate_by(graded_, single, dipole);
      if (own_node >= 0) single[own_node] -= log_error_of(own_node);
    }
    return sum_of(dipole_0_);
  }

 private:
  /// With G = Q(x) / (2 pi sqrt(r r')):  dG/dn' = (x Q' (2 d.n' / d^2 - n_r' / r') - Q n_r' / (2 r')) G / Q.
  Influence influence(const Sources& sources) {
    const Quartet away_r = sources.r - target_.r;
    const Quartet away_z = sources.z - target_.z;
    const Quartet square = away_r * away_r + away_z * away_z + 1e-300;
    const Quartet x = square * quarter_inverse_radius_ * sources.inverse_radius;
    Quartet at[lanes] = {};
#pragma GCC unroll 4
    for (int k = 0; k < lanes; ++k) {
      if (k < sources.count) kernel_.evaluate(x[k], at[k]);
    }
    const Quartet q[] = {{at[0][0], at[1][0], at[2][0], at[3][0]},
                         {at[0][1], at[1][1], at[2][1], at[3][1]},
                         {at[0][2], at[1][2], at[2][2], at[3][2]},
                         {at[0][3], at[1][3], at[2][3], at[3][3]}};
    const Quartet outward = sources.normal_r * sources.inverse_radius;
    const Quartet toward = 2 * (away_r * sources.normal_r + away_z * sources.normal_z) / square - outward;
    dipole_0_ += q[3] * toward - 0.5 * q[2] * outward;
    return {q[0] * sources.area, q[1] * toward - 0.5 * q[0] * outward};
  }

  /// Against each node's Lagrange polynomial, by way of the moments against 1, t, t^2, ...
  void integrate_by(const Rule& rule, double* single, double* dipole) {
    std::array<Influence, max_interpolation_nodes> moments;
    std::fill_n(moments.begin(), nodes_, Influence{});
    for (const Sources& sources : rule.groups()) {
      Influence term = influence(sources);
      for (int p = 0; p < nodes_; ++p) {
        moments[p] = {moments[p].single + term.single, moments[p].dipole + term.dipole};
        term = {term.single * sources.t, term.dipole * sources.t};
      }
    }
    std::array<Eigen::Vector2d, max_interpolation_nodes> sums;
    for (int p = 0; p < nodes_; ++p) sums[p] = {sum_of(moments[p].single), sum_of(moments[p].dipole)};
    for (int j = 0; j < nodes_; ++j) {
      Eigen::Vector2d both = Eigen::Vector2d::Zero();
      for (int p = 0; p < nodes_; ++p) both += sums[p] * basis_.to_powers(p, j);
      single[j] = both.x();
      dipole[j] = both.y();
    }
  }

  /// To each side of the target, t - t0 = side u^2.
  void grade_own(double t0) {
    for (const double side : {-1 - t0, 1 - t0}) {
      for (const auto& [u, weight] : own_rule_) graded_.add(t0 + side * u * u, 2 * std::abs(side) * u * weight);
    }
  }

  /// What that rule adds to the single layer by its error on the logarithm itself.
  double log_error_of(int node) {
    if (log_error_ == 0) {
      log_error_ = -1;
      for (const auto& [u, weight] : own_rule_) log_error_ -= 2 * u * weight * std::log(u * u);
    }
    const Sources& sources = own_.groups()[node / lanes];
    return 2 * log_error_ * sources.area[node % lanes] / sources.weight[node % lanes];
  }

  /// To each side of the foot of the target, at the distance d in units of t:  t - t0 = d sinh u.
  void grade_near() {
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
          graded_.add(t0 + std::copysign(distance, side) * (rising - 1 / rising) / 2,
                      distance * (rising + 1 / rising) / 2 * weight * span / parts);
        }
      }
    }
  }

  const BoundaryPanel& panel_;
  const RingKernel& kernel_;
  int nodes_;
  const Interpolation& basis_;
  const std::vector<QuadraturePoint>& own_rule_ = gauss_legendre(nodes_ + 5);
  Meridian first_;
  Meridian last_;
  double inverse_chord_;
  Rule own_;   // at the nodes
  Rule fine_;  // with twice the points
  double log_error_ = 0;

  Meridian target_;  // from the panel's origin
  double quarter_inverse_radius_ = 0;
  Rule graded_;  // toward the target
  Quartet dipole_0_{};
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
