#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

#include "microslosh/modes/solution.hpp"
#include "microslosh/modes/spectral/fan_mesh.hpp"
#include "microslosh/numerics/polynomial_basis.hpp"

namespace microslosh::offline {

/// A Gauss point of the meniscus.
struct SurfacePoint {
  MeniscusPoint meniscus;
  double from_wall;
  double weight;  ///< of arc length
};

/// The cosine of the slope that the restoring force sees at a point. Only the operator split sets another than its own.
using RestoringSlope = std::function<double(const MeniscusPoint&)>;

/// Continuous piecewise polynomials along the meniscus, for the vertical displacement eta.
///
/// Nodes count from the wall: node ring * degree is the hat at the ring's inner edge, and the bubbles follow it.
/// The free coefficients are those left after the conditions at the axis and the wall and, for m = 0, on the volume.
class SurfaceSpace {
 public:
  /// Keeps a reference to the mesh.
  SurfaceSpace(const FanMesh& mesh, int degree, int azimuthal_order, ContactLine contact_line);

  [[nodiscard]] const FanMesh& mesh() const { return *mesh_; }
  [[nodiscard]] const BasisTable& basis() const { return *basis_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] int azimuthal_order() const { return azimuthal_order_; }
  [[nodiscard]] int nodes() const { return mesh_->rings() * degree_ + 1; }
  [[nodiscard]] const std::vector<SurfacePoint>& points(int ring) const { return points_[ring]; }

  /// The node of a ring's basis function.
  [[nodiscard]] int node(int ring, int function) const {
    return ring * degree_ + (function == 0 ? 0 : function == 1 ? degree_ : function - 1);
  }

  /// The second variation of the potential energy, on the free coefficients.
  [[nodiscard]] Eigen::MatrixXd stiffness(const RestoringSlope& restoring_slope) const;

  /// Rows that act on nodes, as rows that act on free coefficients; likewise a quadratic form.
  [[nodiscard]] Eigen::MatrixXd restrict_rows(const Eigen::MatrixXd& rows) const;
  [[nodiscard]] Eigen::MatrixXd restrict_form(const Eigen::MatrixXd& form) const;

  /// Columns of free coefficients, as columns of nodes.
  [[nodiscard]] Eigen::MatrixXd expand(const Eigen::MatrixXd& coefficients) const;

  /// A function, given by its nodes, at a ring's Gauss points or at any arc length.
  [[nodiscard]] Eigen::VectorXd values(int ring, const Eigen::Ref<const Eigen::VectorXd>& function) const;
  [[nodiscard]] double value(double from_wall, const Eigen::Ref<const Eigen::VectorXd>& function) const;

 private:
  const FanMesh* mesh_;
  const BasisTable* basis_;
  int degree_;
  int azimuthal_order_;
  std::vector<std::vector<SurfacePoint>> points_;
  Eigen::Index first_free_;
  Eigen::Index free_count_;
  Eigen::RowVectorXd axis_value_;  // m = 0: the last node, in terms of the free ones, that keeps the volume
};

}  // namespace microslosh::offline
