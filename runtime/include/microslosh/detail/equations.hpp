#ifndef MICROSLOSH_DETAIL_EQUATIONS_HPP
#define MICROSLOSH_DETAIL_EQUATIONS_HPP

#include <stdint.h>

#include "../tank.hpp"
#include "decode.hpp"
#include "frames.hpp"
#include "rings.hpp"
#include "waves.hpp"

// The equations of motion and the loads, for the model and state types of both C++ and C.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real, class Slosh>
Real lateral_forcing(const Slosh& slosh, Real force, Real tilt) {
  return -(slosh.force_participation * force + slosh.torque_participation_m * tilt);
}

/// `steady` is the part of the drive that the liquid follows without a wave.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> lateral_equation(const AnyModel& model, const AnyState& state, uint32_t n,
                                                             const Drive<Real>& steady, Real time_step = Real{0}) {
  const auto& slosh = model.lateral[n];
  const auto& x = state.lateral_x[n];
  const auto& y = state.lateral_y[n];
  return equation_of<Real>(
      model, slosh, {x.position_m, x.rate_m_s, lateral_forcing(slosh, steady.force.x, steady.tilt_x)},
      {y.position_m, y.rate_m_s, lateral_forcing(slosh, steady.force.y, steady.tilt_y)}, time_step);
}

template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> axial_equation(const AnyModel& model, const AnyState& state, uint32_t n,
                                                           const Drive<Real>& steady, Real time_step = Real{0}) {
  const auto& slosh = model.axial[n];
  const auto& z = state.axial[n];
  return equation_of<Real>(model, slosh, {z.position_m, z.rate_m_s, -slosh.force_participation * steady.force.z}, {},
                           time_step);
}

/// a + factor b, of drives of C or of C++.
template <class Real, class First, class Second>
MICROSLOSH_DETAIL_INLINE Drive<Real> drive_sum(const First& a, Real factor, const Second& b) {
  return {{a.force.x + factor * b.force.x, a.force.y + factor * b.force.y, a.force.z + factor * b.force.z},
          a.tilt_x + factor * b.tilt_x,
          a.tilt_y + factor * b.tilt_y};
}

template <class Real, class AnyState>
MICROSLOSH_DETAIL_INLINE Drive<Real> steady_drive(const AnyState& state) {
  return state.started != 0U ? drive_sum(state.last_drive, Real{1}, state.drive_lag) : Drive<Real>{};
}

template <class Values>
bool all_finite(const Values& values) {
  bool finite = true;
  for (const auto value : values) finite = finite && is_finite(value);
  return finite;
}

template <class AnyState>
bool is_finite_state(const AnyState& state) {
  Largest<decltype(state.modal_mass_kg)> largest;
  largest.add_oscillators(state.lateral_x);
  largest.add_oscillators(state.lateral_y);
  largest.add_oscillators(state.axial);
  largest.add_drive(state.last_drive);
  largest.add_drive(state.drive_lag);
  largest.add(state.modal_mass_kg);
  return largest.is_finite();
}

template <class AnyModel>
Status check_model(const AnyModel& model) {
  const Status status = static_cast<Status>(model.status);
  const bool fits = model.lateral_modes <= capacity(model.lateral) && model.axial_modes <= capacity(model.axial);
  return fits || !is_usable(status) ? status : Status::invalid_input;
}

template <class AnyModel, class AnyState>
Status check_state(const AnyModel& model, const AnyState& state) {
  const Status status = static_cast<Status>(model.status);
  if (!is_usable(status)) return status;
  const bool sound = model.lateral_modes >= 1U && model.lateral_modes <= capacity(state.lateral_x) &&
                     model.axial_modes <= capacity(state.axial) && is_finite_state(state) &&
                     is_within(model.amplitude_limit, amplitude_limit_range()) &&
                     is_within(model.ring_damping_multiplier, damping_multiplier_range());
  return sound ? status : Status::invalid_input;
}

/// The model's own status, if all else is sound.
template <class Real, class AnyModel, class AnyState>
Status check_dynamics(const AnyModel& model, const Mounting<Real>& mounting, const Motion<Real>& motion,
                      const AnyState& state) {
  if (is_usable(static_cast<Status>(model.status)) && !is_possible(mounting)) return Status::invalid_tank;
  const Status status = check_state(model, state);
  const bool sound = is_finite(motion.specific_force_m_s2) && is_finite(motion.angular_acceleration_rad_s2);
  return sound || !is_usable(status) ? status : Status::invalid_input;
}

