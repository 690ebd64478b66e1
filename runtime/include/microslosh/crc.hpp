#ifndef MICROSLOSH_CRC_HPP
#define MICROSLOSH_CRC_HPP

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "status.hpp"
#include "table_format.h"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// How far check_crc_part has come through one table. The caller owns it.
struct CrcProgress {
  uint32_t words_done = 0U;
  uint32_t remainder = 0U;
  uint32_t passes = 0U;  ///< how often the whole table has been read and found intact
};

namespace detail {

/// CRC-32 as in IEEE 802.3, over words, so that it is the same on machines of either byte order.
/// The reads are volatile: the compiler knows what a constant table should hold, but the question is what it does hold.
inline uint32_t add_to_crc(uint32_t crc, const void* words, uint32_t count) {
  // The remainder of each value of four bits, for the reflected polynomial 0xEDB88320.
  static const uint32_t remainders[16] = {0x00000000U, 0x1DB71064U, 0x3B6E20C8U, 0x26D930ACU, 0x76DC4190U, 0x6B6B51F4U,
                                          0x4DB26158U, 0x5005713CU, 0xEDB88320U, 0xF00F9344U, 0xD6D6A3E8U, 0xCB61B38CU,
                                          0x9B64C2B0U, 0x86D3D2D4U, 0xA00AE278U, 0xBDBDF21CU};
  const volatile unsigned char* next = static_cast<const volatile unsigned char*>(words);
  for (uint32_t i = 0U; i < count; ++i, next += 4) {
    const unsigned char bytes[4] = {next[0], next[1], next[2], next[3]};
    uint32_t word = 0U;
    memcpy(&word, bytes, sizeof word);
    crc ^= word;
    for (uint32_t half = 0U; half < 2U; ++half) {
      crc = (crc >> 4U) ^ remainders[crc & 15U];
      crc = (crc >> 4U) ^ remainders[crc & 15U];
      crc = (crc >> 4U) ^ remainders[crc & 15U];
      crc = (crc >> 4U) ^ remainders[crc & 15U];
    }
  }
  return crc;
}

constexpr uint32_t first_crc_byte = offsetof(microslosh_table_header, data_size);

template <class AnyTable>
uint32_t crc_words(const AnyTable& table) {
  return (static_cast<uint32_t>(sizeof(microslosh_table_header)) - first_crc_byte) / 4U + table.data_size();
}

/// Carries a CRC, in its final form, over more of a table's words.
template <class AnyTable>
uint32_t crc_over(const AnyTable& table, uint32_t crc, uint32_t first, uint32_t count) {
  return ~add_to_crc(~crc, static_cast<const unsigned char*>(table.image()) + first_crc_byte + size_t{4U} * first,
                     count);
}

template <class AnyTable, class Progress>
Status advance_crc(const AnyTable& table, size_t max_bytes, Progress& progress) {
  if (table.status() != Status::ok) return Status::invalid_table;
  const uint32_t total = crc_words(table);
  if (max_bytes < 4U) return Status::invalid_input;
  if (progress.words_done >= total) progress.words_done = 0U;
  const uint32_t left = total - progress.words_done;
  const uint32_t count = max_bytes / 4U < left ? static_cast<uint32_t>(max_bytes / 4U) : left;
  progress.remainder = crc_over(table, progress.words_done == 0U ? 0U : progress.remainder, progress.words_done, count);
  progress.words_done += count;
  if (count < left) return Status::ok;

  const volatile microslosh_table_header& stored = table.source().header;
  const bool intact =
      stored.magic == MICROSLOSH_TABLE_MAGIC && stored.format == table.format() && stored.crc == progress.remainder;
  progress.words_done = 0U;
  progress.passes += intact ? 1U : 0U;
  return intact ? Status::ok : Status::invalid_table;
}

}  // namespace detail

/// Reads the whole table and compares it with its CRC: ok, or invalid_table after an upset in memory.
template <class AnyTable>
Status check_crc(const AnyTable& table) {
  CrcProgress progress;
  return detail::advance_crc(table, ~size_t{0U}, progress);
}

/// The same for a background task: each call reads at most `max_bytes`, which must be at least 4.
/// The call that reaches the end gives the verdict, and the next starts again. Until then `ok` means only "so far".
template <class AnyTable>
Status check_crc_part(const AnyTable& table, size_t max_bytes, CrcProgress& progress) {
  return detail::advance_crc(table, max_bytes, progress);
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
