#ifndef MICROSLOSH_LOOKUP_HPP
#define MICROSLOSH_LOOKUP_HPP

#include <stdint.h>

#include "detail/decode.hpp"
#include "result.hpp"
#include "table.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real, class AnyTable>
Status check_query(const AnyTable& table, const Point<Real>& point) {
  if (table.status() != Status::ok) return Status::invalid_table;
  return is_nan(point.contact_angle_deg) || is_nan(point.bond) || is_nan(point.fill) ? Status::invalid_input
                                                                                     : Status::ok;
}

/// Fills in all of a Result, or of its C counterpart, but the status.
template <class Real, class AnyTable, class Output>
MICROSLOSH_DETAIL_MERGED Status fill_result(const AnyTable& table, const Point<Real>& point, Output& out) {
  const Status status = check_query(table, point);
  if (status != Status::ok) return refuse(status, out);
  const Layout<typename AnyTable::Counts> layout = table.source().layout;
  Real room[room_for(AnyTable::Counts::max_channels)];
  Reading<Real, typename AnyTable::Counts> reading(room);
  read_all(table, point, reading);
  const Decoder<Real, typename AnyTable::Counts> decoder(layout, reading);

  begin_output(reading.at, layout, out);
  out.centre_of_mass = decoder.centre_of_mass();
  out.inertia = decoder.inertia();
  Remainder<Real> remainder(out.centre_of_mass, out.inertia);
  for (uint32_t n = 0U; n < layout.lateral(); ++n) {
    const LateralMode<Real> mode = decoder.lateral(n);
    out.lateral[n] = {mode.eigenvalue,
                      mode.mass,
                      mode.height,
                      mode.pendulum_length,
                      mode.damping_factor,
                      mode.force_participation,
                      mode.torque_participation,
                      Real{0},
                      Real{0}};
    decoder.rings(n, out.lateral[n]);
    remainder.remove(mode);
  }
  const FixedMass<Real> fixed = remainder.fixed_mass();
  out.fixed = {fixed.mass, fixed.height, fixed.inertia};
  for (uint32_t n = 0U; n < layout.axial(); ++n) {
    const AxialMode<Real> mode = decoder.axial(n);
    out.axial[n] = {mode.eigenvalue, mode.mass, mode.damping_factor, mode.force_participation, Real{0}, Real{0}};
    decoder.rings(layout.lateral() + n, out.axial[n]);
  }
  for (uint32_t n = 0U; n < layout.other(); ++n) {
    const OtherMode<Real> mode = decoder.other(n);
    out.other[n] = {mode.azimuthal_order, mode.number, mode.eigenvalue};
  }
  return reading.at.status;
}

}  // namespace detail

/// The dimensionless model at a point, from a generated table or a TableView. lookup<double> computes in double.
template <class Real = float, class AnyTable>
ResultFor<AnyTable, Real> lookup(const AnyTable& table, const Point<Real>& point) {
  ResultFor<AnyTable, Real> result;
  result.status = detail::fill_result(table, point, result);
  return result;
}

/// lookup(table, point).lateral[0].eigenvalue, for the cost of that one channel.
template <class Real = float, class AnyTable>
Value<Real> first_eigenvalue(const AnyTable& table, const Point<Real>& point) {
  const Status status = detail::check_query(table, point);
  if (status != Status::ok) return {status, 0U, Real{0}};
  return detail::read_first(table, point);
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
