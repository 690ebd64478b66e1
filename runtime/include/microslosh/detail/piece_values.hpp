#ifndef MICROSLOSH_DETAIL_PIECE_VALUES_HPP
#define MICROSLOSH_DETAIL_PIECE_VALUES_HPP

#include <stddef.h>
#include <stdint.h>

#include "knots.hpp"
#include "piece_layout.hpp"
#include "placement.hpp"

// The values of a table of format 2 or 3, at a point whose piece is known.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// The piece that holds a point, and the nodes around it.
template <class Real>
struct PieceCell {
  MICROSLOSH_DETAIL_INLINE PieceCell(const Pieces& table, Real contact_angle_deg, const Anchor<Real>& at)
      : piece(at.piece) {
    locate_in(table.reals, piece->axes[angle_knots], contact_angle_deg, axes[angle_knots]);
    locate_in(table.reals, piece->axes[bond_knots], at.bond, axes[bond_knots]);
    locate_in(table.reals, piece->axes[share_knots], at.share, axes[share_knots]);
  }

  const microslosh_piece* piece;
  Stencil<Real> axes[3];
};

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

/// Up to four words.
template <class Real>
MICROSLOSH_DETAIL_APART void blend_words(const Pieces& table, const PieceCell<Real>& cell, uint32_t first_word,
                                         uint32_t words, Real (&codes)[8]) {
  for (auto& code : codes) code = Real{0};
  blend_codes(table, cell, first_word, smaller(words, uint32_t{4U}), codes);
}

/// Moves the values at a band's upper edge toward those at its lower. It takes four words at a time, to spare the
/// stack.
template <class Real, class Counts>
MICROSLOSH_DETAIL_APART void mix_in(const Pieces& table, const Layout<Counts>& layout, const Placement<Real>& upper,
                                    const Anchor<Real>& lower, Real weight, Real* values) {
  const PieceCell<Real> cell(table, upper.contact_angle_deg, lower);
  const float* const scales = table.reals + lower.piece->scales;
  const uint32_t channels = layout.all_channels();
  Real codes[8];
  uint32_t c = 0U;
  const auto next = [&] {
    if (c % 8U == 0U) blend_words(table, cell, c / 2U, (channels - c + 1U) / 2U, codes);
    return unscaled(codes[c % 8U], scales, c);
  };
  const auto mix = [&](Real value) {
    values[c] += weight * (value - values[c]);
    ++c;
  };
  // In the order of layout.hpp, and scaled for the upper edge's fill.
  const Real growth = (lower.fill + Real{1}) / (upper.fill + Real{1});
  const Real root_growth = root(growth);
  mix(eighth_power(next()) * lower.fill / upper.fill);
  mix(eighth_power(next()) * growth * growth);
  for (uint32_t n = 0U; n < layout.modes(); ++n) {
    mix(piece_eigenvalue(next(), lower.bond, table.reals + lower.piece->offsets + size_t{2U} * n));
    if (n >= layout.lateral() + layout.axial()) continue;
    const Real force = next() / root_growth;
    mix(force);
    mix(eighth_power(next()));
    if (n >= layout.lateral()) continue;
    mix(next() / root_growth - force * (upper.fill - lower.fill));
    mix(eighth_power(next()));
  }
  for (uint32_t n = 0U; n < layout.lateral() + layout.axial(); ++n) {
    mix(eighth_power(next()));
    mix(eighth_power(next()) * root_growth);
  }
}

template <class Real>
Real read_first_eigenvalue(const Pieces& table, Real contact_angle_deg, const Anchor<Real>& at) {
  const PieceCell<Real> cell(table, contact_angle_deg, at);
  static_assert(rigid_channels % 2U == 0U && eigenvalue_channel == 0U, "it is the low half of a word");
  Real pair[2] = {};
  blend_codes(table, cell, rigid_channels / 2U, 1U, pair);
  return piece_eigenvalue(unscaled(pair[0], table.reals + cell.piece->scales, rigid_channels), at.bond,
                          table.reals + cell.piece->offsets);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
