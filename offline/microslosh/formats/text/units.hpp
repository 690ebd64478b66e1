#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace microslosh::offline {

enum class Dimension {
  text,
  number,
  fraction,  ///< a number that may be in percent
  angle,     ///< in degrees; all the rest are in SI units
  time,
  length,
  mass,
  acceleration,
  angular_acceleration,
  density,
  surface_tension,
  viscosity,
  temperature,
  angular_velocity,
  velocity,
  frequency,
  force,
  torque,
  stiffness,
  damper,
  hinge_stiffness,
  hinge_damper,
  inertia
};

inline bool needs_unit(Dimension dimension) { return dimension >= Dimension::angle; }

/// What a value in `unit` is multiplied by, however the unit is spelt: m/s^2, m/s², m_s2, m s-2.
/// Nothing for one that is not known, or not of this dimension.
std::optional<long double> unit_factor(Dimension dimension, std::string_view unit);

/// "s, ms, us, ...", for a message.
std::string_view known_units(Dimension dimension);

}  // namespace microslosh::offline
