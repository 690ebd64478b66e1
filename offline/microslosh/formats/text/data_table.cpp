#include "microslosh/formats/text/data_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "microslosh/formats/text/text_table.hpp"

namespace microslosh::offline {

std::string csv_number(double value) { return std::isnan(value) ? "" : fmt::format("{:.10g}", value + 0.0); }

std::string csv_numbers(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += csv_number(value) + ',';
  if (!text.empty()) text.pop_back();
  return text;
}

std::string table_csv(const DataTable& table) {
  std::string text = fmt::format("{}\n", fmt::join(table.columns, ","));
  for (const std::vector<double>& row : table.rows) text += csv_numbers(row) + '\n';
  return text;
}

std::string table_json(const DataTable& table) {
  nlohmann::ordered_json rows = nlohmann::ordered_json::array();
  for (const std::vector<double>& row : table.rows) {
    nlohmann::ordered_json& object = rows.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) object[table.columns.at(i)] = row[i];
  }
  return rows.dump(2) + '\n';
}

std::vector<std::vector<std::string>> table_cells(const DataTable& table, int digits) {
  std::vector<std::vector<std::string>> cells{table.columns};
  for (const std::vector<double>& row : table.rows) {
    cells.emplace_back();
    for (const double value : row) cells.back().push_back(fmt::format("{:.{}g}", value, digits));
  }
  return cells;
}

std::string table_text(const DataTable& table) { return table.name + "\n" + aligned(table_cells(table, 7)); }

}  // namespace microslosh::offline
