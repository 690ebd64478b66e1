#ifndef MICROSLOSH_DETAIL_FLIGHT_PART_HPP
#define MICROSLOSH_DETAIL_FLIGHT_PART_HPP

#include <stdint.h>

#include "handover.hpp"
#include "stepping.hpp"

// One part of a flight's step. It goes a `share` of the way from the inputs as they stand to those at the step's end.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// A bound on how fast the state can change, 1/s, up to the end of the step. A part takes half a radian of it.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART Real fastest_rate(AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const auto& bulk = flight.bulk;
  const Real size = larger(bulk.half_width_m, bulk.half_height_m);
  const auto most = [&flight](uint32_t index) {
    return larger(length(vector_at(flight.input + index)), length(vector_at(flight.goal + index)));
  };
  const Real turning = most(input_turning);
  const Real force = most(input_force) + (most(input_gain) + turning * turning) * (bulk.centre_m + size);
  const Real mobility = larger(bulk.lateral_share / (bulk.half_width_m * bulk.half_width_m),
                               bulk.axial_share / (bulk.half_height_m * bulk.half_height_m));
  const Real capillary =
      bulk.capillary_m_s2 * (Real{10} + magnitude(bulk.centring) * bulk.lateral_share) / bulk.radius_m;
  const Real swinging =
      root(force * size * larger(bulk.sharpness * mobility, Real{1} / state.pool().spread_inertia()) + capillary);
  if (flight.regime != pool_regime) return swinging + Real{2} * turning;
  const Real stirring = (Real{3} + bulk.ring_area) * state.pool().stir(flight.pool);
  return swinging + Real{2} * turning + state.pool().wall_rate(force) / Real{2} + stirring +
         bulk.sharpness * length(vector_at(flight.pool + pool_place_rate));
}

/// Advances the offset, and outside the pool the swirl, which is fixed in space.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void ease(Real share, Real time_step, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const TankMotion<Real> middle = state.motion_at(share / Real{2});
  const bool is_pool = flight.regime == pool_regime;
  const Real force = state.felt(
      middle, is_pool ? state.pool().centre_at(vector_at(flight.pool + pool_place)) : on_axis(state.rest_height()));
  const auto fade = [](Real decay, const Vector3<Real>& v) {
    const Vector3<Real> left = scaled(v, decay_of(decay));
    return dot(left, left) > static_cast<Real>(1e-30F) ? left : Vector3<Real>{};  // short of the subnormal numbers
  };
  const Real rate = state.easing_rate(force);
  const Real decay = smaller(rate * time_step, Real{50});
  const Vector3<Real> drift = scaled(sum(state.offset(), scaled(state.offset_rate(), Real{1} / rate)), decay);
  store_at(flight.offset, fade(decay, sum(state.offset(), drift)));
  store_at(flight.offset + 3, fade(decay, difference(state.offset_rate(), scaled(drift, rate))));
  if (is_pool) return;
  // Cayley's form of the turn keeps the length at any angle.
  const Vector3<Real> half = scaled(middle.turning, smaller(time_step, Real{50} / rate) / Real{2});
  const Vector3<Real> across = cross(half, state.swirl());
  const Vector3<Real> turn = scaled(difference(cross(half, across), across), Real{2} / (Real{1} + dot(half, half)));
  store_at(flight.pool + pool_swirl,
           fade(smaller(state.swirl_rate(force) * time_step, Real{50}), sum(state.swirl(), turn)));
}

template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void advance_pool(Real share, Real time_step, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const auto forcing = [&state, share](Real within, const Real* trial, Real* rates) {
    const TankMotion<Real> motion = state.motion_at(within * share);
    const Real force = state.felt(motion, sum(state.pool().centre_at(vector_at(trial + pool_place)), state.offset()));
    state.pool().find_rates(trial, state.about_centre(motion), force, rates);
  };
  if (time_step > Real{0}) runge_kutta(forcing, time_step, flight.pool, flight.pool_carry);
  const Real pace = state.pool().pace(length(vector_at(flight.input + input_force)));
  keep_to_bound(flight.bulk, smaller(pace * time_step, Real{1}), flight.pool, flight.pool_carry);
  for (uint32_t i = 0U; i < pool_size; ++i) {
    if (magnitude(flight.pool[i]) < static_cast<Real>(1e-15F)) flight.pool[i] = flight.pool_carry[i] = Real{0};
  }
}

/// The drive at the end of a part. What it has from the wave's own place is foreseen over `lead` seconds.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART Drive<Real> drive_at(Real share, Real lead, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const TankMotion<Real> motion = state.motion_at(share);
  if (state.is_plain(motion)) return state.plain_drive(motion);
  Kinematics<Real> own = state.own_kinematics(motion.turning);
  own.centre = sum(own.centre, scaled(own.velocity, lead));
  return turning_drive(flight.model, motion, carried_force(motion, state.whole(own), own));
}

