#ifndef MICROSLOSH_FMU_VARIABLES_HPP
#define MICROSLOSH_FMU_VARIABLES_HPP

#include <math.h>
#include <stdio.h>

#include <microslosh/microslosh.hpp>

// The FMU's variables, for its binary and for its description alike.

namespace microslosh {
namespace fmu {

/// The value references of the reals.
enum Reference : unsigned {
  contact_angle,
  damping_multiplier,
  damping_floor,
  axial_acceleration,
  liquid_mass,
  acceleration_x,
  acceleration_y,
  axial_ripple,
  angular_acceleration_x,
  angular_acceleration_y,
  force,  // x, y and z, as are the next four
  torque = force + 3,
  centre_of_mass_shift = torque + 3,
  rest_force = centre_of_mass_shift + 3,
  rest_torque = rest_force + 3,
  fixed_mass = rest_torque + 3,
  fixed_height,
  fixed_inertia,
  fixed_axial_mass,
  first_frequency,
  // The displacements start at 100.
  amplitude_limit = 200,
  exchange_delay,
  roll_rate,
  wave_height,
  held_force,
  held_torque = held_force + 3,
  ring_damping_multiplier = held_torque + 3,
  heights_yield,
  next_step,
  exchange_count,
  exchange_echo,
  measured_delay,
  step_after_next,
  named_end,
  // Those that there are of each mode follow. See mode_reference.
  first_dispersion = 300,
  first_state = 400,
  first_derivative = 500,
  // With bulk motion.
  angular_velocity_x = 600,
  angular_velocity_y,
  angular_acceleration_z,
  starts_balanced,
  centre_of_mass,
  mass_matrix = centre_of_mass + 3,  // its upper triangle, row by row
  reference_end = mass_matrix + 21
};

/// A mode has four dispersions, in the order of ModeDispersion. It has four states and their derivatives too: a modal
/// coordinate and its rate along x, and then along y. An axial mode has the first three, and the first two.
constexpr unsigned mode_reference(Reference first, bool is_axial, unsigned mode, unsigned item) {
  return first + 4 * (mode + (is_axial ? MICROSLOSH_MAX_LATERAL_MODES : 0U)) + item;
}
constexpr unsigned mode_references = 4 * (MICROSLOSH_MAX_LATERAL_MODES + MICROSLOSH_MAX_AXIAL_MODES);

/// The references that are in use, in the order of the description.
constexpr unsigned first_block = first_frequency + 1;
constexpr unsigned named_reals = first_block + named_end - amplitude_limit;
constexpr unsigned reference_of(unsigned index) {
  return index < first_block ? index : index - first_block + amplitude_limit;
}

enum class Role { none, parameter, input, output, state, derivative };

constexpr unsigned first_displacement = 100;
constexpr unsigned displacement_reference(unsigned axis, unsigned mode) {
  return first_displacement + axis * MICROSLOSH_MAX_LATERAL_MODES + mode;
}
constexpr unsigned status_reference = 0;  // the integers
constexpr unsigned limits_reference = 1;

/// Of the references that the description of a table declares; none for any other.
template <class AnyTable>
Role role_of(const AnyTable& table, unsigned reference) {
  if (reference >= angular_velocity_x) {
    if (reference >= reference_end || !has_bulk_motion(table)) return Role::none;
    return reference < starts_balanced ? Role::input : reference == starts_balanced ? Role::parameter : Role::output;
  }
  const microslosh_table_header& header = table.source().header;
  const auto is_among = [reference](unsigned first, unsigned count) {
    return reference >= first && reference < first + count;
  };
  const auto is_of_a_mode = [&](Reference first, unsigned axial_items) {
    return is_among(first, 4 * header.lateral_modes) ||
           (is_among(mode_reference(first, true, 0, 0), 4 * header.axial_modes) &&
            (reference - first) % 4 < axial_items);
  };
  if (reference < axial_acceleration || is_among(amplitude_limit, 2) || is_among(ring_damping_multiplier, 2) ||
      is_of_a_mode(first_dispersion, 3))
    return Role::parameter;
  if (reference < force || reference == roll_rate || reference == next_step || reference == exchange_echo ||
      reference == step_after_next)
    return Role::input;
  if (is_of_a_mode(first_state, 2)) return Role::state;
  if (is_of_a_mode(first_derivative, 2)) return Role::derivative;
  const bool is_displacement = is_among(displacement_reference(0, 0), header.lateral_modes) ||
                               is_among(displacement_reference(1, 0), header.lateral_modes) ||
                               is_among(displacement_reference(2, 0), header.axial_modes);
  return reference < first_block || is_displacement || is_among(wave_height, named_end - wave_height) ? Role::output
                                                                                                      : Role::none;
}

constexpr double max_exchange_delay = 10;

struct Variable {
  const char* name;
  const char* unit;
  const char* description;
};

inline const Variable& variable(unsigned index) {
  static const Variable variables[named_reals] = {
      {"contact_angle", "deg", "Through the liquid"},
      {"damping_multiplier", "1", "On the wall-layer damping ratio"},
      {"damping_floor", "1", "The least damping ratio"},
      {"axial_acceleration", "m/s2", "The slow part of the specific force along z, which sets the model"},
      {"liquid_mass", "kg", "In the tank"},
      {"acceleration_x", "m/s2", "Specific force at the tank's origin"},
      {"acceleration_y", "m/s2", "Specific force at the tank's origin"},
      {"axial_ripple", "m/s2", "The fast part of the specific force along z, which drives the axial modes"},
      {"angular_acceleration_x", "rad/s2", "Of the tank"},
      {"angular_acceleration_y", "rad/s2", "Of the tank"},
      {"force_x", "N", "Of the liquid on the tank"},
      {"force_y", "N", "Of the liquid on the tank"},
      {"force_z", "N", "Of the liquid on the tank"},
      {"torque_x", "N.m", "On the tank, about its origin"},
      {"torque_y", "N.m", "On the tank, about its origin"},
      {"torque_z", "N.m", "On the tank, about its origin"},
      {"centre_of_mass_shift_x", "m", "Of the liquid"},
      {"centre_of_mass_shift_y", "m", "Of the liquid"},
      {"centre_of_mass_shift_z", "m", "Of the liquid"},
      {"rest_force_x", "N", "The force, less the inertia of the fixed mass"},
      {"rest_force_y", "N", "The force, less the inertia of the fixed mass"},
      {"rest_force_z", "N", "The force, less the inertia of the fixed axial mass"},
      {"rest_torque_x", "N.m", "The torque, less the inertia of the fixed mass"},
      {"rest_torque_y", "N.m", "The torque, less the inertia of the fixed mass"},
      {"rest_torque_z", "N.m", "The torque, less the inertia of the fixed mass"},
      {"fixed_mass", "kg", "The liquid that moves with the tank sideways"},
      {"fixed_height", "m", "Of the fixed mass, above the tank's origin"},
      {"fixed_inertia", "kg.m2", "Of the fixed mass, about a lateral axis at its height"},
      {"fixed_axial_mass", "kg", "The liquid that moves with the tank along z"},
      {"first_frequency", "Hz", "Of the first lateral mode"},
      {"amplitude_limit", "1",
       "The RMS wave height that gives amplitude_high, over the radius or the depth; 0 for none"},
      {"exchange_delay", "1", "The steps by which the inputs lag: 0 for serial exchange, 1 for parallel"},
      {"roll_rate", "rad/s", "Of the tank about z, which the liquid does not follow"},
      {"wave_height", "m", "RMS over the surface"},
      {"held_force_x", "N", "rest_force_x, predicted for a vehicle to hold over the next step"},
      {"held_force_y", "N", "rest_force_y, predicted likewise"},
      {"held_force_z", "N", "rest_force_z, predicted likewise"},
      {"held_torque_x", "N.m", "rest_torque_x, predicted likewise"},
      {"held_torque_y", "N.m", "rest_torque_y, predicted likewise"},
      {"held_torque_z", "N.m", "rest_torque_z, predicted likewise"},
      {"ring_damping_multiplier", "1", "On the damping of ring baffles"},
      {"heights_yield", "1", "If not 0, a dispersion moves the heights where the fixed mass has no inertia to give"},
      {"next_step", "s",
       "The step after this one, for which held_* is predicted; 0 if it is as long. Uneven steps need it"},
      {"exchange_count", "1",
       "Counts the steps from 1. To measure the delay, send it through the vehicle to exchange_echo"},
      {"exchange_echo", "1",
       "The exchange_count that the vehicle had when it made these inputs; 0 if it is not connected"},
      {"measured_delay", "1", "The exchange_delay that this rig needs, by exchange_echo; -1 without that"},
      {"step_after_next", "s", "The step after next_step; 0 if it is as long. Uneven steps need it if the inputs lag"}};
  return variables[index];
}

/// What a parameter or an input starts at, and its range if it has one.
struct Setting {
  double start;
  bool is_bounded;
  double least;
  double most;
};

/// A limit as its spec gave it, before the table stored it as a float. An importer would refuse 20 under 20.00000002.
inline double to_float_digits(double value) {
  if (!(fabs(value) > 1e-30 && fabs(value) < 1e30)) return value;
  double up = 1;  // powers of ten by hand: pow would need a recent C library
  double down = 1;
  while (fabs(value) * up < 1e6) up *= 10;
  while (fabs(value) / down >= 1e7) down *= 10;
  return round(value * up / down) * down / up;
}

/// The tank starts full, and as near to weightless as the table covers it.
template <class AnyTable>
Setting setting_of(const AnyTable& table, unsigned reference) {
  const microslosh_table_header& header = table.source().header;
  const Tank<double> tank = tank_of<double>(table);
  const double section = tank.density_kg_m3 * tank.radius_m * tank.radius_m;
  const auto range = [](const microslosh_axis& axis, double scale) {
    const double most = to_float_digits(static_cast<double>(axis.most) * scale);
    return Setting{most, true, to_float_digits(static_cast<double>(axis.least) * scale), most};
  };
  const Setting mass = range(header.fill, detail::pi<double>() * section * tank.radius_m);
  const Setting thrust = range(header.bond, tank.surface_tension_n_m / section);
  const Setting angle = range(header.contact_angle_deg, 1);
  switch (reference) {
    case contact_angle:
      return {angle.least, true, angle.least, angle.most};
    case damping_multiplier:
      return {tank.damping_multiplier, true, 0, static_cast<double>(detail::damping_multiplier_range().most)};
    case damping_floor:
      return {tank.damping_floor, true, 0, 1};
    case amplitude_limit:
      return {tank.amplitude_limit, true, 0, static_cast<double>(detail::amplitude_limit_range().most)};
    case ring_damping_multiplier:
      return {tank.ring_damping_multiplier, true, 0, static_cast<double>(detail::damping_multiplier_range().most)};
    case exchange_delay:
      return {0, true, 0, max_exchange_delay};
    case heights_yield:
      return {1, false, 0, 0};
    case axial_acceleration:
      return {detail::clamp(detail::larger(settling_of(table, tank, mass.most).covered_acceleration_m_s2, 0.0),
                            thrust.least, thrust.most),
              !has_bulk_motion(table), thrust.least, thrust.most};
    case liquid_mass:
      return {mass.start, !has_bulk_motion(table), mass.least, mass.most};
    default:  // of a mode's four dispersions, all but the last are factors
      return {reference >= first_dispersion && reference < first_state && reference % 4 < 3 ? 1.0 : 0.0, false, 0, 0};
  }
}

/// The size of a state, for an integrator's absolute tolerance: a small wave, in m, and as much in m/s.
inline double nominal_state(const microslosh_table_header& header) {
  return 1e-4 * static_cast<double>(header.tank.radius_m);
}

/// Ties a description to the table in a binary.
struct Guid {
  explicit Guid(const microslosh_table_header& header) {
    static_cast<void>(
        snprintf(text, sizeof text, "{%08lx-6d69-4372-af73-6c6f73680004}", static_cast<unsigned long>(header.crc)));
  }
  char text[40] = {};
};

}  // namespace fmu
}  // namespace microslosh

#endif
