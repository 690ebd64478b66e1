// The CSV and JSON forms of solved_case.hpp.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "microslosh/formats/cases/solution_fields.hpp"
#include "microslosh/formats/text/data_table.hpp"

namespace microslosh::offline {
namespace {

struct CsvCell {
  std::string operator()(std::monostate /*empty*/) const { return {}; }
  std::string operator()(double value) const { return csv_number(value); }
  /// Only a path is a user's text. With ./ before it no spreadsheet takes it for a formula, and it names the same file.
  std::string operator()(std::string_view text) const {
    std::string cell = text.find_first_of("=+-@\t\r ") == 0 ? "./" : "";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    // Some spreadsheets part cells at a semicolon or a tab.
    return cell.find_first_of(",;\t\"\n\r") == std::string::npos ? cell : fmt::format("\"{}\"", cell);
  }
  std::string operator()(const auto& value) const { return fmt::format("{}", value); }
};

struct JsonValue {
  nlohmann::ordered_json operator()(std::monostate /*empty*/) const { return nullptr; }
  nlohmann::ordered_json operator()(const auto& value) const { return value; }
};

}  // namespace

SolutionCsv::SolutionCsv(const CsvContents& contents) {
  // The names do not depend on the values, so any case will do.
  SolvedCase example;
  example.solution.modes.push_back({.eigenvalue = 1});
  if (contents.has_shape) example.solution.problem.wall = std::make_shared<const Wall>(sphere_domes);
  if (contents.has_tank) example.tank = {1, liquid_presets().front().liquid};
  if (contents.has_truncation) example.truncation = Truncation{};
  const std::vector<Field> fields = solution_fields(example).front();
  for (const Field& field : fields) columns_.push_back(field.name);
  if (!contents.has_rings && !contents.has_post_or_torus) return;
  // With hardware, its inputs join those of the shape, and its results those of the contact line.
  const auto move_before = [&](std::string_view next, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) std::erase(columns_, name);
    columns_.insert(std::ranges::find(columns_, next), names);
  };
  if (contents.has_post_or_torus) move_before("contact_angle_deg", {"inner_radius", "torus"});
  move_before("contact_angle_deg", {"rings"});
  move_before("full_fill", {"inner_contact_height", "ring_damping_factor"});
}

std::string SolutionCsv::header() const { return fmt::format("{}\n", fmt::join(columns_, ",")); }

std::string SolutionCsv::rows(const SolvedCase& solved) const {
  std::string text;
  for (const std::vector<Field>& row : solution_fields(solved)) {
    for (const std::string_view column : columns_) {
      const auto field = std::find_if(row.begin(), row.end(), [&](const Field& f) { return f.name == column; });
      text += (field == row.end() ? "" : std::visit(CsvCell(), field->value)) + ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string solution_json(const SolvedCase& solved) {
  nlohmann::ordered_json object;
  nlohmann::ordered_json modes;
  for (const std::vector<Field>& row : solution_fields(solved)) {
    nlohmann::ordered_json& mode = modes.emplace_back();
    for (const Field& field : row) {
      (field.scope == Field::Scope::of_mode ? mode : object)[std::string(field.name)] =
          std::visit(JsonValue(), field.value);
    }
  }
  object["modes"] = modes;
  return object.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace microslosh::offline
