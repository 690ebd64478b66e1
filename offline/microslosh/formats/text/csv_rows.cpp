#include "microslosh/formats/text/csv_rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t max_title_lines = 100;
constexpr std::size_t max_quoted_lines = 100;

/// Not a spreadsheet's #N/A or #DIV/0!, nor the #3 of a first column that numbers the rows.
bool is_comment(std::string_view text) {
  text = trimmed(text);
  return text == "#" || text.starts_with("# ") || text.starts_with("#\t") || text.starts_with("##");
}

/// A header may stand behind the comment mark of NumPy, MATLAB or Fortran.
std::string_view uncommented(std::string_view text) {
  const std::string_view rest = trimmed(text);
  const std::size_t marks = rest.find_first_not_of("#%!");
  if (marks == 0 || marks == std::string_view::npos ||
      csv_delimiters.substr(0, 4).find(rest[marks]) != std::string_view::npos)
    return text;
  return trimmed(rest.substr(marks));
}

bool is_blank(const CsvRecord& record) {
  return !record.is_unclosed &&
         std::all_of(record.cells.begin(), record.cells.end(), [](const std::string& cell) { return cell.empty(); });
}

bool starts_as_number(const std::string& cell) {
  const std::size_t digit = cell.find_first_not_of("+-.,");
  return digit < 3 && cell[digit] >= '0' && cell[digit] <= '9';
}

/// The names of the columns of a file that starts with this row of numbers. An alias may call each by its position.
std::optional<std::vector<std::string>> names_for(std::vector<std::string> cells, const CsvSchema& schema) {
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  const auto is_value = [](const std::string& cell) { return starts_as_number(cell) && !cell.ends_with(','); };
  if (cells.size() < 2 || !std::ranges::all_of(cells, is_value)) return std::nullopt;
  if (std::ranges::any_of(schema.aliases, starts_as_number, &ColumnAlias::theirs)) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = std::to_string(i + 1);
    return cells;
  }
  const auto names = std::ranges::find(schema.headerless, cells.size(), &std::vector<std::string>::size);
  return names == schema.headerless.end() ? std::nullopt : std::optional(*names);
}

/// NumPy writes the header as it was typed, and parts the values as it was told: the two need not agree.
char delimiter_for(const std::string& text, char delimiter, std::size_t cells) {
  if (cells < 2 || split_record(text, delimiter).cells.size() > 1) return delimiter;
  for (const char other : csv_delimiters) {
    if (split_record(text, other).cells.size() == cells) return other;
  }
  return delimiter;
}

/// Between spaces, a date and its time of day fall into two cells, or four as in 04 Mar 2025 10:59:59.
void join_time_stamps(std::vector<std::string>& cells, std::size_t names) {
  for (std::size_t clock = 1; clock < cells.size() && cells.size() > names; ++clock) {
    if (std::ranges::count(cells[clock], ':') < 2) continue;
    const bool has_month = clock >= 3 && !starts_as_number(cells[clock - 2]) && starts_as_number(cells[clock - 3]) &&
                           cells[clock - 1].size() == 4;
    if (!has_month && std::ranges::count_if(cells[clock - 1], [](char c) { return c == '-' || c == '/'; }) != 2)
      continue;
    const auto last = cells.begin() + static_cast<std::ptrdiff_t>(clock);
    clock -= has_month ? 3 : 1;
    const auto first = cells.begin() + static_cast<std::ptrdiff_t>(clock);
    *first = fmt::format("{}", fmt::join(first, last + 1, " "));
    cells.erase(first + 1, last + 1);
  }
}

}  // namespace

CsvRows::CsvRows(TextLines& lines, const CsvSchema& schema) : lines_(lines), schema_(schema) {
  lines_.rewind();
  find_first_header();
}

const CsvRows::Line* CsvRows::peek(std::size_t index) {
  for (std::string text; ahead_.size() <= index && lines_.next(text);)
    ahead_.push_back({lines_.number(), std::move(text)});
  return index < ahead_.size() ? &ahead_[index] : nullptr;
}

