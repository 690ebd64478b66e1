#pragma once

#include <optional>

#include "microslosh/table.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {

/// From the worst start, under a steady thrust along the axis. docs/flight.md has the method.
struct Resettling {
  double acceleration_m_s2;
  double bond;
  // Neither has a value if this thrust may leave the liquid where it is, or does not keep it settled.
  std::optional<double> arrival_time_s;  ///< until the centroid has come nine tenths of its way
  std::optional<double> calm_time_s;     ///< until the wave is within linear theory for good
  double rule_of_thumb_s;                ///< Dodge's
};

/// The table must have bulk motion. Throws InputError for a load or a thrust that is out of range.
Resettling resettling(TableView table, const Tank<double>& tank, double liquid_mass_kg, double acceleration_m_s2);

}  // namespace microslosh::offline
