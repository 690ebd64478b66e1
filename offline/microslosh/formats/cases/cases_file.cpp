#include "microslosh/formats/cases/cases_file.hpp"

#include "microslosh/formats/cases/cases_reader.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/modes/vessel.hpp"

namespace microslosh::offline {

Case resolve(const CaseRequest& request, const std::optional<PhysicalTank>& tank) {
  Case problem = request.problem;
  if (request.fill_fraction) {
    problem.fill = vessel_of(problem.wall)->fill_at(*request.fill_fraction);
    require_solvable_load("fill_fraction", *request.fill_fraction, 1);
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
