#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "microslosh/result.hpp"
#include "microslosh/table.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// The fields of a table's header that are the same in every format. Its sizes are zero.
microslosh_table_header header_of(const TableSpec& spec, std::uint32_t format);

/// Which piece serves a point. The model may jump where that changes; a table of format 1 or 4 is all one piece.
std::uint32_t piece_at(TableView table, const Point<double>& point);

/// The bytes of a table, exactly as a generated header compiles to them.
class TableImage {
 public:
  /// Sets the header's CRC.
  TableImage(const microslosh_table_header& header, std::span<const float> data);
  TableImage(const microslosh_table_header& header, std::span<const std::byte> data);

  /// With more words at its end. Each block has its tag and its size.
  [[nodiscard]] TableImage with_blocks(std::span<const std::uint32_t> words) const;

  [[nodiscard]] TableView view() const { return {bytes_.data(), bytes_.size()}; }
  [[nodiscard]] const microslosh_table_header& header() const { return view().source().header; }
  /// Of format 1 or 4.
  [[nodiscard]] std::span<const float> data() const { return {view().source().data, header().data_size}; }
  [[nodiscard]] std::span<const std::byte> bytes() const { return bytes_; }

  [[nodiscard]] std::uint32_t piece_at(const Point<double>& point) const { return offline::piece_at(view(), point); }

 private:
  std::vector<std::byte> bytes_;
};

}  // namespace microslosh::offline
