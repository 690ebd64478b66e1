#include "microslosh/formats/csv_records.hpp"

#include <csv.h>

#include <algorithm>
#include <memory>
#include <new>

#include "microslosh/formats/words.hpp"

namespace microslosh::offline {
namespace {

struct Collector {
  CsvRecord record{};
  bool is_complete = true;
};

void end_cell(void* text, std::size_t size, void* context) {
  std::vector<std::string>& cells = static_cast<Collector*>(context)->record.cells;
  if (cells.size() <= max_csv_columns) cells.emplace_back(trimmed({static_cast<const char*>(text), size}));
}

void end_record(int /*terminator*/, void* context) { static_cast<Collector*>(context)->is_complete = true; }

}  // namespace

void split_csv(std::string_view text, char delimiter, const std::function<bool(const CsvRecord&)>& take) {
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  const std::unique_ptr<csv_parser, void (*)(csv_parser*)> closer(&parser, csv_free);
  csv_set_delim(&parser, static_cast<unsigned char>(delimiter));
  csv_set_blk_size(&parser, std::size_t{1} << 16U);

  // Line by line, because libcsv does not count lines.
  Collector collector;
  CsvRecord& record = collector.record;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (collector.is_complete) {
      if (trimmed(line) == "#" || trimmed(line).starts_with("# ")) continue;  // but not a spreadsheet's #N/A
      collector = {{number, {}}, false};
    }
    for (const std::string_view part : {line, std::string_view("\n")}) {
      if (csv_parse(&parser, part.data(), part.size(), end_cell, end_record, &collector) != part.size()) {
        throw std::bad_alloc();
      }
    }
    const bool is_blank =
        std::all_of(record.cells.begin(), record.cells.end(), [](auto& cell) { return cell.empty(); });
    if (collector.is_complete && !is_blank && !take(record)) return;
  }
  record.is_unclosed = !collector.is_complete;
  if (record.is_unclosed) take(record);
}

}  // namespace microslosh::offline
