#ifndef MICROSLOSH_FMU_SLAVE_HPP
#define MICROSLOSH_FMU_SLAVE_HPP

#include <microslosh/microslosh.hpp>

#include "variables.hpp"

namespace microslosh {
namespace fmu {

/// The tank behind the FMI calls. It is plain data, so a copy of it is a saved state.
template <class AnyTable>
struct Slave {
  explicit Slave(const AnyTable& table) {
    for (unsigned index = 0; index < named_reals; ++index)
      reals[reference_of(index)] = setting_of(table, reference_of(index)).start;
  }

  /// Holds the inputs over a step, as FMI asks, and sets the outputs. A refusal changes nothing.
  Status advance(const AnyTable& table, double step_s) {
    Tank<double> tank = tank_of<double>(table);
    tank.contact_angle_deg = reals[contact_angle];
    tank.damping_multiplier = reals[damping_multiplier];
    tank.damping_floor = reals[damping_floor];
    tank.amplitude_limit = reals[amplitude_limit];
    if (!detail::is_within(reals[exchange_delay], 0.0, max_exchange_delay)) return Status::invalid_input;
    const auto model = slosh_model(table, tank, reals[liquid_mass], reals[axial_acceleration]);
    StateFor<AnyTable, double> next = state;
    const auto loads = hold_inputs(model, step_s, next);
    if (!is_usable(loads.status)) return loads.status;

    // A vehicle holds a load over its next step, which delays it by half a step, and that acts as negative damping.
    // So it is given the load at the middle of that step, and later still by as much as the inputs lag.
    StateFor<AnyTable, double> ahead = next;
    const Status foreseen = hold_inputs(model, (0.5 + reals[exchange_delay]) * step_s, ahead).status;
    if (!is_usable(foreseen)) return foreseen;

    state = next;
    status = loads.status;
    limits = loads.limits;
    set_outputs(model, loads, split_loads(model, Mounting<double>(), state));
    const SplitLoads<double> held = split_loads(model, Mounting<double>(), ahead);
    for (unsigned i = 0; i < 6; ++i) reals[held_force + i] = held.rest[i];
    return status;
  }

  double reals[reference_end] = {};
  Status status = Status::ok;
  uint32_t limits = 0;
  uint32_t reported_limits = 0;
  StateFor<AnyTable, double> state;
  double time_s = 0;
  double stop_s = HUGE_VAL;
  bool is_stepping = false;  ///< past initialisation

 private:
  using AnyLoads = Loads<double, AnyTable::lateral_modes, AnyTable::axial_modes>;

  /// The wave counts as too high if it was so in any part of the step.
  AnyLoads hold_inputs(const ModelFor<AnyTable, double>& model, double step_s,
                       StateFor<AnyTable, double>& moved) const {
    const Motion<double> motion(
        {reals[acceleration_x], reals[acceleration_y], reals[axial_acceleration] + reals[axial_ripple]},
        {reals[angular_acceleration_x], reals[angular_acceleration_y], 0});
    AnyLoads loads = step(model, Mounting<double>(), motion, 0, moved);
    const unsigned parts = parts_for(model, step_s);
    const double half_roll_rad = reals[roll_rate] * step_s / parts / 2;
    uint32_t met = 0;
    for (unsigned half = 0; half < 2 * parts && is_usable(loads.status); ++half) {
      // Half of each part's roll comes before its step, and half after.
      if (half > 0) met |= loads.limits;
      if (carry_through_roll(half_roll_rad, moved) != Status::ok) loads.status = Status::invalid_input;
      moved.started = 0;  // the inputs are held in the tank's axes
      if (is_usable(loads.status))
        loads = step(model, Mounting<double>(), motion, half % 2 == 0 ? step_s / parts : 0, moved);
    }
    loads.limits |= met;
    if (loads.status == Status::ok && met != 0) loads.status = Status::amplitude_high;
    return loads;
  }

  /// Enough to see the crests of the fastest mode, but never so many that a step's time is unbounded.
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

  void set_outputs(const ModelFor<AnyTable, double>& model, const AnyLoads& loads, const SplitLoads<double>& split) {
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
      reals[displacement_reference(0, n)] = loads.lateral_x_m[n];
      reals[displacement_reference(1, n)] = loads.lateral_y_m[n];
    }
    for (unsigned n = 0; n < model.axial_modes; ++n) reals[displacement_reference(2, n)] = loads.axial_m[n];
  }
};

}  // namespace fmu
}  // namespace microslosh

#endif
