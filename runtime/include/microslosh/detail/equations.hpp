#ifndef MICROSLOSH_DETAIL_EQUATIONS_HPP
#define MICROSLOSH_DETAIL_EQUATIONS_HPP

#include <stddef.h>
#include <stdint.h>

#include "../tank.hpp"
#include "crest.hpp"
#include "decode.hpp"
#include "frames.hpp"
#include "rings.hpp"
#include "waves.hpp"

// The equations of motion and the loads, for the model and state types of both C++ and C.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Item, size_t Size>
constexpr uint32_t capacity(const Item (&)[Size]) {
  return static_cast<uint32_t>(Size);
}
template <class Item, uint32_t Size>
constexpr uint32_t capacity(const Array<Item, Size>&) {
  return Size;
}

template <class Real, class Slosh>
Real lateral_forcing(const Slosh& slosh, Real force, Real tilt) {
  return -(slosh.force_participation * force + slosh.torque_participation_m * tilt);
}

template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> lateral_equation(const AnyModel& model, const AnyState& state, uint32_t n,
                                                             Real time_step = Real{0}) {
  return equation_of(model, model.lateral[n], state.lateral_x[n], state.lateral_y[n], time_step);
}

template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> axial_equation(const AnyModel& model, const AnyState& state, uint32_t n,
                                                           Real time_step = Real{0}) {
  return equation_of(model, model.axial[n], state.axial[n], {Real{0}, Real{0}}, time_step);
}

template <class Oscillators>
bool are_finite(const Oscillators& oscillators) {
  bool finite = true;
  for (const auto& item : oscillators) finite = finite && is_finite(item.position_m) && is_finite(item.rate_m_s);
  return finite;
}

template <class Values>
bool all_finite(const Values& values) {
  bool finite = true;
  for (const auto value : values) finite = finite && is_finite(value);
  return finite;
}

template <class AnyState>
bool is_finite_state(const AnyState& state) {
  const auto& last = state.last_drive;
  return are_finite(state.lateral_x) && are_finite(state.lateral_y) && are_finite(state.axial) &&
         is_finite(last.force.x) && is_finite(last.force.y) && is_finite(last.force.z) && is_finite(last.tilt_x) &&
         is_finite(last.tilt_y);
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
Wrench<Real> elastic_loads(const AnyModel& model, const AnyState& state) {
  const Real mass = model.liquid_mass_kg;
  const Real g = model.axial_acceleration_m_s2;
  Wrench<Real> loads = {{Real{0}, Real{0}, -mass * g}, {Real{0}, Real{0}, Real{0}}};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const ModeEquation<Real> equation = lateral_equation<Real>(model, state, n);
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
        mass * model.axial[n].force_participation * axial_equation<Real>(model, state, n).restoring(state.axial[n]);
  }
  return loads;
}

template <class Real, class AnyModel, class AnyState>
Wrench<Real> total_loads(const AnyModel& model, const Mounting<Real>& mounting, const Drive<Real>& drive,
                         const AnyState& state) {
  const Wrench<Real> inertial = inertial_loads(model, drive);
  const Wrench<Real> elastic = elastic_loads<Real>(model, state);
  return in_body_frame(mounting, {sum(inertial.force, elastic.force), sum(inertial.torque, elastic.torque)});
}

/// The drive at the start of a step: that of the last call, or else the one at its end.
template <class Real, class AnyState>
Drive<Real> first_drive(const AnyState& state, const Drive<Real>& drive) {
  const auto& last = state.last_drive;
  return state.started != 0U ? Drive<Real>{{last.force.x, last.force.y, last.force.z}, last.tilt_x, last.tilt_y}
                             : drive;
}

template <class Real, class AnyOscillator>
MICROSLOSH_DETAIL_INLINE Swing<Real> swing_of(const AnyOscillator& oscillator, Real first_forcing, Real last_forcing) {
  return {{oscillator.position_m, oscillator.rate_m_s}, first_forcing, last_forcing};
}

