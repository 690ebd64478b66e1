#ifndef MICROSLOSH_DETAIL_FLIGHT_CALLS_HPP
#define MICROSLOSH_DETAIL_FLIGHT_CALLS_HPP

#include <stdint.h>

#include "flight_part.hpp"
#include "flight_sources.hpp"

// The calls of flight.hpp, for the types of both C++ and C. Each fills in all of its output but the status.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

constexpr uint32_t default_most_parts = 1000U;

/// Whether a flight has room for a table's modes.
template <class AnyTable, uint32_t Lateral, uint32_t Axial, uint32_t Other>
constexpr bool suits() {
  return AnyTable::lateral_modes <= Lateral && AnyTable::axial_modes <= Axial && AnyTable::other_modes <= Other;
}

template <class Real, class AnyFlight>
bool is_sound_flight(const AnyFlight& flight) {
  Largest<Real> largest;
  for (const Real value : flight.pool) largest.add(value);
  for (const Real value : flight.offset) largest.add(value);
  for (const Real value : flight.input) largest.add(value);
  const bool has_models = flight.model.lateral_modes - 1U < capacity(flight.wave.lateral_x) &&
                          flight.model.axial_modes <= capacity(flight.wave.axial) && is_sound_model<Real>(flight.bulk);
  return largest.is_at_most(static_cast<Real>(1e15F)) && is_finite_state(flight.wave) && flight.regime <= pool_regime &&
         (flight.regime == unplaced_regime || has_models);
}

template <class Real, class AnyMounting>
MICROSLOSH_DETAIL_APART Mounting<Real> exact_mounting(const AnyMounting& mounting) {
  Mounting<Real> exact = squared_up(as_mounting<Real>(mounting));
  exact.origin_m = bounded(exact.origin_m, 1e6F);
  return exact;
}

/// Checks the inputs, and if all are sound sets them as the end of the step. It `restarts` from nothing.
template <class Real, class Source, class AnyMounting, class AnyMotion, class AnyVector, class AnyFlight>
MICROSLOSH_DETAIL_APART Status aim(const Source& source, const AnyMounting& mounting, const AnyMotion& motion,
                                   const AnyVector& turning, Real time_step, bool restarts, AnyFlight& flight) {
  const Status status = source.check(flight);
  if (status != Status::ok) return status;
  if (!is_possible(as_mounting<Real>(mounting))) return Status::invalid_tank;
  const TankMotion<Real> body = {as_vector<Real>(motion.specific_force_m_s2), as_vector<Real>(turning),
                                 as_vector<Real>(motion.angular_acceleration_rad_s2)};
  if (!(is_finite(body.force) && is_finite(body.turning) && is_finite(body.gain) && is_finite(time_step) &&
        time_step >= Real{0} && (restarts || is_sound_flight<Real>(flight))))
    return Status::invalid_input;
  if (restarts) memset(static_cast<void*>(&flight), 0, sizeof flight);
  const TankMotion<Real> at_tank =
      tank_motion(exact_mounting<Real>(mounting),
                  {bounded(body.force, 1e6F), bounded(body.turning, 1e3F), bounded(body.gain, 1e6F)});
  store_at(flight.goal + input_force, bounded(at_tank.force, 1e6F));
  store_at(flight.goal + input_turning, at_tank.turning);
  store_at(flight.goal + input_gain, at_tank.gain);
  flight.goal[input_mass] = source.liquid_mass_kg;
  flight.goal[input_ripple] = bounded(on_axis(source.ripple_m_s2()), 1e6F).z;
  if (flight.started == 0U) memcpy(flight.input, flight.goal, sizeof flight.input);
  flight.started = 1U;
  flight.limits_met = 0U;
  return Status::ok;
}

