#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/formats/series/series_reader.hpp"
#include "microslosh/study/fit/record_fit.hpp"
#include "microslosh/variation.hpp"

namespace microslosh::offline {

struct RecordFile {
  SloshRecord record;
  std::optional<double> liquid_mass_kg{};  ///< the mean, as the record's axial acceleration is
  std::vector<std::string> notes{};
  std::vector<std::string> warnings{};
};

/// The part of a log of the side force that lies within some times, brought to even steps. Throws InputError.
RecordFile read_record(TextLines lines, SeriesOptions options, const Range& times_s);

}  // namespace microslosh::offline
