#pragma once

#include <string>
#include <vector>

#include "microslosh/table/axes.hpp"
#include "microslosh/table/image.hpp"
#include "microslosh/table/sampler.hpp"
#include "microslosh/table/spec.hpp"
#include "microslosh/table/table_errors.hpp"

namespace microslosh::offline {

struct GeneratedTable {
  TableSpec spec;
  TableImage image;
  TableErrors errors;                   ///< measured through the runtime, at points outside the fit
  std::vector<std::string> left_out{};  ///< the parts of a shaped spec's box that the table does not cover
  std::vector<std::string> warnings{};  ///< about the tank's drawing, and the modes that the table leaves out
};

/// Places knots, fits and verifies until the table keeps its promise.
/// Throws InputError for a bad spec, and ConvergenceError, saying where and why, if spec.max_bytes is not enough.
GeneratedTable generate_table(const TableSpec& spec, const GenerateOptions& options = {});

}  // namespace microslosh::offline
