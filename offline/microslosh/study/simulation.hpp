#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/table.hpp"
#include "microslosh/table/uncertainty.hpp"
#include "microslosh/variation.hpp"

namespace microslosh::offline {

/// In the tank's frame, at its origin, or with a mounting in the body's. Between samples each value is linear in time.
struct MotionSample {
  double time_s = 0;
  double axial_acceleration_m_s2 = 0;  ///< the slow part of the specific force along z, which sets the model
  double liquid_mass_kg = 0;
  double acceleration_x_m_s2 = 0;  ///< specific force
  double acceleration_y_m_s2 = 0;
  double axial_ripple_m_s2 = 0;  ///< the fast part along z, which drives the axial modes
  double angular_acceleration_x_rad_s2 = 0;
  double angular_acceleration_y_rad_s2 = 0;
  // Without bulk motion, only the rate about z is used of these, to carry the wave through a roll.
  double angular_acceleration_z_rad_s2 = 0;
  double angular_velocity_x_rad_s = 0;
  double angular_velocity_y_rad_s = 0;
  double angular_velocity_z_rad_s = 0;
  bool is_reported = true;  ///< false for a jump that is no row of the motion
};

struct SimulationOptions {
  std::optional<double> contact_angle_deg{};  ///< needed if the table has a range of them
  std::optional<double> output_step_s{};      ///< adds rows, so that none are further apart
  bool in_float = false;                      ///< the flight precision, in place of double
  std::optional<double> amplitude_limit{};    ///< see Tank
  double time_origin_s = 0;                   ///< added to the times in messages
  DispersionFor<TableView, double> dispersion{};
  // These need a table with bulk motion. The liquid starts settled, unless one of the last two says otherwise.
  std::optional<Mounting<double>> mounting{};
  bool starts_balanced = false;                       ///< at rest under the first sample
  std::optional<Vector3<double>> start_centroid_m{};  ///< in tank axes
};

/// The names of a row's values. A status goes with them.
std::vector<std::string> simulation_columns(TableView table);

using RowHandler = std::function<void(const std::vector<double>&, Status)>;

/// Calls its argument on each sample in turn, and can do so again.
using MotionSource = std::function<void(const std::function<void(const MotionSample&)>&)>;

/// The one that is asked for, or the table's only one. Throws InputError.
double chosen_contact_angle(TableView table, std::optional<double> contact_angle_deg);
double chosen_contact_angle(const Range& angles, std::optional<double> contact_angle_deg);

/// Steps the flight runtime through a motion with rising times, in steps short enough for the fastest mode. With bulk
/// motion it flies it, and a row is bulk_motion if any part since the row before was.
/// A row is `ok` only if every step since the row before was, and amplitude_high if any was, whatever else holds.
/// Returns warnings. Throws InputError for a dimensionless table, bad options, or a motion that the runtime refuses.
std::vector<std::string> simulate(TableView table, const std::vector<MotionSample>& motion,
                                  const SimulationOptions& options, const RowHandler& take_row);
std::vector<std::string> simulate(TableView table, const MotionSource& motion, const SimulationOptions& options,
                                  const RowHandler& take_row);

}  // namespace microslosh::offline
