#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/table.hpp"
#include "microslosh/table/table_errors.hpp"

namespace microslosh::offline {

/// Points that are solved as one task.
using Queries = std::vector<Point<float>>;

/// What the solver says at some points, and of a table there.
struct Findings {
  struct Entry {
    Sample sample;
    double share;  ///< the table's worst error over its bound; 0 if it does not cover the point
  };
  TableErrors errors;
  std::vector<Entry> entries{};
  Queries unsettled{};  ///< points at which the solver finds no surface

  void include(Findings more);
};

/// Whether a point is so near a jump that either side's values are right.
bool is_at_jump(const TableSpec& spec, TableView table, const Point<float>& point);

/// Solves at the queries. If there is a table, it is looked up through the runtime, in float, and compared. For a
/// query that it does not cover it answers with the nearest point that it does, and that point is checked too.
Findings check_points(const TableSpec& spec, std::optional<TableView> table, const std::vector<Queries>& groups,
                      std::string_view stage, const GenerateOptions& options);

/// The same at the points that a table gives for seeded queries over its spec's box. They owe nothing to its fit.
Findings audit(const TableSpec& spec, TableView table, const GenerateOptions& options = {});

/// Why a table, from any release, does not keep the promise of a spec; nothing if it does.
std::optional<std::string> fault_of(TableView table, const TableSpec& spec, const GenerateOptions& options = {});

}  // namespace microslosh::offline
