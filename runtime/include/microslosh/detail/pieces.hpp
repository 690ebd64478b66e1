#ifndef MICROSLOSH_DETAIL_PIECES_HPP
#define MICROSLOSH_DETAIL_PIECES_HPP

#include <stddef.h>
#include <stdint.h>

#include "knots.hpp"
#include "piece_layout.hpp"
#include "placement.hpp"
#include "settling_sheet.hpp"

// The lookup in a table of format 2.

namespace microslosh {
namespace detail {

/// The piece that holds a point, and the nodes around it.
template <class Real>
struct PieceCell {
  const microslosh_piece* piece;
  Stencil<Real> axes[3];
};

template <class Real>
MICROSLOSH_DETAIL_INLINE SettlingSheet<Real> sheet_of(const Pieces& table, Real contact_angle_deg) {
  return {table.reals + table.index.settling, table.index.settling_angles, table.index.settling_fills,
          contact_angle_deg};
}

/// Moves a query into the box, and then to where the liquid is settled: by more thrust if the table has that much.
template <class Real>
MICROSLOSH_DETAIL_INLINE void settle(const Pieces& table, const Point<Real>& query, Placement<Real>& at) {
  const microslosh_table_header& header = table.header;
  at.begin(header, query);
  at.fill = at.confine(query.fill, header.fill, Status::fill_low, Status::fill_high);
  at.min_fill = Real{0};
  const SettlingSheet<Real> sheet = sheet_of(table, at.contact_angle_deg);
  Between<Real> fill = sheet.at(at.fill);
  Real least = sheet.covered_bond(fill);

  // Noise about zero is let through while it moves no eigenvalue by more than the table's error. A liquid that needs
  // any thrust at all is not settled without it.
  const Real noise = least > Real{0} ? static_cast<Real>(1e-6F) * least : static_cast<Real>(0.1F * header.tolerance);
  const Real most = static_cast<Real>(header.bond.most);
  if (smaller(query.bond, most) < least - noise) at.note(Status::unsettled);
  if (least - noise > most) {
    at.fill = sheet.nearest_covered(at.fill, most);
    fill = sheet.at(at.fill);
    least = sheet.covered_bond(fill);
  }
  at.bond = clamp(least, at.bond, most);
  at.section = sheet.section(fill);
}

/// The first piece that does not end below the fill. Sets the share of the way through it.
template <class Real>
MICROSLOSH_DETAIL_INLINE const microslosh_piece& choose_piece(const Pieces& table, const Placement<Real>& at,
                                                              Real& share) {
  const microslosh_knots* const axes = table.index.bound_axes;
  Patch<Real> patch;
  locate_in(table.reals, axes[angle_knots], at.contact_angle_deg, patch.angle);
  locate_in(table.reals, axes[bond_knots], at.bond, patch.bond);
  const PatchSizes sizes(axes[angle_knots].size, axes[bond_knots].size);
  const float* const corner = corner_of(patch, sizes, table.reals, 2U);
  const microslosh_piece* piece = table.pieces;
  Real end = Real{0};
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    piece = table.pieces + k;
    end = blend_patch(patch, sizes, corner + piece->bounds + 1, 2U);
    if (at.fill <= end) break;
  }
  const Real start = blend_patch(patch, sizes, corner + piece->bounds, 2U);
  share = clamp((at.fill - start) / (end - start), Real{0}, Real{1});
  return *piece;
}

/// No coordinate of the query may be NaN.
template <class Real>
MICROSLOSH_DETAIL_INLINE void place(const Pieces& table, const Point<Real>& query, Placement<Real>& at,
                                    PieceCell<Real>& cell) {
  settle(table, query, at);
  Real share = Real{0};
  for (uint32_t attempt = 0U; attempt < 2U; ++attempt) {
    cell.piece = &choose_piece(table, at, share);
    const Real guard = static_cast<Real>(cell.piece->guard_bond);
    if (at.contact_angle_deg >= static_cast<Real>(cell.piece->guard_angle_deg) || at.bond >= guard) break;
    if (at.bond < static_cast<Real>(0.999999F) * guard) at.note(Status::unsettled);
    at.bond = guard;
  }
  locate_in(table.reals, cell.piece->axes[angle_knots], at.contact_angle_deg, cell.axes[angle_knots]);
  locate_in(table.reals, cell.piece->axes[bond_knots], at.bond, cell.axes[bond_knots]);
  locate_in(table.reals, cell.piece->axes[share_knots], share, cell.axes[share_knots]);
}

/// The half of a word from a bit on.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real code_in(uint32_t word, uint32_t bit) {
  return static_cast<Real>(static_cast<int32_t>((word >> bit) & 0xFFFFU));
}

/// Adds four nodes of one word to its two channels.
template <class Real>
MICROSLOSH_DETAIL_INLINE void add_line(const Real (&weights)[4], const uint32_t* word, size_t stride, Real* pair) {
  const uint32_t nodes[4] = {word[0], word[stride], word[2U * stride], word[3U * stride]};
  pair[0] += (weights[0] * code_in<Real>(nodes[0], 0U) + weights[1] * code_in<Real>(nodes[1], 0U)) +
             (weights[2] * code_in<Real>(nodes[2], 0U) + weights[3] * code_in<Real>(nodes[3], 0U));
  pair[1] += (weights[0] * code_in<Real>(nodes[0], 16U) + weights[1] * code_in<Real>(nodes[1], 16U)) +
             (weights[2] * code_in<Real>(nodes[2], 16U) + weights[3] * code_in<Real>(nodes[3], 16U));
}

