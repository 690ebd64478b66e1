#include "microslosh/table/domain.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "microslosh/detail/placement.hpp"

namespace microslosh::offline {
namespace {

// The offsets of the coordinates only make the splines' work easier; tables change by a knot or so over a wide range.
constexpr float angle_offset = 2;
constexpr float bond_offset = 4;  // keeps Bo + offset positive down to the lowest critical Bo
constexpr float fill_offset = 0.4F;
constexpr float kink_rounding = 0.03F;  // leaves the datum's lowest node a solvable 0.02 above min_fill

microslosh_axis axis_of(const Range& range, std::uint32_t size, float offset) {
  return {size, static_cast<float>(range.least), static_cast<float>(range.most), offset};
}

microslosh_tank stored_tank(const PhysicalTank& tank, double contact_angle_deg) {
  const auto f = [](double value) { return static_cast<float>(value); };
  return {f(tank.radius_m),
          f(tank.liquid.density_kg_m3),
          f(tank.liquid.surface_tension_n_m),
          f(tank.liquid.viscosity_pa_s),
          f(contact_angle_deg),
          f(tank.damping_multiplier),
          f(tank.damping_floor)};
}

Range mapped(const Range& range, double (*coordinate)(double, double), float offset) {
  const double least = coordinate(range.least, offset);
  const double most = coordinate(range.most, offset);
  if (most - least > 1e-6 * std::abs(least)) return {least, most};
  return {(least + most) / 2, (least + most) / 2};
}

}  // namespace

microslosh_table_header header_of(const TableSpec& spec, std::uint32_t format) {
  microslosh_table_header header{};
  header.magic = MICROSLOSH_TABLE_MAGIC;
  header.format = format;
  header.pinned = spec.contact_line == ContactLine::pinned ? 1 : 0;
  header.lateral_modes = static_cast<std::uint32_t>(spec.lateral_modes);
  header.axial_modes = static_cast<std::uint32_t>(spec.axial_modes);
  header.other_modes = static_cast<std::uint32_t>(spec.other_modes * std::ssize(spec.other_orders));
  header.contact_angle_deg = axis_of(spec.contact_angle_deg, 0, 0);
  header.bond = axis_of(spec.bond, 0, 0);
  header.fill = axis_of(spec.fill, 0, 0);
  header.tolerance = static_cast<float>(spec.tolerance);
  if (spec.envelope) header.tank = stored_tank(spec.envelope->tank, spec.contact_angle_deg.least);
  return header;
}

double floor_tolerance(const TableSpec& spec) { return std::min(spec.tolerance, 1e-3) / 2; }

Domain::Domain(const TableSpec& spec)
    : spec_(spec),
      header_(header_of(spec, MICROSLOSH_GRID_FORMAT)),
      crosses_flat_(spec.contact_angle_deg.least < 90 && spec.contact_angle_deg.most > 90),
      above_datum_(spec.fill) {
  header_.contact_angle_deg = axis_of(spec.contact_angle_deg, 1, angle_offset);
  header_.bond = axis_of(spec.bond, 1, bond_offset);
  header_.fill = axis_of(spec.fill, 1, fill_offset);
  header_.clearance = static_cast<float>(table_clearance - floor_tolerance(spec));

  const Range min_fill = min_fill_range(spec);
  if (spec.fill.least < min_fill.most + table_clearance) {
    header_.has_datum = 1;
    header_.datum_rounding = crosses_flat_ ? kink_rounding : 0;
    above_datum_ = {std::max<double>(spec.fill.least - min_fill.most, header_.clearance) - header_.datum_rounding,
                    std::max(spec.fill.most - min_fill.least, table_clearance)};
  }
  coordinates_ = {mapped(spec.contact_angle_deg, detail::angle_coordinate<double>, angle_offset),
                  mapped(spec.bond, detail::bond_coordinate<double>, bond_offset),
                  mapped(above_datum_, detail::fill_coordinate<double>, fill_offset)};
}

PerAxis<double> Domain::coordinates_of(const Point<double>& point) const {
  const FloorSheets sheets = floor_sheets(Meniscus(point.contact_angle_deg, point.bond));
  const double above_datum = point.fill - detail::fill_datum(header_, sheets.mean, sheets.half_difference);
  return {detail::angle_coordinate<double>(point.contact_angle_deg, angle_offset),
          detail::bond_coordinate<double>(point.bond, bond_offset),
          detail::fill_coordinate<double>(above_datum, fill_offset)};
}

Meniscus Domain::meniscus_at(double angle_coordinate, double bond_coordinate) const {
  return {value_at(angle_axis, angle_coordinate), value_at(bond_axis, bond_coordinate)};
}

double Domain::value_at(Axis axis, double coordinate) const {
  const Range range = PerAxis<Range>{spec_.contact_angle_deg, spec_.bond, above_datum_}[axis];
  if (coordinate <= coordinates_[axis].least) return range.least;
  if (coordinate >= coordinates_[axis].most) return range.most;
  const double square = coordinate * coordinate;
  const PerAxis<double> inverses{square - angle_offset, 1 / square - bond_offset, -1 / coordinate - fill_offset};
  return std::clamp(inverses[axis], range.least, range.most);
}

double Domain::fill_at(double coordinate, const Meniscus& meniscus) const {
  const FloorSheets sheets = floor_sheets(meniscus);
  return detail::fill_datum(header_, sheets.mean, sheets.half_difference) + value_at(fill_axis, coordinate);
}

FloorSheets Domain::floor_sheets(const Meniscus& meniscus) const {
  if (!crosses_flat_) return {meniscus.min_fill(), 0};
  // The apex touches first below 90 degrees and the contact point above. Each depth is smooth through 90 degrees.
  const double apex = -meniscus.apex_height();
  const double wall = -meniscus.wall_height();
  return {(apex + wall) / 2, (apex - wall) / 2};
}

}  // namespace microslosh::offline
