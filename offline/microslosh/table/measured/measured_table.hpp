#pragma once

#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

// These are for a spec with measured rows.

/// Throws InputError for what the spec asks for and the rows cannot give.
void require_valid_measured(const TableSpec& spec);

/// What the rows say at a point, in the form of a solution.
Sample measured_sample(const TableSpec& spec, const Point<float>& point);

/// The rows need no fit: they are stored as they are, in format 4, and audited through the runtime as any table is.
GeneratedTable measured_table(const TableSpec& spec, const GenerateOptions& options);

}  // namespace microslosh::offline
