#pragma once

#include <span>
#include <string>

#include "microslosh/table/image.hpp"

namespace microslosh::offline {

/// The shortest literals that read back as the same floats, parted by commas.
std::string float_literals(std::span<const float> values);

/// The initialisers of what follows the header in a table of format 2, with a comment on each block.
std::string piece_initialisers(const TableImage& image);

}  // namespace microslosh::offline
