#ifndef MICROSLOSH_DETAIL_STEPPING_HPP
#define MICROSLOSH_DETAIL_STEPPING_HPP

#include <stdint.h>

#include "crest.hpp"
#include "equations.hpp"

// One step of the linear model.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// The drive over a step. It is linear in time. Its steady part follows it with the lag 1 / omega of the first mode, so
/// that a trim moves the rest about which the rings count the wave, and a vibration does not.
template <class Real>
struct DriveSpan {
  template <class AnyModel, class AnyState>
  MICROSLOSH_DETAIL_INLINE void set(const AnyModel& model, const AnyState& state, const Drive<Real>& drive,
                                    Real duration) {
    const auto& before = state.last_drive;
    first = state.started != 0U ? Drive<Real>{as_vector<Real>(before.force), before.tilt_x, before.tilt_y} : drive;
    last = drive;
    time_step = duration;
    phase = smaller(model.lateral[0].angular_frequency_rad_s * duration, static_cast<Real>(1e4F));
    kept = state.started != 0U ? mean_decay(phase) : Real{0};
    steady = drive_sum(first, kept, state.drive_lag);
    growth = growth_by_draining<Real>(model, state);
  }

  /// From the lag at the start.
  template <class AnyDrive>
  MICROSLOSH_DETAIL_INLINE Drive<Real> last_lag(const AnyDrive& lag) const {
    const Drive<Real> found =
        drive_sum(drive_sum(Drive<Real>{}, Real{1} - phase * kept, lag), kept, drive_sum(first, Real{-1}, last));
    const Real square = dot(found.force, found.force) + found.tilt_x * found.tilt_x + found.tilt_y * found.tilt_y;
    return square > static_cast<Real>(1e-30F) ? found : Drive<Real>{};  // short of the subnormal numbers
  }

  template <class Slosh, class AnyOscillator>
  MICROSLOSH_DETAIL_INLINE Swing<Real> along_x(const Slosh& slosh, const AnyOscillator& at,
                                               Real scale = Real{1}) const {
    return {{scale * at.position_m, scale * at.rate_m_s},
            lateral_forcing(slosh, first.force.x, first.tilt_x),
            lateral_forcing(slosh, last.force.x, last.tilt_x)};
  }
  template <class Slosh, class AnyOscillator>
  MICROSLOSH_DETAIL_INLINE Swing<Real> along_y(const Slosh& slosh, const AnyOscillator& at,
                                               Real scale = Real{1}) const {
    return {{scale * at.position_m, scale * at.rate_m_s},
            lateral_forcing(slosh, first.force.y, first.tilt_y),
            lateral_forcing(slosh, last.force.y, last.tilt_y)};
  }
  template <class Slosh, class AnyOscillator>
  MICROSLOSH_DETAIL_INLINE Swing<Real> along_z(const Slosh& slosh, const AnyOscillator& at,
                                               Real scale = Real{1}) const {
    return {{scale * at.position_m, scale * at.rate_m_s},
            -slosh.force_participation * first.force.z,
            -slosh.force_participation * last.force.z};
  }

  Drive<Real> first;
  Drive<Real> last;
  Real time_step;
  Real phase;          ///< of the first mode
  Real kept;           ///< the mean share of a lag that is left
  Drive<Real> steady;  ///< for the wave that the step starts with
  Real growth;         ///< of that wave's coordinates, by draining
};

template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_APART void advance_state(const AnyModel& model, const DriveSpan<Real>& span, AnyState& state) {
  const Real time_step = span.time_step;
  const auto advance = [](const ModeStep<Real>& stepper, const Swing<Real>& swing,
                          decltype(state.lateral_x[0])& oscillator, decltype(state.lateral_x[0])& carry) {
    stepper.advance(swing.first_forcing, swing.last_forcing, oscillator, carry);
  };
  carry_over(model, span.growth, state);
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    const ModeStep<Real> stepper(lateral_equation(model, state, n, span.steady, time_step), time_step);
    advance(stepper, span.along_x(slosh, state.lateral_x[n]), state.lateral_x[n], state.carry_x[n]);
    advance(stepper, span.along_y(slosh, state.lateral_y[n]), state.lateral_y[n], state.carry_y[n]);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    advance(ModeStep<Real>(axial_equation(model, state, n, span.steady, time_step), time_step),
            span.along_z(model.axial[n], state.axial[n]), state.axial[n], state.carry_axial[n]);
  }
  const Drive<Real> lag = state.started != 0U ? span.last_lag(state.drive_lag) : Drive<Real>{};
  state.drive_lag = {{lag.force.x, lag.force.y, lag.force.z}, lag.tilt_x, lag.tilt_y};
  state.last_drive = {{span.last.force.x, span.last.force.y, span.last.force.z}, span.last.tilt_x, span.last.tilt_y};
  state.started = 1U;
}

/// Whether the ends of a step may not show a limit that the wave meets within it. Those of a short step show whether
/// it reaches a ring, for that is judged by its amplitude.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE bool may_hide_a_limit(const AnyModel& model, const DriveSpan<Real>& span,
                                               const AnyState& state, Real scale) {
  Real bound = Real{0};  // on the mean square of the wave's height
  const auto square = [&span](const Swing<Real>& swing) {
    const Real reach = swing.bound(span.time_step);
    return reach * reach;
  };
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    bound += slosh.mean_square_wave * (square(span.along_x(slosh, state.lateral_x[n], scale)) +
                                       square(span.along_y(slosh, state.lateral_y[n], scale)));
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n)
    bound += model.axial[n].mean_square_wave * square(span.along_z(model.axial[n], state.axial[n], scale));
  const Real limit = wave_limit<Real>(model);
  return (limit > Real{0} && bound > limit * limit) ||
         (model.ring_clearance_m > Real{0} && span.phase > static_cast<Real>(0.5F));
}

