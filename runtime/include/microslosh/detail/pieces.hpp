#ifndef MICROSLOSH_DETAIL_PIECES_HPP
#define MICROSLOSH_DETAIL_PIECES_HPP

#include <stddef.h>
#include <stdint.h>

#include "knots.hpp"
#include "piece_layout.hpp"
#include "placement.hpp"
#include "settling_sheet.hpp"

// The lookup in a table of format 2 or 3.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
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
  const Real noise = allowance_at(least, 0.1F * header.tolerance);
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

/// The splines of the bounds, at one angle and Bond number.
template <class Real>
class BoundSplines {
 public:
  MICROSLOSH_DETAIL_INLINE BoundSplines(const Pieces& table, const Placement<Real>& at)
      : sizes_(table.index.bound_axes[angle_knots].size, table.index.bound_axes[bond_knots].size) {
    locate_in(table.reals, table.index.bound_axes[angle_knots], at.contact_angle_deg, patch_.angle);
    locate_in(table.reals, table.index.bound_axes[bond_knots], at.bond, patch_.bond);
    corner_ = corner_of(patch_, sizes_, table.reals, 2U);
  }

  /// From the index of a block among the reals, plus one for the second of each pair.
  MICROSLOSH_DETAIL_INLINE Real at(uint32_t index) const { return blend_patch(patch_, sizes_, corner_ + index, 2U); }
  uint32_t block_size() const { return 2U * sizes_.angle() * sizes_.bond(); }

  MICROSLOSH_DETAIL_INLINE Real share_of(const microslosh_piece& piece, Real end, Real fill) const {
    const Real start = at(piece.bounds);
    return clamp((fill - start) / (end - start), Real{0}, Real{1});
  }

 private:
  Patch<Real> patch_;
  PatchSizes sizes_;
  const float* corner_;
};

/// The first piece that does not end below the fill. Sets the share of the way through it.
template <class Real>
MICROSLOSH_DETAIL_INLINE const microslosh_piece& choose_piece(const Pieces& table, const Placement<Real>& at,
                                                              Real& share) {
  const BoundSplines<Real> bounds(table, at);
  const microslosh_piece* piece = table.pieces;
  Real end = Real{0};
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    piece = table.pieces + k;
    end = bounds.at(piece->bounds + 1U);
    if (at.fill <= end) break;
  }
  share = bounds.share_of(*piece, end, at.fill);
  return *piece;
}

/// The same among the pieces with as many submerged rings, once the fill is out of the rings' bands: moved up to where
/// the ring is submerged or, if the table ends before that, down to where it is dry. Null if it holds neither.
template <class Real>
MICROSLOSH_DETAIL_APART const microslosh_piece* choose_between_rings(const Pieces& table, Placement<Real>& at,
                                                                     Real& share) {
  const BoundSplines<Real> bounds(table, at);
  const uint32_t* const words = table.feature_words();
  const uint32_t bands = words[ring_block_word] + ring_bands_start(words[ring_count_word]);
  const Real asked = at.fill;
  Real below = asked;  // the highest fill, up to that one, that is in no band
  Real last_end = static_cast<Real>(-1e30F);
  uint32_t submerged_below = 0U;
  uint32_t submerged = 0U;
  for (uint32_t ring = 0U; ring < words[ring_count_word]; ++ring) {
    const Real dry_to = bounds.at(bands + ring * bounds.block_size());
    if (at.fill <= dry_to) break;
    if (dry_to >= last_end && dry_to < asked) {
      below = dry_to;
      submerged_below = ring;
    }
    last_end = bounds.at(bands + ring * bounds.block_size() + 1U);
    at.fill = larger(at.fill, last_end);
    submerged = ring + 1U;
  }
  if (at.fill > asked) at.note(Status::near_ring);
  if (at.fill > static_cast<Real>(table.header.fill.most)) {
    at.fill = below < static_cast<Real>(table.header.fill.least) ? asked : below;
    if (at.fill > below) return nullptr;
    submerged = submerged_below;
  }
  const microslosh_piece* piece = nullptr;
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    const uint32_t* const own = words + ring_words + size_t{ring_piece_words} * k;
    if (own[submerged_word] != submerged) continue;
    piece = table.pieces + k;
    if (at.fill <= bounds.at(own[segment_word] + 1U)) break;
  }
  if (piece != nullptr) share = bounds.share_of(*piece, bounds.at(piece->bounds + 1U), at.fill);
  return piece;
}

