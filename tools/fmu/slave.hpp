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
    for (unsigned reference = 0; reference < first_output; ++reference)
      reals[reference] = start_value(table.header, reference);
  }

  /// Holds the inputs over a step, as FMI asks, and sets the outputs. A refusal changes nothing.
  Status advance(const AnyTable& table, double step_s) {
    Tank<double> tank = tank_of<double>(table);
    tank.contact_angle_deg = reals[contact_angle];
    tank.damping_multiplier = reals[damping_multiplier];
    tank.damping_floor = reals[damping_floor];
    const auto model = slosh_model(table, tank, reals[liquid_mass], reals[axial_acceleration]);
    const Motion<double> motion(
        {reals[acceleration_x], reals[acceleration_y], reals[axial_acceleration] + reals[axial_ripple]},
        {reals[angular_acceleration_x], reals[angular_acceleration_y], 0});
    const Mounting<double> mounting;
    StateFor<AnyTable, double> next = state;
    auto loads = step(model, mounting, motion, 0, next);
    const unsigned parts = parts_for(model, step_s);
    for (unsigned i = 0; i < parts && is_usable(loads.status); ++i)
      loads = step(model, mounting, motion, step_s / parts, next);
    if (!is_usable(loads.status)) return loads.status;

    state = next;
    status = loads.status;
    set_outputs(model, loads, split_loads(model, mounting, state));
    return status;
  }

  double reals[reference_end] = {};
  Status status = Status::ok;
  StateFor<AnyTable, double> state;
  double time_s = 0;
  bool is_stepping = false;  ///< past initialisation

 private:
  /// Enough to follow the fastest mode, but never so many that a step's time is unbounded.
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

  template <class AnyLoads>
  void set_outputs(const ModelFor<AnyTable, double>& model, const AnyLoads& loads, const SplitLoads<double>& split) {
    set(force, loads.force_n);
    set(torque, loads.torque_n_m);
    set(centre_of_mass_shift, loads.centre_of_mass_shift_m);
    for (unsigned i = 0; i < 6; ++i) reals[rest_force + i] = split.rest[i];
    reals[fixed_mass] = model.fixed.mass_kg;
    reals[fixed_height] = model.fixed.height_m;
    reals[fixed_inertia] = model.fixed.inertia_kg_m2;
    reals[fixed_axial_mass] = model.fixed.axial_mass_kg;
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