/// Returns a bound on the mean square of the wave's height within the step.
template <class Real, class AnyModel, class AnyState>
Real advance_state(const AnyModel& model, const Drive<Real>& drive, Real time_step, AnyState& state) {
  const Drive<Real> first = first_drive(state, drive);
  Real bound = Real{0};
  const auto advance = [&bound, time_step](const ModeStep<Real>& stepper, Real mean_square_wave, Real from, Real to,
                                           decltype(state.lateral_x[0])& oscillator,
                                           decltype(state.lateral_x[0])& carry) {
    const Real reach = swing_of(oscillator, from, to).bound(time_step);
    bound += mean_square_wave * reach * reach;
    stepper.advance(from, to, oscillator, carry);
  };
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    const ModeStep<Real> stepper(lateral_equation(model, state, n, time_step), time_step);
    advance(stepper, slosh.mean_square_wave, lateral_forcing(slosh, first.force.x, first.tilt_x),
            lateral_forcing(slosh, drive.force.x, drive.tilt_x), state.lateral_x[n], state.carry_x[n]);
    advance(stepper, slosh.mean_square_wave, lateral_forcing(slosh, first.force.y, first.tilt_y),
            lateral_forcing(slosh, drive.force.y, drive.tilt_y), state.lateral_y[n], state.carry_y[n]);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    const Real a = model.axial[n].force_participation;
    advance(ModeStep<Real>(axial_equation(model, state, n, time_step), time_step), model.axial[n].mean_square_wave,
            -a * first.force.z, -a * drive.force.z, state.axial[n], state.carry_axial[n]);
  }
  state.last_drive = {{drive.force.x, drive.force.y, drive.force.z}, drive.tilt_x, drive.tilt_y};
  state.started = 1U;
  return bound;
}

/// The wave's height within a step from a state, with every mode at its own crest.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE Real highest_in_step(const AnyModel& model, const Drive<Real>& drive, Real time_step,
                                              const AnyState& state) {
  const Drive<Real> first = first_drive(state, drive);
  Real square = Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    const Swing<Real> planes[2] = {swing_of(state.lateral_x[n], lateral_forcing(slosh, first.force.x, first.tilt_x),
                                            lateral_forcing(slosh, drive.force.x, drive.tilt_x)),
                                   swing_of(state.lateral_y[n], lateral_forcing(slosh, first.force.y, first.tilt_y),
                                            lateral_forcing(slosh, drive.force.y, drive.tilt_y))};
    square += slosh.mean_square_wave * largest_square(lateral_equation(model, state, n, time_step), planes, time_step);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    const Real a = model.axial[n].force_participation;
    const Swing<Real> planes[2] = {swing_of(state.axial[n], -a * first.force.z, -a * drive.force.z), {}};
    square +=
        model.axial[n].mean_square_wave * largest_square(axial_equation(model, state, n, time_step), planes, time_step);
  }
  return root(square);
}

/// Fills in the displacements of each slosh mass along one axis, and returns the shift of the centre of mass.
template <class Real, class Sloshes, class Oscillators, class Displacements>
Real fill_displacements(const Sloshes& sloshes, uint32_t modes, const Oscillators& oscillators, Displacements& out) {
  Real shift = Real{0};
  for (uint32_t n = 0U; n < modes; ++n) {
    out[n] = oscillators[n].position_m / sloshes[n].force_participation;
    shift += oscillators[n].position_m * sloshes[n].force_participation;
  }
  clear_from(modes, out);
  return shift;
}

// Each of the following fills in all of its output but the status.

template <class Real, class AnyModel, class AnyState, class Output>
Status fill_step(const AnyModel& model, const Mounting<Real>& given, const Motion<Real>& motion, Real time_step,
                 AnyState& state, Output& out) {
  Status status = check_dynamics(model, given, motion, state);
  if (!is_usable(status)) return refuse(status, out);
  if (!is_finite(time_step) || time_step < Real{0}) return refuse(Status::invalid_input, out);

  const Mounting<Real> mounting = squared_up(given);
  const Drive<Real> drive = drive_of(mounting, motion, model.axial_acceleration_m_s2);
  AnyState next = state;
  const Real bound = advance_state(model, drive, time_step, next);
  const Real limit = model.amplitude_limit * model.wave_scale_m;
  const bool was_high =
      limit > Real{0} && bound > limit * limit && highest_in_step(model, drive, time_step, state) > limit;
  const Wrench<Real> loads = total_loads(model, mounting, drive, next);
  const Vector3<Real> shift = {
      fill_displacements<Real>(model.lateral, model.lateral_modes, next.lateral_x, out.lateral_x_m),
      fill_displacements<Real>(model.lateral, model.lateral_modes, next.lateral_y, out.lateral_y_m),
      fill_displacements<Real>(model.axial, model.axial_modes, next.axial, out.axial_m)};
  status = judge_wave<Real>(model, next, out, was_high);
  if (!(is_usable(status) && is_finite_state(next) && is_finite(loads.force) && is_finite(loads.torque) &&
        is_finite(shift) && all_finite(out.lateral_x_m) && all_finite(out.lateral_y_m) && all_finite(out.axial_m))) {
    return refuse(Status::overflow, out);
  }
  out.force_n = {loads.force.x, loads.force.y, loads.force.z};
  out.torque_n_m = {loads.torque.x, loads.torque.y, loads.torque.z};
  out.centre_of_mass_shift_m = {shift.x, shift.y, shift.z};
  state = next;
  return status;
}

