#ifndef MICROSLOSH_FLIGHT_HPP
#define MICROSLOSH_FLIGHT_HPP

#include <stdint.h>

#include "bulk_model.hpp"
#include "detail/flight_calls.hpp"
#include "model.hpp"
#include "motion.hpp"

// The whole mission in one call: burns, coast, canted and reversed thrust, turns and resettling. See docs/flight.md.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// The caller owns it. It is plain data, so a copy is a saved state. It starts settled, and at rest.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
struct Flight {
  /// The most parts into which one call divides its step, which bounds its work. 0 stands for 1000.
  uint32_t most_parts = 0U;
  /// The linear model's state. It may be set before the first call. In bulk motion it is the wave that would have the
  /// same lateral centroid.
  State<Real, Lateral, Axial> wave;
  // These two are those of the last call.
  Model<Real, Lateral, Axial, Other> model = Model<Real, Lateral, Axial, Other>();
  BulkModel<Real> bulk = BulkModel<Real>();
  // The rest is the runtime's own: see detail/flight_state.hpp.
  uint32_t regime = 0U;
  uint32_t started = 0U;
  uint32_t limits_met = 0U;
  Real pool[detail::pool_size] = {};
  Real pool_carry[detail::pool_size] = {};
  Real offset[6] = {};
  Real input[detail::input_size] = {};
  Real goal[detail::input_size] = {};
  // Room for the work of a call, to spare the stack.
  Real before[9] = {};
  Real room[detail::room_for(detail::FixedCounts<1U, 1U, 1U, Lateral, Axial, Other, true>::max_channels)] = {};
};

/// For example FlightFor<decltype(tables::capsule)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using FlightFor = Flight<Real, T::lateral_modes, T::axial_modes, T::other_modes>;

template <class Real, uint32_t Lateral, uint32_t Axial>
struct FlightSettings {
  Dispersion<Real, Lateral, Axial> dispersion;
  /// The part of the specific force along the tank's axis that the linear model is not to follow, at the step's end.
  Real axial_ripple_m_s2 = Real{0};
};

template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using FlightSettingsFor = FlightSettings<Real, T::lateral_modes, T::axial_modes>;

template <class Real = float>
struct FlightLoads {
  Status status;
  uint32_t limits;  ///< all that were met within the step; see limit_bit
  // Of the liquid on the tank, in body axes, with the torque about the body's origin.
  Vector3<Real> force_n;
  Vector3<Real> torque_n_m;
  // In tank axes.
  Vector3<Real> centre_of_mass_m;         ///< the liquid's centroid, from the tank's origin
  Vector3<Real> centre_of_mass_rate_m_s;  ///< against the tank
  Vector3<Real> angular_momentum_n_m_s;   ///< of the liquid, about its centroid
  Real wave_height_m;                     ///< RMS, of Flight::wave
  uint32_t parts;                         ///< that the step took
};

/// Advances a flight by `time_step_s` under any motion, and returns the loads at the end of the step.
///
/// The motion and the mass are those at the end of the step, as for `step`. While the liquid is settled and its wave
/// small, the loads and the status are those of `step`, with the terms of the body's rate. Otherwise the status is
/// bulk_motion. A table without bulk motion, or a number that is not finite, is refused and changes nothing.
template <class Real, class AnyTable, uint32_t Lateral, uint32_t Axial, uint32_t Other>
FlightLoads<Real> fly(const AnyTable& table, const Tank<Real>& tank, typename detail::Given<Real>::Type liquid_mass_kg,
                      const typename detail::Given<Mounting<Real>>::Type& mounting,
                      const typename detail::Given<Motion<Real>>::Type& motion,
                      typename detail::Given<Real>::Type time_step_s, Flight<Real, Lateral, Axial, Other>& flight) {
  static_assert(detail::suits<AnyTable, Lateral, Axial, Other>(), "use FlightFor<decltype(table)>");
  FlightLoads<Real> loads;
  loads.status = detail::fill_flight(detail::TableSource<Real, AnyTable>{table, tank, liquid_mass_kg}, mounting, motion,
                                     motion.angular_velocity_rad_s, time_step_s, flight, loads);
  return loads;
}