/// The loads with which the fixed mass resists a drive, in tank axes.
template <class Real, class AnyModel>
Wrench<Real> inertial_loads(const AnyModel& model, const Drive<Real>& drive) {
  const auto& fixed = model.fixed;
  const Real force_x = -fixed.mass_kg * (drive.force.x + fixed.height_m * drive.tilt_x);
  const Real force_y = -fixed.mass_kg * (drive.force.y + fixed.height_m * drive.tilt_y);
  return {{force_x, force_y, -fixed.axial_mass_kg * drive.force.z},
          {fixed.inertia_kg_m2 * drive.tilt_y - fixed.height_m * force_y,
           fixed.height_m * force_x - fixed.inertia_kg_m2 * drive.tilt_x, Real{0}}};
}

/// The loads of the springs and dampers, and of the liquid's weight, in tank axes.
template <class Real, class AnyModel, class AnyState>
Wrench<Real> elastic_loads(const AnyModel& model, const AnyState& state, const Drive<Real>& steady) {
  const Real mass = model.liquid_mass_kg;
  const Real g = model.axial_acceleration_m_s2;
  Wrench<Real> loads = {{Real{0}, Real{0}, -mass * g}, {Real{0}, Real{0}, Real{0}}};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const ModeEquation<Real> equation = lateral_equation(model, state, n, steady);
    const Real a = mass * model.lateral[n].force_participation;
    const Real b = mass * model.lateral[n].torque_participation_m;
    const Real along_x = equation.restoring(state.lateral_x[n]);
    const Real along_y = equation.restoring(state.lateral_y[n]);
    loads.force.x += a * along_x;
    loads.force.y += a * along_y;
    loads.torque.x -= b * along_y + g * a * state.lateral_y[n].position_m;
    loads.torque.y += b * along_x + g * a * state.lateral_x[n].position_m;
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    loads.force.z +=
        mass * model.axial[n].force_participation * axial_equation(model, state, n, steady).restoring(state.axial[n]);
  }
  return loads;
}

template <class Real, class AnyModel, class AnyState>
Wrench<Real> total_loads(const AnyModel& model, const Mounting<Real>& mounting, const Drive<Real>& drive,
                         const AnyState& state, const Drive<Real>& steady) {
  const Wrench<Real> inertial = inertial_loads(model, drive);
  const Wrench<Real> elastic = elastic_loads(model, state, steady);
  return in_body_frame(mounting, {sum(inertial.force, elastic.force), sum(inertial.torque, elastic.torque)});
}

// Each of the following fills in all of its output but the status.

template <class Real>
bool store_scaled(const Wrench<Real>& wrench, Real factor, Real (&out)[6]) {
  const Real values[6] = {wrench.force.x,  wrench.force.y,  wrench.force.z,
                          wrench.torque.x, wrench.torque.y, wrench.torque.z};
  for (uint32_t i = 0U; i < 6U; ++i) out[i] = factor * values[i];
  return all_finite(out);
}

/// The rings' damping needs the steady drive: that of a recent motion if there is one, and else the state's.
template <class Real, class AnyModel, class AnyState, class Output>
Status fill_split(const AnyModel& model, const Mounting<Real>& given, const AnyState& state,
                  const typename Given<Motion<Real>>::Type* recent, Output& out) {
  Status status = check_dynamics(model, given, recent != nullptr ? *recent : Motion<Real>(), state);
  if (is_usable(status)) status = judge_wave<Real>(model, state, out);
  if (!is_usable(status)) return refuse(status, out);
  const Mounting<Real> mounting = squared_up(given);
  const Drive<Real> at_rest = drive_of(mounting, Motion<Real>(), model.axial_acceleration_m_s2);
  const Drive<Real> steady =
      recent != nullptr ? drive_of(mounting, *recent, model.axial_acceleration_m_s2) : steady_drive<Real>(state);
  bool finite = store_scaled(total_loads(model, mounting, at_rest, state, steady), Real{1}, out.rest);
  for (uint32_t i = 0U; i < 6U; ++i) {
    const Drive<Real> drive = drive_of(mounting, unit_motion<Real>(i), Real{0});
    const Wrench<Real> loads = in_body_frame(mounting, inertial_loads(model, drive));
    finite = store_scaled(loads, Real{-1}, out.mass_matrix[i]) && finite;
  }
  return finite ? status : refuse(Status::overflow, out);
}

