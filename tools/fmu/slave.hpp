#ifndef MICROSLOSH_FMU_SLAVE_HPP
#define MICROSLOSH_FMU_SLAVE_HPP

#include <microslosh/microslosh.hpp>

#include "exchange.hpp"
#include "variables.hpp"

namespace microslosh {
namespace fmu {

/// The tank behind the FMI calls. It is plain data, so a copy of it is a saved state.
template <class AnyTable>
struct Slave {
  Slave(const AnyTable& table, bool co_simulates) : flies(co_simulates && has_bulk_motion(table)) {
    for (unsigned index = 0; index < named_reals; ++index)
      reals[reference_of(index)] = setting_of(table, reference_of(index)).start;
    for (unsigned at = first_dispersion; at < first_dispersion + mode_references; ++at) reals[at] = at % 4 < 3 ? 1 : 0;
    reals[exchange_count] = 1;
    reals[measured_delay] = -1;
  }

  /// Of Model Exchange, in the order of its vector.
  static constexpr unsigned states = 4 * AnyTable::lateral_modes + 2 * AnyTable::axial_modes;
  static constexpr unsigned state_reference(Reference first, unsigned index) {
    return index < 4 * AnyTable::lateral_modes
               ? first + index
               : mode_reference(first, true, (index - 4 * AnyTable::lateral_modes) / 2, index % 2);
  }

  /// Holds the inputs over a step, as FMI asks, and sets the outputs. A refusal changes nothing.
  Status advance(const AnyTable& table, double step_s) {
    if (!detail::is_within(reals[exchange_delay], 0.0, max_exchange_delay)) return Status::invalid_input;
    if (flies) return fly_on(table, flight, step_s);
    const auto model = model_of(table);
    StateFor<AnyTable, double> next = state;
    if (!has_moved) next.modal_mass_kg = 0;
    const auto loads = hold_inputs(model, step_s, next);
    if (!is_usable(loads.status)) return loads.status;
    StateFor<AnyTable, double> ahead = next;
    const Status foreseen = hold_inputs(model, Forecast(reals, step_s).lead_s(reals[exchange_delay]), ahead).status;
    if (!is_usable(foreseen)) return foreseen;

    state = next;
    set_outputs(model, loads, split_loads(model, Mounting<double>(), state),
                split_loads(model, Mounting<double>(), ahead));
    keep_states(model, step_s);
    return status;
  }

  /// Sets the outputs and the derivatives from the inputs and the states as they are. A trial of an integrator does
  /// not move the rest about which rings count the wave in rest_*, so those have no direct feedthrough.
  Status evaluate(const AnyTable& table, bool is_trial) {
    if (!detail::is_within(reals[exchange_delay], 0.0, max_exchange_delay)) return Status::invalid_input;
    const auto model = model_of(table);
    if (!is_usable(model.status)) return model.status;
    const double scale = state_scale(model);
    state = StateFor<AnyTable, double>();
    for (unsigned i = 0; i < states; ++i) component(state, i) = reals[state_reference(first_state, i)] / scale;
    if (flies) return start_flight(table);
    // The linear model has no terms for these.
    if (reals[angular_velocity_x] != 0 || reals[angular_velocity_y] != 0) return Status::invalid_input;
    const AnyLoads loads = step(model, Mounting<double>(), motion(), 0, state);
    if (!is_usable(loads.status)) return loads.status;
    if (!is_trial) accepted_motion = motion();
    const SplitLoads<double> split = split_loads(model, Mounting<double>(), state, accepted_motion);
    set_outputs(model, loads, split, split);

    const auto found = modal_accelerations(model, Mounting<double>(), motion(), state);
    // The tank's axes turn under the wave.
    const double roll = reals[roll_rate];
    StateFor<AnyTable, double> rates;
    for (unsigned n = 0; n < AnyTable::lateral_modes; ++n) {
      const Oscillator<double>& x = state.lateral_x[n];
      const Oscillator<double>& y = state.lateral_y[n];
      rates.lateral_x[n] = {x.rate_m_s + roll * y.position_m, found.lateral_x[n] + roll * y.rate_m_s};
      rates.lateral_y[n] = {y.rate_m_s - roll * x.position_m, found.lateral_y[n] - roll * x.rate_m_s};
    }
    for (unsigned n = 0; n != AnyTable::axial_modes; ++n) rates.axial[n] = {state.axial[n].rate_m_s, found.axial[n]};
    for (unsigned i = 0; i < states; ++i) reals[state_reference(first_derivative, i)] = scale * component(rates, i);
    return detail::is_finite(roll) ? found.status : Status::invalid_input;
  }