bool CsvRows::is_like_a_row(const std::string& text, char delimiter) const {
  const std::vector<std::string> cells = split_plainly(text, delimiter).cells;
  if (!header_) return std::count_if(cells.begin(), cells.end(), starts_as_number) >= 2;
  std::size_t numbers = 0;
  for (const auto& [name, place] : header_->places())
    numbers += place.position < cells.size() && starts_as_number(cells[place.position]) ? 1 : 0;
  return numbers > 0 && cells.size() >= group_count(schema_);
}

CsvRecord CsvRows::record_at(std::size_t index, char delimiter, std::size_t& lines) {
  std::string text = peek(index)->text;
  CsvRecord record = split_record(text, delimiter);
  if (lines = 1; !record.is_unclosed) return record;
  // A quoted cell may hold line ends. But if two of the lines that it spans are like rows, it would swallow one.
  std::size_t rows = is_like_a_row(text, delimiter) ? 1 : 0;
  for (; record.is_unclosed && rows < 2 && lines < max_quoted_lines && peek(index + lines) != nullptr; ++lines) {
    rows += is_like_a_row(peek(index + lines)->text, delimiter) ? 1 : 0;
    text += '\n' + peek(index + lines)->text;
    record = split_record(text, delimiter);
  }
  if (!record.is_unclosed && rows < 2) return record;
  lines = 1;
  return {split_plainly(peek(index)->text, delimiter).cells, true};
}

CsvRows::Heading CsvRows::heading_at(std::size_t index, std::size_t& lines) {
  Heading best{{}, ',', 0, peek(index)->number};
  lines = 1;
  const std::string_view bare = uncommented(peek(index)->text);
  for (const char delimiter : csv_delimiters) {
    std::size_t spanned = 1;
    std::vector<std::string> cells =
        (bare.size() < peek(index)->text.size() ? split_record(bare, delimiter) : record_at(index, delimiter, spanned))
            .cells;
    if (delimiter == ' ') cells = joined_words(cells, schema_);
    if (const std::size_t named = groups_named(cells, schema_); named > best.named) {
      best = {std::move(cells), delimiter, named, best.line};
      lines = spanned;
    }
  }
  return best;
}

/// A comment that names columns may be a header, or only speak of them. The row below it decides.
bool CsvRows::governs_next_row(const Heading& heading) {
  if (heading.named < group_count(schema_) && (heading.named < 2 || heading.delimiter == ' ')) return false;
  for (std::size_t index = 1; index <= max_title_lines && peek(index) != nullptr; ++index) {
    const std::string& text = peek(index)->text;
    if (is_comment(text) || trimmed(text).empty()) continue;
    const std::size_t cells =
        split_record(text, delimiter_for(text, heading.delimiter, heading.cells.size())).cells.size();
    const bool is_whole = heading.named == group_count(schema_) && heading.delimiter != ' ';
    std::size_t lines = 0;
    return (cells == heading.cells.size() || is_whole) && heading_at(index, lines).named < heading.named;
  }
  return !header_;
}

void CsvRows::adopt(const Heading& heading) {
  while (peek(0) != nullptr && is_blank(split_record(peek(0)->text, heading.delimiter))) ahead_.pop_front();
  std::vector<std::string> units;
  if (peek(0) != nullptr) {
    const std::string text(uncommented(peek(0)->text));
    CsvRecord below = split_record(text, delimiter_for(text, heading.delimiter, heading.cells.size()));
    if (!below.is_unclosed && is_units_row(heading.cells, below.cells, schema_)) {
      units = std::move(below.cells);
      ahead_.pop_front();
    }
  }
  try {
    if (!units.empty() && heading.delimiter == ' ' && units.size() != heading.cells.size()) {
      throw InputError("the row below has not one unit for each column; write - for none, and no space within a unit");
    }
    header_ = std::make_shared<const CsvHeader>(heading.cells, units, schema_);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}:{}: {}", lines_.name(), heading.line, error.what()));
  }
  header_line_ = heading.line;
  delimiter_ = heading.delimiter;
}