/// For a flight that has its models. In the pool, the wave is the one with the same lateral centroid.
template <class Real, class AnyFlight, class Output>
Status judge_flight(const AnyFlight& flight, uint32_t limits, Output& out) {
  out.limits = limits;
  out.wave_height_m = wave_height<Real>(flight.model, flight.wave);
  const Status own = static_cast<Status>(flight.model.status);
  return (limits & limit_bit(Status::bulk_motion)) != 0U ? Status::bulk_motion
         : own != Status::ok                             ? own
                                                         : first_limit(limits);
}

/// In tank axes, under a motion that has the flight's own rate.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART Wrench<Real> plain_loads(const AnyFlight& flight, const TankMotion<Real>& motion) {
  const Wrench<Real> inertial =
      inertial_loads(flight.model, FlightState<Real, const AnyFlight>(flight).plain_drive(motion));
  const Wrench<Real> elastic = elastic_loads(flight.model, flight.wave, steady_drive<Real>(flight.wave));
  return {sum(inertial.force, elastic.force), sum(inertial.torque, elastic.torque)};
}

/// An offset may reach past the bound. What is reported stays within a margin of it that every tank has.
template <class Real, class AnyFlight, class Output>
MICROSLOSH_DETAIL_APART void fill_kinematics(const AnyFlight& flight, Output& out) {
  const FlightState<Real, const AnyFlight> state(flight);
  const Kinematics<Real> whole = state.whole(state.own_kinematics(vector_at(flight.input + input_turning)));
  const Vector3<Real> place = state.pool().place_of(whole.centre);
  const Real most = Real{1} + flight.bulk.fill_fraction / Real{2};
  const Real size = root(Gauge<Real>(flight.bulk, place).value());
  const Vector3<Real> centre = size > most ? state.pool().centre_at(scaled(place, most / size)) : whole.centre;
  const Vector3<Real> spin = scaled(whole.spin, flight.bulk.liquid_mass_kg);
  out.centre_of_mass_m = {centre.x, centre.y, centre.z};
  out.centre_of_mass_rate_m_s = {whole.velocity.x, whole.velocity.y, whole.velocity.z};
  out.angular_momentum_n_m_s = {spin.x, spin.y, spin.z};
}

template <class Real, class AnyMounting, class AnyFlight, class Output>
MICROSLOSH_DETAIL_APART Status fill_flight_loads(const AnyMounting& mounting, const AnyFlight& flight, Output& out) {
  const FlightState<Real, const AnyFlight> state(flight);
  const TankMotion<Real> motion = state.motion();
  const Wrench<Real> own = state.is_plain(motion) ? plain_loads(flight, motion) : state.loads(motion);
  const Wrench<Real> loads = in_body_frame(exact_mounting<Real>(mounting), own);
  out.force_n = {loads.force.x, loads.force.y, loads.force.z};
  out.torque_n_m = {loads.torque.x, loads.torque.y, loads.torque.z};
  fill_kinematics<Real>(flight, out);
  const Status status = judge_flight<Real>(flight, flight.limits_met, out);
  return is_finite(loads.force) && is_finite(loads.torque) && is_finite(out.wave_height_m)
             ? status
             : refuse(Status::overflow, out);
}

template <class Real, class Source, class AnyFlight>
MICROSLOSH_DETAIL_MERGED Status change_models(const Source& source, Real share, AnyFlight& flight) {
  leave_models<Real>(flight);
  const Status status = source.update(share, flight);
  enter_models<Real>(flight);
  return status;
}

