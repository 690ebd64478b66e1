#ifndef MICROSLOSH_DETAIL_HANDOVER_HPP
#define MICROSLOSH_DETAIL_HANDOVER_HPP

#include <stdint.h>

#include "flight_state.hpp"

// When a flight goes over from the linear model's wave to the pool, and comes back. A `margin` of 1 is the limit
// itself.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// The wave is taken up again only this far within each limit.
constexpr float return_margin = 0.75F;

/// A free mass has no stiffness to judge its speed by. For that it is given the one of an eigenvalue of 0.1.
template <class Real, class AnyFlight, class Slosh>
Real judged_stiffness(const AnyFlight& flight, const Slosh& slosh) {
  return larger(slosh.angular_frequency_rad_s * slosh.angular_frequency_rad_s,
                static_cast<Real>(0.1F) * flight.bulk.capillary_m_s2 / flight.bulk.radius_m);
}

/// Whether the model is that of a settled liquid under this drive, in a tank that turns slowly against its first mode.
template <class Real, class AnyFlight>
bool model_holds(const AnyFlight& flight, const Drive<Real>& drive, const Vector3<Real>& turning, Real margin) {
  const auto& model = flight.model;
  // A model from beyond its table's greatest thrust has no allowance of its own, and holds for any more.
  const bool is_own = model.thrust_allowance_m_s2 > Real{0};
  const Real allowance = is_own ? model.thrust_allowance_m_s2
                                : (magnitude(model.axial_acceleration_m_s2) + flight.bulk.capillary_m_s2) / Real{4};
  return (model.limits & (limit_bit(Status::bond_low) | limit_bit(Status::unsettled))) == 0U &&
         (is_own ? magnitude(drive.force.z) : -drive.force.z) <= margin * allowance &&
         Real{9} * dot(turning, turning) <= margin * margin * judged_stiffness<Real>(flight, model.lateral[0]);
}

/// By its amplitude, so that a wave which is bound to pass the limit is handed over while its centroid is still near
/// rest.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART bool wave_is_small(const AnyFlight& flight) {
  const auto& model = flight.model;
  Real square = Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    square += model.lateral[n].mean_square_wave * free_square(judged_stiffness<Real>(flight, model.lateral[n]),
                                                              flight.wave.lateral_x[n], flight.wave.lateral_y[n]);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    square += model.axial[n].mean_square_wave *
              free_square(judged_stiffness<Real>(flight, model.axial[n]), flight.wave.axial[n], {Real{0}, Real{0}});
  }
  return root(square) <= wave_limit<Real>(model);
}

/// Where a drive holds a lateral mode.
template <class Real, class AnyFlight>
Vector3<Real> forced_rest(const AnyFlight& flight, uint32_t n, const Drive<Real>& drive) {
  const auto& slosh = flight.model.lateral[n];
  const Vector3<Real> forcing = {lateral_forcing(slosh, drive.force.x, drive.tilt_x),
                                 lateral_forcing(slosh, drive.force.y, drive.tilt_y), Real{0}};
  const Vector3<Real> rest = scaled(forcing, Real{1} / judged_stiffness<Real>(flight, slosh));
  return scaled(rest, Real{1} / larger(length(rest) / flight.bulk.radius_m, Real{1}));
}

/// The RMS height of the wave, with each lateral mode at its crest about the rest at which a drive holds it.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART Real highest_wave(const AnyFlight& flight, const Drive<Real>& drive) {
  Real square = Real{0};
  for (uint32_t n = 0U; n < flight.model.lateral_modes; ++n) {
    const Vector3<Real> rest = forced_rest(flight, n, drive);
    const Oscillator<Real> x = {flight.wave.lateral_x[n].position_m - rest.x, flight.wave.lateral_x[n].rate_m_s};
    const Oscillator<Real> y = {flight.wave.lateral_y[n].position_m - rest.y, flight.wave.lateral_y[n].rate_m_s};
    const Real crest = length(rest) + root(free_square(judged_stiffness<Real>(flight, flight.model.lateral[n]), x, y));
    square += flight.model.lateral[n].mean_square_wave * crest * crest;
  }
  return root(square);
}

template <class Real, class AnyState>
void set_mode(uint32_t n, const Vector3<Real>& position, const Vector3<Real>& rate, AnyState& state) {
  state.lateral_x[n] = {position.x, rate.x};
  state.lateral_y[n] = {position.y, rate.y};
}

/// Every lateral mode at rest in the tank, under a drive. Returns the shift of the centroid.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART Vector3<Real> rest_wave(const Drive<Real>& drive, Real roll, AnyFlight& flight) {
  memset(static_cast<void*>(&flight.wave), 0, sizeof flight.wave);
  flight.wave.last_drive = {{drive.force.x, drive.force.y, drive.force.z}, drive.tilt_x, drive.tilt_y};
  flight.wave.started = 1U;
  flight.wave.modal_mass_kg = modal_mass<Real>(flight.model);
  Vector3<Real> shift = {};
  for (uint32_t n = 0U; n < flight.model.lateral_modes; ++n) {
    const Vector3<Real> rest = forced_rest(flight, n, drive);
    set_mode(n, rest, about_axis(roll, rest), flight.wave);
    shift = sum(shift, scaled(rest, flight.model.lateral[n].force_participation));
  }
  return shift;
}

