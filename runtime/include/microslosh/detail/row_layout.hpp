#ifndef MICROSLOSH_DETAIL_ROW_LAYOUT_HPP
#define MICROSLOSH_DETAIL_ROW_LAYOUT_HPP

#include <stdint.h>

#include "../table_format.h"

// Table format 4, for a tank that is known from tests. Its values are linear between the user's fills and Bond numbers,
// whose counts are the sizes of the header's axes. Masses are fills, and all else is dimensionless as in a lookup.
//
//   head   the floats of RowHeadWord, then the Bond numbers, rising
//   fills  for each, rising: those of RowFillWord; for each mode those of RowSpringWord; and at each Bond number those
//          of RowFixedWord, then for each mode those of RowModeWord
// A reader passes over what follows. The header's has_datum is a mask of features, of which there are none yet.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

enum RowHeadWord : uint32_t {
  row_displacement_word,  ///< of the slosh mass, up to which the data hold
  row_head_words
};
enum RowFillWord : uint32_t {
  row_fill_word,
  row_least_bond_word,  ///< these two are the range that the data speak for
  row_most_bond_word,
  row_fill_words
};
/// Under reversed thrust a mode's eigenvalue is the first plus the second times Bo.
enum RowSpringWord : uint32_t { row_spring_word, row_slope_word, row_spring_words };
enum RowFixedWord : uint32_t {
  row_fixed_height_word,
  row_fixed_inertia_word,  ///< over rho pi R^5
  row_fixed_words
};
/// The damping ratio is its word plus the damper's over twice the root of the eigenvalue.
enum RowModeWord : uint32_t {
  row_eigenvalue_word,
  row_mass_word,
  row_height_word,
  row_length_word,
  row_ratio_word,
  row_damper_word,
  row_mode_words
};

constexpr uint32_t row_mode_start(uint32_t n) { return row_fixed_words + row_mode_words * n; }

/// Reversed thrust is covered until it has taken this share of a spring's stiffness.
constexpr float most_spring_share = 0.98F;

struct RowLayout {
  explicit constexpr RowLayout(const microslosh_table_header& header)
      : modes(header.lateral_modes), bonds(header.bond.size), fills(header.fill.size) {}

  constexpr uint32_t point_floats() const { return row_mode_start(modes); }
  constexpr uint32_t points_start() const { return row_fill_words + row_spring_words * modes; }
  constexpr uint32_t fill_floats() const { return points_start() + bonds * point_floats(); }
  constexpr uint32_t fills_start() const { return row_head_words + bonds; }
  constexpr uint32_t data_size() const { return fills_start() + fills * fill_floats(); }

  uint32_t modes;
  uint32_t bonds;
  uint32_t fills;
};

/// The CRC does not cover the format, so the sizes of the axes are those of no other.
constexpr bool has_sound_rows(const microslosh_table_header& header) {
  return header.contact_angle_deg.size == 0U && header.bond.size - 1U < MICROSLOSH_MAX_AXIS_SIZE &&
         header.fill.size - 1U < MICROSLOSH_MAX_AXIS_SIZE && header.axial_modes == 0U && header.other_modes == 0U &&
         header.has_datum == 0U && RowLayout(header).data_size() <= header.data_size;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
