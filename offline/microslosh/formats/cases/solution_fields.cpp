#include "microslosh/formats/cases/solution_fields.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace microslosh::offline {
namespace {

constexpr Field::Scope of_case = Field::Scope::of_case;
constexpr Field::Scope of_mode = Field::Scope::of_mode;

Field::Value if_finite(double value) { return std::isfinite(value) ? Field::Value(value) : Field::Value(); }
Field::Value only_if(bool has_meaning, double value) { return has_meaning ? if_finite(value) : Field::Value(); }

double shift_of(const SolvedCase& solved, int n) {
  if (n > std::ssize(solved.flat_eigenvalues)) return std::nan("");
  return std::sqrt(solved.solution.modes[n - 1].eigenvalue / solved.flat_eigenvalues[n - 1]) - 1;
}

/// The shape and its share go first, and the contact line after the inertia.
void add_shape_fields(const SolvedCase& solved, std::vector<Field>& row) {
  const Case& problem = solved.solution.problem;
  const std::optional<Domes>& domes = problem.wall->domes();
  const auto length = [&](double Domes::*member) {
    return only_if(domes || problem.wall->tube_radius() > 0, domes.value_or(Domes()).*member);
  };
  const auto at = [&](std::string_view name) {
    return std::find_if(row.begin(), row.end(), [&](const Field& field) { return field.name == name; });
  };
  *at("fill") = {"fill_fraction", of_case, problem.fill / problem.wall->full_fill()};
  row.insert(at("eigenvalue"), {"fill", of_case, problem.fill});
  row.insert(
      at("min_fill"),
      {{"contact_height", of_case, solved.solution.contact_height},
       {"full_fill", of_case, problem.wall->full_fill()},
       {"profile", of_case, solved.profile.empty() ? Field::Value() : Field::Value(std::string_view(solved.profile))}});
  at("min_fill")->value = {};
  row.insert(row.begin(), {{"bottom_dome", of_case, length(&Domes::bottom_dome)},
                           {"barrel", of_case, length(&Domes::barrel)},
                           {"top_dome", of_case, length(&Domes::top_dome)}});
}

std::vector<Field> dimensionless_fields(const SolvedCase& solved, const FixedPart& fixed, int n, double critical) {
  const Solution& solution = solved.solution;
  const Case& problem = solution.problem;
  const Mode& mode = solution.modes[n - 1];
  const auto lateral = [&](double value) { return only_if(problem.azimuthal_order == 1, value); };
  return {{"contact_angle_deg", of_case, problem.contact_angle_deg},
          {"bond", of_case, problem.bond},
          {"fill", of_case, problem.fill},
          {"contact_line", of_case, name_of(problem.contact_line)},
          {"m", of_case, problem.azimuthal_order},
          {"n", of_mode, n},
          {"eigenvalue", of_mode, mode.eigenvalue},
          {"mass", of_mode, mode.mass()},
          {"height", of_mode, lateral(mode.height())},
          {"pendulum_length", of_mode, lateral(mode.pendulum_length)},
          {"damping_factor", of_mode, mode.damping_factor},
          {"centre_of_mass", of_case, solution.centre_of_mass},
          {"inertia", of_case, lateral(solution.inertia)},
          {"min_fill", of_case, solution.min_fill},
          {"error_estimate", of_case, solution.error.model},
          {"damping_error_estimate", of_case, solution.error.damping},
          {"critical_bond", of_case, if_finite(critical)},
          {"shift_from_flat", of_mode, if_finite(shift_of(solved, n))},
          {"force_participation", of_mode, mode.force_participation},
          {"torque_participation", of_mode, lateral(mode.torque_participation)},
          {"hinge_height", of_mode, lateral(mode.height() + mode.pendulum_length)},
          {"hinge_stiffness", of_mode, lateral(hinge_stiffness(mode, problem.bond))},
          {"fixed_mass", of_case, fixed.mass},
          {"fixed_height", of_case, lateral(fixed.height)},
          {"fixed_inertia", of_case, lateral(fixed.inertia)}};
}

std::vector<Field> si_fields(const Solution& solution, const PhysicalTank& tank, const PhysicalSolution& physical,
                             int n, double critical) {
  const LateralSlosh<double>& mode = physical.modes[n - 1];
  const auto lateral = [&](double value) { return only_if(solution.problem.azimuthal_order == 1, value); };
  return {{"radius_m", of_case, tank.radius_m},
          {"axial_acceleration_m_s2", of_case, physical.axial_acceleration_m_s2},
          {"liquid_mass_kg", of_case, physical.liquid_mass_kg},
          {"critical_acceleration_m_s2", of_case, if_finite(critical / tank.bond_per_acceleration())},
          {"frequency_hz", of_mode, mode.frequency_hz},
          {"mass_kg", of_mode, mode.mass_kg},
          {"height_m", of_mode, lateral(mode.height_m)},
          {"stiffness_n_m", of_mode, mode.stiffness_n_m},
          {"damping_ratio", of_mode, mode.damping_ratio},
          {"damper_n_s_m", of_mode, mode.damper_n_s_m},
          {"pendulum_length_m", of_mode, lateral(mode.pendulum_length_m)},
          {"hinge_height_m", of_mode, lateral(mode.hinge_height_m)},
          {"hinge_stiffness_n_m_rad", of_mode, lateral(mode.hinge_stiffness_n_m_rad)},
          {"centre_of_mass_m", of_case, physical.centre_of_mass_m},
          {"inertia_kg_m2", of_case, lateral(physical.inertia_kg_m2)},
          {"fixed_mass_kg", of_case, physical.fixed.mass_kg},
          {"fixed_height_m", of_case, lateral(physical.fixed.height_m)},
          {"fixed_inertia_kg_m2", of_case, lateral(physical.fixed.inertia_kg_m2)},
          {"density_kg_m3", of_case, tank.liquid.density_kg_m3},
          {"surface_tension_n_m", of_case, tank.liquid.surface_tension_n_m},
          {"viscosity_pa_s", of_case, tank.liquid.viscosity_pa_s},
          {"damping_multiplier", of_case, tank.damping_multiplier},
          {"damping_floor", of_case, tank.damping_floor}};
}

std::vector<Field> si_shape_fields(const Solution& solution, const PhysicalTank& tank) {
  const double full = solution.problem.wall->full_fill();
  return {{"contact_height_m", of_case, solution.contact_height * tank.radius_m},
          {"tank_volume_m3", of_case, full * std::numbers::pi * std::pow(tank.radius_m, 3)},
          {"capacity_kg", of_case, full * tank.mass_per_fill()}};
}

std::vector<Field> hardware_fields(const SolvedCase& solved, int n) {
  const Solution& solution = solved.solution;
  const Wall& wall = *solution.problem.wall;
  const Mode& mode = solution.modes[n - 1];
  const bool has_rings = !wall.rings().empty();
  const bool has_inner = solution.regime.inner_segment.has_value();
  const double wave = has_rings ? solved.wave_height.value_or(NAN) : NAN;
  std::vector<Field> fields{{"inner_radius", of_case, wall.post_radius() * wall.radius_as_given()},
                            {"torus", of_case, wall.tube_radius()},
                            {"rings", of_case, std::string_view(solved.rings)},
                            {"inner_contact_height", of_case, only_if(has_inner, solution.apex_height)},
                            {"ring_damping_factor", of_mode, mode.ring_damping_factor},
                            {"crest_per_amplitude", of_mode, only_if(has_rings, mode.crest_per_amplitude)},
                            {"wave_height", of_case, if_finite(wave)},
                            {"ring_damping_ratio", of_mode,
                             only_if(std::isfinite(wave), (solved.tank ? solved.tank->ring_damping_multiplier : 1) *
                                                              mode.ring_damping_ratio(wave))}};
  if (!solved.tank) return fields;
  fields.insert(fields.end(),
                {{"inner_contact_height_m", of_case, only_if(has_inner, solution.apex_height * solved.tank->radius_m)},
                 {"wave_height_m", of_case, if_finite(wave * solved.tank->radius_m)},
                 {"ring_damping_multiplier", of_case, only_if(has_rings, solved.tank->ring_damping_multiplier)}});
  return fields;
}

}  // namespace