/// Raises Bo to a piece's guard, where that applies. Returns whether it did.
template <class Real>
MICROSLOSH_DETAIL_INLINE bool keep_guard(const microslosh_piece& piece, Placement<Real>& at) {
  const Real guard = static_cast<Real>(piece.guard_bond);
  if (at.contact_angle_deg >= static_cast<Real>(piece.guard_angle_deg) || at.bond >= guard) return false;
  if (at.bond < static_cast<Real>(0.999999F) * guard) at.note(Status::unsettled);
  at.bond = guard;
  return true;
}

/// The fill that leaves a ring's band may need more thrust, and more thrust moves the bands. That is followed a few
/// times. The last resort is the table's greatest thrust, where the bands are narrowest.
template <class Real>
MICROSLOSH_DETAIL_MERGED const microslosh_piece& place_between_rings(const Pieces& table, Placement<Real>& at,
                                                                     Real& share) {
  constexpr uint32_t attempts = 5U;
  const Real most = static_cast<Real>(table.header.bond.most);
  const Real asked = at.fill;
  const microslosh_piece* piece = nullptr;
  for (uint32_t attempt = 0U; attempt < attempts; ++attempt) {
    at.fill = asked;
    piece = choose_between_rings(table, at, share);
    if (piece == nullptr) at.note(Status::near_ring);
    const SettlingSheet<Real> sheet = sheet_of(table, at.contact_angle_deg);
    const Between<Real> fill = sheet.at(at.fill);
    at.section = sheet.section(fill);
    const Real least = sheet.covered_bond(fill);
    const bool is_covered = piece != nullptr && least <= at.bond + allowance_at(least, 0.0F);
    if (is_covered ? !keep_guard(*piece, at) : at.bond >= most) break;
    if (is_covered) continue;
    const bool is_last_resort = piece == nullptr || attempt + 2U >= attempts;
    at.bond = is_last_resort ? most : smaller(least + static_cast<Real>(0.05F) * magnitude(least), most);
  }
  return piece != nullptr ? *piece : *table.pieces;
}

/// No coordinate of the query may be NaN. Sets the share of the way through the piece.
template <class Real>
MICROSLOSH_DETAIL_INLINE const microslosh_piece& place(const Pieces& table, bool has_rings, const Point<Real>& query,
                                                       Placement<Real>& at, Real& share) {
  settle(table, query, at);
  if (has_rings) return place_between_rings(table, at, share);
  const microslosh_piece* piece = nullptr;
  for (uint32_t attempt = 0U; attempt < 2U; ++attempt) {
    piece = &choose_piece(table, at, share);
    if (!keep_guard(*piece, at)) break;
  }
  return *piece;
}

template <class Real>
MICROSLOSH_DETAIL_INLINE void find_cell(const Pieces& table, const microslosh_piece& piece, const Placement<Real>& at,
                                        Real share, PieceCell<Real>& cell) {
  cell.piece = &piece;
  locate_in(table.reals, piece.axes[angle_knots], at.contact_angle_deg, cell.axes[angle_knots]);
  locate_in(table.reals, piece.axes[bond_knots], at.bond, cell.axes[bond_knots]);
  locate_in(table.reals, piece.axes[share_knots], share, cell.axes[share_knots]);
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
  const uint32_t words = (layout.all_channels() + 1U) / 2U;
  for (uint32_t c = 0U; c < 2U * words; ++c) values[c] = Real{0};
  blend_codes(table, cell, 0U, words, values);
  const float* const scales = table.reals + cell.piece->scales;
  for (uint32_t c = 0U; c < layout.all_channels(); ++c) values[c] = unscaled(values[c], scales, c);

  for (uint32_t c = 0U; c < rigid_channels; ++c) values[c] = eighth_power(values[c]);
  const uint32_t first_of_rings = layout.channels();
  for (uint32_t c = first_of_rings; c < layout.all_channels(); ++c) values[c] = eighth_power(values[c]);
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
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
