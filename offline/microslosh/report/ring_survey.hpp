#pragma once

#include <optional>
#include <string>

#include "microslosh/study/figure.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// The first mode's damping in a table with rings, for a wave with this crest at the wall over the radius.
struct RingSurvey {
  RingSurvey(const GeneratedTable& table, std::optional<double> wave_height);

  Figure figure;        ///< against fill, with Miles's formula where that applies
  std::string summary;  ///< the least damping in the envelope, and where
};

}  // namespace microslosh::offline
