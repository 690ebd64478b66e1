#include "microslosh/modes/physical.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "microslosh/detail/rings.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/slosh_model.hpp"

namespace microslosh::offline {
namespace {

void require_in(std::string_view field, double value, detail::Range range) {
  // The runtime holds the value as a float.
  if (detail::is_within(static_cast<float>(std::clamp(value, -1e30, 1e30)), range)) return;
  require_within(field, value, range.least, range.most);
}

}  // namespace

double PhysicalTank::bond_per_acceleration() const {
  return liquid.density_kg_m3 * radius_m * radius_m / liquid.surface_tension_n_m;
}

double PhysicalTank::mass_per_fill() const {
  return std::numbers::pi * liquid.density_kg_m3 * radius_m * radius_m * radius_m;
}

double PhysicalTank::frequency_hz(double eigenvalue) const {
  const Tank<double> tank = for_runtime(0);
  return detail::Scales<double>::hertz(detail::Scales<double>(tank).angular_frequency(eigenvalue));
}

Tank<double> PhysicalTank::for_runtime(double contact_angle_deg) const {
  Tank<double> tank(radius_m, liquid.density_kg_m3, liquid.surface_tension_n_m, liquid.viscosity_pa_s,
                    contact_angle_deg);
  tank.damping_multiplier = damping_multiplier;
  tank.damping_floor = damping_floor;
  tank.ring_damping_multiplier = ring_damping_multiplier;
  return tank;
}

void require_valid(const PhysicalTank& tank) {
  require_in("radius_m", tank.radius_m, detail::radius_range());
  require_in("density_kg_m3", tank.liquid.density_kg_m3, detail::density_range());
  require_in("surface_tension_n_m", tank.liquid.surface_tension_n_m, detail::surface_tension_range());
  require_in("viscosity_pa_s", tank.liquid.viscosity_pa_s, detail::viscosity_range());
  require_in("damping multiplier", tank.damping_multiplier, detail::damping_multiplier_range());
  require_in("ring damping multiplier", tank.ring_damping_multiplier, detail::damping_multiplier_range());
  require_in("damping floor", tank.damping_floor, detail::damping_floor_range());
}

void require_stable_acceleration(const PhysicalTank& tank, double contact_angle_deg, double axial_acceleration_m_s2,
                                 double share_of_critical) {
  const double scale = tank.bond_per_acceleration();
  try {
    require_stable_meniscus(contact_angle_deg, axial_acceleration_m_s2 * scale, share_of_critical);
  } catch (const InputError&) {
    const double critical = critical_bond(contact_angle_deg);
    throw InputError(fmt::format(
        "axial_acceleration_m_s2 = {} (Bo = {:g}) is out of range: allowed is {:g} to {:g} m/s^2 (Bo up to {:g}, and "
        "down to {} of the critical {:.7g}: the surface gives way at {:g} m/s^2)",
        axial_acceleration_m_s2, axial_acceleration_m_s2 * scale, share_of_critical * critical / scale,
        max_bond / scale, max_bond, share_of_critical, critical, critical / scale));
  }
}

double bond_for(const PhysicalTank& tank, const Case& problem, double axial_acceleration_m_s2) {
  vessel_of(problem.wall)->require_acceleration(tank, problem, axial_acceleration_m_s2);
  return axial_acceleration_m_s2 * tank.bond_per_acceleration();
}

double fill_for(const PhysicalTank& tank, const Case& problem, double liquid_mass_kg) {
  vessel_of(problem.wall)->require_mass(tank, problem, liquid_mass_kg);
  return liquid_mass_kg / tank.mass_per_fill();
}

PhysicalSolution in_si_units(const Solution& solution, const PhysicalTank& tank) {
  const Tank<double> runtime_tank = tank.for_runtime(solution.problem.contact_angle_deg);
  const detail::Scales<double> scales(runtime_tank);
  const double mass = solution.problem.fill * tank.mass_per_fill();
  const double unit_inertia = mass * tank.radius_m * tank.radius_m;
  const FixedPart fixed = fixed_part(solution);
  PhysicalSolution physical{mass,
                            scales.acceleration(solution.problem.bond),
                            solution.centre_of_mass * tank.radius_m,
                            solution.inertia * unit_inertia,
                            {fixed.mass * mass, fixed.height * tank.radius_m, fixed.inertia * unit_inertia, mass},
                            {}};
  const bool lateral = solution.problem.azimuthal_order == 1;
  for (const Mode& mode : solution.modes) {
    const LateralMode<double> scaled{mode.eigenvalue,
                                     mode.mass(),
                                     lateral ? mode.height() : 0,
                                     mode.pendulum_length,
                                     mode.damping_factor,
                                     mode.force_participation,
                                     mode.torque_participation,
                                     0,
                                     0};
    LateralSlosh<double>& slosh = physical.modes.emplace_back();
    scales.spring_mass(scaled, mass, slosh);
    scales.heights_and_pendulum(scaled, physical.axial_acceleration_m_s2, slosh);
    slosh.ring_damping_factor = mode.ring_damping_factor;
    slosh.crest_per_amplitude = mode.crest_per_amplitude;
  }
  if (solution.problem.azimuthal_order == 0) physical.fixed.axial_mass_kg = physical.fixed.mass_kg;
  return physical;
}

PhysicalSolution in_si_units(const Solution& solution, const PhysicalTank& tank, double wave_height_m) {
  PhysicalSolution physical = in_si_units(solution, tank);
  for (LateralSlosh<double>& mode : physical.modes) detail::fix_ring_damping(tank, wave_height_m, mode);
  return physical;
}

}  // namespace microslosh::offline
