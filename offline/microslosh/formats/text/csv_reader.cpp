#include "microslosh/formats/text/csv_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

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
         number.find_first_not_of("0123456789.,") == std::string_view::npos;
}

std::ptrdiff_t filled(const std::vector<std::string>& cells) {
  return cells.rend() -
         std::find_if(cells.rbegin(), cells.rend(), [](const std::string& cell) { return !cell.empty(); });
}

}  // namespace

CsvReader::CsvReader(TextLines lines, CsvSchema schema) : lines_(std::move(lines)), schema_(std::move(schema)) {
  require_known_aliases(schema_);
  std::set<std::string> seen;
  std::size_t header_line = 0;
  for_each_row([&](const CsvRow& row) {
    note_row(row);
    if (std::exchange(header_line, row.header_line) == row.header_line) return;
    for (const std::string& cell : row.header->cells()) {
      if (!cell.empty() && seen.insert(cell).second) names_.push_back(cell);
    }
  });
  for (const ColumnAlias& alias : schema_.aliases) {
    const auto is_theirs = [&](const std::string& name) { return is_alias_of(alias, name); };
    if (!names_.empty() && std::none_of(names_.begin(), names_.end(), is_theirs)) {
      throw InputError(fmt::format("{}: has no column {}, which --column names", name(), quoted_text(alias.theirs)));
    }
    for (const std::string& name : names_) {
      if (alias.ours.empty() && is_theirs(name)) used_.insert(name);  // the user knows
    }
  }
}

void CsvReader::note_row(const CsvRow& row) {
  if (row.record.is_unclosed && stray_quote_line_ == 0) stray_quote_line_ = row.line;
  for (const auto& [name, place] : row.header->places()) {
    if (place.position >= row.record.cells.size() || place.dimension == Dimension::text) continue;
    const std::string& cell = row.record.cells[place.position];
    const bool has_point = cell.find('.') != std::string::npos;
    const bool has_comma = cell.find(',') != std::string::npos;
    const bool is_news = (has_point && !has_decimal_points_) || (has_comma && !has_decimal_commas_);
    if (!is_news || may_be_grouped(cell) || !to_number(with_decimal_point(cell))) continue;
    has_decimal_points_ = has_decimal_points_ || has_point;
    has_decimal_commas_ = has_decimal_commas_ || has_comma;
  }
}

std::string CsvReader::where(std::size_t line) const { return fmt::format("{}:{}", name(), line); }

void CsvReader::for_each_row(const std::function<void(const CsvRow&)>& take) {
  CsvRows rows(lines_, schema_);
  while (const std::optional<CsvRow> row = rows.next()) take(*row);
}

std::string_view CsvReader::cell_of(const CsvRow& row, std::string_view column) const {
  const std::vector<std::string>& cells = row.record.cells;
  const std::ptrdiff_t names = filled(row.header->cells());
  // Between spaces an empty cell cannot be seen, and would shift the rest.
  if (filled(cells) > names || (row.delimiter == ' ' && filled(cells) < names)) {
    throw InputError(fmt::format("the row has {} values but the header has {} names{}", filled(cells), names,
                                 row.record.is_unclosed ? "; its quote is never closed"
                                 : row.delimiter == ',' ? "; a decimal comma needs quotes, or semicolons between values"
                                                        : ""));
  }
  const CsvHeader::Place* const place = row.header->find(column);
  return place == nullptr || place->position >= cells.size() ? std::string_view() : cells[place->position];
}

void CsvReader::note_use(const CsvRow& row, std::size_t position) const {
  if (const std::string& name = row.header->cells()[position]; !used_.contains(name)) used_.insert(name);
}

bool CsvReader::is_given(const CsvRow& row, std::string_view column) const {
  const bool is_empty = cell_of(row, column).empty();
  // An empty cell asks for the default, so its column has been heeded.
  if (const CsvHeader::Place* const place = row.header->find(column); is_empty && place != nullptr)
    note_use(row, place->position);
  return !is_empty;
}

