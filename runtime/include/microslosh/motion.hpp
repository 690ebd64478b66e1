#ifndef MICROSLOSH_MOTION_HPP
#define MICROSLOSH_MOTION_HPP

#include <stdint.h>

#include "array.hpp"
#include "status.hpp"
#include "table.hpp"

// The inputs, state and outputs of the dynamics. docs/dynamics.md draws the frames and signs.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

template <class Real = float>
struct Vector3 {
  Real x;
  Real y;
  Real z;
};

/// Where the tank sits in the body frame. By default the two frames are the same.
template <class Real = float>
struct Mounting {
  Vector3<Real> origin_m = {Real{0}, Real{0},
                            Real{0}};  ///< of the tank's frame: on its axis, level with its lowest point
  /// A rotation: its columns are the tank's axes in body axes.
  Real body_from_tank[3][3] = {{Real{1}, Real{0}, Real{0}}, {Real{0}, Real{1}, Real{0}}, {Real{0}, Real{0}, Real{1}}};
};

/// In body axes.
template <class Real = float>
struct Motion {
  constexpr Motion() = default;
  constexpr Motion(const Vector3<Real>& specific_force, const Vector3<Real>& angular_acceleration)
      : specific_force_m_s2(specific_force), angular_acceleration_rad_s2(angular_acceleration) {}
  constexpr Motion(const Vector3<Real>& specific_force, const Vector3<Real>& angular_acceleration,
                   const Vector3<Real>& angular_velocity)
      : specific_force_m_s2(specific_force),
        angular_acceleration_rad_s2(angular_acceleration),
        angular_velocity_rad_s(angular_velocity) {}

  /// What an accelerometer at the body's origin reads.
  Vector3<Real> specific_force_m_s2 = {Real{0}, Real{0}, Real{0}};
  Vector3<Real> angular_acceleration_rad_s2 = {Real{0}, Real{0}, Real{0}};
  Vector3<Real> angular_velocity_rad_s = {Real{0}, Real{0}, Real{0}};  ///< for fly; the other calls pass over it
};

/// A modal coordinate q and its rate. The mode's mass is displaced by q / a.
template <class Real = float>
struct Oscillator {
  Real position_m;
  Real rate_m_s;
};

/// The motion as the modes feel it, in tank axes.
template <class Real = float>
struct Drive {
  Vector3<Real> force;  ///< specific force at the tank's origin; along z, its excess over the model's
  Real tilt_x;  ///< not an angle, but the angular acceleration, rad/s^2, that moves the top of the tank toward +x
  Real tilt_y;
};

/// The caller owns it. It starts at rest.
template <class Real, uint32_t Lateral, uint32_t Axial>
struct State {
  Array<Oscillator<Real>, Lateral> lateral_x = {};
  Array<Oscillator<Real>, Lateral> lateral_y = {};
  Array<Oscillator<Real>, Axial> axial = {};
  Drive<Real> last_drive = {};  ///< kept by step
  uint32_t started = 0U;        ///< whether last_drive is set
  // Kept by step: what rounding has dropped from each oscillator.
  Array<Oscillator<Real>, Lateral> carry_x = {};
  Array<Oscillator<Real>, Lateral> carry_y = {};
  Array<Oscillator<Real>, Axial> carry_axial = {};
  Real modal_mass_kg = Real{0};  ///< kept by step: that of the last model, or 0 to take the next as it comes
  Drive<Real> drive_lag = {};    ///< kept by step: the steady part of the drive, less last_drive
};

/// What the liquid exerts on the tank, in body axes. It includes the inertia of the whole liquid.
template <class Real, uint32_t Lateral, uint32_t Axial>
struct Loads {
  Status status;
  Vector3<Real> force_n;
  Vector3<Real> torque_n_m;              ///< about the body's origin
  Vector3<Real> centre_of_mass_shift_m;  ///< of the liquid, in tank axes
  Array<Real, Lateral> lateral_x_m;      ///< the displacement of each slosh mass, in tank axes
  Array<Real, Lateral> lateral_y_m;
  Array<Real, Axial> axial_m;
  uint32_t limits;     ///< the model's, and those of the wave; see limit_bit
  Real wave_height_m;  ///< RMS over the surface
};

/// [force; torque] = rest - mass_matrix [specific force; angular acceleration], in body axes about the body's origin.
template <class Real = float>
struct SplitLoads {
  Status status;
  Real mass_matrix[6][6];  ///< symmetric and positive semidefinite
  Real rest[6];
  uint32_t limits;  ///< these two as in Loads
  Real wave_height_m;
};

/// q'' of every mode, in m/s^2.
template <class Real, uint32_t Lateral, uint32_t Axial>
struct ModalAccelerations {
  Status status;
  Array<Real, Lateral> lateral_x;
  Array<Real, Lateral> lateral_y;
  Array<Real, Axial> axial;
  uint32_t limits;  ///< these two as in Loads
  Real wave_height_m;
};

/// For example StateFor<decltype(tables::hydrazine)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using StateFor = State<Real, T::lateral_modes, T::axial_modes>;

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
