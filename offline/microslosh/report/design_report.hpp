#pragma once

#include "microslosh/report/study_files.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// <name>.html: one self-contained page about a table, for a design review. Without gnuplot it has no figures.
Delivery design_report(const GeneratedTable& table);

/// With a design wave for the rings, as the crest at the wall over the radius, and options for the further tables that
/// an uncertainty needs.
Delivery design_report(const GeneratedTable& table, std::optional<double> wave_height, const GenerateOptions& options);

}  // namespace microslosh::offline
