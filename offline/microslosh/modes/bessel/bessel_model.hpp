#pragma once

#include <Eigen/Cholesky>

#include "microslosh/modes/bessel/operators.hpp"

namespace microslosh::offline {

/// The paper's discrete problem at one truncation order. Eigen allocates nothing in it.
class BesselModel {
 public:
  /// Keeps a reference to the meniscus.
  BesselModel(const Meniscus& meniscus, const Case& problem, int order);

  [[nodiscard]] const BesselOperators& operators() const { return operators_; }
  [[nodiscard]] const Truncation& truncation() const { return truncation_; }

  /// G = C' K C, where C = A^+ M lifts each surface function into the bulk.
  [[nodiscard]] BesselMatrix dirichlet_neumann() const;

  /// Solves (Bo M + L) x = lambda M G^+ M x. Throws ConvergenceError where round-off has ruined G.
  /// The solution has no error estimate.
  [[nodiscard]] Solution solve(int modes) const;

 private:
  const Meniscus* meniscus_;
  Case problem_;
  BesselOperators operators_;
  Truncation truncation_{};
  // With the truncated A = U S V':
  BesselMatrix traces_;  // U
  BesselMatrix lifts_;   // V / S: the bulk fields whose projected traces are U
  BesselMatrix energy_;  // K between those lifts
};

}  // namespace microslosh::offline