std::vector<std::vector<Field>> solution_fields(const SolvedCase& solved) {
  const Case& problem = solved.solution.problem;
  const double critical = solved.limit ? solved.limit->bond : std::nan("");
  const FixedPart fixed = fixed_part(solved.solution);
  const PhysicalSolution physical =
      solved.tank ? in_si_units(solved.solution, *solved.tank, solved.wave_height.value_or(0) * solved.tank->radius_m)
                  : PhysicalSolution{};
  std::vector<std::vector<Field>> rows;
  for (int n = 1; n <= std::ssize(solved.solution.modes); ++n) {
    std::vector<Field>& row = rows.emplace_back(dimensionless_fields(solved, fixed, n, critical));
    if (problem.wall) add_shape_fields(solved, row);
    if (solved.tank) {
      const std::vector<Field> si = si_fields(solved.solution, *solved.tank, physical, n, critical);
      row.insert(row.end(), si.begin(), si.end());
      if (problem.wall) {
        for (const Field& field : si_shape_fields(solved.solution, *solved.tank)) row.push_back(field);
      }
    }
    if (solved.truncation) {
      row.insert(row.end(), {{"order", of_case, solved.truncation->order},
                             {"condition", of_case, solved.truncation->condition},
                             {"effective_rank", of_case, solved.truncation->effective_rank},
                             {"converged", of_case, solved.converged}});
    }
    if (problem.wall) std::ranges::copy(hardware_fields(solved, n), std::back_inserter(row));
  }
  return rows;
}

}  // namespace microslosh::offline
