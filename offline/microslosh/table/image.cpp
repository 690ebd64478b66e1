#include "microslosh/table/image.hpp"

#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "microslosh/detail/pieces.hpp"

namespace microslosh::offline {

microslosh_table_header header_of(const TableSpec& spec, std::uint32_t format) {
  const auto f = [](double value) { return static_cast<float>(value); };
  microslosh_table_header header{};
  header.magic = MICROSLOSH_TABLE_MAGIC;
  header.format = format;
  header.pinned = spec.contact_line == ContactLine::pinned ? 1 : 0;
  header.lateral_modes = static_cast<std::uint32_t>(spec.lateral_modes);
  header.axial_modes = static_cast<std::uint32_t>(spec.axial_modes);
  header.other_modes = static_cast<std::uint32_t>(spec.other_modes * std::ssize(spec.other_orders));
  header.contact_angle_deg = {0, f(spec.contact_angle_deg.least), f(spec.contact_angle_deg.most), 0};
  header.bond = {0, f(spec.bond.least), f(spec.bond.most), 0};
  header.fill = {0, f(spec.fill.least), f(spec.fill.most), 0};
  header.tolerance = f(spec.tolerance);
  if (!spec.envelope) return header;
  const auto& [radius_m, liquid, multiplier, floor, ring_multiplier] = spec.envelope->tank;
  header.tank = {f(radius_m),
                 f(liquid.density_kg_m3),
                 f(liquid.surface_tension_n_m),
                 f(liquid.viscosity_pa_s),
                 f(spec.contact_angle_deg.least),
                 f(multiplier),
                 f(floor)};
  return header;
}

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

TableImage TableImage::with_blocks(std::span<const std::uint32_t> words) const {
  microslosh_table_header longer = header();
  longer.data_size += static_cast<std::uint32_t>(words.size());
  std::vector<std::byte> data(bytes_.begin() + sizeof longer, bytes_.end());
  data.insert(data.end(), std::as_bytes(words).begin(), std::as_bytes(words).end());
  return {longer, data};
}

std::uint32_t piece_at(TableView table, const Point<double>& point) {
  if (!detail::is_in_pieces(table.format())) return 0;
  const detail::Pieces pieces = detail::pieces_of(table);
  detail::Placement<double> at{};
  detail::Anchors<double> anchors{};
  detail::place(pieces, table.source().layout.has_rings(), point, at, anchors);
  return static_cast<std::uint32_t>(anchors.nearest.piece - pieces.pieces);
}

}  // namespace microslosh::offline
