#pragma once

#include <cstdint>

#include "microslosh/table.hpp"
#include "microslosh/table/table_errors.hpp"

namespace microslosh::offline {

/// Looks the table up through the runtime, in float, and compares it with the solver at the points of a grid.
/// A point that the table does not cover is replaced by the nearest that it does, so the edges are checked too.
TableErrors verify_on_grid(const Sampler& sampler, TableView table, const Grid& grid);

/// The same on `lines` lines of seeded random points, each point uniform between neighbours of `grid`.
TableErrors verify_at_random(const Sampler& sampler, TableView table, const Grid& grid, std::size_t lines,
                             std::uint32_t seed);

}  // namespace microslosh::offline