/// Sets the wave that has the pool's lateral centroid and velocity: the heaviest mode takes what the rest leaves.
template <class Real, class AnyFlight>
void mirror_pool(const Kinematics<Real>& whole, const Drive<Real>& drive, Real roll, AnyFlight& flight) {
  const Vector3<Real> shift = rest_wave(drive, roll, flight);
  uint32_t heaviest = 0U;
  for (uint32_t n = 1U; n < flight.model.lateral_modes; ++n) {
    if (magnitude(flight.model.lateral[n].force_participation) >
        magnitude(flight.model.lateral[heaviest].force_participation))
      heaviest = n;
  }
  const Real per_shift = Real{1} / off_zero(flight.model.lateral[heaviest].force_participation);
  const Vector3<Real> position =
      sum(position_of<Real>(flight.wave, heaviest), scaled(difference(whole.centre, shift), per_shift));
  set_mode(heaviest, position, sum(scaled(whole.velocity, per_shift), about_axis(roll, position)), flight.wave);
}

/// Puts the pool at a centroid and its velocity, or as near as its bound allows. A centroid within the tables' errors
/// of the bound is on it, for to start the spread from there would ring.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void place_pool(const Vector3<Real>& centre, const Vector3<Real>& velocity, Real nearness,
                                        AnyFlight& flight) {
  const auto pool = FlightState<Real, AnyFlight>(flight).pool();
  const Vector3<Real> place = pool.place_of(centre);
  const Real gauge = Gauge<Real>(flight.bulk, place).value();
  const Real least = static_cast<Real>(least_spread);
  const Real within = larger(Real{1} - gauge, Real{0});
  const Real spread =
      within > larger(Real{2} * nearness / flight.bulk.half_height_m, least * least) ? root(within) : least;
  store_at(flight.pool + pool_place, spread > least ? place : scaled(place, root((Real{1} - least * least) / gauge)));
  flight.pool[pool_spread] = spread;
  store_at(flight.pool + pool_place_rate, pool.size().inverse().of(velocity));
  flight.pool[pool_spread_rate] = Real{0};
  for (auto& carry : flight.pool_carry) carry = Real{0};
  keep_to_bound(flight.bulk, Real{0}, flight.pool, flight.pool_carry);
  flight.regime = pool_regime;
}

template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void go_to_pool(AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const Vector3<Real> turning = vector_at(flight.input + input_turning);
  const Kinematics<Real> before = state.own_kinematics(turning);
  const Kinematics<Real> whole = state.whole(before);
  place_pool(whole.centre, whole.velocity, static_cast<Real>(0.004F) * state.reach(), flight);
  state.absorb(before, state.own_kinematics(turning));
}

/// Whether the pool lies at the bottom, and has stopped bouncing and spreading. In a meniscus it may lie higher.
template <class Real, class AnyFlight>
bool has_landed(AnyFlight& flight, const Kinematics<Real>& whole, Real force) {
  const FlightState<Real, AnyFlight> state(flight);
  const Real room =
      static_cast<Real>(0.015F) * state.reach() + magnitude(state.rest_height() - flight.bulk.lowest_m) / Real{2};
  const Real rate = flight.pool[pool_spread_rate];
  const Real height = larger(whole.centre.z - state.rest_height(), Real{0}) +
                      state.pool().spread_inertia() * rate * rate / (Real{2} * (force + flight.bulk.capillary_m_s2));
  return height < room && magnitude(whole.velocity.z) < room * state.pool().pace(force);
}

/// Keeps the wave in step with the pool, and goes back to it if it is small.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void follow_pool(bool may_return, AnyFlight& flight) {
  const FlightState<Real, AnyFlight> state(flight);
  const TankMotion<Real> motion = state.motion();
  const Kinematics<Real> own = state.own_kinematics(motion.turning);
  const Kinematics<Real> whole = state.whole(own);
  const Drive<Real> drive = turning_drive(flight.model, motion, carried_force(motion, whole, whole));
  const Real margin = static_cast<Real>(return_margin);
  if (may_return && model_holds(flight, drive, motion.turning, margin) &&
      has_landed(flight, whole, state.felt(motion, whole.centre))) {
    mirror_pool(whole, drive, motion.turning.z, flight);
    if (highest_wave(flight, drive) < margin * wave_limit<Real>(flight.model)) {
      flight.regime = wave_regime;
      state.absorb(own, state.own_kinematics(motion.turning));
      return;
    }
  }
  // The rest at which a drive holds a mode is far off in coast, and a pulse would show as a wave.
  mirror_pool(whole, Drive<Real>{}, motion.turning.z, flight);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
