#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/formats/text/csv_rows.hpp"
#include "microslosh/formats/text/text_file.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_csv_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t max_csv_lines = 5'000'000;
inline constexpr TextLimits csv_limits{max_csv_bytes, max_csv_lines, std::size_t{1} << 20U};

inline TextLines csv_lines(const TextFile& file) { return {file.name, file.text, csv_limits}; }
inline TextLines csv_lines(const std::filesystem::path& path) { return {path, csv_limits}; }

/// Reads named columns from a table as a person, a spreadsheet or a logger saved it. docs/files.md gives the rules.
/// It holds one row at a time, and reads the file anew for each pass.
class CsvReader {
 public:
  /// Throws InputError if a header is not sound, or the file is past a limit.
  CsvReader(TextLines lines, CsvSchema schema);

  [[nodiscard]] const std::string& name() const { return lines_.name(); }
  [[nodiscard]] std::string where(std::size_t line) const;  ///< "file:line", to start a message with

  [[nodiscard]] bool is_padded() const { return lines_.is_padded(); }

  void for_each_row(const std::function<void(const CsvRow&)>& take);

  // These throw InputError for a row whose cells do not line up with the header, and for a cell that is not sound.
  [[nodiscard]] bool is_given(const CsvRow& row, std::string_view column) const;  ///< it is there, and not empty
  [[nodiscard]] std::string_view text(const CsvRow& row, std::string_view column);
  [[nodiscard]] double number(const CsvRow& row, std::string_view column);  ///< in the unit of the column's name
  [[nodiscard]] long double long_number(const CsvRow& row, std::string_view column);

  /// For a column whose cells are read by their position.
  void note_use(const CsvRow& row, std::size_t position) const;

  /// After a pass: the columns that nothing asked for, each once, and the first stray quote.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  [[nodiscard]] std::string_view cell_of(const CsvRow& row, std::string_view column) const;
  void note_row(const CsvRow& row);

  TextLines lines_;
  CsvSchema schema_;
  std::vector<std::string> names_;  // the cells of all headers, each once
  mutable std::set<std::string, std::less<>> used_;
  std::size_t stray_quote_line_ = 0;
  bool has_decimal_points_ = false;
  bool has_decimal_commas_ = false;
};

}  // namespace microslosh::offline
