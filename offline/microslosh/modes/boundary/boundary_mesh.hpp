#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/meniscus/surface.hpp"
#include "microslosh/modes/boundary/panel.hpp"

namespace microslosh::offline {

inline constexpr int boundary_levels = 7;

/// A place where panels should be no longer than `size`.
struct MeshFeature {
  Meridian centre;
  double size;
};

/// What the mesh has to resolve.
struct MeshDemand {
  int level;                         ///< from 0 to boundary_levels - 1
  double waves;                      ///< half waves of the highest mode along the surface
  bool is_fixed;                     ///< the displacement is zero at the contact line
  std::vector<MeshFeature> rough{};  ///< where the levels before were least accurate
  std::size_t submerged_rings = 0;
};

/// A submerged ring, and its place among the plates of a mesh.
struct MeshedRing : PlacedRing {
  Eigen::Index first_plate;
  Eigen::Index plates;
};

/// Panels around the liquid's meridian, and their Gauss nodes: out along the wetted wall, then in along the surface.
/// They shrink toward the contact points, the joints of the wall, the rings' roots and any neck of the liquid.
struct BoundaryMesh {
  BoundaryMesh(const Wall& wall, const Surface& surface, const MeshDemand& demand);

  [[nodiscard]] Eigen::Index size() const { return r.size(); }
  [[nodiscard]] Eigen::Index wall_nodes() const { return wall_panels * nodes_per_panel; }
  [[nodiscard]] Eigen::Index surface_panels() const { return std::ssize(panels) - wall_panels; }

  /// Smaller sizes for the panels on which these potentials, a column each, are furthest from being resolved.
  [[nodiscard]] std::vector<MeshFeature> roughest(const Eigen::MatrixXd& potentials) const;

  std::vector<BoundaryPanel> panels;  ///< the parameter of the surface's is the arc length from the wall
  Eigen::Index wall_panels = 0;
  std::vector<MeshedRing> rings;
  std::vector<BoundaryPanel> plates;  ///< outward from each ring's edge, with the root of the distance as parameter
  int nodes_per_panel;

  // At each node of `panels`.
  Eigen::ArrayXd r;
  Eigen::ArrayXd z;
  Eigen::ArrayXd normal_r;  ///< out of the liquid
  Eigen::ArrayXd normal_z;
  Eigen::ArrayXd speed;   ///< ds/dt
  Eigen::ArrayXd weight;  ///< for integrals over ds
};

}  // namespace microslosh::offline
