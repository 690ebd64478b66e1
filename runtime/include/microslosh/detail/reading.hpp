#ifndef MICROSLOSH_DETAIL_READING_HPP
#define MICROSLOSH_DETAIL_READING_HPP

#include <stdint.h>

#include "../result.hpp"
#include "piece_values.hpp"
#include "pieces.hpp"
#include "placement.hpp"
#include "rows.hpp"

// The one place where the formats of a table part ways.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// Codes come in pairs.
constexpr uint32_t room_for(uint32_t channels) { return channels + channels % 2U; }

/// The channels of layout.hpp at a point, with the eigenvalues already in full. The caller gives the room for them.
template <class Real, class Counts>
struct Reading {
  explicit Reading(Real* room) : values(room) {}

  Placement<Real> at;
  const float* labels;
  Real* values;
};

template <class Real>
Real decode_eigenvalue(Real channel, Real bond, float offset) {
  return channel * (bond + static_cast<Real>(offset));
}

template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void read_grid(const Source<Counts>& source, const Point<Real>& point,
                                        Reading<Real, Counts>& reading) {
  const Layout<Counts>& layout = source.layout;
  Cell<Real> cell;
  place(source, point, reading.at, cell);
  blend_all(cell, layout, reading.values);
  for (uint32_t n = 0U; n < layout.modes(); ++n) {
    Real& eigenvalue = reading.values[layout.mode_channel(n) + eigenvalue_channel];
    eigenvalue = decode_eigenvalue(eigenvalue, reading.at.bond, source.data[layout.lateral_offsets() + n]);
  }
  reading.labels = source.data + layout.labels();
}

/// A view may hold either format. With a frame of its own for each, the stack holds only one of them.
template <class Real>
MICROSLOSH_DETAIL_APART void read_grid(const Source<StoredCounts>& source, const Point<Real>& point,
                                       Reading<Real, StoredCounts>& reading) {
  read_grid<Real, StoredCounts>(source, point, reading);
}

/// Placing a point and blending at it have a frame each too.
template <class Real, class Counts>
MICROSLOSH_DETAIL_APART void blend_piece(const Pieces& table, const Layout<Counts>& layout, const Anchor<Real>& anchor,
                                         Reading<Real, Counts>& reading) {
  const PieceCell<Real> cell(table, reading.at.contact_angle_deg, anchor);
  read_piece(table, layout, cell, anchor.bond, reading.values);
  reading.labels = table.reals;
}

template <class Real, class Counts>
MICROSLOSH_DETAIL_MERGED void read_pieces(const Pieces& table, const Layout<Counts>& layout, const Point<Real>& point,
                                          Reading<Real, Counts>& reading) {
  Anchors<Real> anchors;
  place(table, layout.has_rings(), point, reading.at, anchors);
  blend_piece(table, layout, anchors.nearest, reading);
  if (layout.has_rings() && anchors.lower_weight > Real{0})
    mix_in(table, layout, reading.at, anchors.lower, anchors.lower_weight, reading.values);
}

template <class Real, class Counts>
Value<Real> first_in_grid(const Source<Counts>& source, const Point<Real>& point) {
  Placement<Real> at;
  Cell<Real> cell;
  place(source, point, at, cell);
  const Real channel = blend_channel(cell, source.layout, source.layout.lateral_channel(0U) + eigenvalue_channel);
  return {at.status, at.limits, decode_eigenvalue(channel, at.bond, source.data[source.layout.lateral_offsets()])};
}

template <class Real>
Value<Real> first_in_pieces(const Pieces& table, bool has_rings, const Point<Real>& point) {
  Placement<Real> at;
  Anchors<Real> anchors;
  place(table, has_rings, point, at, anchors);
  Real eigenvalue = read_first_eigenvalue(table, at.contact_angle_deg, anchors.nearest);
  if (anchors.lower_weight > Real{0})
    eigenvalue +=
        anchors.lower_weight * (read_first_eigenvalue(table, at.contact_angle_deg, anchors.lower) - eigenvalue);
  return {at.status, at.limits, eigenvalue};
}

template <class Real>
MICROSLOSH_DETAIL_APART Value<Real> first_in_rows(const microslosh_table_header& header, const float* data,
                                                  const Point<Real>& point) {
  Placement<Real> at;
  place_in_rows(header, data, point, at);
  return {at.status, at.limits, off_floor(RowCell<Real>(header, data, at)[row_mode_start(0U) + row_eigenvalue_word])};
}

/// For a table whose status is ok, and a point without NaN.
template <class AnyTable, class Real>
MICROSLOSH_DETAIL_MERGED void read_all(const AnyTable& table, const Point<Real>& point,
                                       Reading<Real, typename AnyTable::Counts>& reading) {
  if (table.format() == MICROSLOSH_GRID_FORMAT) {
    read_grid(table.source(), point, reading);
  } else if (table.format() == MICROSLOSH_ROW_FORMAT) {
    place_in_rows(table.source().header, table.source().data, point, reading.at);
    blend_rows(table.source().header, table.source().data, reading.at, reading.values);
    reading.labels = table.source().data;
  } else {
    read_pieces(pieces_of(table), table.source().layout, point, reading);
  }
}

template <class AnyTable, class Real>
Value<Real> read_first(const AnyTable& table, const Point<Real>& point) {
  if (table.format() == MICROSLOSH_ROW_FORMAT) return first_in_rows(table.source().header, table.source().data, point);
  return table.format() == MICROSLOSH_GRID_FORMAT
             ? first_in_grid(table.source(), point)
             : first_in_pieces(pieces_of(table), table.source().layout.has_rings(), point);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
