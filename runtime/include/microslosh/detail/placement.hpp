#ifndef MICROSLOSH_DETAIL_PLACEMENT_HPP
#define MICROSLOSH_DETAIL_PLACEMENT_HPP

#include <stdint.h>

#include "../result.hpp"
#include "../status.hpp"
#include "spline.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real>
Real allowance_at(Real limit, float noise) {
  return magnitude(limit) > Real{0} ? static_cast<Real>(1e-6F) * magnitude(limit) : static_cast<Real>(noise);
}

/// A point of a table of format 2 or 3, within its piece.
template <class Real>
struct Anchor {
  const microslosh_piece* piece;
  Real bond;
  Real fill;
  Real share;  ///< of the way through the piece
};

/// The covered point nearest to a query.
template <class Real>
struct Placement {
  Status status;
  uint32_t limits;
  Real contact_angle_deg;
  Real bond;
  Real fill;
  Real min_fill;
  // What the values stand for. That is the same point, except in a ring's band.
  Real load_bond;
  Real load;
  Real section;         ///< the area of a flat surface at that load, over pi R^2
  Real headroom;        ///< the mean height of the gas above that surface; 0 without a lid
  Real ring_clearance;  ///< from the surface to the nearest ring; 0 without rings, and in a band

  void note(Status limit) {
    if (status == Status::ok) status = limit;
    limits |= limit_bit(limit);
  }

  /// Records a limit if the value is beyond it by more than the rounding of that limit, or of a query computed from
  /// SI values. A limit of zero has no rounding, and allows `noise` instead.
  Real confine(Real value, Real least, Real most, Status low, Status high, float noise = 0.0F) {
    if (value >= least && value <= most) return value;
    const Real end = value < least ? least : most;
    if (magnitude(value - end) > allowance_at(end, noise)) note(value < least ? low : high);
    return end;
  }
  Real confine(Real value, const microslosh_axis& axis, Status low, Status high) {
    return confine(value, static_cast<Real>(axis.least), static_cast<Real>(axis.most), low, high);
  }

  /// Places the angle and the Bond number. An accelerometer's noise in coast must not count as leaving the table.
  MICROSLOSH_DETAIL_INLINE void begin(const microslosh_table_header& header, const Point<Real>& query) {
    status = Status::ok;
    limits = 0U;
    section = Real{1};
    headroom = ring_clearance = Real{0};
    contact_angle_deg = confine(query.contact_angle_deg, header.contact_angle_deg, Status::contact_angle_low,
                                Status::contact_angle_high);
    bond = confine(query.bond, static_cast<Real>(header.bond.least), static_cast<Real>(header.bond.most),
                   Status::bond_low, Status::bond_high, 0.99F * header.tolerance);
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

/// In a table of format 1. No coordinate of the query may be NaN.
template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void place(const Source<Counts>& source, const Point<Real>& query, Placement<Real>& at,
                                    Cell<Real>& cell) {
  const microslosh_table_header& header = source.header;
  const Layout<Counts>& layout = source.layout;
  at.begin(header, query);

  Patch<Real>& patch = cell.patch;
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
  at.fill = at.confine(query.fill, larger(above_floor, static_cast<Real>(header.fill.least)),
                       larger(above_floor, static_cast<Real>(header.fill.most)),
                       floor_binds ? Status::near_floor : Status::fill_low, Status::fill_high);
  at.load_bond = at.bond;
  at.load = at.fill;

  const Real above_datum = at.fill - fill_datum(header, mean, half_difference);
  cell.fill = locate(source.data + layout.fill_axis(), layout.fill(), above_datum,
                     fill_coordinate(above_datum, static_cast<Real>(header.fill.offset)));
  cell.corner = corner_of(patch, layout, source.data + layout.coefficients(), layout.fill() * layout.channels()) +
                cell.fill.first * layout.channels();
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
