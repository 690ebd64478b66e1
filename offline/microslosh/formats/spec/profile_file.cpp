// read_profile, of tank_shape.hpp.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

CsvSchema profile_schema(const std::vector<ColumnAlias>& aliases) {
  const auto length = [](std::string_view name, std::string_view stem, int group) {
    return CsvColumn{name, stem, Dimension::length, group, false};
  };
  return {
      {length("r_m", "r", 1), length("z_m", "z", 2), length("radius_m", "radius", 1), length("height_m", "height", 2),
       length("diameter_m", "diameter", 1), length("x_m", "x", 1), length("y_m", "y", 2),
       length("inner_radius_m", "inner_radius", 0), length("inner_height_m", "inner_height", 0)},
      aliases,
      {},
      {{"r", "z"}, {"x", "y", "z"}, {"inner_height", "inner_radius", "z", "r"}},  // the last is SLOSH-ML's
      true};
}

/// The columns of a file that give its wall, in the file's unit.
class Columns {
 public:
  explicit Columns(CsvReader& reader) : reader_(reader) {
    reader.for_each_row([&](const CsvRow& row) {
      try {
        add(row);
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", reader.where(row.line), error.what()));
      }
    });
  }

  /// The radii and the heights. A slice of a solid has three coordinates, and one of them does not vary.
  [[nodiscard]] std::vector<Meridian> points() const {
    std::vector<const std::vector<double>*> varying;
    const auto spread = [](const std::vector<double>* values) {
      return std::ranges::max(*values) - std::ranges::min(*values);
    };
    for (const std::vector<double>& values : values_) varying.push_back(&values);
    if (varying.size() == 3) {
      const auto flat = std::ranges::min_element(varying, {}, spread);
      if (spread(*flat) > 1e-3 * spread(std::ranges::max(varying, {}, spread)))
        throw InputError("x, y and z all vary: give a section in one plane of the coordinates");
      varying.erase(flat);
    }
    // An inner contour runs down, and closes the outer one to a loop. What lies on the axis is trimmed from that.
    std::vector<Meridian> all;
    const bool has_inner = std::ranges::any_of(inner_, [](const Meridian& point) { return std::abs(point.r) > 1e-12; });
    if (has_inner) all.assign(inner_.rbegin(), inner_.rend());
    for (std::size_t i = 0; !varying.empty() && i < varying[0]->size(); ++i)
      all.push_back({(*varying[0])[i], (*varying[1])[i]});
    if (has_inner) all.push_back(all.front());
    return all;
  }

  std::optional<double> unit_m;
  bool is_slosh_ml = false;
  bool has_header = true;
  bool names_radius = true;

 private:
  /// SLOSH-ML pads the shorter of its two contours with NaN.
  bool is_padding(const CsvRow& row, std::string_view column) {
    return !reader_.is_given(row, column) || folded(reader_.text(row, column)) == "nan";
  }

  double length(const CsvRow& row, std::string_view column) {
    const CsvHeader::Place& place = *row.header->find(column);
    const double value = reader_.number(row, column);
    if (std::exchange(is_first_, false) && place.has_unit) unit_m = static_cast<double>(place.factor);
    if (place.has_unit != unit_m.has_value()) throw InputError("state a unit for both r and z, or for neither");
    require_within("a coordinate's size", std::abs(value), 0, 1e12);
    return value * (1 / unit_m.value_or(1)) * (column == "diameter_m" ? 0.5 : 1);
  }

