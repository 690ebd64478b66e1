#pragma once

#include <string>
#include <vector>

#include "microslosh/table/spec.hpp"

// A tank that is known from tests, in SI units, with nothing left open.

namespace microslosh::offline {

struct MeasuredMode {
  double stiffness_s2 = 0;  ///< omega^2
  double slope_m = 0;       ///< its rate with the axial acceleration, 1/m, beyond those that were tested
  double mass_kg = 0;
  double height_m = 0;
  double length_m = 0;
  double damping_ratio = 0;  ///< these two add
  double damper_s = 0;       ///< 2 zeta omega, 1/s

  [[nodiscard]] double whole_damping_ratio() const;
};

struct MeasuredPoint {
  double axial_acceleration_m_s2 = 0;
  double fixed_height_m = 0;
  double fixed_inertia_kg_m2 = 0;
  std::vector<MeasuredMode> modes{};
};

struct MeasuredLoad {
  double liquid_mass_kg = 0;
  Range accelerations_m_s2;             ///< that its points speak for
  std::vector<MeasuredPoint> points{};  ///< by rising acceleration

  /// Linear between the points. Beyond them only the stiffness changes.
  [[nodiscard]] MeasuredPoint at(double acceleration_m_s2) const;
};

struct MeasuredTank {
  std::vector<MeasuredLoad> loads;  ///< by rising mass
  double most_displacement_m = 0;
  std::vector<std::string> assumptions{};  ///< what the rows left open, a sentence each
  std::string text{};                      ///< the lines of [measured]

  /// Linear between the loads, and held beyond them. No damping ratio falls below those of both.
  [[nodiscard]] MeasuredPoint at(double liquid_mass_kg, double acceleration_m_s2) const;
};

}  // namespace microslosh::offline
