#ifndef MICROSLOSH_SETTLING_HPP
#define MICROSLOSH_SETTLING_HPP

#include <stdint.h>

#include "slosh_model.hpp"

namespace microslosh {

template <class Real = float>
struct Settling {
  Status status;        ///< `unsettled` if no acceleration that the table covers settles this load
  uint32_t limits;      ///< see limit_bit
  Real tank_volume_m3;  ///< zero for a cylinder without a shape, which has no lid
  Real capacity_kg;
  Real fill_fraction;
  /// The least that keeps the liquid settled, rounded up. For a cylinder without a shape, the table's least.
  Real least_acceleration_m_s2;
  Real covered_acceleration_m_s2;  ///< from here on, up to the table's most, slosh_model is `ok` for this load
};

namespace detail {

template <class Real, class AnyTable, class Output>
Status fill_settling(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg, Output& out) {
  const Status status = refuse(check_tank_query(table, tank, liquid_mass_kg, Real{0}), out);
  if (status != Status::ok) return status;
  const microslosh_table_header& header = table.source().header;
  const Scales<Real> scales(tank);
  Point<Real> point = scales.point(liquid_mass_kg, Real{0});
  point.bond = static_cast<Real>(header.bond.least);
  if (table.format() == MICROSLOSH_GRID_FORMAT) {
    const Value<Real> first = first_in_grid(table.source(), point);
    out.limits = first.limits;
    out.covered_acceleration_m_s2 = out.least_acceleration_m_s2 = scales.acceleration(point.bond);
    return first.status;
  }

  const Pieces pieces = pieces_of(table);
  const Real full = static_cast<Real>(pieces.index.full_fill);
  out.tank_volume_m3 = full * pi<Real>() * tank.radius_m * tank.radius_m * tank.radius_m;
  out.capacity_kg = out.tank_volume_m3 * tank.density_kg_m3;
  out.fill_fraction = point.fill / full;
  Placement<Real> at;
  at.begin(header, point);
  at.fill = at.confine(point.fill, header.fill, Status::fill_low, Status::fill_high);
  const SettlingSheet<Real> sheet = sheet_of(pieces, at.contact_angle_deg);
  Real covered = larger(sheet.covered_bond(sheet.at(at.fill)), point.bond);
  if (covered > static_cast<Real>(header.bond.most)) {
    at.note(Status::unsettled);
  } else {
    Placement<Real> lowest;
    PieceCell<Real> cell;
    place(pieces, point, lowest, cell);
    covered = lowest.bond;
  }
  out.limits = at.limits;
  out.least_acceleration_m_s2 = scales.acceleration(sheet.critical_bond(sheet.at(at.fill)));
  out.covered_acceleration_m_s2 = scales.acceleration(covered);
  return at.status;
}

}  // namespace detail

/// The size of a tank, and the thrust that its load needs.
template <class Real = float, class AnyTable>
Settling<Real> settling_of(const AnyTable& table, const Tank<Real>& tank,
                           typename detail::Given<Real>::Type liquid_mass_kg) {
  Settling<Real> settling;
  settling.status = detail::fill_settling(table, tank, liquid_mass_kg, settling);
  return settling;
}

}  // namespace microslosh

#endif
