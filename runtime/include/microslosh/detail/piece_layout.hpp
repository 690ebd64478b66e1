#ifndef MICROSLOSH_DETAIL_PIECE_LAYOUT_HPP
#define MICROSLOSH_DETAIL_PIECE_LAYOUT_HPP

#include <stdint.h>

#include "../table_format.h"
#include "layout.hpp"

// Table format 2. The model may jump at some fills, which move with the angle and Bo. Between two such bounds lies a
// piece: a spline in the angle, Bo and the share of the way from one bound to the other.
//
// The reals, each block found by its index in microslosh_piece_index or microslosh_piece:
//   labels    first of all: the azimuthal order and the number of each other mode
//   settling  the angles; the fills; the section at each fill; [angle][fill] the least covered Bo; the same, critical
//   knots     in an axis's coordinate, with each end three times
//   bounds    [angle][bond][2] spline coefficients of the fills at which a piece starts and ends
//   scales    [channel][2]: a coefficient is the first plus the second times its code
//   offsets   [mode][2]: an eigenvalue is its channel times (Bo + the first), less the second
// The codes are [plane][angle][bond][share][word], two channels of 16 bits to a word, the first in the low half.
// A second plane holds the fractions of the first. The channels are those of layout.hpp, but all that are positive
// are stored as their eighth roots, which are as smooth as logarithms and need no exponential.
//
// Format 3, with the feature of rings. Each ring has a band of fills in which it is neither dry nor submerged, and
// the pieces lie between those bands. The features' words, among the codes, are those of RingWord and then those of
// RingPieceWord for each piece. The reals gain
//   rings     the factor on their damping; [ring][2] its height and width; and [ring][angle][bond][2], like bounds,
//             the fills up to which it is dry and from which it is submerged. Both rise from ring to ring.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

enum PieceAxis : uint32_t { angle_knots, bond_knots, share_knots };

enum RingWord : uint32_t { ring_count_word, ring_block_word, ring_words };
enum RingPieceWord : uint32_t {
  submerged_word,  ///< how many rings are
  segment_word,    ///< an index among the reals: bounds whose second is the end of the piece's segment of the wall
  ring_piece_words
};
constexpr uint32_t ring_bands_start(uint32_t rings) { return 1U + 2U * rings; }

constexpr bool is_in_pieces(uint32_t format) {
  return format == MICROSLOSH_PIECE_FORMAT || format == MICROSLOSH_FEATURE_FORMAT;
}

constexpr uint32_t max_planes = 2U;
constexpr float codes_per_plane = 65536.0F;
constexpr float never_settled = 1e20F;  ///< in place of an infinite Bond number

constexpr uint32_t knot_count(uint32_t axis_size) { return axis_size > 1U ? axis_size + 2U : 0U; }
constexpr uint32_t node_count(const microslosh_piece& piece) {
  return piece.axes[angle_knots].size * piece.axes[bond_knots].size * piece.axes[share_knots].size;
}
constexpr uint32_t settling_floats(uint32_t angles, uint32_t fills) { return angles + 2U * (1U + angles) * fills; }
constexpr uint32_t words_of(uint32_t bytes) { return bytes / 4U; }

/// Where the codes start, in words after the table's header.
constexpr uint32_t codes_start(uint32_t pieces, uint32_t reals) {
  return words_of(sizeof(microslosh_piece_index)) + pieces * words_of(sizeof(microslosh_piece)) + reals;
}

/// What the lookup reads from.
struct Pieces {
  const microslosh_table_header& header;
  const microslosh_piece_index& index;
  const microslosh_piece* pieces;
  const float* reals;
  const uint32_t* codes;

  // With rings.
  const uint32_t* feature_words() const { return codes + index.reserved[1]; }
  const float* ring_block() const { return reals + feature_words()[ring_block_word]; }
};

/// Where the blocks start among the codes of a sound table.
inline uint32_t blocks_start(const Pieces& table) {
  uint32_t end = table.header.format == MICROSLOSH_PIECE_FORMAT
                     ? 0U
                     : table.index.reserved[1] + ring_words + ring_piece_words * table.index.pieces;
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    const microslosh_piece& piece = table.pieces[k];
    const uint32_t own = piece.codes + piece.planes * node_count(piece) * table.index.node_words;
    end = own > end ? own : end;
  }
  return end;
}

/// The words of a block after its tag and size. There are none if the table lacks it.
struct Block {
  const uint32_t* words;
  uint32_t size;
};