  double reals[reference_end] = {};
  Status status = Status::ok;
  uint32_t limits = 0;
  uint32_t reported_limits = 0;
  Status event_status = Status::ok;  ///< in Model Exchange these two are the outputs, which change only at an event
  uint32_t event_limits = 0;
  StateFor<AnyTable, double> state;
  bool flies;  ///< with bulk motion; the state is then the flight's wave
  FlightFor<AnyTable, double> flight;
  Motion<double> accepted_motion;
  double start_mass_kg = 0;
  double time_s = 0;
  double stop_s = HUGE_VAL;
  bool is_stepping = false;     ///< past initialisation
  bool is_integrating = false;  ///< in continuous-time mode
  bool has_moved = false;       ///< until then a change of the mass is a start value, and no draining
  StepWatch steps;
  bool is_held_read = false;
  bool has_warned_of_step = false;
  bool has_warned_of_delay = false;

 private:
  using AnyLoads = Loads<double, AnyTable::lateral_modes, AnyTable::axial_modes>;

  static double& component(StateFor<AnyTable, double>& of, unsigned index) {
    constexpr unsigned lateral = 4 * AnyTable::lateral_modes;
    Oscillator<double>& oscillator = index >= lateral ? of.axial[(index - lateral) / 2]
                                     : index % 4 < 2  ? of.lateral_x[index / 4]
                                                      : of.lateral_y[index / 4];
    return index % 2 == 0 ? oscillator.position_m : oscillator.rate_m_s;
  }

  /// The FMU's states over the runtime's. They are scaled to the mass at the start, so draining leaves them alone, and
  /// an importer can integrate them without the rate of the mass.
  double state_scale(const ModelFor<AnyTable, double>& model) {
    if (!has_moved) start_mass_kg = model.modal_mass_kg;
    return start_mass_kg > 0 && model.modal_mass_kg > 0 ? sqrt(model.modal_mass_kg / start_mass_kg) : 1;
  }

  ModeDispersion<double> dispersion_of(bool is_axial, unsigned mode) const {
    const double* const values = reals + mode_reference(first_dispersion, is_axial, mode, 0);
    ModeDispersion<double> by;
    by.frequency = values[0];
    by.mass = values[1];
    by.damping = values[2];
    by.height_m = values[3];
    return by;
  }

  Tank<double> tank(const AnyTable& table) const {
    Tank<double> found = tank_of<double>(table);
    found.contact_angle_deg = reals[contact_angle];
    found.damping_multiplier = reals[damping_multiplier];
    found.damping_floor = reals[damping_floor];
    found.ring_damping_multiplier = reals[ring_damping_multiplier];
    found.amplitude_limit = reals[amplitude_limit];
    return found;
  }

  FlightSettingsFor<AnyTable, double> settings() const {
    FlightSettingsFor<AnyTable, double> found;
    for (unsigned n = 0; n < AnyTable::lateral_modes; ++n) found.dispersion.lateral[n] = dispersion_of(false, n);
    for (unsigned n = 0; n != AnyTable::axial_modes; ++n) found.dispersion.axial[n] = dispersion_of(true, n);
    found.dispersion.heights_yield = reals[heights_yield] != 0 ? 1U : 0U;
    found.axial_ripple_m_s2 = reals[axial_ripple];
    return found;
  }

