#include "microslosh/table/image.hpp"

#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "microslosh/detail/pieces.hpp"

namespace microslosh::offline {

TableImage::TableImage(const microslosh_table_header& header, std::span<const float> data)
    : TableImage(header, std::as_bytes(data)) {}

TableImage::TableImage(const microslosh_table_header& header, std::span<const std::byte> data)
    : bytes_(sizeof header + data.size_bytes()) {
  std::memcpy(bytes_.data(), &header, sizeof header);
  std::memcpy(bytes_.data() + sizeof header, data.data(), data.size_bytes());
  if (view().status() != Status::ok) throw std::logic_error("a table's data does not match its header");
  const std::uint32_t crc = detail::crc_over(view(), 0, 0, detail::crc_words(view()));
  std::memcpy(bytes_.data() + offsetof(microslosh_table_header, crc), &crc, sizeof crc);
}

std::uint32_t TableImage::piece_at(const Point<double>& point) const {
  if (header().format == MICROSLOSH_GRID_FORMAT) return 0;
  const detail::Pieces table = detail::pieces_of(view());
  detail::Placement<double> at{};
  detail::PieceCell<double> cell{};
  detail::place(table, point, at, cell);
  return static_cast<std::uint32_t>(cell.piece - table.pieces);
}

}  // namespace microslosh::offline
