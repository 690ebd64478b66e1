#pragma once

#include <Eigen/Core>

#include "microslosh/modes/boundary/boundary_mesh.hpp"

namespace microslosh::offline {

/// What submerged rings add to the boundary equations. Their unknowns are the jumps of the potential, from below to
/// above, at the plates' nodes. They follow those of the boundary.
///
/// The jump is a double layer like the wall's. Its own equation is the vertical velocity on the plate, from Green's
/// identity, tested against the continuous polynomials that vanish at the edge. That velocity's kernel is
/// hypersingular, so it is integrated by parts: with g the ring kernel and t the tangent,
///   w = integral of [r' (dphi/dn) dg/dz - r' (dphi/ds) dg/dr' - m^2 t_r phi g / r'] ds + [r' phi dg/dr'] at the
///   panels' ends.
struct RingPlates {
  RingPlates(const BoundaryMesh& mesh, int azimuthal_order);

  Eigen::MatrixXd double_layer;  ///< of the jumps, at the boundary's nodes
  // The plates' equations are  on_potentials [phi; jumps] = on_fluxes dphi/dn, plus `pitching` for a unit pitch.
  Eigen::MatrixXd on_potentials;
  Eigen::MatrixXd on_fluxes;
  Eigen::VectorXd pitching;
};

/// The integral of r^2 times the jump over all plates, which is their part in a moment.
double plate_moment(const BoundaryMesh& mesh, const Eigen::VectorXd& jumps);

/// K of a ring. At the distance s from its edge the jump is 4 K sqrt(s).
double edge_strength(const BoundaryMesh& mesh, const MeshedRing& ring, const Eigen::VectorXd& jumps);

}  // namespace microslosh::offline
