#ifndef MICROSLOSH_DETAIL_PLACEMENT_HPP
#define MICROSLOSH_DETAIL_PLACEMENT_HPP

#include <stdint.h>

#include "../status.hpp"
#include "spline.hpp"

namespace microslosh {
namespace detail {

/// The covered point nearest to a query, and its cell.
template <class Real>
struct Placement {
  Status status;
  uint32_t limits;
  Real contact_angle_deg;
  Real bond;
  Real fill;
  Real min_fill;
  Cell<Real> cell;

  /// Records a limit if `excess` is more than the rounding of the limit, or of a query computed from SI values.
  void note(Status limit, Real excess, Real limit_value) {
    if (excess > static_cast<Real>(1e-6F) * magnitude(limit_value)) {
      if (status == Status::ok) status = limit;
      limits |= limit_bit(limit);
    }
  }

  Real confine(Real value, Real least, Real most, Status low, Status high) {
    if (value >= least && value <= most) return value;
    note(low, least - value, least);
    note(high, value - most, most);
    return value < least ? least : most;
  }
};

/// The level from which the fill axis counts. min_fill is mean + |half_difference|, and without a kink the latter is 0.
/// The branches keep the floor's arithmetic out of the blend's way where it is not needed.
template <class Real>
Real fill_datum(const microslosh_table_header& header, Real mean, Real half_difference) {
  if (header.has_datum == 0U) return Real{0};
  const Real rounding = static_cast<Real>(header.datum_rounding);
  return rounding > Real{0} ? mean + root(half_difference * half_difference + rounding * rounding) : mean;
}

/// No argument may be NaN.
template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void place(const Source<Counts>& source, Real contact_angle_deg, Real bond, Real fill,
                                    Placement<Real>& at) {
  const microslosh_table_header& header = source.header;
  const Layout<Counts>& layout = source.layout;
  at.status = Status::ok;
  at.limits = 0U;
  at.contact_angle_deg = at.confine(contact_angle_deg, static_cast<Real>(header.contact_angle_deg.least),
                                    static_cast<Real>(header.contact_angle_deg.most), Status::contact_angle_low,
                                    Status::contact_angle_high);
  at.bond = at.confine(bond, static_cast<Real>(header.bond.least), static_cast<Real>(header.bond.most),
                       Status::bond_low, Status::bond_high);

  Patch<Real>& patch = at.cell.patch;
  patch.angle = locate(source.data + layout.angle_axis(), layout.angle(), at.contact_angle_deg,
                       layout.angle() > 1U
                           ? angle_coordinate(at.contact_angle_deg, static_cast<Real>(header.contact_angle_deg.offset))
                           : Real{0});
  patch.bond = locate(source.data + layout.bond_axis(), layout.bond(), at.bond,
                      layout.bond() > 1U ? bond_coordinate(at.bond, static_cast<Real>(header.bond.offset)) : Real{0});

  const float* const sheets = corner_of(patch, layout, source.data + layout.floor_sheets(), floor_channels);
  Real across_angle[4U * floor_channels];  // along Bo the nodes lie side by side, so this loop vectorises
  for (uint32_t i = 0U; i < support(layout.bond()) * floor_channels; ++i) {
    across_angle[i] = blend_line(patch.angle, layout.angle(), sheets + i, layout.bond() * floor_channels);
  }
  const Real mean = blend_line(patch.bond, layout.bond(), across_angle, floor_channels);
  const Real half_difference = blend_line(patch.bond, layout.bond(), across_angle + 1, floor_channels);
  at.min_fill = larger(mean + magnitude(half_difference), Real{0});

  const Real above_floor = at.min_fill + static_cast<Real>(header.clearance);
  const bool floor_binds = above_floor > static_cast<Real>(header.fill.least);
  at.fill = at.confine(fill, larger(above_floor, static_cast<Real>(header.fill.least)),
                       larger(above_floor, static_cast<Real>(header.fill.most)),
                       floor_binds ? Status::near_floor : Status::fill_low, Status::fill_high);

  const Real above_datum = at.fill - fill_datum(header, mean, half_difference);
  at.cell.fill = locate(source.data + layout.fill_axis(), layout.fill(), above_datum,
                        fill_coordinate(above_datum, static_cast<Real>(header.fill.offset)));
  at.cell.corner = corner_of(patch, layout, source.data + layout.coefficients(), layout.fill() * layout.channels()) +
                   at.cell.fill.first * layout.channels();
}

}  // namespace detail
}  // namespace microslosh

#endif
