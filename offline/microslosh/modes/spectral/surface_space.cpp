#include "microslosh/modes/spectral/surface_space.hpp"

namespace microslosh::offline {

SurfaceSpace::SurfaceSpace(const FanMesh& mesh, int degree, int azimuthal_order, ContactLine contact_line)
    : mesh_(&mesh),
      basis_(&basis_table(LinearPair::hats, degree)),
      degree_(degree),
      azimuthal_order_(azimuthal_order),
      points_(mesh.rings()),
      first_free_(contact_line == ContactLine::pinned ? 1 : 0),
      free_count_(nodes() - 1 - first_free_) {
  Eigen::RowVectorXd volume = Eigen::RowVectorXd::Zero(nodes());
  for (int ring = 0; ring < mesh.rings(); ++ring) {
    for (Eigen::Index a = 0; a < basis_->position.size(); ++a) {
      const double from_wall = mesh.begin(ring) + mesh.length(ring) * basis_->position(a);
      const SurfacePoint point{mesh.meniscus().at(from_wall), from_wall, mesh.length(ring) * basis_->weight(a)};
      points_[ring].push_back(point);
      const double area = point.weight * point.meniscus.radius * point.meniscus.cos_slope;
      for (int i = 0; i <= degree; ++i) volume(node(ring, i)) += area * basis_->value(a, i);
    }
  }
  if (azimuthal_order == 0) axis_value_ = -volume.segment(first_free_, free_count_) / volume(nodes() - 1);
}

Eigen::MatrixXd SurfaceSpace::stiffness(const RestoringSlope& restoring_slope) const {
  Eigen::MatrixXd form = Eigen::MatrixXd::Zero(nodes(), nodes());
  const Eigen::Index count = basis_->position.size();
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(4 * count);  // of BasisTable::products
  for (int ring = 0; ring < mesh_->rings(); ++ring) {
    const double length = mesh_->length(ring);
    for (Eigen::Index a = 0; a < count; ++a) {
      const auto& [point, from_wall, weight] = points_[ring][a];
      const double cosine = restoring_slope ? restoring_slope(point) : point.cos_slope;
      const double hoop = azimuthal_order_ / point.radius;
      weights(a) = weight * point.radius * cosine * cosine * cosine / (point.cos_slope * length * length);
      weights(3 * count + a) =
          weight * point.radius * point.cos_slope * (cosine * hoop * hoop + mesh_->meniscus().bond());
    }
    const Eigen::VectorXd entries = basis_->products * weights;
    Eigen::Index pair = 0;
    for (int i = 0; i <= degree_; ++i) {
      for (int k = 0; k <= i; ++k, ++pair) {
        form(node(ring, i), node(ring, k)) += entries(pair);
        if (k < i) form(node(ring, k), node(ring, i)) += entries(pair);
      }
    }
  }
  return restrict_form(form);
}

Eigen::MatrixXd SurfaceSpace::restrict_rows(const Eigen::MatrixXd& rows) const {
  Eigen::MatrixXd restricted = rows.middleCols(first_free_, free_count_);
  if (azimuthal_order_ == 0) restricted.noalias() += rows.col(nodes() - 1) * axis_value_;
  return restricted;
}

Eigen::MatrixXd SurfaceSpace::restrict_form(const Eigen::MatrixXd& form) const {
  return restrict_rows(restrict_rows(form).transpose());
}

Eigen::MatrixXd SurfaceSpace::expand(const Eigen::MatrixXd& coefficients) const {
  Eigen::MatrixXd functions = Eigen::MatrixXd::Zero(nodes(), coefficients.cols());
  functions.middleRows(first_free_, free_count_) = coefficients;
  if (azimuthal_order_ == 0) functions.row(nodes() - 1) = axis_value_.lazyProduct(coefficients);
  return functions;
}

Eigen::VectorXd SurfaceSpace::values(int ring, const Eigen::Ref<const Eigen::VectorXd>& function) const {
  Eigen::VectorXd result = Eigen::VectorXd::Zero(basis_->position.size());
  for (int i = 0; i <= degree_; ++i) result += function(node(ring, i)) * basis_->value.col(i);
  return result;
}

double SurfaceSpace::value(double from_wall, const Eigen::Ref<const Eigen::VectorXd>& function) const {
  int ring = mesh_->rings() - 1;
  while (ring > 0 && mesh_->begin(ring) > from_wall) --ring;
  const double position = (from_wall - mesh_->begin(ring)) / mesh_->length(ring);
  const BasisRow basis = evaluate_basis(LinearPair::hats, degree_, position).value;
  double sum = 0;
  for (int i = 0; i <= degree_; ++i) sum += basis(i) * function(node(ring, i));
  return sum;
}

}  // namespace microslosh::offline
