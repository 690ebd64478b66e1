#pragma once

#include <string>
#include <vector>

#include "microslosh/formats/text/pending_file.hpp"
#include "microslosh/study/study.hpp"

namespace microslosh::offline {

/// Files to write, and what their reader should be told.
struct Delivery {
  std::vector<NamedText> files;
  std::vector<std::string> warnings;
};

/// A CSV file for each table and, if there is a gnuplot, an SVG file for each figure.
Delivery study_files(const std::vector<Study>& studies);

}  // namespace microslosh::offline
