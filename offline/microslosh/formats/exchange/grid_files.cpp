#include "microslosh/formats/exchange/grid_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

/// `over` are the indices that run over the points. The arrays that are those indices' values get no column here.
void add_columns(const GridArray& array, const std::vector<std::string>& over, std::size_t points,
                 std::vector<Column>& columns) {
  const std::size_t rank = array.sizes.size();
  const bool has_modes = rank == over.size() + 1;
  if (rank == 0 || (array.dimensions == over && array.name != over[0]))
    columns.push_back({array.name, &array, 0, rank > 0 ? 1U : 0U, 0});
  if (has_modes && array.dimensions.back() == "mode") columns.push_back({array.name, &array, 0, 1, points});
  for (std::size_t n = 0; has_modes && array.dimensions.back() != "mode" && n < array.sizes.back(); ++n) {
    columns.push_back({fmt::format("{}_{}", array.name, n + 1), &array, n * points, 1, 0});
  }
  const std::size_t entries = rank == over.size() + 2 ? array.sizes[0] * array.sizes[1] : 0;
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
  for (int code = 0; code <= static_cast<int>(Status::near_ring); ++code) {
    if (static_cast<Status>(code) != Status::amplitude_high)
      statuses += fmt::format("{} {}, ", code, name_of(static_cast<Status>(code)));
  }
  const auto has = [&](std::string_view name) { return std::ranges::count(grid.arrays, name, &GridArray::name) > 0; };
  std::vector<std::pair<std::string, std::string>> notes{
      {"name", grid.name},
      {"about_status", statuses + "where all but 0 give the values of the nearest point that the table covers"},
      {"about_state_space",
       "x' = A x + B u, y = C x + D u, in tank axes about the tank's origin. x: q of each lateral mode along x, then "
       "along y, then of each axial "
       "mode, then their rates. u: specific force, then angular acceleration. y: force on the tank, then torque"}};
  if (has("interpolation_error")) {
    notes.emplace_back(
        "about_interpolation",
        fmt::format("In each cell whose cell_is_smooth is 1, linear interpolation is within interpolation_error = "
                    "{:.2g} of the table for frequencies, masses, the lateral "
                    "participations, pendulum lengths, the centre of mass and the inertia, and within "
                    "damping_interpolation_error = {:.2g} for damping ratios and dampers. "
                    "cell_error and cell_damping_error are for the cell from a node to the next. No bound is claimed "
                    "for any other array: heights, stiffnesses, the fixed "
                    "inertia, axial participations, the rings' factors, the bands, A, B, C and D. A height has a pole "
                    "where its mass passes through zero: interpolate the participations, and divide",
                    grid["interpolation_error"].values.front(), grid["damping_interpolation_error"].values.front()));
  }
  if (has("wave_height_m"))
    notes.emplace_back("about_damping",
                       "It is the wall's, and the rings' for a wave whose crest at the wall is wave_height_m");
  if (has("limits_of_cases")) {
    notes.emplace_back("about_bands",
                       "NAME_least and NAME_most bound NAME over the cases of the spec's [uncertainty] that are "
                       "covered. limits_of_cases is the sum of 2 to "
                       "the power of each status that the others have, and some_cases_unsettled is 1 where one of them "
                       "is not safely settled");
  }
  return notes;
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
  const GridArray& status = grid["status"];
  const std::size_t points = status.values.size();
  std::vector<Column> columns;
  for (const GridArray& array : grid.arrays) {
    if (&array != &status) add_columns(array, status.dimensions, points, columns);
  }
  std::string text = fmt::format("{},mode,status", fmt::join(status.dimensions, ","));
  for (const Column& column : columns) text += ',' + column.name;
  text += '\n';
  // In the rows the first index runs slowest.
  const std::size_t across = points / status.sizes[0];
  for (std::size_t row = 0; row < points; ++row) {
    const std::array indices{row / across, row % across};
    const std::size_t point = indices[0] + indices[1] * status.sizes[0];
    for (std::size_t n = 0; n < grid["mode"].values.size(); ++n) {
      for (std::size_t k = 0; k < status.dimensions.size(); ++k)
        text += fmt::format("{},", grid[status.dimensions[k]].values[indices.at(k)]);
      text += fmt::format("{},{}", n + 1, name_of(static_cast<Status>(static_cast<int>(status.values[point]))));
      for (const Column& column : columns)
        text +=
            ',' + csv_number(column.array->values[column.first + point * column.point_stride + n * column.mode_stride]);
      text += '\n';
    }
  }
  return text;
}

}  // namespace microslosh::offline
