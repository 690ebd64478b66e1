#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/modes/boundary/boundary_mesh.hpp"

namespace microslosh::offline {

/// The normal displacements xi(s) cos(m theta) of a surface: continuous, and a polynomial on each panel.
/// They vanish on the axis for m > 0, keep the volume for m = 0, and vanish at the contact lines if those are fixed.
class DisplacementSpace {
 public:
  /// Keeps references to the mesh and the surface.
  DisplacementSpace(const BoundaryMesh& mesh, const Surface& surface, int azimuthal_order, bool is_fixed);

  [[nodiscard]] Eigen::Index size() const { return std::ssize(kept_); }

  /// The second variation of the energy, without the factor pi or 2 pi of the azimuth.
  [[nodiscard]] Eigen::MatrixXd stiffness() const;

  /// Rows that act on the values at the surface's nodes, as rows that act on the coefficients.
  [[nodiscard]] Eigen::MatrixXd on_coefficients(const Eigen::MatrixXd& rows) const;

  /// The values of one displacement at the surface's nodes, or at an arc length from the wall.
  [[nodiscard]] Eigen::VectorXd at_nodes(const Eigen::VectorXd& coefficients) const;
  [[nodiscard]] double at(double from_wall, const Eigen::VectorXd& coefficients) const;

 private:
  // "All" the coefficients are those before the conditions: of the panels' ends and bubbles, from the wall inward.
  [[nodiscard]] Eigen::Index index_of(Eigen::Index panel, int function) const;
  [[nodiscard]] Eigen::MatrixXd on_all(const Eigen::MatrixXd& rows) const;
  [[nodiscard]] Eigen::MatrixXd restricted(const Eigen::MatrixXd& rows) const;
  [[nodiscard]] Eigen::VectorXd expanded(const Eigen::VectorXd& coefficients) const;

  const BoundaryMesh& mesh_;
  const Surface& surface_;
  int order_;
  int degree_;
  bool is_fixed_;
  Eigen::Index all_;
  std::vector<Eigen::Index> kept_;  // the coefficients, among all
  Eigen::Index balancing_ = 0;      // for m = 0, the one that keeps the volume
  Eigen::MatrixXd values_;          // of a panel's functions at its nodes
  Eigen::RowVectorXd balance_;      // and its value for each of those that are kept
};

}  // namespace microslosh::offline
