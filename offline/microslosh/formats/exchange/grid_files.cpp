#include "microslosh/formats/exchange/grid_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "microslosh/formats/text/data_table.hpp"

namespace microslosh::offline {
namespace {

/// Nested lists, the first index outermost. They are written directly, as a document would take ten times the memory.
void append_nested(const GridArray& array, std::size_t level, std::size_t first, std::size_t stride,
                   std::string& text) {
  if (level == array.sizes.size()) {
    text += fmt::format("{}", array.values[first] + 0.0);
    return;
  }
  for (std::size_t i = 0; i < array.sizes[level]; ++i) {
    text += i == 0 ? '[' : ',';
    append_nested(array, level + 1, first + i * stride, stride * array.sizes[level], text);
  }
  text += ']';
}

/// Where a column of the CSV finds its value, for a point of the grid and a lateral mode.
struct Column {
  std::string name;
  const GridArray* array;
  std::size_t first;
  std::size_t point_stride;
  std::size_t mode_stride;
};

void add_columns(const GridArray& array, std::size_t points, std::vector<Column>& columns) {
  const std::size_t rank = array.sizes.size();
  if (rank == 0 || rank == 2) columns.push_back({array.name, &array, 0, rank / 2, 0});
  if (rank == 3 && array.dimensions[2] == "mode") columns.push_back({array.name, &array, 0, 1, points});
  for (std::size_t n = 0; rank == 3 && array.dimensions[2] != "mode" && n < array.sizes[2]; ++n) {
    columns.push_back({fmt::format("{}_{}", array.name, n + 1), &array, n * points, 1, 0});
  }
  const std::size_t entries = rank == 4 ? array.sizes[0] * array.sizes[1] : 0;
  for (std::size_t entry = 0; entry < entries; ++entry) {
    bool is_used = false;
    for (std::size_t point = 0; point < points; ++point)
      is_used = is_used || array.values[entry + point * entries] != 0;
    if (is_used)
      columns.push_back({fmt::format("{}_{}_{}", array.name, entry % array.sizes[0] + 1, entry / array.sizes[0] + 1),
                         &array, entry, entries, 0});
  }
}

}  // namespace

std::vector<std::pair<std::string, std::string>> grid_notes(const ModelGrid& grid) {
  std::string statuses;
  for (int code = 0; code <= static_cast<int>(Status::unsettled); ++code)
    statuses += fmt::format("{} {}, ", code, name_of(static_cast<Status>(code)));
  return {
      {"name", grid.name},
      {"about_status", statuses + "where all but 0 give the values of the nearest point that the table covers"},
      {"about_interpolation",
       fmt::format("Linear interpolation is within interpolation_error = {:.2g} of the table in each cell whose "
                   "cell_is_smooth is 1, for frequencies, "
                   "masses, participations, pendulum lengths, the centre of mass and the inertia. cell_error is for "
                   "the cell from a node to the next. "
                   "A height has a pole where its mass passes through zero: interpolate the participations, and divide",
                   grid["interpolation_error"].values.front())},
      {"about_state_space",
       "x' = A x + B u, y = C x + D u, in tank axes about the tank's origin. x: q of each lateral mode along x, then "
       "along y, then of each axial "
       "mode, then their rates. u: specific force, then angular acceleration. y: force on the tank, then torque"}};
}

std::string grid_json(const ModelGrid& grid) {
  nlohmann::ordered_json head;
  for (const auto& [name, note] : grid_notes(grid)) head[name] = note;
  for (const GridArray& array : grid.arrays) {
    head["units"][array.name] = array.unit;
    head["dimensions"][array.name] = array.dimensions;
  }
  std::string text = head.dump(1);
  text.erase(text.rfind('\n'));
  for (const GridArray& array : grid.arrays) {
    text += fmt::format(",\n \"{}\": ", array.name);
    append_nested(array, 0, 0, 1, text);
  }
  return text + "\n}\n";
}

std::string grid_csv(const ModelGrid& grid) {
  const std::vector<double>& accelerations = grid["axial_acceleration_m_s2"].values;
  const std::vector<double>& masses = grid["liquid_mass_kg"].values;
  const GridArray& status = grid["status"];
  std::vector<Column> columns;
  for (const GridArray& array : grid.arrays) {
    if (&array != &status) add_columns(array, status.values.size(), columns);
  }
  std::string text = "axial_acceleration_m_s2,liquid_mass_kg,mode,status";
  for (const Column& column : columns) text += ',' + column.name;
  text += '\n';
  for (std::size_t i = 0; i < accelerations.size(); ++i) {
    for (std::size_t j = 0; j < masses.size(); ++j) {
      const std::size_t point = i + j * accelerations.size();
      for (std::size_t n = 0; n < grid["mode"].values.size(); ++n) {
        text += fmt::format("{},{},{},{}", accelerations[i], masses[j], n + 1,
                            name_of(static_cast<Status>(static_cast<int>(status.values[point]))));
        for (const Column& column : columns)
          text += ',' +
                  csv_number(column.array->values[column.first + point * column.point_stride + n * column.mode_stride]);
        text += '\n';
      }
    }
  }
  return text;
}

}  // namespace microslosh::offline
