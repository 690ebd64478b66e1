#include "microslosh/formats/cases/cases_file.hpp"

#include "microslosh/formats/cases/cases_reader.hpp"
#include "microslosh/modes/shaped.hpp"

namespace microslosh::offline {

Case resolve(const CaseRequest& request, const std::optional<PhysicalTank>& tank) {
  Case problem = request.problem;
  if (request.fill_fraction) {
    if (!problem.wall) {
      throw InputError(
          "fill_fraction needs a shape, as a cylinder without one has no lid: give bottom_dome, barrel and top_dome, "
          "or give fill or liquid_mass_kg");
    }
    require_solvable_load("fill_fraction", *request.fill_fraction, 1);
    problem.fill = *request.fill_fraction * problem.wall->full_fill();
  }
  if (!request.axial_acceleration_m_s2 && !request.liquid_mass_kg) return problem;
  const std::optional<PhysicalTank>& own = request.tank ? request.tank : tank;
  if (!own) throw InputError("an acceleration or a liquid mass needs a tank: give its radius and its liquid");
  if (request.axial_acceleration_m_s2) problem.bond = bond_for(*own, problem, *request.axial_acceleration_m_s2);
  if (request.liquid_mass_kg) problem.fill = fill_for(*own, problem, *request.liquid_mass_kg);
  return problem;
}

std::vector<CaseRow> read_cases(const TextFile& file, const Case& defaults) {
  CasesReader reader(csv_lines(file), {defaults});
  std::vector<CaseRow> rows;
  reader.for_each_case([&](const CaseRow& row) { rows.push_back(row); });
  return rows;
}

}  // namespace microslosh::offline
