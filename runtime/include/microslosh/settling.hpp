#ifndef MICROSLOSH_SETTLING_HPP
#define MICROSLOSH_SETTLING_HPP

#include <stdint.h>

#include "slosh_model.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

template <class Real = float>
struct Settling {
  Status status;        ///< `unsettled` if no acceleration that the table covers settles this load
  uint32_t limits;      ///< see limit_bit
  Real tank_volume_m3;  ///< zero for a cylinder without a shape, which has no lid, and for a measured tank
  Real capacity_kg;
  Real fill_fraction;
  /// The least that keeps the liquid settled, rounded up. For those two kinds, the least that the table covers.
  Real least_acceleration_m_s2;
  Real covered_acceleration_m_s2;  ///< from here on, up to the table's most, slosh_model is `ok` or near_ring for this
                                   ///< load
};

namespace detail {

/// The Bo of a covered point, or a guard's if the contact line is on a guarded piece there or on the way up to it.
template <class Real>
Real past_guards(const Pieces& table, bool has_rings, const Point<Real>& point) {
  Real guard = point.bond;
  for (uint32_t k = 0U; k < table.index.pieces; ++k)
    guard = larger(guard, guard_of(table.pieces[k], point.contact_angle_deg));
  if (!(guard > point.bond)) return point.bond;
  // The line moves one way as Bo rises, so it is enough to look at both ends.
  const Real bonds[2] = {point.bond, larger(point.bond, static_cast<Real>(0.999998F) * guard)};
  for (uint32_t end = 0U; end < 2U; ++end) {
    Placement<Real> at;
    Anchors<Real> anchors;
    place<Real>(table, has_rings, {point.contact_angle_deg, bonds[end], point.fill}, at, anchors);
    if ((at.limits & limit_bit(Status::unsettled)) != 0U) return guard;
  }
  return point.bond;
}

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
  if (table.format() == MICROSLOSH_ROW_FORMAT) {
    Placement<Real> at;
    place_in_rows(header, table.source().data, point, at);
    out.limits =
        at.limits & ~(limit_bit(Status::bond_low) | limit_bit(Status::bond_high) | limit_bit(Status::unsettled));
    out.covered_acceleration_m_s2 = out.least_acceleration_m_s2 = scales.acceleration(at.bond);
    return first_limit(out.limits);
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
    covered = past_guards<Real>(pieces, table.source().layout.has_rings(), {at.contact_angle_deg, covered, at.fill});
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

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
