#include "microslosh/formats/csv_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "microslosh/formats/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t max_title_lines = 100;
constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

std::string with_decimal_point(std::string_view cell) {
  std::string text(cell);
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

/// Such as 1,250 or 12.500: the mark may be a decimal mark or a thousands separator.
bool may_be_grouped(std::string_view number) {
  number.remove_prefix(std::min(number.find_first_of("0123456789.,"), number.size()));
  const std::size_t mark = number.find_first_of(".,");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && number[0] != '0' &&
         number.find_first_of("eE") == std::string_view::npos;
}

std::size_t count_groups_named(const CsvRecord& record, const CsvColumns& columns) {
  return std::count_if(columns.required.begin(), columns.required.end(), [&](const auto& group) {
    return std::any_of(record.cells.begin(), record.cells.end(), [&](const std::string& cell) {
      return std::find(group.begin(), group.end(), folded(cell)) != group.end();
    });
  });
}

void require_within_limits(const TextFile& file) {
  std::size_t lines = 0;
  for (std::size_t start = 0; start < file.text.size();) {
    const std::size_t end = std::min(file.text.find('\n', start), file.text.size());
    if (++lines > max_csv_lines)
      throw InputError(fmt::format("{}: is over the limit of {} lines", file.name, max_csv_lines));
    if (end - start > max_line_bytes) {
      throw InputError(fmt::format("{}:{}: is over the limit of {} bytes a line", file.name, lines, max_line_bytes));
    }
    start = end + 1;
  }
}

}  // namespace

CsvReader::CsvReader(const TextFile& file, const CsvColumns& columns) : file_(&file) {
  require_within_limits(file);
  // The header is the first record that names the most required columns, with whichever delimiter.
  std::size_t most_named = 0;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    split_csv(file.text, delimiter, [&](const CsvRecord& record) {
      if (const std::size_t named = count_groups_named(record, columns); named > most_named) {
        most_named = named;
        header_ = record;
        delimiter_ = delimiter;
      }
      return record.line <= max_title_lines && most_named < columns.required.size();
    });
  }
  if (most_named == 0) {
    std::vector<std::string> names;
    for (const auto& group : columns.required) names.push_back(fmt::format("{}", fmt::join(group, " or ")));
    throw InputError(
        fmt::format("{}:1: no header in the first {} lines: it must name the columns {}, parted by commas, "
                    "semicolons or tabs",
                    file.name, max_title_lines, fmt::join(names, ", ")));
  }
  map_columns(columns);
  find_decimal_marks();
}

void CsvReader::map_columns(const CsvColumns& columns) {
  const auto fault = [&](const std::string& cause) { return InputError(where(header_.line) + ": " + cause); };
  if (header_.cells.size() > max_csv_columns)
    throw fault(fmt::format("is over the limit of {} columns", max_csv_columns));
  if (header_.is_unclosed) throw fault("a quote is never closed");
  std::vector<std::string_view> unused = columns.optional;
  for (const auto& group : columns.required) unused.insert(unused.end(), group.begin(), group.end());
  for (std::size_t i = 0; i < header_.cells.size(); ++i) {
    const std::string name = folded(header_.cells[i]);
    if (has(name)) throw fault(fmt::format("the column {} is there twice", name));
    if (const auto known = std::find(unused.begin(), unused.end(), name); known != unused.end()) {
      positions_.emplace(*known, i);
      unused.erase(known);
    } else if (!name.empty()) {
      ignored_.push_back(header_.cells[i]);
    }
  }
  for (const auto& group : columns.required) {
    const auto count = std::count_if(group.begin(), group.end(), [&](std::string_view name) { return has(name); });
    if (count > 1) throw fault(fmt::format("give only one of the columns {}", fmt::join(group, " and ")));
    if (count == 1) std::erase_if(unused, [&](auto name) { return std::count(group.begin(), group.end(), name) > 0; });
  }
  // To pass over a misspelt column would put a default in the place of the user's values.
  for (const std::string& name : ignored_) {
    if (const auto meant = near_miss(name, unused)) {
      throw fault(fmt::format("the column {} is not known. Did you mean {}? If not, give it a name less like that",
                              quoted_text(name), *meant));
    }
  }
  for (const auto& group : columns.required) {
    if (std::none_of(group.begin(), group.end(), [&](std::string_view name) { return has(name); })) {
      throw fault(fmt::format("the column {} is missing", fmt::join(group, " or ")));
    }
  }
}

void CsvReader::find_decimal_marks() {
  for_each_row([&](const CsvRecord& row) {
    for (const auto& [name, position] : positions_) {
      if (position >= row.cells.size()) continue;
      const std::string& cell = row.cells[position];
      if (may_be_grouped(cell) || !to_number(with_decimal_point(cell))) continue;
      has_decimal_points_ = has_decimal_points_ || cell.find('.') != std::string::npos;
      has_decimal_commas_ = has_decimal_commas_ || cell.find(',') != std::string::npos;
    }
  });
}

std::string CsvReader::where(std::size_t line) const { return fmt::format("{}:{}", file_->name, line); }

void CsvReader::for_each_row(const std::function<void(const CsvRecord&)>& take) const {
  split_csv(file_->text, delimiter_, [&](const CsvRecord& record) {
    if (record.line > header_.line && record.cells != header_.cells) take(record);  // files get joined, headers and all
    return true;
  });
}

std::string_view CsvReader::text(const CsvRecord& row, std::string_view column) const {
  if (row.is_unclosed) throw InputError("a quote is never closed, so the rest of the file cannot be read");
  const auto filled = [](const std::vector<std::string>& cells) {
    return cells.rend() - std::find_if(cells.rbegin(), cells.rend(), [](auto& cell) { return !cell.empty(); });
  };
  if (filled(row.cells) > filled(header_.cells)) {
    throw InputError(
        fmt::format("the row has {} values but the header has {} names{}", filled(row.cells), filled(header_.cells),
                    delimiter_ == ',' ? "; a decimal comma needs quotes, or semicolons between values" : ""));
  }
  const auto position = positions_.find(column);
  if (position == positions_.end() || position->second >= row.cells.size()) return {};
  return row.cells[position->second];
}

double CsvReader::number(const CsvRecord& row, std::string_view column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) throw InputError(fmt::format("{} is empty: it needs a number", column));
  const std::optional<double> value = to_number(with_decimal_point(cell));
  if (!value) return parse_number(column, cell);  // which says why not
  if (may_be_grouped(cell)) {
    // The other numbers of the file decide; without any, semicolons go with decimal commas.
    const bool is_comma = cell.find(',') != std::string_view::npos;
    const bool file_uses_commas = has_decimal_commas_ || (!has_decimal_points_ && delimiter_ == ';');
    if (is_comma != file_uses_commas || (has_decimal_commas_ && has_decimal_points_)) {
      throw InputError(fmt::format(
          "{} = {} is ambiguous in this file: the mark may be decimal or may part thousands. Write {:e} or {:.0f}",
          column, quoted_text(cell), *value, *value * 1000));
    }
  }
  return *value;
}

}  // namespace microslosh::offline