  void add(const CsvRow& row) {
    const auto has = [&](std::string_view name) { return row.header->find(name) != nullptr; };
    const auto first_of = [&](std::initializer_list<std::string_view> names) {
      return *std::ranges::find_if(names, has);
    };
    std::vector<std::string_view> names{first_of({"r_m", "radius_m", "diameter_m", "x_m"}),
                                        first_of({"z_m", "height_m", "y_m"})};
    names_radius = names[0] != "x_m";
    if (!names_radius && has("y_m") && names[1] != "y_m") names.insert(names.begin() + 1, "y_m");
    if (is_first_) has_header = row.header_line != row.line;
    if (is_first_) values_.resize(names.size());
    if (names.size() != values_.size()) throw InputError("the columns are not those of the rows above");
    is_slosh_ml = has("inner_radius_m") && row.header->cells().front() == "inner_height";
    if (!has("inner_radius_m") || !is_padding(row, names.front()) || !is_padding(row, names.back())) {
      for (std::size_t i = 0; i < names.size(); ++i) values_[i].push_back(length(row, names[i]));
    }
    if (has("inner_radius_m") && !is_padding(row, "inner_radius_m")) {
      const bool is_on_axis = reader_.number(row, "inner_radius_m") == 0;
      inner_.push_back({is_on_axis ? 0 : length(row, "inner_radius_m"),
                        length(row, has("inner_height_m") ? "inner_height_m" : names.back())});
    }
    require_within("the number of points", static_cast<double>(std::max(values_[0].size(), inner_.size())), 0,
                   max_profile_points);
  }

  CsvReader& reader_;
  std::vector<std::vector<double>> values_;
  std::vector<Meridian> inner_;
  bool is_first_ = true;
};

/// Where no name says which column is the radius, it is the first, unless only the second starts and ends on the axis.
RecoveredWall recover_either_way(std::vector<Meridian>& points, PointsAs points_as, bool has_header) {
  std::vector<Meridian> swapped;
  swapped.reserve(points.size());
  for (const Meridian& point : points) swapped.push_back({point.z, point.r});
  const auto ends_on_axis = [](const std::vector<Meridian>& list) {
    const double near = 0.01 * std::abs(std::ranges::max(list, {}, [](const Meridian& p) { return std::abs(p.r); }).r);
    return std::abs(list.front().r) < near && std::abs(list.back().r) < near &&
           std::abs(list.back().z - list.front().z) > near;
  };
  const bool swaps = !points.empty() && ends_on_axis(swapped) && !ends_on_axis(points);
  if (swaps) points = swapped;
  try {
    RecoveredWall found = recover_wall(points, points_as, false);
    found.remarks.insert(found.remarks.begin(),
                         fmt::format("{}, so its columns are taken as {}",
                                     has_header ? "names no radius" : "has no header", swaps ? "z and r" : "r and z"));
    return found;
  } catch (const InputError& error) {
    if (points.empty() || swaps || ends_on_axis(points)) throw;
    throw InputError(
        fmt::format("its columns are taken as r and then z: if the height comes first, say so with {}. As they are, {}",
                    has_header ? "--column x=z --column y=r" : "--column 1=z --column 2=r", error.what()));
  }
}

}  // namespace

bool is_profile_column(const ColumnAlias& alias) { return names_input(alias, profile_schema({})); }

TankShape read_profile(TextLines lines, const ProfileOptions& options) {
  CsvReader reader(std::move(lines), profile_schema(options.aliases));
  const Columns columns(reader);
  try {
    if (columns.unit_m && options.unit_m && std::abs(*columns.unit_m / *options.unit_m - 1) > 1e-12)
      throw InputError("states another unit than the one given for it");
    std::vector<Meridian> points = columns.points();
    const bool is_named =
        columns.is_slosh_ml || (columns.names_radius && (columns.has_header || !options.aliases.empty()));
    const RecoveredWall found = is_named ? recover_wall(points, options.points_as, columns.is_slosh_ml)
                                         : recover_either_way(points, options.points_as, columns.has_header);
    TankShape shape = recovered_shape(reader.name(), points, found);
    if (const auto unit_m = columns.unit_m ? columns.unit_m : options.unit_m)
      shape.radius_m = shape.wall->radius_as_given() * *unit_m;
    const std::vector<std::string> unused = columns.is_slosh_ml ? std::vector<std::string>() : reader.warnings();
    shape.remarks.insert(shape.remarks.begin(), unused.begin(), unused.end());
    return shape;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", reader.name(), error.what()));
  }
}

}  // namespace microslosh::offline
