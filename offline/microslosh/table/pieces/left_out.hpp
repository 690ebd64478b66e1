#pragma once

#include <string>
#include <vector>

#include "microslosh/table/pieces/bounds.hpp"

namespace microslosh::offline {

/// A sentence for each band of fill that loses some of the spec's Bond numbers to one cause, in the spec's own units.
std::vector<std::string> unsettled_bands(const TableSpec& spec, const Coverage& coverage);

/// A sentence for each ring that is near the surface somewhere in the table, whose fit spans `bonds`.
std::vector<std::string> ring_bands(const TableSpec& spec, const Bounds& bounds, const Range& bonds);

/// "fill_fraction 0.210 to 0.240 (12 to 14 kg)", and "Bo = 3 (0.1 m/s^2)".
std::string loads_text(const TableSpec& spec, const Range& fills);
std::string thrust_text(const TableSpec& spec, double bond);

}  // namespace microslosh::offline
