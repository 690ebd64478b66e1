#include "microslosh/formats/text/csv_records.hpp"

#include <csv.h>

#include <algorithm>
#include <memory>
#include <new>

#include "microslosh/formats/text/words.hpp"

namespace microslosh::offline {
namespace {

void add_cell(std::string_view text, CsvRecord& record) {
  if (record.cells.size() <= max_csv_columns) record.cells.emplace_back(trimmed(text));
}

void end_cell(void* text, std::size_t size, void* record) {
  add_cell({static_cast<const char*>(text), size}, *static_cast<CsvRecord*>(record));
}
void end_record(int /*terminator*/, void* record) { static_cast<CsvRecord*>(record)->is_unclosed = false; }

/// With one space between cells, and none at the ends.
std::string single_spaced(std::string_view text) {
  std::string spaced(trimmed(text));
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  spaced.erase(std::unique(spaced.begin(), spaced.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
               spaced.end());
  return spaced;
}

}  // namespace

CsvRecord split_plainly(std::string_view text, char delimiter) {
  const std::string spaced = delimiter == ' ' ? single_spaced(text) : "";
  if (delimiter == ' ') text = spaced;
  CsvRecord record;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(delimiter, start), text.size());
    add_cell(text.substr(start, end - start), record);
    start = end + 1;
  }
  return record;
}

CsvRecord split_record(std::string_view text, char delimiter) {
  if (text.find('"') == std::string_view::npos) return split_plainly(text, delimiter);
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  const std::unique_ptr<csv_parser, void (*)(csv_parser*)> closer(&parser, csv_free);
  csv_set_delim(&parser, static_cast<unsigned char>(delimiter));
  csv_set_blk_size(&parser, text.size() + 2);
  if (delimiter == ' ') csv_set_space_func(&parser, [](unsigned char /*c*/) { return 0; });
  const std::string ended = (delimiter == ' ' ? single_spaced(text) : std::string(text)) + '\n';
  CsvRecord record{{}, true};
  if (csv_parse(&parser, ended.data(), ended.size(), end_cell, end_record, &record) != ended.size())
    throw std::bad_alloc();
  return record;
}

}  // namespace microslosh::offline
