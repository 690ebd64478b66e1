#pragma once

#include <optional>
#include <vector>

#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

/// One value has least == most.
struct Range {
  double least = 0;
  double most = 0;

  [[nodiscard]] bool is_single() const { return least == most; }
};

/// What is not known of a tank. What is left out is exact. A table does not depend on any of it.
struct Uncertainty {
  std::optional<Range> temperature_k{};
  std::optional<Range> contact_angle_deg{};
  std::vector<ContactLine> contact_lines{};
  std::optional<Range> liquid_mass_error_kg{};  ///< the true mass less the gauged one
  // On each mode, for the model's own error.
  std::optional<Range> frequency_factor{};
  std::optional<Range> mass_factor{};
  std::optional<Range> damping_factor{};
};

struct TableSpec;

/// Throws InputError, naming the key, for a range that is reversed, out of range, or does not hold the nominal value.
void require_valid(const Uncertainty& uncertainty, const TableSpec& spec);

}  // namespace microslosh::offline