void CsvRows::find_first_header() {
  // The first line that names every group of columns; or else the one that names most, to say what it lacks.
  Heading best;
  std::optional<std::pair<std::size_t, Heading>> numbers;
  for (std::size_t index = 0; index <= max_title_lines && peek(index) != nullptr; ++index) {
    std::size_t lines = 0;
    Heading heading = heading_at(index, lines);
    const bool is_remark = is_comment(peek(index)->text);
    if (heading.named == group_count(schema_)) {
      ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(std::exchange(index, 0)));
      numbers.reset();
      if ((is_remark || heading.delimiter == ' ') && !governs_next_row(heading)) {
        best = std::move(heading);
        continue;
      }
      ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(lines));
      return adopt(heading);
    }
    if (heading.named > best.named) best = std::move(heading);
    for (const char delimiter : std::string_view(";\t| ,")) {
      if (auto names = numbers ? std::nullopt : names_for(split_record(peek(index)->text, delimiter).cells, schema_))
        numbers = {index, {std::move(*names), delimiter, 0, peek(index)->number}};
    }
  }
  // Words above the numbers, as many as there are columns, are a header that is not understood.
  const bool has_unknown_header =
      numbers && numbers->first > 0 && numbers->second.cells[0] != "1" && !is_comment(peek(numbers->first - 1)->text) &&
      split_record(peek(numbers->first - 1)->text, numbers->second.delimiter).cells.size() ==
          numbers->second.cells.size();
  if (numbers && !has_unknown_header) {
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(numbers->first));
    return adopt(numbers->second);
  }
  if (best.named > 0) {
    std::erase_if(ahead_, [&](const Line& line) { return line.number <= best.line; });
    return adopt(best);
  }
  std::vector<std::string_view> names;
  for (const CsvColumn& column : schema_.columns) {
    if (column.group > static_cast<int>(names.size())) names.push_back(column.name);
  }
  throw InputError(
      fmt::format("{}:1: no header in the first {} lines: it must name the columns {}, parted by commas, semicolons, "
                  "tabs or spaces. For other names, give --column THEIRS=OURS",
                  lines_.name(), max_title_lines, fmt::join(names, ", ")));
}

std::optional<CsvRow> CsvRows::next() {
  while (peek(0) != nullptr) {
    const std::size_t number = peek(0)->number;
    const bool is_remark = is_comment(peek(0)->text);
    std::size_t lines = 1;
    CsvRow row{number, header_, header_line_, delimiter_, is_remark ? CsvRecord() : record_at(0, delimiter_, lines)};
    if (row.record.cells.size() == 1 && !row.record.is_unclosed && lines == 1) {
      row.delimiter = delimiter_for(peek(0)->text, delimiter_, header_->cells().size());
      row.record = split_record(peek(0)->text, row.delimiter);
    }
    const bool has_numbers = std::count_if(row.record.cells.begin(), row.record.cells.end(), starts_as_number) >= 2;
    if (!has_numbers && (is_remark || !is_blank(row.record))) {
      std::size_t spanned = 1;
      const Heading heading = heading_at(0, spanned);
      if (is_remark ? governs_next_row(heading) : heading.named >= 2) {
        ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(spanned));
        adopt(heading);
        continue;
      }
    }
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(lines));
    if (is_blank(row.record)) continue;
    if (row.delimiter == ' ' && schema_.is_log) join_time_stamps(row.record.cells, header_->cells().size());
    while (peek(0) != nullptr && peek(0)->text.empty()) ahead_.pop_front();
    row.is_last = peek(0) == nullptr;
    row.is_ended = !row.is_last || lines_.line_was_ended();
    return row;
  }
  return std::nullopt;
}

}  // namespace microslosh::offline