template <class Real>
bool store_scaled(const Wrench<Real>& wrench, Real factor, Real (&out)[6]) {
  const Real values[6] = {wrench.force.x,  wrench.force.y,  wrench.force.z,
                          wrench.torque.x, wrench.torque.y, wrench.torque.z};
  for (uint32_t i = 0U; i < 6U; ++i) out[i] = factor * values[i];
  return all_finite(out);
}

template <class Real, class AnyModel, class AnyState, class Output>
Status fill_split(const AnyModel& model, const Mounting<Real>& given, const AnyState& state, Output& out) {
  Status status = check_dynamics(model, given, Motion<Real>(), state);
  if (is_usable(status)) status = judge_wave<Real>(model, state, out);
  if (!is_usable(status)) return refuse(status, out);
  const Mounting<Real> mounting = squared_up(given);
  const Drive<Real> at_rest = drive_of(mounting, Motion<Real>(), model.axial_acceleration_m_s2);
  bool finite = store_scaled(total_loads(model, mounting, at_rest, state), Real{1}, out.rest);
  for (uint32_t i = 0U; i < 6U; ++i) {
    const Drive<Real> drive = drive_of(mounting, unit_motion<Real>(i), Real{0});
    const Wrench<Real> loads = in_body_frame(mounting, inertial_loads(model, drive));
    finite = store_scaled(loads, Real{-1}, out.mass_matrix[i]) && finite;
  }
  return finite ? status : refuse(Status::overflow, out);
}

template <class Real, class AnyModel, class AnyState, class Output>
Status fill_accelerations(const AnyModel& model, const Mounting<Real>& mounting, const Motion<Real>& motion,
                          const AnyState& state, Output& out) {
  Status status = refuse(check_dynamics(model, mounting, motion, state), out);  // unused modes stay zero
  if (is_usable(status)) status = judge_wave<Real>(model, state, out);
  if (!is_usable(status)) return refuse(status, out);
  const Drive<Real> drive = drive_of(squared_up(mounting), motion, model.axial_acceleration_m_s2);
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    const ModeEquation<Real> equation = lateral_equation<Real>(model, state, n);
    out.lateral_x[n] = lateral_forcing(slosh, drive.force.x, drive.tilt_x) - equation.restoring(state.lateral_x[n]);
    out.lateral_y[n] = lateral_forcing(slosh, drive.force.y, drive.tilt_y) - equation.restoring(state.lateral_y[n]);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    out.axial[n] = -model.axial[n].force_participation * drive.force.z -
                   axial_equation<Real>(model, state, n).restoring(state.axial[n]);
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
  stop_wave(static_cast<Real>(0.999F) * model.amplitude_limit * model.wave_scale_m / height, state);
  return Status::amplitude_high;
}

template <class Real, class AnyState>
Status roll_state(Real roll_rad, AnyState& state) {
  if (!is_within(roll_rad, Range{-1e3F, 1e3F}) || !is_finite_state(state)) return Status::invalid_input;
  const Turn<Real> turn(roll_rad);
  AnyState next = state;
  for (uint32_t n = 0U; n < capacity(next.lateral_x); ++n) {
    turn.apply(next.lateral_x[n].position_m, next.lateral_y[n].position_m, next.carry_x[n].position_m,
               next.carry_y[n].position_m);
    turn.apply(next.lateral_x[n].rate_m_s, next.lateral_y[n].rate_m_s, next.carry_x[n].rate_m_s,
               next.carry_y[n].rate_m_s);
  }
  turn.apply(next.last_drive.force.x, next.last_drive.force.y);
  turn.apply(next.last_drive.tilt_x, next.last_drive.tilt_y);
  if (!is_finite_state(next)) return Status::overflow;
  state = next;
  return Status::ok;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
