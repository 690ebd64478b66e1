#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/study/figure.hpp"

// The modes of a tank, from a record of its side force. docs/measured.md has the method.

namespace microslosh::offline {

/// At even steps, with the frames and signs of docs/dynamics.md. The last two series may be empty.
struct SloshRecord {
  double start_s = 0;
  double step_s = 0;
  double axial_acceleration_m_s2 = 0;
  std::vector<double> force_n{};
  std::vector<double> acceleration_m_s2{};
  std::vector<double> torque_n_m{};
};

/// NaN where the record does not give it.
struct Estimate {
  double value = NAN;
  double error = NAN;  ///< its standard error
};

struct FittedMode {
  Estimate frequency_hz;  ///< undamped
  Estimate damping_ratio;
  Estimate mass_kg{};
  Estimate height_m{};
};

struct RecordFit {
  std::vector<FittedMode> modes;  ///< by rising frequency; fewer than were asked for if the record has no more
  Estimate total_mass_kg{};       ///< of all that the gauge carries
  double unexplained_share = 0;   ///< the RMS of what is left, over that of the record without its trend and rigid mass
  std::vector<std::string> warnings{};
  Figure figure{};
};

/// Throws InputError for a record with no oscillation, or with too few periods.
RecordFit fit_record(SloshRecord record, int modes);

}  // namespace microslosh::offline
