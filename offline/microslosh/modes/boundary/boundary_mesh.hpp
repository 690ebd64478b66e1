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
};

/// Panels around the liquid's meridian, and their Gauss nodes: up the wall from the axis, then in along the surface.
/// They shrink toward the contact point, the joints of the wall and any neck of the liquid.
struct BoundaryMesh {
  BoundaryMesh(const Wall& wall, const Surface& surface, const MeshDemand& demand);

  [[nodiscard]] Eigen::Index size() const { return r.size(); }
  [[nodiscard]] Eigen::Index wall_nodes() const { return wall_panels * nodes_per_panel; }
  [[nodiscard]] Eigen::Index surface_panels() const { return std::ssize(panels) - wall_panels; }

  /// Smaller sizes for the panels on which these potentials, a column each, are furthest from being resolved.
  [[nodiscard]] std::vector<MeshFeature> roughest(const Eigen::MatrixXd& potentials) const;

  std::vector<BoundaryPanel> panels;  ///< the parameter of the surface's is the arc length from the wall
  Eigen::Index wall_panels = 0;
  int nodes_per_panel;

  // At each node.
  Eigen::ArrayXd r;
  Eigen::ArrayXd z;
  Eigen::ArrayXd normal_r;  ///< out of the liquid
  Eigen::ArrayXd normal_z;
  Eigen::ArrayXd speed;   ///< ds/dt
  Eigen::ArrayXd weight;  ///< for integrals over ds
};

}  // namespace microslosh::offline
