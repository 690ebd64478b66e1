#pragma once

#include <cstdint>
#include <vector>

#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// The block of the runtime's bulk_layout.hpp, with its tag and size, for every load of a spec's tank.
std::vector<std::uint32_t> bulk_block(const TableSpec& spec, const GenerateOptions& options);

}  // namespace microslosh::offline
