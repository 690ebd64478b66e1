#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/table/measured/measured_tank.hpp"

namespace microslosh::offline {

/// One mode at one load, in any of the forms that such data have. docs/measured.md defines them.
struct MeasuredRow {
  std::string place;  ///< "file:line"
  double liquid_mass_kg = 0;
  double mass_kg = 0;
  int mode = 1;
  std::optional<double> axial_acceleration_m_s2{};
  std::optional<double> frequency_hz{};
  std::optional<double> stiffness_n_m{};
  std::optional<double> pendulum_length_m{};
  std::optional<double> hinge_stiffness_n_m_rad{};
  std::optional<double> damping_ratio{};
  std::optional<double> damper_n_s_m{};
  std::optional<double> hinge_damper_n_m_s_rad{};
  std::optional<double> height_m{};
  std::optional<double> hinge_height_m{};
  std::optional<double> fixed_height_m{};
  std::optional<double> fixed_inertia_kg_m2{};
  std::optional<double> centre_of_mass_m{};
};

/// What a spec says of its rows.
struct MeasuredOptions {
  std::optional<double> pendulum_length_m{};  ///< for those without one
  std::optional<Range> accelerations_m_s2{};  ///< for which the user vouches
  std::optional<double> most_displacement_m{};
  std::optional<int> modes{};  ///< the first so many
};

/// What the rows leave open is taken from the same tank bare. Throws InputError, naming the row.
MeasuredTank measured_tank(std::vector<MeasuredRow> rows, const MeasuredOptions& options, const PhysicalTank& tank,
                           const std::shared_ptr<const Wall>& wall);

}  // namespace microslosh::offline
