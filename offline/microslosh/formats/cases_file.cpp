#include "microslosh/formats/cases_file.hpp"

#include "microslosh/formats/csv_reader.hpp"
#include "microslosh/formats/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

CaseRequest read_request(const CsvReader& reader, const CsvRecord& row, const Case& defaults) {
  CaseRequest request{defaults};
  Case& problem = request.problem;
  problem.contact_angle_deg = reader.number(row, "contact_angle_deg");
  if (reader.has("bond")) {
    problem.bond = reader.number(row, "bond");
  } else {
    request.axial_acceleration_m_s2 = reader.number(row, "axial_acceleration_m_s2");
  }
  if (reader.has("fill")) {
    problem.fill = reader.number(row, "fill");
  } else {
    request.liquid_mass_kg = reader.number(row, "liquid_mass_kg");
  }
  if (const std::string_view text = reader.text(row, "contact_line"); !text.empty()) {
    problem.contact_line = parse_contact_line("contact_line", text);
  }
  for (const std::string_view column : {"m", "azimuthal_order"}) {
    if (!reader.text(row, column).empty()) problem.azimuthal_order = to_integer(column, reader.number(row, column));
  }
  return request;
}

}  // namespace

Case resolve(const CaseRequest& request, const std::optional<PhysicalTank>& tank) {
  if (!request.axial_acceleration_m_s2 && !request.liquid_mass_kg) return request.problem;
  if (!tank) throw InputError("an acceleration or a liquid mass needs a tank: give its radius and its liquid");
  Case problem = request.problem;
  if (request.axial_acceleration_m_s2) problem.bond = bond_for(*tank, problem, *request.axial_acceleration_m_s2);
  if (request.liquid_mass_kg) problem.fill = fill_for(*tank, problem, *request.liquid_mass_kg);
  return problem;
}

std::vector<CaseRow> read_cases(const TextFile& file, const Case& defaults) {
  const CsvReader reader(file,
                         {{{"contact_angle_deg"}, {"bond", "axial_acceleration_m_s2"}, {"fill", "liquid_mass_kg"}},
                          {"contact_line", "m", "azimuthal_order"}});
  if (reader.has("m") && reader.has("azimuthal_order")) {
    throw InputError(file.name + ": give only one of the columns m and azimuthal_order");
  }
  std::vector<CaseRow> rows;
  reader.for_each_row([&](const CsvRecord& row) {
    try {
      rows.push_back({row.line, read_request(reader, row, defaults), {}});
    } catch (const InputError& error) {
      rows.push_back({row.line, {}, error.what()});
    }
  });
  if (rows.empty()) throw InputError(file.name + ": has a header but no cases");
  return rows;
}

}  // namespace microslosh::offline
