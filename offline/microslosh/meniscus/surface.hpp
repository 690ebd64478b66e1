#pragma once

#include <array>
#include <optional>
#include <vector>

#include "microslosh/meniscus/taylor_arc.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

struct ProfilePoint {
  Meridian position;
  Meridian tangent;  ///< (cos beta, sin beta), outward from the axis
  double curvature;  ///< d beta / ds
};

/// A series of a profile, and the arc lengths about its origin for which it serves.
struct ProfileArc {
  TaylorArc series;
  double from;
  double to;
};

/// The integral of r^2 dz along some arcs, which the gas takes from the fill below the contact lines.
double gas_fill(const std::vector<ProfileArc>& arcs);

/// The unknowns of annulus.hpp.
struct AnnulusShot {
  std::array<double, 4> shape;  ///< the amplitudes of the outer and the inner meniscus, and then their lengths
  WallPosition outer;
  WallPosition inner;
  double bond;
};

/// What finding one surface leaves, to speed the search for one nearby. The default will do.
struct ShotGuess {
  double log_amplitude = 0;  ///< see shoot_to_rim
  std::optional<AnnulusShot> annulus{};
};

/// Where a surface meets the wall.
struct Contact {
  WallPosition position;
  WallPoint rim;
  double stiffness = 0;  ///< chi of the line's term in the stiffness, (kappa cos theta - kappa_wall) / sin theta
};

/// A Young-Laplace surface. It runs from a contact line to the axis, as a disc, or to a second line on an inner wall.
/// It may overhang, pass through the wall or be unstable: settling.hpp chooses among such surfaces.
class Surface {
 public:
  /// With a line at a given point of the wall, inner or outer; the fill follows. Over a bulkhead it is the disc, while
  /// that is clear of the wall. Nothing where the wall is level, or a disc would inflect, as under adverse
  /// acceleration.
  static std::optional<Surface> through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                        double bond, ShotGuess& guess);
  static std::optional<Surface> disc_through(const Wall& wall, const WallPosition& contact, double contact_angle_deg,
                                             double bond, ShotGuess& guess);

  /// A plane, at whatever angles it meets the wall and with no stiffness in its lines: that of flat-surface theory.
  static Surface flat(const Wall& wall, double fill, double bond);

  /// An annulus, from the arcs of a shot that has converged.
  Surface(const Wall& wall, const AnnulusShot& shot, double contact_angle_rad, std::vector<ProfileArc> arcs);

  /// At an arc length from the outer line, so that length() is the apex or the inner line.
  [[nodiscard]] ProfilePoint at(double from_wall) const;

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double bond() const { return bond_; }
  [[nodiscard]] double fill() const { return fill_; }
  [[nodiscard]] double contact_angle_rad() const { return contact_angle_rad_; }

  // Of the outer line.
  [[nodiscard]] const WallPosition& contact() const { return outer_.position; }
  [[nodiscard]] const WallPoint& rim() const { return outer_.rim; }
  [[nodiscard]] double line_stiffness() const { return outer_.stiffness; }

  [[nodiscard]] const std::optional<Contact>& inner() const { return inner_; }

  /// The ends of the wetted wall. It starts at the inner line, or on the axis.
  [[nodiscard]] WallPosition first_wetted() const { return inner_ ? inner_->position : WallPosition(); }
  [[nodiscard]] WallPosition last_wetted() const { return outer_.position; }

  /// Of a disc. It has the sign of the lowest eigenvalue for m = 1 with a free line, which is below those of higher
  /// orders.
  [[nodiscard]] double lateral_stability() const;

  /// The least distance from the wall at a neck of the liquid, an apex included; negative if it passes through.
  [[nodiscard]] double clearance(const Wall& wall) const;

 private:
  Surface(const Wall& wall, const WallPosition& contact, double bond);
  void set_profile(std::vector<ProfileArc> arcs, double contact_angle_rad);

  Contact outer_;
  std::optional<Contact> inner_;
  double bond_;
  double contact_angle_rad_;
  double fill_;
  double length_;
  double sign_ = 1;               // -1 for a convex disc, which is the mirror image of its arcs
  double base_;                   // the height from which the arcs count
  double stretch_ = 1;            // of their radii
  std::vector<ProfileArc> arcs_;  // outward; before them, the surface is flat
  std::vector<double> starts_;    // of each, by arc length from the inner end
};

}  // namespace microslosh::offline
