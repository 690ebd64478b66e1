#pragma once

#include <bitset>
#include <string>
#include <vector>

#include "microslosh/formats/series/log_rows.hpp"

namespace microslosh::offline {

/// What one pass over a log finds out, and what later passes need to know beforehand.
struct LogSurvey {
  std::bitset<max_channels> has;
  std::array<Cadence, max_channels> cadences;
  SeriesClock clock;
  double first_time_s = 0;  ///< of the rows at which every channel is known
  double last_time_s = 0;
  std::size_t cut_line = 0;  ///< of a last row that was not written to its end, or 0
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Checks every row. Throws InputError at the first bad one, since a history with a hole in it is another history.
LogSurvey survey_log(CsvReader& reader, const SeriesSchema& schema, const SeriesOptions& options);

}  // namespace microslosh::offline