std::string_view CsvReader::text(const CsvRow& row, std::string_view column) {
  const std::string_view cell = cell_of(row, column);
  if (const CsvHeader::Place* const place = row.header->find(column)) {
    note_use(row, place->position);
    if (!place->fault.empty())
      throw InputError(fmt::format("in the header on line {}, {}", row.header_line, place->fault));
  }
  if (row.record.is_unclosed && cell.starts_with('"'))
    throw InputError(fmt::format("a quote is never closed in {}; a ditto mark is not read", column));
  return cell;
}

double CsvReader::number(const CsvRow& row, std::string_view column) {
  const CsvHeader::Place* const place = row.header->find(column);
  const std::string_view cell = text(row, column);
  // Rounding twice could move the last bit of a number that needs no conversion.
  const bool is_as_written = !cell.empty() && std::abs(place->factor) == 1;
  const std::optional<double> plain = is_as_written ? to_number(with_decimal_point(cell)) : std::nullopt;
  const bool needs_no_check = plain && !schema_.may_hold_ranges && !may_be_grouped(cell) && std::abs(*plain) < 1e299;
  const double checked = needs_no_check ? 0 : static_cast<double>(long_number(row, column));
  return plain ? *plain * static_cast<double>(place->factor) + 0.0 : checked;
}

long double CsvReader::long_number(const CsvRow& row, std::string_view column) {
  std::string_view cell = text(row, column);
  if (cell.empty()) throw InputError(fmt::format("{} is empty: it needs a number", column));
  const CsvHeader::Place& place = *row.header->find(column);
  const bool is_percent = place.dimension == Dimension::fraction && cell.ends_with('%');
  if (is_percent) cell = trimmed(cell.substr(0, cell.size() - 1));
  const std::optional<long double> value = to_long_number(with_decimal_point(cell));
  // Fortran writes more decimals than the end of a range has.
  const std::string number = with_decimal_point(cell);
  const bool may_be_range =
      schema_.may_hold_ranges && lacks_exponent_letter(number) && number.rfind('-') - number.find('.') <= 4;
  if (!value || may_be_range) return parse_number(column, may_be_range ? number : cell);  // which says why not
  if (may_be_grouped(cell)) {
    // The other numbers of the file decide; without any, semicolons go with decimal commas.
    const bool is_comma = cell.find(',') != std::string_view::npos;
    const bool file_uses_commas = has_decimal_commas_ || (!has_decimal_points_ && row.delimiter == ';');
    if (is_comma != file_uses_commas || (has_decimal_commas_ && has_decimal_points_)) {
      const auto shown = static_cast<double>(*value);
      throw InputError(fmt::format(
          "{} = {} is ambiguous in this file: the mark may be decimal or may part thousands. Write {:e} or {:.0f}",
          column, quoted_text(cell), shown, shown * 1000));
    }
  }
  const long double converted = *value * (is_percent ? 0.01L : place.factor);
  if (std::abs(converted) > 1e300L) throw InputError(fmt::format("{} = {} is too large", column, quoted_text(cell)));
  return converted;
}

std::vector<std::string> CsvReader::warnings() const {
  std::vector<std::string> unused;
  for (const std::string& name : names_) {
    if (!used_.contains(name)) unused.push_back(quoted_text(name));
  }
  std::vector<std::string> lines;
  if (!unused.empty()) {
    lines.push_back(fmt::format("{}: the column{} {} {} not used", name(), unused.size() > 1 ? "s" : "",
                                fmt::join(unused, ", "), unused.size() > 1 ? "are" : "is"));
  }
  if (stray_quote_line_ > 0)
    lines.push_back(where(stray_quote_line_) + ": a quote is not closed on its line, and is read as a plain character");
  return lines;
}

}  // namespace microslosh::offline
