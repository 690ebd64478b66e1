#include "microslosh/modes/boundary/displacement_space.hpp"

#include <algorithm>

#include "microslosh/numerics/polynomial_basis.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::offline {

DisplacementSpace::DisplacementSpace(const BoundaryMesh& mesh, const Surface& surface, int azimuthal_order,
                                     bool is_fixed)
    : mesh_(mesh),
      surface_(surface),
      order_(azimuthal_order),
      degree_(mesh.nodes_per_panel - 1),
      is_fixed_(is_fixed),
      all_(mesh.surface_panels() * degree_ + 1),
      values_(degree_ + 1, degree_ + 1) {
  Eigen::Index node = 0;
  for (const QuadraturePoint& point : gauss_legendre(mesh.nodes_per_panel)) {
    values_.row(node++) = evaluate_basis(LinearPair::hats, degree_, point.position).value;
  }
  const bool is_last_free = surface.inner() ? !is_fixed : order_ == 0;
  for (Eigen::Index i = is_fixed ? 1 : 0; i < all_ - (is_last_free ? 0 : 1); ++i) kept_.push_back(i);
  if (order_ != 0) return;
  const Eigen::RowVectorXd volumes =
      on_all((mesh.weight * mesh.r).tail(mesh.size() - mesh.wall_nodes()).matrix().transpose());
  balancing_ = std::ranges::max(kept_, {}, [&](Eigen::Index i) { return std::abs(volumes(i)); });
  std::erase(kept_, balancing_);
  balance_ = -volumes(kept_) / volumes(balancing_);
}

Eigen::Index DisplacementSpace::index_of(Eigen::Index panel, int function) const {
  return panel * degree_ + (function == 0 ? 0 : function == 1 ? degree_ : function - 1);
}

Eigen::MatrixXd DisplacementSpace::on_all(const Eigen::MatrixXd& rows) const {
  Eigen::MatrixXd result = Eigen::MatrixXd::Zero(rows.rows(), all_);
  for (Eigen::Index panel = 0; panel < mesh_.surface_panels(); ++panel) {
    for (int k = 0; k <= degree_; ++k) {
      result.col(index_of(panel, k)).noalias() += rows.middleCols(panel * (degree_ + 1), degree_ + 1) * values_.col(k);
    }
  }
  return result;
}

Eigen::MatrixXd DisplacementSpace::restricted(const Eigen::MatrixXd& rows) const {
  Eigen::MatrixXd result = rows(Eigen::all, kept_);
  if (order_ == 0) result.noalias() += rows.col(balancing_) * balance_;
  return result;
}

Eigen::MatrixXd DisplacementSpace::on_coefficients(const Eigen::MatrixXd& rows) const {
  return restricted(on_all(rows));
}

Eigen::VectorXd DisplacementSpace::expanded(const Eigen::VectorXd& coefficients) const {
  Eigen::VectorXd all = Eigen::VectorXd::Zero(all_);
  all(kept_) = coefficients;
  if (order_ == 0) all(balancing_) = balance_.dot(coefficients);
  return all;
}

Eigen::MatrixXd DisplacementSpace::stiffness() const {
  // K = integral of [xi'^2 + (m^2 / r^2 + Bo cos beta - kappa^2 - sin^2 beta / r^2) xi^2] r ds + r chi xi^2 at each rim
  const BasisTable& basis = basis_table(LinearPair::hats, degree_);
  Eigen::MatrixXd all = Eigen::MatrixXd::Zero(all_, all_);
  for (Eigen::Index panel = 0; panel < mesh_.surface_panels(); ++panel) {
    const BoundaryPanel& ends = mesh_.panels[mesh_.wall_panels + panel];
    const double length = ends.to() - ends.from();
    for (Eigen::Index a = 0; a < basis.position.size(); ++a) {
      const auto [position, tangent, curvature] = surface_.at(ends.from() + length * basis.position(a));
      const double area = basis.weight(a) * length * position.r;
      const double tension = area / (length * length);
      const double spring = area * ((order_ * order_ - tangent.z * tangent.z) / (position.r * position.r) +
                                    surface_.bond() * tangent.r - curvature * curvature);
      for (int i = 0; i <= degree_; ++i) {
        for (int k = 0; k <= degree_; ++k) {
          all(index_of(panel, k), index_of(panel, i)) +=
              tension * basis.slope(a, i) * basis.slope(a, k) + spring * basis.value(a, i) * basis.value(a, k);
        }
      }
    }
  }
  if (!is_fixed_) all(0, 0) += surface_.rim().position.r * surface_.line_stiffness();
  if (const std::optional<Contact>& inner = surface_.inner(); inner && !is_fixed_)
    all(all_ - 1, all_ - 1) += inner->rim.position.r * inner->stiffness;
  return restricted(restricted(all).transpose());
}

Eigen::VectorXd DisplacementSpace::at_nodes(const Eigen::VectorXd& coefficients) const {
  const Eigen::VectorXd all = expanded(coefficients);
  Eigen::VectorXd values = Eigen::VectorXd::Zero(mesh_.size() - mesh_.wall_nodes());
  for (Eigen::Index panel = 0; panel < mesh_.surface_panels(); ++panel) {
    for (int k = 0; k <= degree_; ++k) {
      values.segment(panel * (degree_ + 1), degree_ + 1) += all(index_of(panel, k)) * values_.col(k);
    }
  }
  return values;
}

double DisplacementSpace::at(double from_wall, const Eigen::VectorXd& coefficients) const {
  const auto first = mesh_.panels.begin() + mesh_.wall_panels;
  const auto panel = std::find_if(first, mesh_.panels.end() - 1, [&](const auto& p) { return p.to() >= from_wall; });
  const BasisRow functions =
      evaluate_basis(LinearPair::hats, degree_, (from_wall - panel->from()) / (panel->to() - panel->from())).value;
  const Eigen::VectorXd all = expanded(coefficients);
  double value = 0;
  for (int k = 0; k <= degree_; ++k) value += all(index_of(panel - first, k)) * functions(k);
  return value;
}

}  // namespace microslosh::offline
