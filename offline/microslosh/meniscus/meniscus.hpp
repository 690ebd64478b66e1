#pragma once

#include <vector>

#include "microslosh/meniscus/taylor_arc.hpp"

namespace microslosh::offline {

inline constexpr double max_bond = 1e8;

/// The share of the critical Bond number down to which a meniscus is computed.
inline constexpr double solvable_share_of_critical = 0.95;

/// The negative Bond number at which a meniscus with a free contact line gives way.
double critical_bond(double contact_angle_deg);

/// Throws InputError unless the angle is 0 to 180 degrees and Bo is `share_of_critical` of the critical to max_bond.
void require_stable_meniscus(double contact_angle_deg, double bond, double share_of_critical);

/// Lengths are in tank radii.
struct MeniscusPoint {
  double radius;
  double wall_gap;   ///< 1 - radius, accurate where it is tiny
  double height;     ///< above the mean level, which is at the height `fill`
  double cos_slope;  ///< dr/ds, with s running outward
  double sin_slope;  ///< dH/ds
};

/// Integrals of the height h above the mean level, over r from 0 to 1.
struct MeniscusMoments {
  double square = 0;  ///< of h^2 r
  double cube = 0;    ///< of h^3 r
  double radial = 0;  ///< of h r^3
};

/// The Young-Laplace surface in an upright cylinder. Its shape does not depend on the fill.
class Meniscus {
 public:
  /// Throws InputError outside the range of require_stable_meniscus.
  Meniscus(double contact_angle_deg, double bond);

  /// The point at an arc length from the wall: 0 is the contact point and length() the apex.
  [[nodiscard]] MeniscusPoint at(double from_wall) const;

  [[nodiscard]] double contact_angle_deg() const { return contact_angle_deg_; }
  [[nodiscard]] double bond() const { return bond_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] bool is_convex() const { return contact_angle_deg_ > 90; }
  [[nodiscard]] double apex_height() const { return at(length_).height; }
  [[nodiscard]] double wall_height() const { return at(0).height; }
  [[nodiscard]] const MeniscusMoments& moments() const { return moments_; }

  /// The fill at which the surface touches the floor.
  [[nodiscard]] double min_fill() const;

  /// The sum of the principal curvatures at the contact point: the gas pressure less the liquid's, over sigma / R.
  [[nodiscard]] double wall_curvature() const;

 private:
  /// A series that serves arc lengths from the wall up to `end`, expanded about `origin`.
  struct Piece {
    TaylorArc arc;
    double origin;
    double end;
    double origin_gap;
  };

  void integrate_moments();

  double contact_angle_deg_;
  double bond_;
  double length_ = 1;
  double mean_height_ = 0;     // of the concave profile, above its apex
  std::vector<Piece> pieces_;  // from the wall inward; beyond them the surface is flat
  MeniscusMoments moments_;
};

}  // namespace microslosh::offline
