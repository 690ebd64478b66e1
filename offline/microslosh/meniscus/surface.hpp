#pragma once

#include <optional>
#include <vector>

#include "microslosh/meniscus/shooting.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

struct ProfilePoint {
  Meridian position;
  Meridian tangent;  ///< (cos beta, sin beta), outward from the axis
  double curvature;  ///< d beta / ds
};

/// The Young-Laplace surface from the axis to a given point of a wall. The fill follows from that point.
/// It may overhang, pass through the wall or be unstable: settling.hpp chooses among such surfaces.
class Surface {
 public:
  /// Nothing where the wall does not rise, or where the surface would inflect, as it does under adverse acceleration.
  /// `log_amplitude` is as for shoot_to_rim.
  static std::optional<Surface> through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                        double bond, double& log_amplitude);

  /// A plane, at whatever angle it meets the wall: the surface of flat-surface theory.
  static Surface flat(const Wall& wall, double fill, double bond);

  /// At an arc length from the contact point, so that length() is the apex.
  [[nodiscard]] ProfilePoint at(double from_wall) const;

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double bond() const { return bond_; }
  [[nodiscard]] double fill() const { return fill_; }
  [[nodiscard]] double contact_angle_rad() const { return contact_angle_rad_; }
  [[nodiscard]] const WallPosition& contact() const { return contact_; }
  [[nodiscard]] const WallPoint& rim() const { return rim_; }

  /// chi of the contact line's term in the stiffness, (kappa cos theta - kappa_wall) / sin theta; 0 for flat().
  [[nodiscard]] double line_stiffness() const { return line_stiffness_; }

  /// Has the sign of the lowest eigenvalue for m = 1 with a free line, which is below those of all higher orders.
  [[nodiscard]] double lateral_stability() const;

  /// The least distance from the wall at a neck of the liquid, the apex included; negative if it passes through.
  [[nodiscard]] double clearance(const Wall& wall) const;

 private:
  Surface(const Wall& wall, const WallPosition& contact, double bond);

  WallPosition contact_;
  WallPoint rim_;
  double bond_;
  double contact_angle_rad_;
  double fill_;
  double length_;
  double line_stiffness_ = 0;
  double sign_ = 1;             // -1 for a convex surface, which is the mirror image of `profile_`
  Profile profile_;             // empty for a plane
  std::vector<double> starts_;  // of its arcs, by arc length from the axis
};

}  // namespace microslosh::offline
