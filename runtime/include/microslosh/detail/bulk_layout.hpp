#ifndef MICROSLOSH_DETAIL_BULK_LAYOUT_HPP
#define MICROSLOSH_DETAIL_BULK_LAYOUT_HPP

#include <stdint.h>
#include <string.h>

#include "between.hpp"
#include "piece_layout.hpp"

// The block of a table for bulk motion. Lengths are over the radius, and all but the three counts are floats.
//
//   head    the words of BulkWord
//   angles  the contact angles at which the meniscus is given, rising
//   nodes   [fill][word]: those of BulkNodeWord, then the meniscus's spread at each angle, then any that a later
//           release adds. The values are linear in the fill between nodes.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

enum BulkWord : uint32_t {
  bulk_fills_word,
  bulk_angles_word,
  bulk_node_size_word,
  bulk_centre_word,     ///< the height of the centroid of the tank's volume
  bulk_ring_area_word,  ///< the rings' whole area over pi R^2
  bulk_head_words
};

/// See BulkModel.
enum BulkNodeWord : uint32_t {
  node_fill_word,
  half_height_word,
  half_width_word,
  lateral_share_word,
  axial_share_word,
  lever_word,
  fixed_inertia_word,
  flat_eigenvalue_word,
  wall_damping_word,  ///< the damping factor
  sharpness_word,
  shape_word,
  spread_word = shape_word + MICROSLOSH_BULK_TERMS
};

constexpr uint32_t max_bulk_nodes = 256U;

inline bool is_sound_bulk(const Block& block) {
  if (block.size < bulk_head_words) return false;
  const uint32_t fills = block.words[bulk_fills_word];
  const uint32_t angles = block.words[bulk_angles_word];
  const uint32_t node = block.words[bulk_node_size_word];
  return fills - 1U < max_bulk_nodes && angles - 1U < max_bulk_nodes && node >= spread_word + angles && node <= 1024U &&
         bulk_head_words + angles + fills * node <= block.size;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
