#ifndef MICROSLOSH_TABLE_HPP
#define MICROSLOSH_TABLE_HPP

#include <stddef.h>
#include <stdint.h>

#include "crc.hpp"
#include "detail/layout.hpp"
#include "detail/piece_layout.hpp"
#include "detail/row_layout.hpp"
#include "status.hpp"
#include "table_format.h"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// The type of a generated table of a cylinder: the sizes of its three axes, and its numbers of modes.
template <uint32_t Angle, uint32_t Bond, uint32_t Fill, uint32_t Lateral, uint32_t Axial, uint32_t Other>
struct Table {
  typedef detail::FixedCounts<Angle, Bond, Fill, Lateral, Axial, Other> Counts;
  static constexpr uint32_t lateral_modes = Lateral;
  static constexpr uint32_t axial_modes = Axial;
  static constexpr uint32_t other_modes = Other;

  microslosh_table_header header;
  float data[detail::Layout<Counts>(Counts()).data_size()];

  static constexpr Status status() { return Status::ok; }
  detail::Source<Counts> source() const { return {detail::Layout<Counts>(Counts()), header, data}; }
  static constexpr uint32_t format() { return MICROSLOSH_GRID_FORMAT; }
  static constexpr uint32_t data_size() { return detail::Layout<Counts>(Counts()).data_size(); }
  const void* image() const { return this; }
};

/// The type of a generated table of a shaped tank: its numbers of modes, the sizes of its blocks, and its features.
template <uint32_t Lateral, uint32_t Axial, uint32_t Other, uint32_t PieceCount, uint32_t Reals, uint32_t Codes,
          uint32_t Features = 0U>
struct PieceTable {
  static_assert((Features & ~MICROSLOSH_KNOWN_FEATURES) == 0U, "this table needs a later runtime");
  typedef detail::FixedCounts<1U, 1U, 1U, Lateral, Axial, Other, Features != 0U> Counts;
  static constexpr uint32_t lateral_modes = Lateral;
  static constexpr uint32_t axial_modes = Axial;
  static constexpr uint32_t other_modes = Other;

  microslosh_table_header header;
  microslosh_piece_index index;
  microslosh_piece pieces[PieceCount];
  float reals[Reals];
  uint32_t codes[Codes];

  static constexpr Status status() { return Status::ok; }
  detail::Source<Counts> source() const { return {detail::Layout<Counts>(Counts()), header, reals}; }
  static constexpr uint32_t format() { return Features == 0U ? MICROSLOSH_PIECE_FORMAT : MICROSLOSH_FEATURE_FORMAT; }
  static constexpr uint32_t data_size() { return detail::codes_start(PieceCount, Reals) + Codes; }
  const void* image() const { return this; }
};

/// The type of a generated table of a tank that is known from tests: its number of modes, and of floats.
template <uint32_t Lateral, uint32_t Floats>
struct RowTable {
  typedef detail::FixedCounts<1U, 1U, 1U, Lateral, 0U, 0U> Counts;
  static constexpr uint32_t lateral_modes = Lateral;
  static constexpr uint32_t axial_modes = 0U;
  static constexpr uint32_t other_modes = 0U;

  microslosh_table_header header;
  float data[Floats];

  static constexpr Status status() { return Status::ok; }
  detail::Source<Counts> source() const { return {detail::Layout<Counts>(Counts()), header, data}; }
  static constexpr uint32_t format() { return MICROSLOSH_ROW_FORMAT; }
  static constexpr uint32_t data_size() { return Floats; }
  const void* image() const { return this; }
};

/// A table image whose sizes are known only at run time, such as one that was uploaded. It does not own the image.
/// Its results have room for the most modes there can be; those that the table lacks are zero.
class TableView {
 public:
  typedef detail::StoredCounts Counts;
  static constexpr uint32_t lateral_modes = MICROSLOSH_MAX_LATERAL_MODES;
  static constexpr uint32_t axial_modes = MICROSLOSH_MAX_AXIAL_MODES;
  static constexpr uint32_t other_modes = MICROSLOSH_MAX_OTHER_MODES;

  constexpr TableView(const void* image, size_t bytes) : image_(image), bytes_(bytes) {}

  /// Every call checks this first, so that no header can lead a read out of the image.
  Status status() const {
    const bool holds_header = image_ != nullptr && bytes_ >= sizeof(microslosh_table_header) &&
                              reinterpret_cast<uintptr_t>(image_) % alignof(microslosh_table_header) == 0U;
    return holds_header && is_sound(header()) ? Status::ok : Status::invalid_table;
  }

  // These only if status() is ok.
  uint32_t format() const { return header().format; }
  uint32_t data_size() const { return header().data_size; }
  const void* image() const { return image_; }
  detail::Source<Counts> source() const {
    const void* const data = static_cast<const unsigned char*>(image_) + sizeof(microslosh_table_header);
    return {detail::Layout<Counts>(Counts(header())), header(), static_cast<const float*>(data)};
  }

 private:
  const microslosh_table_header& header() const { return *static_cast<const microslosh_table_header*>(image_); }

  bool is_sound(const microslosh_table_header& stored) const {
    const bool has_sound_counts = stored.magic == MICROSLOSH_TABLE_MAGIC && stored.lateral_modes >= 1U &&
                                  stored.lateral_modes <= lateral_modes && stored.axial_modes <= axial_modes &&
                                  stored.other_modes <= other_modes &&
                                  stored.data_size <= (bytes_ - sizeof stored) / sizeof(float);
    if (!has_sound_counts) return false;
    if (stored.format == MICROSLOSH_GRID_FORMAT) {
      return detail::is_axis_size(stored.contact_angle_deg.size) && detail::is_axis_size(stored.bond.size) &&
             detail::is_axis_size(stored.fill.size) &&
             stored.data_size == detail::Layout<Counts>(Counts(stored)).data_size();
    }
    if (stored.format == MICROSLOSH_ROW_FORMAT) return detail::has_sound_rows(stored);
    return detail::is_in_pieces(stored.format) && stored.fill.size == 0U &&
           stored.data_size >= detail::codes_start(0U, 0U) &&
           detail::has_sound_pieces(stored, detail::index_in(image_), detail::pieces_in(image_));
  }

  const void* image_;
  size_t bytes_;
};

namespace detail {

/// The table type behind decltype(tables::name).
template <class T>
struct Plain {
  typedef T Type;
};
template <class T>
struct Plain<const T> : Plain<T> {};
template <class T>
struct Plain<T&> : Plain<T> {};

/// For an image of format 2 or 3.
template <class AnyTable>
Pieces pieces_of(const AnyTable& table) {
  const microslosh_piece_index& index = index_in(table.image());
  const microslosh_piece* const pieces = pieces_in(table.image());
  const float* const reals = static_cast<const float*>(static_cast<const void*>(pieces + index.pieces));
  return {table.source().header, index, pieces, reals,
          static_cast<const uint32_t*>(static_cast<const void*>(reals + index.reals))};
}
template <uint32_t Lateral, uint32_t Axial, uint32_t Other, uint32_t PieceCount, uint32_t Reals, uint32_t Codes,
          uint32_t Features>
Pieces pieces_of(const PieceTable<Lateral, Axial, Other, PieceCount, Reals, Codes, Features>& table) {
  return {table.header, table.index, table.pieces, table.reals, table.codes};
}

/// That of the table's spec. Its status must be ok.
template <class AnyTable>
float ring_damping_multiplier_of(const AnyTable& table) {
  return table.source().layout.has_rings() ? pieces_of(table).ring_block()[0] : 1.0F;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
