#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "microslosh/formats/series/cadence.hpp"
#include "microslosh/formats/series/series.hpp"
#include "microslosh/formats/series/time_stamp.hpp"
#include "microslosh/formats/text/csv_reader.hpp"

namespace microslosh::offline {

/// A row as it was recorded: a blank cell is NaN.
struct LogRow : SeriesRow {
  std::bitset<max_channels> is_read;
};

/// One pass from a log's cells to numbers: it picks the rows, reads their time, and joins rows of one time that hold
/// different channels. It keeps references to its arguments.
class LogRows {
 public:
  LogRows(CsvReader& reader, const SeriesSchema& schema, const SeriesOptions& options);

  /// Whether the options pick this row. Throws InputError if they name a column that it lacks.
  bool is_picked(const CsvRow& row);

  /// Takes a picked row, and returns the one before it once that is complete. Throws InputError, and then has not
  /// taken it.
  std::optional<LogRow> add(const CsvRow& row);
  std::optional<LogRow> finish() { return std::exchange(open_, std::nullopt); }

  [[nodiscard]] const std::optional<LogRow>& open_row() const { return open_; }
  [[nodiscard]] const SeriesClock& clock() const { return clock_; }

  /// The channel of the row's last cell, if that is read; and whether the row stops before one that is.
  [[nodiscard]] std::optional<std::size_t> last_channel(const CsvRow& row) const;
  [[nodiscard]] bool is_short(const CsvRow& row) const;

 private:
  void adopt(const CsvRow& row);
  double time_of(const CsvRow& row);

  CsvReader& reader_;
  const SeriesSchema& schema_;
  const SeriesOptions& options_;
  SeriesClock clock_;
  std::optional<double> first_time_s_;
  std::size_t rows_ = 0;
  std::optional<LogRow> open_;
  // Of the header in force.
  std::size_t header_line_ = 0;
  std::vector<std::pair<std::size_t, std::size_t>> read_;    // channels, with their positions
  std::vector<std::pair<std::size_t, std::string>> wanted_;  // positions, with the values that pick a row
  std::optional<std::size_t> date_position_;
};

}  // namespace microslosh::offline