/// The one routine that divides a step. What is left of it is always cut into even parts.
template <class Real, class Source, class AnyMounting, class AnyMotion, class AnyVector, class AnyFlight, class Output>
MICROSLOSH_DETAIL_MERGED Status fill_flight(const Source& source, const AnyMounting& mounting, const AnyMotion& motion,
                                            const AnyVector& turning, Real time_step, AnyFlight& flight, Output& out) {
  const Status status = aim(source, mounting, motion, turning, time_step, false, flight);
  if (status != Status::ok) return refuse(status, out);
  const uint32_t most = flight.most_parts == 0U ? default_most_parts : flight.most_parts;
  Real left = smaller(time_step, static_cast<Real>(1e9F));
  Real lost = Real{0};  // to the rounding of that
  out.parts = 0U;
  if (flight.regime == unplaced_regime && !is_usable(change_models(source, Real{0}, flight)))
    return refuse(Status::invalid_input, out);
  for (uint32_t part = 0U; part < most; ++part) {
    const Real longest = static_cast<Real>(0.5F) / fastest_rate<Real>(flight);
    const Real wanted = left / longest;
    const uint32_t parts =
        wanted < static_cast<Real>(most - part - 1U) ? 1U + static_cast<uint32_t>(wanted) : most - part;
    const Real share = Real{1} / static_cast<Real>(parts);
    if (!is_usable(change_models(source, share, flight))) return refuse(Status::invalid_input, out);
    advance_part(share, share * left, longest, flight);
    accumulate(-share * left, left, lost);
    ++out.parts;
    if (parts == 1U) break;
  }
  return fill_flight_loads<Real>(mounting, flight, out);
}

template <class Real, class AnyMounting, class AnyVector, class AnyFlight, class Output>
Status fill_flight_split(const AnyMounting& given, const AnyVector& any_turning, const AnyFlight& flight, Output& out) {
  if (!is_possible(as_mounting<Real>(given))) return refuse(Status::invalid_tank, out);
  if (!is_finite(as_vector<Real>(any_turning)) || !is_sound_flight<Real>(flight) || flight.regime == unplaced_regime)
    return refuse(Status::invalid_input, out);
  const FlightState<Real, const AnyFlight> state(flight);
  const Mounting<Real> mounting = exact_mounting<Real>(given);
  const Vector3<Real> turning = bounded(as_vector<Real>(any_turning), 1e3F);
  const bool is_plain = state.is_plain({state.motion().force, turning, {}});
  // The loads are linear in the motion. Each column is probed at the size of the loads that are there, which then
  // cancel best.
  const Real probe = Real{1} + length(state.motion().force);
  bool finite = true;
  for (uint32_t i = 0U; i < 7U; ++i) {
    const Motion<Real> unit = i == 0U ? Motion<Real>() : unit_motion<Real>(i - 1U);
    const TankMotion<Real> motion = tank_motion(
        mounting, {scaled(unit.specific_force_m_s2, probe), turning, scaled(unit.angular_acceleration_rad_s2, probe)});
    Real(&column)[6] = i == 0U ? out.rest : out.mass_matrix[i - 1U];
    finite = store_scaled(in_body_frame(mounting, is_plain ? plain_loads(flight, motion) : state.loads(motion)),
                          Real{1}, column) &&
             finite;
    if (i == 0U) continue;
    for (uint32_t k = 0U; k < 6U; ++k) column[k] = (out.rest[k] - column[k]) / probe;
  }
  const Status status = judge_flight<Real>(flight, flight.limits_met, out);
  return finite ? status : refuse(Status::overflow, out);
}

/// Lets the pool run down to its rest, and stops it whenever it has passed the lowest point of its way.
template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART void balance_pool(AnyFlight& flight) {
  constexpr uint32_t parts = 600U;
  const FlightState<Real, AnyFlight> state(flight);
  const auto pool = state.pool();
  const Vector3<Real> force = pool.size().of(state.about_centre(state.motion()).force);
  const Vector3<Real> down =
      difference(on_axis(static_cast<Real>(-1e-3F) * flight.bulk.capillary_m_s2 * flight.bulk.half_height_m), force);
  const Vector3<Real> place = length(down) > Real{0} ? scaled(down, Real{1} / length(down)) : on_axis(Real{-1});
  const Real spread = flight.bulk.rest_spread;
  place_pool(pool.centre_at(scaled(place, root((Real{1} - spread * spread) / Gauge<Real>(flight.bulk, place).value()))),
             {}, Real{0}, flight);
  Real last_speed = Real{0};
  for (uint32_t part = 0U; part < parts; ++part) {
    advance_pool(Real{0}, Real{1} / fastest_rate<Real>(flight), flight);
    const Real speed = pool.stir(flight.pool);
    const bool stops = speed < last_speed || part + 1U == parts;
    last_speed = stops ? Real{0} : speed;
    for (uint32_t i = pool_place_rate; i < pool_size; ++i) flight.pool[i] = stops ? Real{0} : flight.pool[i];
  }
}