/// The limits that the wave meets within a step from a state, with every mode at its own crest.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_APART uint32_t limits_within(const AnyModel& model, const DriveSpan<Real>& span,
                                               const AnyState& state, Real scale) {
  Real mean_square = Real{0};
  Real crest = Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& slosh = model.lateral[n];
    const Swing<Real> planes[2] = {span.along_x(slosh, state.lateral_x[n], scale),
                                   span.along_y(slosh, state.lateral_y[n], scale)};
    const Real square =
        largest_square(lateral_equation(model, state, n, span.steady, span.time_step), planes, span.time_step);
    mean_square += slosh.mean_square_wave * square;
    crest += slosh.crest_per_amplitude * root(square);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    const auto& slosh = model.axial[n];
    const Swing<Real> planes[2] = {span.along_z(slosh, state.axial[n], scale), {}};
    const Real square =
        largest_square(axial_equation(model, state, n, span.steady, span.time_step), planes, span.time_step);
    mean_square += slosh.mean_square_wave * square;
    crest += slosh.crest_per_amplitude * root(square);
  }
  return (is_too_high(model, root(mean_square)) ? limit_bit(Status::amplitude_high) : 0U) |
         (model.ring_clearance_m > Real{0} && crest > model.ring_clearance_m ? limit_bit(Status::near_ring) : 0U);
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

/// The loads of a state at the end of its step. Fills in all of its output but the status.
template <class Real, class AnyModel, class AnyState, class Output>
MICROSLOSH_DETAIL_APART Status fill_loads(const AnyModel& model, const Mounting<Real>& mounting,
                                          const Drive<Real>& drive, uint32_t met, const AnyState& state, Output& out) {
  const Wrench<Real> loads = total_loads(model, mounting, drive, state, steady_drive<Real>(state));
  const Vector3<Real> shift = {
      fill_displacements<Real>(model.lateral, model.lateral_modes, state.lateral_x, out.lateral_x_m),
      fill_displacements<Real>(model.lateral, model.lateral_modes, state.lateral_y, out.lateral_y_m),
      fill_displacements<Real>(model.axial, model.axial_modes, state.axial, out.axial_m)};
  const Status status = judge_wave<Real>(model, state, out, met);
  if (!(is_usable(status) && is_finite_state(state) && is_finite(loads.force) && is_finite(loads.torque) &&
        is_finite(shift) && all_finite(out.lateral_x_m) && all_finite(out.lateral_y_m) && all_finite(out.axial_m))) {
    return refuse(Status::overflow, out);
  }
  out.force_n = {loads.force.x, loads.force.y, loads.force.z};
  out.torque_n_m = {loads.torque.x, loads.torque.y, loads.torque.z};
  out.centre_of_mass_shift_m = {shift.x, shift.y, shift.z};
  return status;
}

// The stages of a step have a frame each, so that the stack holds little beside the copy of the state.

template <class Real>
struct StepPlan {
  Mounting<Real> mounting;
  DriveSpan<Real> span;
  uint32_t limits_met;
};

/// Returns the model's own status, if all else is sound.
template <class Real, class AnyModel, class AnyMounting, class AnyMotion, class AnyState>
MICROSLOSH_DETAIL_APART Status plan_step(const AnyModel& model, const AnyMounting& any_mounting,
                                         const AnyMotion& any_motion, Real time_step, const AnyState& state,
                                         StepPlan<Real>& plan) {
  const Mounting<Real>& mounting = as_mounting<Real>(any_mounting);
  const Motion<Real> motion(as_vector<Real>(any_motion.specific_force_m_s2),
                            as_vector<Real>(any_motion.angular_acceleration_rad_s2));
  const Status status = check_dynamics(model, mounting, motion, state);
  if (!is_usable(status)) return status;
  if (!is_finite(time_step) || time_step < Real{0}) return Status::invalid_input;
  plan.mounting = squared_up(mounting);
  plan.span.set(model, state, drive_of(plan.mounting, motion, model.axial_acceleration_m_s2), time_step);
  const Real scale = Real{1} + plan.span.growth;
  plan.limits_met =
      limits_of_thrust(model, plan.span.last.force.z) |
      (may_hide_a_limit(model, plan.span, state, scale) ? limits_within(model, plan.span, state, scale) : 0U);
  return status;
}

template <class Real, class AnyModel, class AnyState, class Output>
MICROSLOSH_DETAIL_APART Status take_step(const AnyModel& model, const StepPlan<Real>& plan, AnyState& state,
                                         Output& out) {
  AnyState next = state;
  advance_state(model, plan.span, next);
  const Status status = fill_loads(model, plan.mounting, plan.span.last, plan.limits_met, next, out);
  if (is_usable(status)) state = next;
  return status;
}

/// Fills in all of its output but the status.
template <class Real, class AnyModel, class AnyMounting, class AnyMotion, class AnyState, class Output>
MICROSLOSH_DETAIL_MERGED Status fill_step(const AnyModel& model, const AnyMounting& mounting, const AnyMotion& motion,
                                          Real time_step, AnyState& state, Output& out) {
  StepPlan<Real> plan;
  const Status status = plan_step(model, mounting, motion, time_step, state, plan);
  return is_usable(status) ? take_step(model, plan, state, out) : refuse(status, out);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
