#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "microslosh/result.hpp"
#include "microslosh/table/spec.hpp"

// A shaped tank's table against its promise. It shares nothing with the generator but the solver.

namespace microslosh::testing {

struct AuditReport {
  int points = 0;
  int uncovered = 0;
  int at_joints = 0;
  int at_rings = 0;        ///< edges of their bands
  double worst_share = 0;  ///< the largest error over its bound
  std::string worst{};     ///< which that was, and where
  /// Wrong statuses: `ok` where the liquid is not settled, or not `ok` where the promise covers the point.
  std::vector<std::string> faults{};
};

/// At the corners of the box, at seeded random points, and beside the joints. Where a point is not covered, the
/// values must be those of the point that the result names, which tests the edges.
AuditReport audit_table(TableView table, const offline::TableSpec& spec, int points, std::uint32_t seed = 2026);

}  // namespace microslosh::testing
