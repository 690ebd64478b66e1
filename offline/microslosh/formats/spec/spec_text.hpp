#pragma once

#include <optional>
#include <string>

#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

struct TankShape;

/// The spec as TOML, with every default and preset value written out. It gives the same table again.
std::string spec_text(const TableSpec& spec);

/// A commented spec to start from, in SI units or dimensionless. Throws InputError for a name that is not usable.
std::string starting_spec(const std::string& name, bool dimensionless, const TankShape* shape = nullptr,
                          std::optional<double> radius_m = {});

/// "0 to 90", or one value, to six digits.
std::string range_text(const Range& range);

}  // namespace microslosh::offline
