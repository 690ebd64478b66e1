// read_profile, of tank_shape.hpp.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "microslosh/crc.hpp"
#include "microslosh/formats/spec/tank_shape.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

CsvSchema profile_schema(const ProfileOptions& options) {
  const auto length = [](std::string_view name, std::string_view stem, int group) {
    return CsvColumn{name, stem, Dimension::length, group, false};
  };
  return {{length("r_m", "r", 1), length("z_m", "z", 2), length("radius_m", "radius", 1),
           length("height_m", "height", 2), length("inner_radius_m", "inner_radius", 0)},
          options.aliases,
          {},
          {{"r", "z"}, {"inner_height", "inner_radius", "z", "r"}},  // the second is SLOSH-ML's
          true};
}

struct Drawing {
  std::vector<Meridian> points;  ///< in metres if a unit is stated
  std::optional<double> unit_m;  ///< of r in the first row
  bool is_slosh_ml = false;
};

/// SLOSH-ML pads the shorter of its two contours with NaN.
bool is_padding(CsvReader& reader, const CsvRow& row, std::string_view column) {
  return !reader.is_given(row, column) || folded(reader.text(row, column)) == "nan";
}

void add_point(CsvReader& reader, const CsvRow& row, Drawing& drawing) {
  const std::string_view r = row.header->find("r_m") != nullptr ? "r_m" : "radius_m";
  const std::string_view z = row.header->find("z_m") != nullptr ? "z_m" : "height_m";
  const bool has_inner = row.header->find("inner_radius_m") != nullptr;
  drawing.is_slosh_ml = has_inner && row.header->cells().front() == "inner_height";
  if (has_inner && !is_padding(reader, row, "inner_radius_m") &&
      std::abs(reader.number(row, "inner_radius_m")) > 1e-12) {
    throw InputError(fmt::format(
        "the inner contour is off the axis, at r = {}, z = {}: a tank with an inner wall is annular, and is not "
        "covered",
        reader.text(row, "inner_radius_m"), drawing.is_slosh_ml ? row.record.cells.front() : reader.text(row, z)));
  }
  if (has_inner && is_padding(reader, row, r) && is_padding(reader, row, z)) return;
  const Meridian point{reader.number(row, r), reader.number(row, z)};
  const CsvHeader::Place& place = *row.header->find(r);
  if (drawing.points.empty() && place.has_unit) drawing.unit_m = static_cast<double>(place.factor);
  if (place.has_unit != row.header->find(z)->has_unit || place.has_unit != drawing.unit_m.has_value()) {
    throw InputError("state a unit for both r and z, or for neither");
  }
  require_within("the number of points", static_cast<double>(drawing.points.size()) + 1, 1, max_profile_points);
  require_within("a coordinate's size", std::max(std::abs(point.r), std::abs(point.z)), 0, 1e12);
  drawing.points.push_back(point);
}

/// Of the points' values, so that it does not change with how the file was saved.
std::uint32_t checksum_of(const std::vector<Meridian>& points) {
  std::uint32_t crc = 0;
  for (const Meridian& point : points) {
    const std::array words{std::bit_cast<std::uint32_t>(static_cast<float>(point.r)),
                           std::bit_cast<std::uint32_t>(static_cast<float>(point.z))};
    crc = ~detail::add_to_crc(~crc, words.data(), 2);
  }
  return crc;
}

}  // namespace

TankShape read_profile(TextLines lines, const ProfileOptions& options) {
  CsvReader reader(std::move(lines), profile_schema(options));
  Drawing drawing;
  std::size_t header_line = 0;
  reader.for_each_row([&](const CsvRow& row) {
    try {
      add_point(reader, row, drawing);
      header_line = drawing.points.size() == 1 && row.header_line == row.line ? row.line : header_line;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", reader.where(row.line), error.what()));
    }
  });
  try {
    if (drawing.unit_m && options.unit_m && std::abs(*drawing.unit_m / *options.unit_m - 1) > 1e-12)
      throw InputError("states another unit than the one given for it");
    for (Meridian& point : drawing.points)
      point = point * (1 / drawing.unit_m.value_or(1));  // messages speak in the file's unit
    const std::size_t count = drawing.points.size();
    const std::uint32_t checksum = checksum_of(drawing.points);
    const RecoveredWall found = recover_wall(std::move(drawing.points), options.points_as, drawing.is_slosh_ml);

    TankShape shape{std::make_shared<const Wall>(found.chain)};
    const double radius = shape.wall->radius_as_given();
    if (const auto unit_m = drawing.unit_m ? drawing.unit_m : options.unit_m) shape.radius_m = radius * *unit_m;
    const std::vector<std::string> parts = describe_chain(found.chain);
    shape.text =
        fmt::format("# {} points, whose checksum is {}, give\n#   {}\n", count, checksum, fmt::join(parts, "\n#   "));
    if (!drawing.is_slosh_ml) shape.remarks = reader.warnings();
    if (header_line > 0 && !drawing.is_slosh_ml)
      shape.remarks.push_back(reader.name() + ": has no header, so its columns are taken as r and z");
    for (const std::string& remark : found.remarks) shape.remarks.push_back(reader.name() + ": " + remark);
    shape.remarks.push_back(fmt::format("{}: its {} points lie within {:.2g} ({:.1e} of the radius) of\n  {}",
                                        reader.name(), count, found.deviation, found.deviation / radius,
                                        fmt::join(parts, "\n  ")));
    return shape;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", reader.name(), error.what()));
  }
}

}  // namespace microslosh::offline