/// The same with a dispersion or a ripple. If the dispersion leaves the fixed part no mass, the step stops there as
/// invalid_input.
template <class Real, class AnyTable, uint32_t Lateral, uint32_t Axial, uint32_t Other>
FlightLoads<Real> fly(const AnyTable& table, const Tank<Real>& tank, typename detail::Given<Real>::Type liquid_mass_kg,
                      const typename detail::Given<Mounting<Real>>::Type& mounting,
                      const typename detail::Given<Motion<Real>>::Type& motion,
                      typename detail::Given<Real>::Type time_step_s, Flight<Real, Lateral, Axial, Other>& flight,
                      const FlightSettings<Real, Lateral, Axial>& settings) {
  static_assert(detail::suits<AnyTable, Lateral, Axial, Other>(), "use FlightFor<decltype(table)>");
  const detail::DispersedSource<Real, AnyTable, FlightSettings<Real, Lateral, Axial>> source(
      {table, tank, liquid_mass_kg}, settings);
  FlightLoads<Real> loads;
  loads.status =
      detail::fill_flight(source, mounting, motion, motion.angular_velocity_rad_s, time_step_s, flight, loads);
  return loads;
}

/// The same with models of your own, from slosh_model and bulk_model, which hold for the whole step. A thrust far from
/// the linear model's is bulk motion.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
FlightLoads<Real> fly(const Model<Real, Lateral, Axial, Other>& model, const BulkModel<Real>& bulk,
                      const typename detail::Given<Mounting<Real>>::Type& mounting,
                      const typename detail::Given<Motion<Real>>::Type& motion,
                      typename detail::Given<Real>::Type time_step_s, Flight<Real, Lateral, Axial, Other>& flight) {
  const detail::ModelSource<Real, Model<Real, Lateral, Axial, Other>, BulkModel<Real>> source = {model, bulk,
                                                                                                 bulk.liquid_mass_kg};
  FlightLoads<Real> loads;
  loads.status =
      detail::fill_flight(source, mounting, motion, motion.angular_velocity_rad_s, time_step_s, flight, loads);
  return loads;
}

/// The loads of a flight before the accelerations are known, as split_loads gives them, at this rate of the body.
/// It uses the flight's own models, dispersed or not, so the flight must have been started or flown.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
SplitLoads<Real> split_flight(const typename detail::Given<Mounting<Real>>::Type& mounting,
                              const typename detail::Given<Vector3<Real>>::Type& angular_velocity_rad_s,
                              const Flight<Real, Lateral, Axial, Other>& flight) {
  SplitLoads<Real> split;
  split.status = detail::fill_flight_split<Real>(mounting, angular_velocity_rad_s, flight, split);
  return split;
}

/// Starts a flight anew, with the liquid at rest in the tank under a steady motion.
template <class Real, class AnyTable, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Status start_balanced(const AnyTable& table, const Tank<Real>& tank, typename detail::Given<Real>::Type liquid_mass_kg,
                      const typename detail::Given<Mounting<Real>>::Type& mounting,
                      const typename detail::Given<Motion<Real>>::Type& motion,
                      Flight<Real, Lateral, Axial, Other>& flight,
                      const FlightSettings<Real, Lateral, Axial>& settings = FlightSettings<Real, Lateral, Axial>()) {
  static_assert(detail::suits<AnyTable, Lateral, Axial, Other>(), "use FlightFor<decltype(table)>");
  const detail::DispersedSource<Real, AnyTable, FlightSettings<Real, Lateral, Axial>> source(
      {table, tank, liquid_mass_kg}, settings);
  return detail::fill_balanced<Real>(source, mounting, motion, motion.angular_velocity_rad_s, flight);
}

/// Starts it anew with the liquid still, and its centroid at a point in tank axes. One that this load cannot have is
/// invalid_input.
template <class Real, class AnyTable, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Status start_at(const AnyTable& table, const Tank<Real>& tank, typename detail::Given<Real>::Type liquid_mass_kg,
                const typename detail::Given<Vector3<Real>>::Type& centre_of_mass_m,
                Flight<Real, Lateral, Axial, Other>& flight) {
  static_assert(detail::suits<AnyTable, Lateral, Axial, Other>(), "use FlightFor<decltype(table)>");
  return detail::fill_placed(detail::TableSource<Real, AnyTable>{table, tank, liquid_mass_kg}, centre_of_mass_m,
                             flight);
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