template <class Real, class AnyFlight>
void drag_wave(Real roll_rad, AnyFlight& flight) {
  for (uint32_t n = 0U; n < flight.model.lateral_modes; ++n) {
    const Vector3<Real> kick = drag_of_roll(flight.model, flight.wave, n, roll_rad);
    accumulate(kick.x, flight.wave.lateral_x[n].rate_m_s, flight.wave.carry_x[n].rate_m_s);
    accumulate(kick.y, flight.wave.lateral_y[n].rate_m_s, flight.wave.carry_y[n].rate_m_s);
  }
}

/// Returns false, with the wave where it was, if the linear model does not hold for the part. A part `is_long` if
/// the most parts of a step are too few to follow the wave: then its ends do not show how high that gets.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART bool advance_wave(Real share, Real time_step, bool is_long, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const Drive<Real> drive = drive_at(share, is_long ? Real{0} : time_step, flight);
  if (!model_holds(flight, drive, state.motion_at(share).turning, Real{1}) || !wave_is_small<Real>(flight))
    return false;
  const Real roll_rad = state.input_at(input_turning + 2U, share / Real{2}) * time_step;
  DriveSpan<Real> span;
  span.set(flight.model, flight.wave, drive, time_step);
  if (is_long) {
    const Real limit = wave_limit<Real>(flight.model);
    if (!(magnitude(roll_rad) < Real{1} && highest_wave(flight, span.first) < limit &&
          highest_wave(flight, span.last) < Real{2} * limit))
      return false;
    const uint32_t met = limits_within(flight.model, span, flight.wave, Real{1});
    if ((met & limit_bit(Status::amplitude_high)) != 0U) return false;
    flight.limits_met |= met;
  }
  const bool rolls = magnitude(roll_rad) > Real{0};
  if (rolls) {
    drag_wave(roll_rad / Real{2}, flight);
    turn_state(roll_rad, flight.model.lateral_modes, flight.wave);
    span.set(flight.model, flight.wave, drive, time_step);
  }
  advance_state(flight.model, span, flight.wave);
  if (rolls) drag_wave(roll_rad / Real{2}, flight);
  return true;
}

/// The wave's kinematics from the centroid of a flat surface, which only draining moves. That move is no motion.
template <class Real, class AnyFlight>
Kinematics<Real> above_flat(AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  return wave_kinematics(flight.model, flight.wave, state.rest_height() - flight.bulk.lowest_m,
                         vector_at(flight.input + input_turning));
}

/// These two go around each change of a flight's models.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void leave_models(AnyFlight& flight) {
  if (flight.regime != wave_regime) return;
  const Kinematics<Real> before = above_flat<Real>(flight);
  store_at(flight.before, before.centre);
  store_at(flight.before + 3, before.velocity);
  store_at(flight.before + 6, before.spin);
}

template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void enter_models(AnyFlight& flight) {
  // Past this a wave would take the centroid out of the tank, whatever limit was asked for.
  const Real most = static_cast<Real>(0.5F);
  auto& model = flight.model;
  model.amplitude_limit = model.amplitude_limit > Real{0} ? smaller(model.amplitude_limit, most) : most;
  if (flight.regime == pool_regime) return;
  carry_over(model, growth_by_draining<Real>(model, flight.wave), flight.wave);
  if (flight.regime == wave_regime) {
    FlightState<Real, AnyFlight>(flight).absorb(
        {vector_at(flight.before), vector_at(flight.before + 3), vector_at(flight.before + 6)},
        above_flat<Real>(flight));
  }
  flight.regime = wave_regime;
}

/// The pool takes no more than the `longest` that it can follow, so in a long part the inputs pass it by faster.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void advance_part(Real share, Real time_step, Real longest, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const bool was_pool = flight.regime == pool_regime;
  if (!was_pool && !advance_wave(share, time_step, time_step > Real{2} * longest, flight)) go_to_pool<Real>(flight);
  const bool is_pool = flight.regime == pool_regime;
  const Real taken = is_pool ? smaller(time_step, Real{2} * longest) : time_step;
  if (is_pool) advance_pool(share, taken, flight);
  ease(share, taken, flight);
  for (uint32_t i = 0U; i < input_size; ++i) flight.input[i] = state.input_at(i, share);
  if (!is_pool && !wave_is_small<Real>(flight)) go_to_pool<Real>(flight);

  const bool is_moving =
      flight.regime == pool_regime || !state.is_at_ease(length(vector_at(flight.input + input_force)));
  if (flight.regime == pool_regime) follow_pool<Real>(was_pool && time_step > Real{0}, flight);
  flight.limits_met |=
      flight.model.limits | (is_moving                                         ? limit_bit(Status::bulk_motion)
                             : reaches_a_ring<Real>(flight.model, flight.wave) ? limit_bit(Status::near_ring)
                                                                               : 0U);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
