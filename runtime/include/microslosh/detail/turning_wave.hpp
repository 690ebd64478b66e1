#ifndef MICROSLOSH_DETAIL_TURNING_WAVE_HPP
#define MICROSLOSH_DETAIL_TURNING_WAVE_HPP

#include <stdint.h>

#include "equations.hpp"
#include "turning.hpp"

// The linear model in a tank that turns. A lateral mode's rate V is taken in axes that do not roll, as after
// carry_through_roll. With the shift s = sum of a q, and e = b - a z_c for each mode,
//   centroid = z_c e_z + s,    spin = J turning_xy + sum of e e_z x V + (sum of q x V - s x sum of a V) - e_z sum of e
//   q . turning.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real, class AnyState>
MICROSLOSH_DETAIL_INLINE Vector3<Real> position_of(const AnyState& state, uint32_t n) {
  return {state.lateral_x[n].position_m, state.lateral_y[n].position_m, Real{0}};
}
template <class Real, class AnyState>
MICROSLOSH_DETAIL_INLINE Vector3<Real> rate_of(const AnyState& state, uint32_t n) {
  return {state.lateral_x[n].rate_m_s, state.lateral_y[n].rate_m_s, Real{0}};
}

/// The shift and its velocity against the tank, or the same sums with accelerations for rates.
template <class Real>
struct ModeSums {
  Vector3<Real> shift = {};
  Vector3<Real> rate = {};  ///< of a V
  Vector3<Real> spin = {};
  Vector3<Real> moment = {};  ///< of e q
  Real inertia = Real{0};     ///< J

  template <class AnyModel>
  void add_lateral(const AnyModel& model, uint32_t n, const Vector3<Real>& position, const Vector3<Real>& own_rate) {
    const Real a = model.lateral[n].force_participation;
    const Real arm = model.lateral[n].torque_participation_m - a * model.centre_of_mass_m;
    shift = sum(shift, scaled(position, a));
    rate = sum(rate, scaled(own_rate, a));
    spin = sum(spin, sum(about_axis(arm, own_rate), cross(position, own_rate)));
    moment = sum(moment, scaled(position, arm));
    inertia += arm * arm;
  }

  /// After the lateral modes. `turning` is the rate that goes with theirs.
  template <class AnyModel>
  void add_rigid(const AnyModel& model, const Vector3<Real>& turning) {
    const Real arm = model.fixed.height_m - model.centre_of_mass_m;
    if (model.liquid_mass_kg > Real{0})
      inertia += (model.fixed.inertia_kg_m2 + model.fixed.mass_kg * arm * arm) / model.liquid_mass_kg;
    spin = sum(difference(spin, cross(shift, rate)), scaled(lateral_part(turning), inertia));
    spin.z -= dot(moment, turning);
  }
};

/// For a liquid whose centroid rests at this height.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_APART Kinematics<Real> wave_kinematics(const AnyModel& model, const AnyState& state, Real rest_height,
                                                         const Vector3<Real>& turning) {
  ModeSums<Real> sums;
  for (uint32_t n = 0U; n < model.lateral_modes; ++n)
    sums.add_lateral(model, n, position_of<Real>(state, n), rate_of<Real>(state, n));
  sums.add_rigid(model, turning);
  Kinematics<Real> found = {sum(sums.shift, on_axis(rest_height)),
                            difference(sums.rate, about_axis(turning.z, sums.shift)), sums.spin};
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    found.centre.z += model.axial[n].force_participation * state.axial[n].position_m;
    found.velocity.z += model.axial[n].force_participation * state.axial[n].rate_m_s;
  }
  return found;
}

/// The centroid's specific force, were every mode's rate to stay as it is. The wave does not follow the roll.
template <class Real>
Vector3<Real> carried_force(const TankMotion<Real>& motion, const Kinematics<Real>& whole,
                            const Kinematics<Real>& wave) {
  const Real roll = motion.turning.z;
  const Vector3<Real> shift = lateral_part(wave.centre);
  const Vector3<Real> of_roll = sum(about_axis(Real{2} * roll, wave.velocity), about_axis(motion.gain.z, shift));
  return sum(difference(motion.force_at(whole.centre, whole.velocity), of_roll), scaled(shift, roll * roll));
}

/// The rate of the tank's tilt, in axes that do not roll.
template <class Real>
Vector3<Real> tilt_gain(const TankMotion<Real>& motion) {
  return sum(lateral_part(motion.gain), about_axis(motion.turning.z, motion.turning));
}

template <class Real, class AnyModel>
Drive<Real> turning_drive(const AnyModel& model, const TankMotion<Real>& motion, const Vector3<Real>& carried) {
  const Vector3<Real> gain = tilt_gain(motion);
  const Real height = model.centre_of_mass_m;
  return {{carried.x - height * gain.y, carried.y + height * gain.x, carried.z - model.axial_acceleration_m_s2},
          gain.y,
          -gain.x};
}

/// The wall's layer acts on the speed against the tank, so a roll drags the wave a little. This is that part of V'.
template <class Real, class AnyModel, class AnyState>
Vector3<Real> drag_of_roll(const AnyModel& model, const AnyState& state, uint32_t n, Real roll) {
  return about_axis(ModeEquation<Real>(model.lateral[n]).c * roll, position_of<Real>(state, n));
}

/// `carried` is the carried_force, and `spin` the wave's own.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_APART MomentumRates<Real> wave_momentum_rates(const AnyModel& model, const AnyState& state,
                                                                const TankMotion<Real>& motion,
                                                                const Vector3<Real>& carried,
                                                                const Vector3<Real>& spin) {
  const Drive<Real> drive = turning_drive(model, motion, carried);
  const Drive<Real> steady = steady_drive<Real>(state);
  ModeSums<Real> sums;
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const ModeEquation<Real> equation = lateral_equation(model, state, n, steady);
    const Vector3<Real> free = {
        lateral_forcing(model.lateral[n], drive.force.x, drive.tilt_x) - equation.restoring(state.lateral_x[n]),
        lateral_forcing(model.lateral[n], drive.force.y, drive.tilt_y) - equation.restoring(state.lateral_y[n]),
        Real{0}};
    sums.add_lateral(model, n, position_of<Real>(state, n), sum(free, drag_of_roll(model, state, n, motion.turning.z)));
  }
  sums.add_rigid(model, tilt_gain(motion));
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    const Real a = model.axial[n].force_participation;
    sums.rate.z -= a * (a * drive.force.z + axial_equation(model, state, n, steady).restoring(state.axial[n]));
  }
  // Along the axis, the turn of the spin cancels the rate of the moment.
  return {sum(carried, sums.rate), sum(sums.spin, lateral_part(cross(lateral_part(motion.turning), spin)))};
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
