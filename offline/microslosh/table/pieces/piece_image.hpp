#pragma once

#include <span>

#include "microslosh/table/image.hpp"
#include "microslosh/table/pieces/piece.hpp"

namespace microslosh::offline {

/// Rounds the fits, one for each piece, to codes, and lays the table out in format 2 or 3. The header lacks its size.
TableImage piece_image(const TableSpec& spec, microslosh_table_header header, const Coverage& coverage,
                       const Bounds& bounds, std::span<const Piece> pieces, std::span<const RegionFit> fits);

}  // namespace microslosh::offline
