#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

// Everything here is dimensionless: lengths over the radius R, masses over the liquid's mass M.
// Heights are above the tank's lowest point. docs/theory.md defines each quantity.

namespace microslosh::offline {

class Wall;  // microslosh/wall/wall.hpp

enum class ContactLine {
  free,    ///< slides, at a constant contact angle
  pinned,  ///< sticks to the wall
};

std::string_view name_of(ContactLine contact_line);

struct Case {
  double contact_angle_deg = 90;
  double bond = 0;  ///< rho g R^2 / sigma
  double fill = 1;  ///< V / (pi R^3)
  ContactLine contact_line = ContactLine::free;
  int azimuthal_order = 1;             ///< m: 0 is axial, 1 lateral
  std::shared_ptr<const Wall> wall{};  ///< none for an open cylinder with a flat floor
};

/// Integrals of a lateral mode's potential phi. Times the eigenvalue they give the loads of the pressure alone, which
/// lack the pull of the contact line.
struct PressureIntegrals {
  double wall = 0;          ///< of phi dz
  double wall_moment = 0;   ///< of z phi dz
  double floor_moment = 0;  ///< of r^2 phi dr
};

struct Mode {
  double eigenvalue = 0;            ///< omega^2 rho R^3 / sigma
  double force_participation = 0;   ///< a; zero for m > 1
  double torque_participation = 0;  ///< b, about the floor's centre; m = 1 only
  double pendulum_length = 0;       ///< m = 1 only
  double damping_factor = 0;
  /// The vertical displacement at even steps of arc length from the axis to the wall, where it was asked for.
  /// In a shaped tank, whose surface may overhang, it is the displacement along the normal.
  std::vector<double> shape{};
  std::optional<PressureIntegrals> pressure{};  ///< for m = 1 in a cylinder, from the default method
  // In a tank with rings. They add ring_damping_factor amplitude^(2/3) to the damping ratio.
  double ring_damping_factor = 0;
  double crest_per_amplitude = 0;  ///< the wave's crest at the wall over the mode's amplitude

  /// What the rings add to the damping ratio, for a wave with this crest at the wall.
  [[nodiscard]] double ring_damping_ratio(double crest) const {
    return ring_damping_factor > 0 ? ring_damping_factor * std::cbrt(std::pow(crest / crest_per_amplitude, 2)) : 0;
  }

  [[nodiscard]] double mass() const { return force_participation * force_participation; }
  [[nodiscard]] double height() const { return torque_participation / force_participation; }
};

/// The torsional spring of a lateral mode's pendulum, over M sigma / (rho R): the capillary share of its stiffness.
inline double hinge_stiffness(const Mode& mode, double bond) {
  return mode.mass() * mode.pendulum_length * (mode.eigenvalue * mode.pendulum_length - bond);
}

/// The largest error in a solution, each quantity scaled as in docs/validation.md.
struct ErrorEstimate {
  double model = 0;    ///< over eigenvalues, masses, moments, pendulum lengths and the inertia
  double damping = 0;  ///< over the damping factors, which converge more slowly
};

/// Where in a shaped tank the liquid lies. The model may jump where this changes.
struct Regime {
  std::size_t segment = 0;                     ///< of the wall, under the outer contact line
  std::optional<std::size_t> inner_segment{};  ///< and under the inner one, if there is one
  std::size_t submerged_rings = 0;

  bool operator==(const Regime&) const = default;
};

struct Solution {
  Case problem;
  std::vector<Mode> modes;
  double centre_of_mass = 0;
  double inertia = 0;   ///< about the centre of mass; m = 1 only
  double min_fill = 0;  ///< in a cylinder
  ErrorEstimate error;
  double contact_height = 0;
  double apex_height = 0;  ///< of the surface's inner end: on the axis, or at the inner contact line
  Regime regime{};
};

/// What is left of the liquid after the modes of a solution. The height and the inertia are for m = 1.
struct FixedPart {
  double mass;
  double height;
  double inertia;  ///< about its own height
};

FixedPart fixed_part(const Solution& solution);

/// In a shaped tank an eigenvalue may be zero, so its error is taken over at least this.
inline constexpr double least_eigenvalue_scale = 0.1;

/// That of a ring's damping factor is taken over at least this.
inline constexpr double least_ring_damping_scale = 0.01;

/// How far `other` is from `reference`, which has as many modes.
ErrorEstimate difference(const Solution& reference, const Solution& other);

}  // namespace microslosh::offline
