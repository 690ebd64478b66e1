#pragma once

#include <optional>
#include <string>

#include "microslosh/meniscus/settling.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/errors.hpp"

// The cases that have a wall. solve() is the way in for most users.

namespace microslosh::offline {

/// The liquid of a case is not settled.
class UnsettledError : public InputError {
 public:
  /// With `bond_per_acceleration` (s^2/m) above zero, the message is in SI units too.
  UnsettledError(const Case& problem, const SettlingLimit& limit, double bond_per_acceleration = 0);

  [[nodiscard]] const SettlingLimit& limit() const { return limit_; }

 private:
  SettlingLimit limit_;
};

/// A ring is neither dry nor submerged.
class NearRingError : public InputError {
 public:
  using InputError::InputError;
};

inline Load load_of(const Case& problem) { return {problem.wall.get(), problem.contact_angle_deg, problem.fill}; }

/// Throws InputError unless the solver covers this share of the tank. `field` and `full` are what the user gave.
void require_solvable_load(std::string_view field, double value, double full, std::string_view unit = {});

/// The surface at rest. Throws InputError for a case out of range, UnsettledError and NearRingError.
Surface surface_of(const Case& problem);

/// solve(), for a surface that is already found.
Solution solve_on(const Surface& surface, const Case& problem, const SolveOptions& options);

/// Flat-surface theory for this same tank and fill, with a free line, to about 1e-5.
/// Nothing where a flat surface would not cover the bottom.
std::optional<Solution> solve_flat(const Case& problem, int modes);

}  // namespace microslosh::offline
