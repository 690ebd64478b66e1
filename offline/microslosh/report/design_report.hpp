#pragma once

#include "microslosh/report/study_files.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// <name>.html: one self-contained page about a table, for a design review. Without gnuplot it has no figures.
Delivery design_report(const GeneratedTable& table);

}  // namespace microslosh::offline
