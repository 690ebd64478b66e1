#include "microslosh/formats/spec/measured_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/table/measured/measured_rows.hpp"
#include "microslosh/table_format.h"

namespace microslosh::offline {
namespace {

struct MeasuredColumn {
  CsvColumn column;
  std::optional<double> MeasuredRow::*member;
  Range allowed;
};

constexpr Range any_size{0, 1e15};
constexpr Range any_value{-1e6, 1e6};
constexpr std::array<MeasuredColumn, 13> measured_columns{
    {{{"axial_acceleration_m_s2", "axial_acceleration", Dimension::acceleration},
      &MeasuredRow::axial_acceleration_m_s2,
      any_value},
     {{"frequency_hz", "frequency", Dimension::frequency}, &MeasuredRow::frequency_hz, {1e-6, 1e4}},
     {{"stiffness_n_m", "stiffness", Dimension::stiffness}, &MeasuredRow::stiffness_n_m, any_size},
     {{"pendulum_length_m", "pendulum_length", Dimension::length}, &MeasuredRow::pendulum_length_m, {1e-6, 1e6}},
     {{"hinge_stiffness_n_m_rad", "hinge_stiffness", Dimension::hinge_stiffness},
      &MeasuredRow::hinge_stiffness_n_m_rad,
      any_size},
     {{"damping_ratio", "damping_ratio", Dimension::fraction}, &MeasuredRow::damping_ratio, {0, 1}},
     {{"damper_n_s_m", "damper", Dimension::damper}, &MeasuredRow::damper_n_s_m, any_size},
     {{"hinge_damper_n_m_s_rad", "hinge_damper", Dimension::hinge_damper},
      &MeasuredRow::hinge_damper_n_m_s_rad,
      any_size},
     {{"height_m", "height", Dimension::length}, &MeasuredRow::height_m, any_value},
     {{"hinge_height_m", "hinge_height", Dimension::length}, &MeasuredRow::hinge_height_m, any_value},
     {{"fixed_height_m", "fixed_height", Dimension::length}, &MeasuredRow::fixed_height_m, any_value},
     {{"fixed_inertia_kg_m2", "fixed_inertia", Dimension::inertia}, &MeasuredRow::fixed_inertia_kg_m2, any_size},
     {{"centre_of_mass_m", "centre_of_mass", Dimension::length}, &MeasuredRow::centre_of_mass_m, any_value}}};

CsvSchema measured_schema(const std::vector<std::string>& aliases) {
  CsvSchema schema{{{"liquid_mass_kg", "liquid_mass", Dimension::mass, 1},
                    {"fill_fraction", "fill_fraction", Dimension::fraction, 1},
                    {"mass_kg", "mass", Dimension::mass, 2},
                    {"slosh_mass_kg", "slosh_mass", Dimension::mass, 2},
                    {"mode", "mode", Dimension::number, 0, false}}};
  for (const MeasuredColumn& own : measured_columns) schema.columns.push_back(own.column);
  for (const std::string& alias : aliases) schema.aliases.push_back(parse_column_alias(alias));
  schema.may_hold_ranges = true;
  return schema;
}

MeasuredRow read_measured_row(CsvReader& reader, const CsvRow& cells, const TableSpec& spec) {
  const double per_fill = spec.envelope.value().tank.mass_per_fill();
  MeasuredRow row{reader.where(cells.line)};
  const bool has_share = cells.header->find("liquid_mass_kg") == nullptr;
  if (has_share) require_within("fill_fraction", reader.number(cells, "fill_fraction"), 1e-6, 1);
  row.liquid_mass_kg = has_share ? per_fill * vessel_of(spec.wall)->fill_at(reader.number(cells, "fill_fraction"))
                                 : reader.number(cells, "liquid_mass_kg");
  require_within("liquid_mass_kg", row.liquid_mass_kg, 1e-6 * per_fill,
                 per_fill * (spec.wall ? 1.02 * spec.wall->full_fill() : max_fill), "kg (up to what the tank holds)");
  row.mass_kg = reader.number(cells, cells.header->find("mass_kg") != nullptr ? "mass_kg" : "slosh_mass_kg");
  require_within("mass_kg", row.mass_kg, 1e-8 * row.liquid_mass_kg, row.liquid_mass_kg,
                 "kg (a slosh mass is a part of the liquid's)");
  if (cells.header->find("mode") != nullptr) row.mode = to_integer("mode", reader.number(cells, "mode"));
  require_within("mode", row.mode, 1, MICROSLOSH_MAX_LATERAL_MODES);
  for (const auto& [column, member, allowed] : measured_columns) {
    if (!reader.is_given(cells, column.name)) continue;
    const double value = reader.number(cells, column.name);
    require_within(column.name, value, allowed.least, allowed.most,
                   value < 0 && allowed.least >= 0 ? "(it cannot be negative)" : "");
    row.*member = value;
  }
  // What fit adds to its rows is for the user to read.
  for (std::size_t position = 0; position < cells.header->cells().size(); ++position) {
    const std::string& name = cells.header->cells()[position];
    if (name.find("_error") != std::string::npos || name == "total_mass_kg") reader.note_use(cells, position);
  }
  return row;
}

/// Of the numbers, so that the file's layout may change.
std::uint32_t checksum_of_rows(const std::vector<MeasuredRow>& rows) {
  std::vector<Meridian> pairs;
  for (const MeasuredRow& row : rows) {
    pairs.push_back({row.liquid_mass_kg, row.mass_kg});
    for (const MeasuredColumn& own : measured_columns)
      pairs.push_back({static_cast<double>(row.mode), (row.*own.member).value_or(-1e9)});
  }
  return checksum_of(pairs);
}

}  // namespace

std::filesystem::path read_measured(const Section& section, const std::filesystem::path& folder,
                                    std::optional<int> modes, TableSpec& spec) {
  std::filesystem::path path = folder / section.text("file");
  const std::vector<std::string> aliases =
      section.has("columns") ? section.texts("columns") : std::vector<std::string>();
  std::string text = fmt::format("file = {:?}\n", section.text("file"));
  for (std::size_t i = 0; i < aliases.size(); ++i)
    text += fmt::format("{}{:?}{}", i == 0 ? "columns = [" : ", ", aliases[i], i + 1 == aliases.size() ? "]\n" : "");
  const auto number = [&](std::string_view key, double least) -> std::optional<double> {
    if (!section.has(key)) return std::nullopt;
    section.located([&] { require_within(key, section.number(key), least, 1e6); });
    text += fmt::format("{} = {}\n", key, section.number(key));
    return section.number(key);
  };
  const std::optional<double> test_acceleration = number("test_acceleration_m_s2", -1e6);
  MeasuredOptions options{number("pendulum_length_m", 1e-6), {}, number("most_displacement_m", 1e-6), modes};
  if (section.has("axial_acceleration_m_s2")) {
    const Range range = section.range("axial_acceleration_m_s2");
    section.located([&] { require_within("the most of axial_acceleration_m_s2", range.most, range.least, 1e6); });
    options.accelerations_m_s2 = range;
    text += fmt::format("axial_acceleration_m_s2 = [{}, {}]\n", range.least, range.most);
  }
  require_valid(spec.envelope.value().tank);

  CsvReader reader(csv_lines(path), measured_schema(aliases));
  std::vector<MeasuredRow> rows;
  reader.for_each_row([&](const CsvRow& cells) {
    try {
      require_within("the number of rows", static_cast<double>(rows.size() + 1), 1, 1e5);
      MeasuredRow& row = rows.emplace_back(read_measured_row(reader, cells, spec));
      if (!row.axial_acceleration_m_s2) row.axial_acceleration_m_s2 = test_acceleration;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", reader.where(cells.line), error.what()));
    }
  });
  if (rows.empty()) throw InputError(reader.name() + ": has a header but no rows");
  MeasuredTank tank = measured_tank(rows, options, spec.envelope.value().tank, spec.wall);
  tank.text = text + fmt::format("# {} rows, whose checksum is {}\n", rows.size(), checksum_of_rows(rows));
  for (const std::string& warning : reader.warnings())  // these go into the header, which holds no local path
    spec.warnings.push_back("[measured]" + warning.substr(reader.name().size()));
  spec.lateral_modes = static_cast<int>(tank.loads.front().points.front().modes.size());
  spec.measured = std::make_shared<const MeasuredTank>(std::move(tank));
  return path;
}

}  // namespace microslosh::offline
