#include "microslosh/formats/header/piece_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <map>

#include "microslosh/detail/bulk_layout.hpp"

namespace microslosh::offline {
namespace {

constexpr std::array axis_names{"the contact angle", "Bo", "the share of the way between the bounds"};

std::string knots_text(const microslosh_knots& axis) {
  return fmt::format("{{{}U, {}U, {}}}", axis.size, axis.knots, float_literals(std::array{axis.offset, axis.rate}));
}

bool has_rings(const detail::Pieces& table) { return table.header.format == MICROSLOSH_FEATURE_FORMAT; }

std::string index_text(const detail::Pieces& table) {
  const microslosh_piece_index& index = table.index;
  std::string text = fmt::format(
      "  {{\n    {}U, {}U, {}U,  // pieces, reals, and words of codes a node\n    {},  // the full tank's fill\n"
      "    {}U, {}U, {}U,  // where it settles: angles, fills, and their place among the reals\n"
      "    // An axis is its nodes, the place of its knots, and the offset and the rate of its coordinate.\n"
      "    {{{}, {}}},  // the axes of the pieces' bounds\n    {{{}U, {}U}}{}\n  }},\n  {{\n"
      "    // For each piece: its axes; the places of its bounds, scales, offsets and codes; its planes; and its "
      "guard\n",
      index.pieces, index.reals, index.node_words, float_literals({&index.full_fill, 1}), index.settling_angles,
      index.settling_fills, index.settling, knots_text(index.bound_axes[0]), knots_text(index.bound_axes[1]),
      index.reserved[0], index.reserved[1],
      has_rings(table) ? "  // the features, and the place of their words among the codes" : "");
  for (const microslosh_piece& piece : std::span(table.pieces, index.pieces)) {
    text += fmt::format("    {{{{{}, {}, {}}},\n     {}U, {}U, {}U, {}U, {}U, {}}},\n", knots_text(piece.axes[0]),
                        knots_text(piece.axes[1]), knots_text(piece.axes[2]), piece.bounds, piece.scales, piece.offsets,
                        piece.codes, piece.planes, float_literals(std::array{piece.guard_angle_deg, piece.guard_bond}));
  }
  return text + "  },\n";
}

std::string reals_text(const detail::Pieces& table) {
  const microslosh_piece_index& index = table.index;
  std::map<std::uint32_t, std::string> blocks{{0, "The azimuthal order and number of each other mode"}};
  const std::uint32_t fills = index.settling + index.settling_angles;
  blocks[index.settling] = "Where it settles: the angles";
  blocks[fills] = "The fills";
  blocks[fills + index.settling_fills] = "The area of a flat surface at each fill";
  blocks[fills + 2 * index.settling_fills] = "The least Bo that is covered, by angle and fill";
  blocks[fills + (2 + index.settling_angles) * index.settling_fills] = "The critical Bo, rounded up";
  for (std::size_t axis = 0; axis < 2; ++axis)
    blocks[index.bound_axes[axis].knots] = fmt::format("The bounds' knots in {}", axis_names.at(axis));
  for (std::uint32_t k = 0; k < index.pieces; ++k) {
    const microslosh_piece& piece = table.pieces[k];
    for (std::size_t axis = 0; axis < 3; ++axis)
      blocks[piece.axes[axis].knots] = fmt::format("Piece {}: knots in {}", k, axis_names.at(axis));
    blocks[piece.bounds] =
        fmt::format("Piece {}: the fills at which it starts and ends, as pairs of spline coefficients", k);
    blocks[piece.scales] = fmt::format("Piece {}: for each channel, the value of code 0 and the step between codes", k);
    blocks[piece.offsets] = fmt::format("Piece {}: for each mode, eigenvalue = channel (Bo + first) - second", k);
  }
  if (has_rings(table)) {
    const std::uint32_t first = table.feature_words()[detail::ring_block_word];
    blocks[first] = "The factor on the rings' damping, and the height and the width of each";
    blocks[first + detail::ring_bands_start(table.feature_words()[detail::ring_count_word])] =
        "The fills at which each ring's band starts and ends, and then those of some segments of the wall";
  }
  std::string text = "  {\n";
  for (auto block = blocks.begin(); block != blocks.end(); ++block) {
    const std::uint32_t end = std::next(block) == blocks.end() ? index.reals : std::next(block)->first;
    text += fmt::format("    // {}\n", block->second);
    for (std::uint32_t first = block->first; first < end; first += 8) {
      text += fmt::format("    {},\n", float_literals({table.reals + first, std::min(end - first, 8U)}));
    }
  }
  return text + "  },\n";
}

/// Floats among the codes stand as their bits, so a comment gives those that a reviewer would read.
std::string bulk_text(const detail::Block& block) {
  const auto row = [](const std::uint32_t* first, std::uint32_t count) {
    return fmt::format("    {:#010x}U,\n", fmt::join(first, first + count, "U, "));
  };
  const std::uint32_t* const head = block.words;
  const std::uint32_t angles = head[detail::bulk_angles_word];
  const std::uint32_t size = head[detail::bulk_node_size_word];
  std::string text = fmt::format(
      "    // The block for bulk motion: its tag and size; its fills, angles and words a fill; and, as the bits of "
      "floats,\n"
      "    // the tank's centre, the rings' area and the angles. See detail/bulk_layout.hpp.\n    {:#010x}U, {}U, "
      "{}U,\n{}",
      MICROSLOSH_BLOCK_BULK_MOTION, block.size, fmt::join(head, head + detail::bulk_centre_word, "U, "),
      row(head + detail::bulk_centre_word, detail::bulk_head_words - detail::bulk_centre_word + angles));
  for (const std::uint32_t* node = head + detail::bulk_head_words + angles; node < head + block.size; node += size) {
    const auto value = [&](std::uint32_t word) { return detail::real_of(node[word]); };
    text += fmt::format(
        "    // Fill {:.4g}: the centroid's half height {:.4g} and half width {:.4g}; sloshing shares {:.3g} and "
        "{:.3g}\n",
        value(detail::node_fill_word), value(detail::half_height_word), value(detail::half_width_word),
        value(detail::lateral_share_word), value(detail::axial_share_word));
    text += row(node, detail::shape_word) + row(node + detail::shape_word, size - detail::shape_word);
  }
  return text;
}

std::string codes_text(const detail::Pieces& table) {
  std::string text =
      "  {\n    // Spline coefficients, a row a node of the share. With w = fill + 1, the channels are centre of mass "
      "/ fill and\n"
      "    // inertia / w^2; for each lateral mode that of the eigenvalue, a sqrt(w), 1 / damping factor, (b - a fill) "
      "sqrt(w)\n"
      "    // and 1 / pendulum length; the first three of those for each axial mode; and the first for each other "
      "mode.\n"
      "    // All but those of a and b are eighth roots.\n";
  if (has_rings(table))
    text +=
        "    // Last come ring damping factor + 0.01 and crest per amplitude / sqrt(w), for each lateral and axial "
        "mode.\n";
  const std::uint32_t* code = table.codes;
  for (std::uint32_t k = 0; k < table.index.pieces; ++k) {
    const microslosh_piece& piece = table.pieces[k];
    const std::uint32_t nodes = detail::node_count(piece);
    for (std::uint32_t node = 0; node < piece.planes * nodes; ++node) {
      const std::uint32_t row = node % nodes / piece.axes[2].size;
      if (node % piece.axes[2].size == 0) {
        text += fmt::format("    // Piece {}, angle node {}, Bond node {}\n", k, row / piece.axes[1].size,
                            row % piece.axes[1].size);
      }
      text += "   ";
      for (std::uint32_t word = 0; word < table.index.node_words; ++word, ++code) {
        text += fmt::format(" MICROSLOSH_PAIR({}, {}),", *code & 0xFFFFU, *code >> 16U);
      }
      text += node < nodes ? "\n" : "  // fractions\n";
    }
  }
  const detail::Block bulk = detail::find_block(table, MICROSLOSH_BLOCK_BULK_MOTION);
  if (has_rings(table)) {
    text += fmt::format(
        "    // How many rings, and their place among the reals; for each piece, how many are submerged, and its "
        "segment's bounds\n    {}U{}\n",
        fmt::join(code, code + detail::ring_words + std::size_t{detail::ring_piece_words} * table.index.pieces, "U, "),
        bulk.size > 0 ? "," : "");
  }
  return text + (detail::is_sound_bulk(bulk) ? bulk_text(bulk) : "") + "  }\n";
}

}  // namespace

std::string float_literals(std::span<const float> values) {
  std::string text;
  for (const float value : values) {
    const std::string digits = fmt::format("{}", value);
    text += (text.empty() ? "" : ", ") + digits + (digits.find_first_of(".e") == std::string::npos ? ".0F" : "F");
  }
  return text;
}

std::string piece_initialisers(const TableImage& image) {
  const detail::Pieces table = detail::pieces_of(image.view());
  return index_text(table) + reals_text(table) + codes_text(table);
}

}  // namespace microslosh::offline
