#include "microslosh/formats/series/log_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// As loggers, NumPy, R and spreadsheets write a sample that was not taken.
bool is_no_sample(std::string_view cell) {
  if (!cell.empty() && cell.back() >= '0' && cell.back() <= '9') return false;
  constexpr std::array<std::string_view, 10> words{"",    "nan",  "_nan", "_nan(ind)", "na",
                                                   "n/a", "#n/a", "null", "none",      "_"};
  return std::ranges::count(words, folded(cell)) > 0;
}

std::string_view cell_at(const CsvRow& row, std::size_t position) {
  return position < row.record.cells.size() ? row.record.cells[position] : std::string_view();
}

std::optional<std::size_t> position_named(const CsvRow& row, const std::string& theirs) {
  const std::vector<std::string>& names = row.header->cells();
  const auto name = std::ranges::find_if(names, [&](const std::string& cell) {
    return is_alias_of({theirs, ""}, cell);
  });
  return name == names.end() ? std::nullopt : std::optional<std::size_t>(name - names.begin());
}

}  // namespace

LogRows::LogRows(CsvReader& reader, const SeriesSchema& schema, const SeriesOptions& options)
    : reader_(reader), schema_(schema), options_(options) {}

void LogRows::adopt(const CsvRow& row) {
  header_line_ = row.header_line;
  read_.clear();
  for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
    const CsvHeader::Place* const place = row.header->find(schema_.channels[channel].column.name);
    if (place != nullptr && (!schema_.reads || schema_.reads(*row.header, channel)))
      read_.emplace_back(channel, place->position);
  }
  wanted_.clear();
  for (const std::string& selection : options_.selections) {
    const std::size_t equals = selection.find('=');
    const auto position = position_named(row, selection.substr(0, equals));
    if (equals == std::string::npos || !position) {
      throw InputError(
          fmt::format("--where {} is not allowed: it takes the name of one of the file's columns, then =, "
                      "then the value of the rows to read",
                      quoted_text(selection)));
    }
    wanted_.emplace_back(*position, trimmed(std::string_view(selection).substr(equals + 1)));
    reader_.note_use(row, *position);
  }
  date_position_ = position_named(row, "date");
  if (date_position_ == row.header->find("time_s")->position) date_position_.reset();
}

bool LogRows::is_picked(const CsvRow& row) {
  if (row.header_line != header_line_) adopt(row);
  return std::ranges::all_of(wanted_, [&](const auto& wanted) {
    const std::string_view cell = cell_at(row, wanted.first);
    return cell == wanted.second || (to_number(cell) && to_number(cell) == to_number(wanted.second));
  });
}

double LogRows::time_of(const CsvRow& row) {
  if (options_.interval_s && first_time_s_) return *first_time_s_ + static_cast<double>(rows_) * *options_.interval_s;
  const CsvHeader::Place& place = *row.header->find("time_s");
  const std::string_view cell = cell_at(row, place.position);
  if (cell.find(':') == std::string_view::npos) {
    const long double time_s = reader_.long_number(row, "time_s");
    return clock_.count(time_s, place.factor == 1 ? reader_.number(row, "time_s") : static_cast<double>(time_s),
                        std::abs(place.factor));
  }
  std::optional<TimeStamp> stamp = parse_time_stamp(cell);
  if (!stamp) {
    throw InputError(fmt::format(
        "time_s = {} is no time that is known: allowed are 2025-03-04T10:59:59.5Z, 04 Mar 2025 10:59:59.5, 10:59:59.5 "
        "and a number",
        quoted_text(cell)));
  }
  reader_.note_use(row, place.position);
  if (date_position_ && !stamp->day) {
    if (const auto dated = parse_time_stamp(fmt::format("{} {}", cell_at(row, *date_position_), cell))) {
      stamp = dated;
      reader_.note_use(row, *date_position_);
    }
  }
  return clock_.count(*stamp);
}

std::optional<LogRow> LogRows::add(const CsvRow& row) {
  LogRow next;
  next.line = row.line;
  for (const auto& [channel, position] : read_) {
    const std::string_view name = schema_.channels[channel].column.name;
    const bool is_blank = is_no_sample(cell_at(row, position));
    if (is_blank) static_cast<void>(reader_.text(row, name));  // which checks the row and the column's unit
    const double value = is_blank ? NAN : reader_.number(row, name);
    next.values.at(channel) = is_blank || !schema_.check ? value : schema_.check(channel, value);
    next.is_read.set(channel);
  }
  next.time_s = time_of(row);
  first_time_s_ = first_time_s_.value_or(next.time_s);
  ++rows_;
  const auto is_in_one = [&](const auto& read) {
    return std::isnan(next.values.at(read.first)) || std::isnan(open_->values.at(read.first));
  };
  if (!open_ || open_->time_s != next.time_s || open_->is_read != next.is_read ||
      !std::ranges::all_of(read_, is_in_one))
    return std::exchange(open_, next);
  for (const auto& [channel, position] : read_) {
    if (!std::isnan(next.values.at(channel))) open_->values.at(channel) = next.values.at(channel);
  }
  return std::nullopt;
}

std::optional<std::size_t> LogRows::last_channel(const CsvRow& row) const {
  const auto last = std::ranges::find(read_, row.record.cells.size() - 1, &std::pair<std::size_t, std::size_t>::second);
  return last == read_.end() ? std::nullopt : std::optional(last->first);
}

bool LogRows::is_short(const CsvRow& row) const {
  return std::ranges::any_of(read_, [&](const auto& read) { return read.second >= row.record.cells.size(); });
}

}  // namespace microslosh::offline
