#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace microslosh::offline {

struct CsvRecord {
  std::size_t line;                ///< on which it starts, from 1
  std::vector<std::string> cells;  ///< unquoted and trimmed
  bool is_unclosed = false;        ///< a quote runs on to the end of the text
};

inline constexpr std::size_t max_csv_columns = 10000;

/// Calls `take` on each record until it returns false. Blank records, and lines that start with "# ", are left out.
/// Cells past max_csv_columns + 1 are dropped.
void split_csv(std::string_view text, char delimiter, const std::function<bool(const CsvRecord&)>& take);

}  // namespace microslosh::offline
