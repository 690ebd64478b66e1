// The CSV and JSON forms of solved_case.hpp.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "microslosh/formats/data_table.hpp"
#include "microslosh/formats/solution_fields.hpp"

namespace microslosh::offline {
namespace {

struct CsvCell {
  std::string operator()(std::monostate /*empty*/) const { return {}; }
  std::string operator()(double value) const { return csv_number(value); }
  std::string operator()(const auto& value) const { return fmt::format("{}", value); }
};

struct JsonValue {
  nlohmann::ordered_json operator()(std::monostate /*empty*/) const { return nullptr; }
  nlohmann::ordered_json operator()(const auto& value) const { return value; }
};

}  // namespace

std::string solution_csv_header(bool has_tank, bool has_truncation) {
  // The names do not depend on the values, so any case will do.
  SolvedCase example{{{}, {Mode{.eigenvalue = 1}}, 0, 0, 0, {}}};
  if (has_tank) example.tank = {1, liquid_presets().front().liquid};
  if (has_truncation) example.truncation = Truncation{};
  const std::vector<Field> fields = solution_fields(example).front();
  std::vector<std::string_view> names;
  names.reserve(fields.size());
  for (const Field& field : fields) names.push_back(field.name);
  return fmt::format("{}\n", fmt::join(names, ","));
}

std::string solution_csv_rows(const SolvedCase& solved) {
  std::string text;
  for (const std::vector<Field>& row : solution_fields(solved)) {
    for (const Field& field : row) text += std::visit(CsvCell(), field.value) + ',';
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
  return object.dump(2);
}

}  // namespace microslosh::offline
