#ifndef MICROSLOSH_FMU_VARIABLES_HPP
#define MICROSLOSH_FMU_VARIABLES_HPP

#include <microslosh/table_format.h>
#include <stdio.h>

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
  named_reals,
  first_input = axial_acceleration,
  first_output = force
};

constexpr unsigned first_displacement = 100;
constexpr unsigned displacement_reference(unsigned axis, unsigned mode) {
  return first_displacement + axis * MICROSLOSH_MAX_LATERAL_MODES + mode;
}
constexpr unsigned reference_end = displacement_reference(3, 0);
constexpr unsigned status_reference = 0;  // the one integer

struct Variable {
  const char* name;
  const char* unit;
  const char* description;
};

inline const Variable& variable(unsigned reference) {
  static const Variable variables[named_reals] = {
      {"contact_angle", "deg", "Through the liquid"},
      {"damping_multiplier", "1", "On the wall-layer damping ratio"},
      {"damping_floor", "1", "The least damping ratio"},
      {"axial_acceleration", "m/s2", "The slow part of the specific force along z, which sets the model"},
      {"liquid_mass", "kg", "In the tank"},
      {"acceleration_x", "m/s2", "Specific force at the centre of the floor"},
      {"acceleration_y", "m/s2", "Specific force at the centre of the floor"},
      {"axial_ripple", "m/s2", "The fast part of the specific force along z, which drives the axial modes"},
      {"angular_acceleration_x", "rad/s2", "Of the tank"},
      {"angular_acceleration_y", "rad/s2", "Of the tank"},
      {"force_x", "N", "Of the liquid on the tank"},
      {"force_y", "N", "Of the liquid on the tank"},
      {"force_z", "N", "Of the liquid on the tank"},
      {"torque_x", "N.m", "On the tank, about the centre of the floor"},
      {"torque_y", "N.m", "On the tank, about the centre of the floor"},
      {"torque_z", "N.m", "On the tank, about the centre of the floor"},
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
      {"fixed_height", "m", "Of the fixed mass, above the floor"},
      {"fixed_inertia", "kg.m2", "Of the fixed mass, about a lateral axis at its height"},
      {"fixed_axial_mass", "kg", "The liquid that moves with the tank along z"},
      {"first_frequency", "Hz", "Of the first lateral mode"}};
  return variables[reference];
}

/// Of a parameter or an input: a full tank, as near to weightless as the table goes.
inline double start_value(const microslosh_table_header& header, unsigned reference) {
  const microslosh_tank& tank = header.tank;
  const double section =
      static_cast<double>(tank.density_kg_m3) * static_cast<double>(tank.radius_m) * static_cast<double>(tank.radius_m);
  const float bond = header.bond.least > 0.0F ? header.bond.least : (header.bond.most < 0.0F ? header.bond.most : 0.0F);
  switch (reference) {
    case contact_angle:
      return static_cast<double>(tank.contact_angle_deg);
    case damping_multiplier:
      return static_cast<double>(tank.damping_multiplier);
    case damping_floor:
      return static_cast<double>(tank.damping_floor);
    case axial_acceleration:
      return static_cast<double>(bond) * static_cast<double>(tank.surface_tension_n_m) / section;
    case liquid_mass:
      return static_cast<double>(header.fill.most) * 3.14159265358979323846 * section *
             static_cast<double>(tank.radius_m);
    default:
      return 0;
  }
}

/// Ties a description to the table in a binary.
struct Guid {
  explicit Guid(const microslosh_table_header& header) {
    static_cast<void>(
        snprintf(text, sizeof text, "{%08lx-6d69-4372-af73-6c6f73680001}", static_cast<unsigned long>(header.crc)));
  }
  char text[40] = {};
};

}  // namespace fmu
}  // namespace microslosh

#endif
