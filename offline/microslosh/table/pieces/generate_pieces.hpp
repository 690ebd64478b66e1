#pragma once

#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// generate_table, for a valid spec that has a wall.
GeneratedTable generate_pieces(const TableSpec& spec, const GenerateOptions& options);

}  // namespace microslosh::offline
