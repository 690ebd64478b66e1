#pragma once

#include <string>
#include <vector>

#include "microslosh/study/figure.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// What a spec's [uncertainty] does to the first lateral mode. It generates the tables that this needs.
struct BandSurvey {
  BandSurvey(const GeneratedTable& table, double wave_height_m, const GenerateOptions& options);

  Figure figure;  ///< the bands against the liquid's mass, at the least and the most thrust
  /// A heading, and a row for each cause by itself, with the one that moves the frequency most first.
  std::vector<std::vector<std::string>> ranking;
};

}  // namespace microslosh::offline
