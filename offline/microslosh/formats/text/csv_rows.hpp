#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "microslosh/formats/text/csv_header.hpp"
#include "microslosh/formats/text/csv_records.hpp"
#include "microslosh/formats/text/text_lines.hpp"

namespace microslosh::offline {

struct CsvRow {
  std::size_t line;  ///< on which it starts, from 1
  std::shared_ptr<const CsvHeader> header;
  std::size_t header_line;
  char delimiter;
  CsvRecord record;      ///< is_unclosed here means that its quote was a stray, and is left in its cell
  bool is_last = false;  ///< of the file's lines, but for blank ones
  bool is_ended = true;  ///< by a line end
};

/// One pass over a table: passes over titles and comments, and gives each row with the header that governs it.
class CsvRows {
 public:
  /// Keeps references to both, and starts the lines again.
  CsvRows(TextLines& lines, const CsvSchema& schema);

  /// Throws InputError if there is no header, or one is not sound.
  std::optional<CsvRow> next();

 private:
  struct Line {
    std::size_t number;
    std::string text;
  };
  struct Heading {
    std::vector<std::string> cells;
    char delimiter = ',';
    std::size_t named = 0;  // of the schema's groups
    std::size_t line = 0;
  };

  const Line* peek(std::size_t index);
  CsvRecord record_at(std::size_t index, char delimiter, std::size_t& lines);
  Heading heading_at(std::size_t index, std::size_t& lines);
  bool governs_next_row(const Heading& heading);
  void adopt(const Heading& heading);
  void find_first_header();
  [[nodiscard]] bool is_like_a_row(const std::string& text, char delimiter) const;

  TextLines& lines_;
  const CsvSchema& schema_;
  std::deque<Line> ahead_;
  std::shared_ptr<const CsvHeader> header_;
  std::size_t header_line_ = 0;
  char delimiter_ = ',';
};

}  // namespace microslosh::offline
