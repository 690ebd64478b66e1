#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/formats/csv_records.hpp"
#include "microslosh/formats/text_file.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_csv_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t max_csv_lines = 5'000'000;

/// Names in lower case.
struct CsvColumns {
  std::vector<std::vector<std::string_view>> required;  ///< exactly one name of each group
  std::vector<std::string_view> optional;
};

/// Reads named columns from a table as a person or a spreadsheet saved it. docs/commands.md gives the rules.
class CsvReader {
 public:
  /// Keeps a reference to the file. Throws InputError if it finds no sound header, or the file is past a limit.
  CsvReader(const TextFile& file, const CsvColumns& columns);

  [[nodiscard]] bool has(std::string_view column) const { return positions_.contains(column); }
  [[nodiscard]] const std::vector<std::string>& ignored_columns() const { return ignored_; }

  /// "file:line", to start a message with.
  [[nodiscard]] std::string where(std::size_t line) const;

  void for_each_row(const std::function<void(const CsvRecord&)>& take) const;

  // These throw InputError for a row whose cells do not line up with the header, and for a cell that is not sound.
  [[nodiscard]] std::string_view text(const CsvRecord& row, std::string_view column) const;  ///< empty if not there
  [[nodiscard]] double number(const CsvRecord& row, std::string_view column) const;

 private:
  void map_columns(const CsvColumns& columns);
  void find_decimal_marks();

  const TextFile* file_;
  char delimiter_ = ',';
  CsvRecord header_{};
  std::map<std::string_view, std::size_t> positions_;
  std::vector<std::string> ignored_;
  bool has_decimal_points_ = false;
  bool has_decimal_commas_ = false;
};

}  // namespace microslosh::offline