inline Block find_block(const Pieces& table, uint32_t tag) {
  const uint32_t codes = table.header.data_size - codes_start(table.index.pieces, table.index.reals);
  uint32_t next = blocks_start(table);
  for (uint32_t k = 0U; k < MICROSLOSH_MAX_BLOCKS; ++k) {
    if (next + 2U > codes || table.codes[next + 1U] > codes - next - 2U) break;
    if (table.codes[next] == tag) return {table.codes + next + 2U, table.codes[next + 1U]};
    next += 2U + table.codes[next + 1U];
  }
  return {nullptr, 0U};
}

inline const microslosh_piece_index& index_in(const void* image) {
  const void* const next = static_cast<const unsigned char*>(image) + sizeof(microslosh_table_header);
  return *static_cast<const microslosh_piece_index*>(next);
}
inline const microslosh_piece* pieces_in(const void* image) {
  const void* const next =
      static_cast<const unsigned char*>(image) + sizeof(microslosh_table_header) + sizeof(microslosh_piece_index);
  return static_cast<const microslosh_piece*>(next);
}

constexpr bool is_axis_size(uint32_t size) { return size == 1U || (size >= 4U && size <= MICROSLOSH_MAX_AXIS_SIZE); }
constexpr bool lies_within(uint32_t first, uint32_t count, uint32_t size) {
  return first <= size && count <= size - first;
}
constexpr bool is_sound(const microslosh_knots& axis, uint32_t reals) {
  return is_axis_size(axis.size) && lies_within(axis.knots, knot_count(axis.size), reals);
}

inline bool has_sound_rings(const microslosh_piece_index& index, const microslosh_piece* pieces, uint32_t codes,
                            uint32_t bounds) {
  if (index.reserved[0] != MICROSLOSH_KNOWN_FEATURES ||
      !lies_within(index.reserved[1], ring_words + ring_piece_words * index.pieces, codes))
    return false;
  const uint32_t* const words =
      static_cast<const uint32_t*>(static_cast<const void*>(pieces + index.pieces)) + index.reals + index.reserved[1];
  const uint32_t rings = words[ring_count_word];
  bool sound = rings - 1U < MICROSLOSH_MAX_RINGS &&
               lies_within(words[ring_block_word], ring_bands_start(rings) + rings * bounds, index.reals);
  for (uint32_t k = 0U; k < index.pieces; ++k)
    sound = sound && lies_within(words[ring_words + ring_piece_words * k + segment_word], bounds, index.reals);
  return sound;
}

/// Whether every index of an image stays within it. The header's counts of modes and its size must be sound.
inline bool has_sound_pieces(const microslosh_table_header& header, const microslosh_piece_index& index,
                             const microslosh_piece* pieces) {
  const uint32_t reals = index.reals;
  const uint32_t modes = header.lateral_modes + header.axial_modes + header.other_modes;
  const uint32_t channels = Layout<StoredCounts>(StoredCounts(header)).all_channels();
  bool sound = index.pieces - 1U < MICROSLOSH_MAX_PIECES && channels <= StoredCounts::max_channels &&
               lies_within(codes_start(index.pieces, 0U), reals, header.data_size) &&
               2U * header.other_modes <= reals && index.node_words <= 256U && 2U * index.node_words >= channels &&
               index.settling_angles - 1U < MICROSLOSH_MAX_AXIS_SIZE &&
               index.settling_fills - 1U < MICROSLOSH_MAX_SETTLING_FILLS &&
               lies_within(index.settling, settling_floats(index.settling_angles, index.settling_fills), reals) &&
               is_sound(index.bound_axes[angle_knots], reals) && is_sound(index.bound_axes[bond_knots], reals);
  if (!sound) return false;
  const uint32_t codes = header.data_size - codes_start(index.pieces, reals);
  const uint32_t bounds = 2U * index.bound_axes[angle_knots].size * index.bound_axes[bond_knots].size;
  for (uint32_t k = 0U; k < index.pieces; ++k) {
    const microslosh_piece& piece = pieces[k];
    sound = sound && is_sound(piece.axes[angle_knots], reals) && is_sound(piece.axes[bond_knots], reals) &&
            is_sound(piece.axes[share_knots], reals) && lies_within(piece.bounds, bounds, reals) &&
            lies_within(piece.scales, 2U * channels, reals) && lies_within(piece.offsets, 2U * modes, reals) &&
            piece.planes - 1U < max_planes &&
            lies_within(piece.codes, piece.planes * node_count(piece) * index.node_words, codes);
  }
  // The CRC does not cover the format, so the mask of features must bear it out.
  return sound && (header.format == MICROSLOSH_PIECE_FORMAT ? index.reserved[0] == 0U
                                                            : has_sound_rings(index, pieces, codes, bounds));
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