  /// A mass that is integrated to burn-out may round to just below zero.
  double mass_kg(const AnyTable& table) const {
    const Tank<double> nominal = tank_of<double>(table);
    const double rounding_kg = 1e-6 * detail::Scales<double>(nominal).mass(static_cast<double>(table.header.fill.most));
    return reals[liquid_mass] < 0 && reals[liquid_mass] > -rounding_kg ? 0 : reals[liquid_mass];
  }

  ModelFor<AnyTable, double> model_of(const AnyTable& table) const {
    return disperse(slosh_model(table, tank(table), mass_kg(table), reals[axial_acceleration]), settings().dispersion);
  }

  /// Some time into a step. The accelerations are held, so the rate grows.
  Motion<double> motion(double after_s = 0) const {
    const Vector3<double> gain = {reals[angular_acceleration_x], reals[angular_acceleration_y],
                                  flies ? reals[angular_acceleration_z] : 0};
    return {{reals[acceleration_x], reals[acceleration_y], reals[axial_acceleration] + reals[axial_ripple]},
            gain,
            detail::sum({reals[angular_velocity_x], reals[angular_velocity_y], reals[roll_rate]},
                        detail::scaled(gain, after_s))};
  }

  void keep_states(const ModelFor<AnyTable, double>& model, double step_s) {
    const double scale = state_scale(model);
    for (unsigned i = 0; i < states; ++i) reals[state_reference(first_state, i)] = scale * component(state, i);
    has_moved = has_moved || step_s > 0;
  }

  /// During initialisation. A wave that the states give comes on top of a balanced start.
  Status start_flight(const AnyTable& table) {
    FlightFor<AnyTable, double> fresh;
    if (reals[starts_balanced] != 0) {
      const Status outcome =
          start_balanced(table, tank(table), mass_kg(table), Mounting<double>(), motion(), fresh, settings());
      if (!is_usable(outcome)) return outcome;
    }
    for (unsigned i = 0; i < states; ++i) component(fresh.wave, i) += component(state, i);
    return fly_on(table, fresh, 0, false);
  }

  Status fly_on(const AnyTable& table, FlightFor<AnyTable, double> next, double step_s, bool keeps_states = true) {
    if (!has_moved) next.wave.modal_mass_kg = 0;
    const auto fly_to = [&](double after_s, double length_s, FlightFor<AnyTable, double>& moved) {
      return fly(table, tank(table), mass_kg(table), Mounting<double>(), motion(after_s), length_s, moved, settings());
    };
    FlightLoads<double> loads = fly_to(0, 0, next);
    if (is_usable(loads.status)) loads = fly_to(step_s, step_s, next);
    if (!is_usable(loads.status)) return loads.status;
    const double lead_s = Forecast(reals, step_s).lead_s(reals[exchange_delay]);
    FlightFor<AnyTable, double> ahead = next;
    const Status foreseen = fly_to(step_s + lead_s, lead_s, ahead).status;
    if (!is_usable(foreseen)) return foreseen;

    flight = next;
    state = flight.wave;
    AnyLoads shown = AnyLoads();
    shown.status = loads.status;
    shown.limits = loads.limits;
    shown.force_n = loads.force_n;
    shown.torque_n_m = loads.torque_n_m;
    shown.centre_of_mass_shift_m =
        detail::difference(loads.centre_of_mass_m, detail::on_axis(flight.model.centre_of_mass_m));
    shown.wave_height_m = loads.wave_height_m;
    set_outputs(flight.model, shown, split_flight(Mounting<double>(), motion(step_s).angular_velocity_rad_s, flight),
                split_flight(Mounting<double>(), motion(step_s + lead_s).angular_velocity_rad_s, ahead));
    if (keeps_states) keep_states(flight.model, step_s);
    return status;
  }

