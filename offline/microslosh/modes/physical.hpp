#pragma once

#include <vector>

#include "microslosh/model.hpp"
#include "microslosh/modes/liquids.hpp"
#include "microslosh/modes/solution.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {

/// The size of a tank, and its liquid, in SI units.
struct PhysicalTank {
  double radius_m = 0;
  Liquid liquid;
  double damping_multiplier = 1;
  double damping_floor = 0;
  double ring_damping_multiplier = 1;

  [[nodiscard]] double bond_per_acceleration() const;  ///< s^2/m
  [[nodiscard]] double mass_per_fill() const;          ///< kg
  [[nodiscard]] double frequency_hz(double eigenvalue) const;
  [[nodiscard]] Tank<double> for_runtime(double contact_angle_deg) const;
};

/// Throws InputError for a tank that the runtime would call impossible.
void require_valid(const PhysicalTank& tank);

/// Throws InputError, in SI terms, where require_stable_meniscus would.
void require_stable_acceleration(const PhysicalTank& tank, double contact_angle_deg, double axial_acceleration_m_s2,
                                 double share_of_critical);

/// Bo and the fill of a case, checked so that a refusal is in SI terms. The fill needs the Bo of `problem`.
double bond_for(const PhysicalTank& tank, const Case& problem, double axial_acceleration_m_s2);
double fill_for(const PhysicalTank& tank, const Case& problem, double liquid_mass_kg);

/// A solution in SI units, by the runtime's own formulas. Heights, pendulums and inertias mean something for m = 1.
struct PhysicalSolution {
  double liquid_mass_kg;
  double axial_acceleration_m_s2;
  double centre_of_mass_m;
  double inertia_kg_m2;
  FixedLiquid<double> fixed;
  std::vector<LateralSlosh<double>> modes;
};

PhysicalSolution in_si_units(const Solution& solution, const PhysicalTank& tank);

/// The same with the rings' damping added, for a wave with this crest at the wall.
PhysicalSolution in_si_units(const Solution& solution, const PhysicalTank& tank, double wave_height_m);

}  // namespace microslosh::offline
