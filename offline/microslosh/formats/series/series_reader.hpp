#pragma once

#include <map>
#include <string>
#include <vector>

#include "microslosh/formats/series/log_survey.hpp"

namespace microslosh::offline {

/// A log is streamed, so only its lines have a limit that matters.
inline constexpr TextLimits log_limits{std::size_t{1} << 40U, 2'000'000'000, csv_limits.line_bytes, true};

inline TextLines log_lines(const std::filesystem::path& path) { return {path, log_limits}; }

/// The stage between a table's cells and the users of a time series. It owns time, and gives rows with rising times in
/// which every channel has a value. docs/files.md has the rules.
class SeriesReader {
 public:
  /// Surveys the whole log. Throws InputError.
  SeriesReader(TextLines lines, SeriesSchema schema, SeriesOptions options);

  [[nodiscard]] const std::string& name() const { return reader_.name(); }
  [[nodiscard]] std::string where(std::size_t line) const { return reader_.where(line); }
  [[nodiscard]] const LogSurvey& survey() const { return survey_; }
  [[nodiscard]] bool has(std::size_t channel) const { return survey_.has[channel] || constants_.contains(channel); }

  /// The columns that are not used, and then the survey's.
  [[nodiscard]] std::vector<std::string> warnings() const;

  void for_each_row(const SeriesHandler& take);

 private:
  SeriesSchema schema_;
  SeriesOptions options_;
  std::map<std::size_t, double> constants_;
  CsvReader reader_;
  LogSurvey survey_;
};

}  // namespace microslosh::offline
