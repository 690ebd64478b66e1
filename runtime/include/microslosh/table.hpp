#ifndef MICROSLOSH_TABLE_HPP
#define MICROSLOSH_TABLE_HPP

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "detail/layout.hpp"
#include "status.hpp"
#include "table_format.h"

namespace microslosh {

/// The type of a generated table: the sizes of its three axes, and its numbers of modes.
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

  /// Only if status() is ok.
  detail::Source<Counts> source() const {
    const void* const data = static_cast<const unsigned char*>(image_) + sizeof(microslosh_table_header);
    return {detail::Layout<Counts>(Counts(header())), header(), static_cast<const float*>(data)};
  }

 private:
  const microslosh_table_header& header() const { return *static_cast<const microslosh_table_header*>(image_); }

  static bool is_sound(const microslosh_axis& axis) {
    return axis.size == 1U || (axis.size >= 4U && axis.size <= MICROSLOSH_MAX_AXIS_SIZE);
  }

  bool is_sound(const microslosh_table_header& stored) const {
    return stored.magic == MICROSLOSH_TABLE_MAGIC && MICROSLOSH_READS_TABLE_FORMAT(stored.format) &&
           is_sound(stored.contact_angle_deg) && is_sound(stored.bond) && is_sound(stored.fill) &&
           stored.lateral_modes >= 1U && stored.lateral_modes <= lateral_modes && stored.axial_modes <= axial_modes &&
           stored.other_modes <= other_modes &&
           stored.data_size == detail::Layout<Counts>(Counts(stored)).data_size() &&
           stored.data_size <= (bytes_ - sizeof stored) / sizeof(float);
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

/// CRC-32 as in IEEE 802.3, over words, so that it is the same on machines of either byte order.
/// The reads are volatile: the compiler knows what a constant table should hold, but the question is what it does hold.
inline uint32_t add_to_crc(uint32_t crc, const void* words, uint32_t count) {
  const volatile unsigned char* next = static_cast<const volatile unsigned char*>(words);
  for (uint32_t i = 0U; i < count; ++i, next += 4) {
    const unsigned char bytes[4] = {next[0], next[1], next[2], next[3]};
    uint32_t word = 0U;
    memcpy(&word, bytes, sizeof word);
    crc ^= word;
    for (uint32_t bit = 0U; bit < 32U; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) * 0xEDB88320U);
  }
  return crc;
}

template <class Counts>
uint32_t crc_of(const Source<Counts>& source) {
  constexpr size_t first = offsetof(microslosh_table_header, data_size);
  const unsigned char* const header = static_cast<const unsigned char*>(static_cast<const void*>(&source.header));
  const uint32_t crc = add_to_crc(0xFFFFFFFFU, header + first, (sizeof source.header - first) / 4U);
  return ~add_to_crc(crc, source.data, source.layout.data_size());
}

}  // namespace detail

/// Reads the whole table and compares it with its CRC: ok, or invalid_table after an upset in memory.
template <class AnyTable>
Status check_crc(const AnyTable& table) {
  if (table.status() != Status::ok) return Status::invalid_table;
  const volatile microslosh_table_header& stored = table.source().header;
  const bool intact = stored.magic == MICROSLOSH_TABLE_MAGIC && MICROSLOSH_READS_TABLE_FORMAT(stored.format) &&
                      stored.crc == detail::crc_of(table.source());
  return intact ? Status::ok : Status::invalid_table;
}

}  // namespace microslosh

#endif