/// Adds the blended codes of `words` words, from `first_word` on, to two sums each.
template <class Real>
MICROSLOSH_DETAIL_INLINE void blend_codes(const Pieces& table, const PieceCell<Real>& cell, uint32_t first_word,
                                          uint32_t words, Real* sums) {
  const microslosh_piece& piece = *cell.piece;
  const size_t node = table.index.node_words;
  const size_t row = node * piece.axes[share_knots].size;
  const size_t sheet = row * piece.axes[bond_knots].size;
  const uint32_t* const corner = table.codes + piece.codes + cell.axes[angle_knots].first * sheet +
                                 cell.axes[bond_knots].first * row + cell.axes[share_knots].first * node + first_word;
  // Along an axis of one node the stride is zero, and so are the other three weights.
  const size_t along_share = piece.axes[share_knots].size > 1U ? node : 0U;
  const size_t along_bond = piece.axes[bond_knots].size > 1U ? row : 0U;
  const uint32_t angles = support(piece.axes[angle_knots].size);
  const Real* const share = cell.axes[share_knots].weight;
  for (uint32_t layer = 0U; layer < piece.planes * angles; ++layer) {
    const uint32_t angle = layer % angles;
    const bool is_fraction = layer >= angles;
    const uint32_t* const patch = corner + sheet * (angle + (is_fraction ? piece.axes[angle_knots].size : 0U));
    const Real factor =
        cell.axes[angle_knots].weight[angle] * static_cast<Real>(is_fraction ? 1.0F / codes_per_plane : 1.0F);
    for (size_t j = 0U; j < 4U; ++j) {
      const Real across = factor * cell.axes[bond_knots].weight[j];
      const Real weights[4] = {across * share[0], across * share[1], across * share[2], across * share[3]};
      const uint32_t* const line = patch + j * along_bond;
      // A count that the compiler knows to be a multiple of four is vectorised at -O2.
      const size_t whole = words & ~3U;
      for (size_t word = 0U; word < whole; ++word) add_line(weights, line + word, along_share, sums + 2U * word);
      for (size_t word = whole; word < words; ++word) add_line(weights, line + word, along_share, sums + 2U * word);
    }
  }
}

template <class Real>
MICROSLOSH_DETAIL_INLINE Real unscaled(Real code, const float* scales, size_t channel) {
  return static_cast<Real>(scales[2U * channel]) + static_cast<Real>(scales[2U * channel + 1U]) * code;
}

template <class Real>
MICROSLOSH_DETAIL_INLINE Real eighth_power(Real value) {
  const Real fourth = (value * value) * (value * value);
  return fourth * fourth;
}

template <class Real>
MICROSLOSH_DETAIL_INLINE Real piece_eigenvalue(Real root_of_channel, Real bond, const float* offsets) {
  return larger(eighth_power(root_of_channel) * (bond + static_cast<Real>(offsets[0])) - static_cast<Real>(offsets[1]),
                Real{0});
}

/// The channels as Reading holds them. `values` has room for an even number.
template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void read_piece(const Pieces& table, const Layout<Counts>& layout, const PieceCell<Real>& cell,
                                         Real bond, Real* values) {
  const uint32_t words = (layout.channels() + 1U) / 2U;
  for (uint32_t c = 0U; c < 2U * words; ++c) values[c] = Real{0};
  blend_codes(table, cell, 0U, words, values);
  const float* const scales = table.reals + cell.piece->scales;
  for (uint32_t c = 0U; c < layout.channels(); ++c) values[c] = unscaled(values[c], scales, c);

  for (uint32_t c = 0U; c < rigid_channels; ++c) values[c] = eighth_power(values[c]);
  const float* const offsets = table.reals + cell.piece->offsets;
  for (uint32_t n = 0U; n < layout.modes(); ++n) {
    Real* const mode = values + layout.mode_channel(n);
    mode[eigenvalue_channel] = piece_eigenvalue(mode[eigenvalue_channel], bond, offsets + size_t{2U} * n);
    if (n < layout.lateral() + layout.axial()) mode[damping_channel] = eighth_power(mode[damping_channel]);
    if (n < layout.lateral()) mode[pendulum_channel] = eighth_power(mode[pendulum_channel]);
  }
}

template <class Real>
Real read_first_eigenvalue(const Pieces& table, const PieceCell<Real>& cell, Real bond) {
  static_assert(rigid_channels % 2U == 0U && eigenvalue_channel == 0U, "it is the low half of a word");
  Real pair[2] = {};
  blend_codes(table, cell, rigid_channels / 2U, 1U, pair);
  return piece_eigenvalue(unscaled(pair[0], table.reals + cell.piece->scales, rigid_channels), bond,
                          table.reals + cell.piece->offsets);
}

}  // namespace detail
}  // namespace microslosh

#endif
