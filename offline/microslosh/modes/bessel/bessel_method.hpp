#pragma once

#include <optional>

#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

inline constexpr int max_bessel_order = 32;

/// Eigenvalues within this of the default method's count as converged.
inline constexpr double bessel_agreement = 1e-3;

struct Truncation {
  int order;           ///< N
  double condition;    ///< of the trace matrix A
  int effective_rank;  ///< of A
};

struct BesselSolution {
  /// Its error estimate is its difference from the default method: on a steep meniscus this method can settle on a
  /// wrong value, so its change with N would be no guide.
  Solution solution;
  Truncation truncation;
  double eigenvalue_error;

  [[nodiscard]] bool converged() const { return eigenvalue_error <= bessel_agreement; }
};

/// These throw InputError for what the method does not cover. The order may be `modes` to max_bessel_order.
void require_free_contact_line(ContactLine contact_line);
void require_valid_bessel_order(int order, int modes);

/// The Bessel boundary-operator method of Cassoni (2026), for a free contact line.
///
/// With an order it returns that truncation, converged or not. Without, it takes the least N whose eigenvalues keep
/// four digits as N grows, or else the best N before A loses rank. It throws ConvergenceError if that is not converged.
BesselSolution solve_bessel(const Case& problem, int modes, std::optional<int> order = std::nullopt);

}  // namespace microslosh::offline
