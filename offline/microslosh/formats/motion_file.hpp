#pragma once

#include <string>
#include <vector>

#include "microslosh/formats/text_file.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {

struct MotionFile {
  std::vector<MotionSample> samples;  ///< at least one
  std::vector<std::string> warnings;
};

/// The columns are the fields of MotionSample; all but the first three are optional.
/// Throws InputError at the first bad row, since a history with a hole in it is another history.
MotionFile read_motion(const TextFile& file);

}  // namespace microslosh::offline