template <class Real, class AnyModel, class AnyState, class Output>
Status fill_accelerations(const AnyModel& model, const Mounting<Real>& mounting, const Motion<Real>& motion,
                          const AnyState& state, Real mass_rate_kg_s, Output& out) {
  Status status = refuse(check_dynamics(model, mounting, motion, state), out);  // unused modes stay zero
  if (!is_usable(status)) return status;
  if (!is_finite(mass_rate_kg_s)) return Status::invalid_input;
  const Drive<Real> drive = drive_of(squared_up(mounting), motion, model.axial_acceleration_m_s2);
  status = judge_wave<Real>(model, state, out, limits_of_thrust(model, drive.force.z));
  if (!is_usable(status)) return refuse(status, out);
  // The equation holds for q sqrt(M), which adds (M' / M) q' to the damper. Beyond the table's fills the scale is
  // still.
  const Real mass = model.liquid_mass_kg;
  const bool is_scaled = mass > Real{0} && !(magnitude(modal_mass<Real>(model) - mass) > Real{0});
  const Real filling = is_scaled ? mass_rate_kg_s / mass : Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    ModeEquation<Real> equation = lateral_equation(model, state, n, drive);
    equation.c += filling;
    out.lateral_x[n] = lateral_forcing(slosh, drive.force.x, drive.tilt_x) - equation.restoring(state.lateral_x[n]);
    out.lateral_y[n] = lateral_forcing(slosh, drive.force.y, drive.tilt_y) - equation.restoring(state.lateral_y[n]);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    ModeEquation<Real> equation = axial_equation(model, state, n, drive);
    equation.c += filling;
    out.axial[n] = -model.axial[n].force_participation * drive.force.z - equation.restoring(state.axial[n]);
  }
  const bool finite = all_finite(out.lateral_x) && all_finite(out.lateral_y) && all_finite(out.axial);
  return finite ? status : refuse(Status::overflow, out);
}

template <class Real, class AnyModel, class AnyState>
Status cap_state(const AnyModel& model, AnyState& state) {
  const Status status = check_state(model, state);
  if (!is_usable(status)) return status;
  const Real height = wave_height<Real>(model, state);
  if (!is_too_high(model, height)) return status;
  stop_wave(static_cast<Real>(0.999F) * wave_limit<Real>(model) / height, state);
  return Status::amplitude_high;
}

/// Of the first lateral modes, as many as `modes`.
template <class Real, class AnyState>
MICROSLOSH_DETAIL_APART void turn_state(Real roll_rad, uint32_t modes, AnyState& state) {
  const Turn<Real> turn(roll_rad);
  for (uint32_t n = 0U; n < modes; ++n) {
    turn.apply(state.lateral_x[n].position_m, state.lateral_y[n].position_m, state.carry_x[n].position_m,
               state.carry_y[n].position_m);
    turn.apply(state.lateral_x[n].rate_m_s, state.lateral_y[n].rate_m_s, state.carry_x[n].rate_m_s,
               state.carry_y[n].rate_m_s);
  }
  turn.apply(state.last_drive.force.x, state.last_drive.force.y);
  turn.apply(state.last_drive.tilt_x, state.last_drive.tilt_y);
  turn.apply(state.drive_lag.force.x, state.drive_lag.force.y);
  turn.apply(state.drive_lag.tilt_x, state.drive_lag.tilt_y);
}

template <class Real, class AnyState>
Status roll_state(Real roll_rad, AnyState& state) {
  if (!is_within(roll_rad, Range{-1e3F, 1e3F}) || !is_finite_state(state)) return Status::invalid_input;
  AnyState next = state;
  turn_state(roll_rad, capacity(next.lateral_x), next);
  if (!is_finite_state(next)) return Status::overflow;
  state = next;
  return Status::ok;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
