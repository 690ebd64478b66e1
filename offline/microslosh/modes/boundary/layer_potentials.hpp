#pragma once

#include <Eigen/Core>

#include "microslosh/modes/boundary/boundary_mesh.hpp"

namespace microslosh::offline {

/// Green's identity for a harmonic phi cos(m theta), collocated at the nodes:  double_layer phi = single_layer dphi/dn.
struct LayerPotentials {
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  LayerPotentials(const BoundaryMesh& mesh, int azimuthal_order);

  Matrix single_layer;
  Matrix double_layer;  ///< with the free term phi / 2 on its diagonal
};

}  // namespace microslosh::offline