template <class Real, class AnyFlight>
MICROSLOSH_DETAIL_APART bool balance_wave(AnyFlight& flight) {
  const Vector3<Real> turning = vector_at(flight.input + input_turning);
  Drive<Real> drive = {};
  for (uint32_t round = 0U; round < 6U; ++round) {  // in a turn, the drive depends on where the liquid is
    drive = drive_at(Real{1}, Real{0}, flight);
    rest_wave(drive, turning.z, flight);
  }
  return model_holds(flight, drive, turning, Real{1}) && wave_is_small<Real>(flight);
}

/// Returns the status that a first step of no length would have.
template <class Real, class AnyFlight>
Status finish_start(AnyFlight& flight) {
  if (flight.regime == pool_regime) follow_pool<Real>(false, flight);
  flight.limits_met = flight.model.limits | (flight.regime == pool_regime ? limit_bit(Status::bulk_motion) : 0U);
  return flight.regime == pool_regime ? Status::bulk_motion : static_cast<Status>(flight.model.status);
}

template <class Real, class Source, class AnyMounting, class AnyMotion, class AnyVector, class AnyFlight>
MICROSLOSH_DETAIL_MERGED Status fill_balanced(const Source& source, const AnyMounting& mounting,
                                              const AnyMotion& motion, const AnyVector& turning, AnyFlight& flight) {
  const uint32_t most_parts = flight.most_parts;
  const Status status = aim(source, mounting, motion, turning, Real{0}, true, flight);
  if (status != Status::ok) return status;
  flight.most_parts = most_parts;
  if (!is_usable(change_models(source, Real{1}, flight))) return Status::invalid_input;
  if (!balance_wave<Real>(flight)) balance_pool<Real>(flight);
  return finish_start<Real>(flight);
}

/// Whether a load can have this centroid, give or take the table's error.
template <class Real, class AnyTable>
MICROSLOSH_DETAIL_APART Status check_centroid(const TableSource<Real, AnyTable>& source, const Vector3<Real>& centre) {
  BulkModel<Real> bulk;
  const Status status = fill_bulk(source.table, source.tank, source.liquid_mass_kg, bulk);
  if (!is_usable(status)) return status;
  if (!is_finite(centre)) return Status::invalid_input;
  const Vector3<Real> place = bounded(Pool<Real, BulkModel<Real>>(bulk).place_of(bounded(centre, 1e6F)), 1e3F);
  return Gauge<Real>(bulk, place).value() < static_cast<Real>(1.05F) ? Status::ok : Status::invalid_input;
}

template <class Real, class AnyTable, class AnyVector, class AnyFlight>
MICROSLOSH_DETAIL_MERGED Status fill_placed(const TableSource<Real, AnyTable>& source, const AnyVector& centre,
                                            AnyFlight& flight) {
  const Status status = check_centroid(source, as_vector<Real>(centre));
  if (status != Status::ok) return status;
  const uint32_t most_parts = flight.most_parts;
  memset(static_cast<void*>(&flight), 0, sizeof flight);
  flight.most_parts = most_parts;
  flight.input[input_mass] = flight.goal[input_mass] = source.liquid_mass_kg;
  change_models(source, Real{1}, flight);
  place_pool(as_vector<Real>(centre), {}, Real{0}, flight);
  return finish_start<Real>(flight);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
