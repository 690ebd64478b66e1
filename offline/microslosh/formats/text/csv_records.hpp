#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace microslosh::offline {

inline constexpr std::size_t max_csv_columns = 10000;
inline constexpr std::string_view csv_delimiters = ",;\t| ";  ///< the space stands for any run of spaces and tabs

struct CsvRecord {
  std::vector<std::string> cells;  ///< unquoted and trimmed; those past max_csv_columns + 1 are dropped
  bool is_unclosed = false;        ///< a quote runs on to the end of the text
};

/// One record, which may hold line ends within quotes.
CsvRecord split_record(std::string_view text, char delimiter);

/// The same with quotes as plain characters, for a line whose quote is a stray.
CsvRecord split_plainly(std::string_view text, char delimiter);

}  // namespace microslosh::offline