  /// A limit counts if it was met in any part of the step.
  AnyLoads hold_inputs(const ModelFor<AnyTable, double>& model, double step_s,
                       StateFor<AnyTable, double>& moved) const {
    AnyLoads loads = step(model, Mounting<double>(), motion(), 0, moved);
    const unsigned parts = parts_for(model, step_s);
    const double half_roll_rad = reals[roll_rate] * step_s / parts / 2;
    uint32_t met = 0;
    // Half of each part's roll comes before its step, and half after. The inputs are held in the tank's axes.
    for (unsigned third = 0; third < 3 * parts && is_usable(loads.status); ++third) {
      const bool rolls = third % 3 != 1;
      if (rolls && half_roll_rad == 0) continue;
      if (rolls && carry_through_roll(half_roll_rad, moved) != Status::ok) loads.status = Status::invalid_input;
      if (is_usable(loads.status)) loads = step(model, Mounting<double>(), motion(), rolls ? 0 : step_s / parts, moved);
      met |= loads.limits;
    }
    loads.limits |= met;
    if (loads.status == Status::ok) loads.status = first_limit(met);
    return loads;
  }

  /// Enough for a roll and the rings' damping to follow the fastest mode, but never so many that a step's time is
  /// unbounded.
  static unsigned parts_for(const ModelFor<AnyTable, double>& model, double step_s) {
    double fastest = 0;
    for (const auto& mode : model.lateral) fastest = detail::larger(fastest, mode.angular_frequency_rad_s);
    for (const auto& mode : model.axial) fastest = detail::larger(fastest, mode.angular_frequency_rad_s);
    return 1U + static_cast<unsigned>(detail::clamp(fastest * step_s / 0.2, 0.0, 999.0));
  }

  void set(unsigned first, const Vector3<double>& vector) {
    reals[first] = vector.x;
    reals[first + 1] = vector.y;
    reals[first + 2] = vector.z;
  }

  void set_outputs(const ModelFor<AnyTable, double>& model, const AnyLoads& loads, const SplitLoads<double>& split,
                   const SplitLoads<double>& held) {
    status = loads.status;
    limits = loads.limits;
    for (unsigned i = 0; i < 6; ++i) reals[held_force + i] = held.rest[i];
    set(force, loads.force_n);
    set(torque, loads.torque_n_m);
    set(centre_of_mass_shift, loads.centre_of_mass_shift_m);
    for (unsigned i = 0; i < 6; ++i) reals[rest_force + i] = split.rest[i];
    reals[fixed_mass] = model.fixed.mass_kg;
    reals[fixed_height] = model.fixed.height_m;
    reals[fixed_inertia] = model.fixed.inertia_kg_m2;
    reals[fixed_axial_mass] = model.fixed.axial_mass_kg;
    reals[wave_height] = loads.wave_height_m;
    reals[first_frequency] = model.lateral[0].frequency_hz;
    for (unsigned n = 0; n < model.lateral_modes; ++n) {
      reals[displacement_reference(0, n)] = state.lateral_x[n].position_m / model.lateral[n].force_participation;
      reals[displacement_reference(1, n)] = state.lateral_y[n].position_m / model.lateral[n].force_participation;
    }
    for (unsigned n = 0; n < model.axial_modes; ++n)
      reals[displacement_reference(2, n)] = state.axial[n].position_m / model.axial[n].force_participation;
    set(centre_of_mass, detail::sum(loads.centre_of_mass_shift_m, detail::on_axis(model.centre_of_mass_m)));
    // A vehicle takes it with held_*, so it is for the same time.
    for (unsigned row = 0, reference = mass_matrix; row < 6; ++row) {
      for (unsigned column = row; column < 6; ++column) reals[reference++] = held.mass_matrix[row][column];
    }
  }
};

}  // namespace fmu
}  // namespace microslosh

#endif
