#pragma once

#include "microslosh/study/study.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// The table of a measured tank, read through the runtime, beside its rows and the same tank bare.
struct MeasuredSurvey {
  explicit MeasuredSurvey(const GeneratedTable& table);

  std::vector<Figure> figures;  ///< one for each of the first modes
  DataTable values;             ///< at the rows
};

}  // namespace microslosh::offline
