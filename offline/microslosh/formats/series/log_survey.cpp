#include "microslosh/formats/series/log_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// The look of the ends of a log's rows. A recorder writes them all alike, so one that it left unfinished stands out.
class RowEnds {
 public:
  void add(const CsvRow& row) {
    const Look look = look_of(row);
    if (rows_++ == 0) least_ = look;
    is_fixed_ = is_fixed_ && look.decimals == least_.decimals;
    least_ = {std::min(least_.cells, look.cells), std::min(least_.decimals, look.decimals),
              std::min(least_.exponent, look.exponent)};
  }

  [[nodiscard]] bool is_unlike_all(const CsvRow& row) const {
    const Look look = look_of(row);
    // A format such as %g drops zeros, so its decimals vary. A fixed one has as many in every row.
    return rows_ >= 10 && (look.cells < least_.cells || look.exponent < least_.exponent ||
                           (look.decimals < least_.decimals && least_.decimals >= 3 && is_fixed_));
  }

 private:
  struct Look {
    std::size_t cells;
    std::size_t decimals;
    std::size_t exponent;  // its characters
  };
  static Look look_of(const CsvRow& row) {
    const std::string& cell = row.record.cells.back();
    const std::size_t exponent = std::min(cell.find_first_of("eEdD"), cell.size());
    return {row.record.cells.size(), exponent - std::min(cell.find_first_of(".,"), exponent), cell.size() - exponent};
  }

  std::size_t rows_ = 0;
  Look least_{};
  bool is_fixed_ = true;
};

/// A column that is not read, and runs through the same few values again and again, names the sensor of each row.
std::optional<std::string> column_in_turns(const std::vector<CsvRow>& rows) {
  if (rows.size() < 16) return std::nullopt;
  const CsvHeader& header = *rows.front().header;
  for (std::size_t position = 0; position < header.cells().size(); ++position) {
    if (std::ranges::any_of(header.places(), [&](const auto& place) { return place.second.position == position; }))
      continue;
    std::vector<std::string_view> cells;
    cells.reserve(rows.size());
    for (const CsvRow& row : rows)
      cells.push_back(position < row.record.cells.size() ? row.record.cells[position] : std::string_view());
    const std::set<std::string_view> values(cells.begin(), cells.end());
    if (values.size() < 2 || values.size() > 4 || values.contains("")) continue;
    std::size_t repeats = 0;
    for (std::size_t i = values.size(); i < cells.size(); ++i)
      repeats += cells[i] == cells[i - values.size()] && cells[i] != cells[i - 1] ? 1 : 0;
    if (10 * repeats >= 8 * (cells.size() - values.size()))
      return header.cells()[position] + "=" + std::string(cells[0]);
  }
  return std::nullopt;
}

class Surveyor {
 public:
  Surveyor(CsvReader& reader, const SeriesSchema& schema, const SeriesOptions& options)
      : reader_(reader), schema_(schema), options_(options), rows_(reader, schema, options) {}

  LogSurvey run() {
    reader_.for_each_row([&](const CsvRow& row) {
      try {
        if (rows_.is_picked(row)) read(row);
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", reader_.where(row.line), error.what()));
      }
    });
    if (const std::optional<LogRow> last = rows_.finish(); last && last->line != found_.cut_line) observe(*last);
    if (count_ == 0) {
      throw InputError(reader_.name() + (options_.selections.empty() ? ": has a header but no rows"
                                                                     : ": has no row that --where picks"));
    }
    // A logger that leaves off the empty cells at a row's end does so often.
    if (short_rows_ > 0 && (short_rows_ < 3 || 20 * short_rows_ < count_))
      throw InputError(reader_.where(first_short_line_) +
                       ": the row is cut short: it has fewer values than the header has names");
    found_.clock = rows_.clock();
    find_span();
    find_faults();
    return std::move(found_);
  }

 private:
  void read(const CsvRow& row) {
    const bool may_be_cut = row.is_last && count_ + (rows_.open_row() ? 1 : 0) > 0;
    const bool is_short = rows_.is_short(row) && !(short_rows_ >= 3 && row.is_ended);
    if (may_be_cut && (is_short || (!row.is_ended && reader_.is_padded()))) return cut(row);
    try {
      if (const std::optional<LogRow> before = rows_.add(row)) observe(*before);
    } catch (const InputError&) {
      if (may_be_cut && !row.is_ended && (ends_.is_unlike_all(row) || !ends_in_a_number(row))) return cut(row);
      throw;
    }
    if (const auto channel = may_be_cut && !row.is_ended ? rows_.last_channel(row) : std::nullopt) {
      const LogRow& last = rows_.open_row().value();
      if (ends_.is_unlike_all(row) || found_.cadences.at(*channel).is_a_leap(last.time_s, last.values.at(*channel)))
        return cut(row);
    }
    ends_.add(row);
    if (rows_.is_short(row) && short_rows_++ == 0) first_short_line_ = row.line;
    if (first_rows_.size() < 64) first_rows_.push_back(row);
    if (const double period_s = rows_.clock().wrapped_by_s(); period_s > 0 && !std::exchange(has_wrapped_, true))
      faults_.push_back(
          {row.line, fmt::format("the clock wraps after {:.10g} s, and is counted on from there", period_s)});
  }

  /// Not such as 1.5e- or a lone minus.
  static bool ends_in_a_number(const CsvRow& row) {
    const std::string& cell = row.record.cells.back();
    return cell.empty() || std::string_view("eE+-").find(cell.back()) == std::string_view::npos;
  }

  void cut(const CsvRow& row) {
    found_.cut_line = row.line;
    faults_.push_back({row.line, "the last row looks cut short, as when a logger loses power, and is left out"});
  }

  void observe(const LogRow& row) {
    if (count_++ == 0) found_.first_time_s = row.time_s;
    found_.last_time_s = row.time_s;
    found_.has |= row.is_read;
    for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
      Blanks& blanks = blanks_.at(channel);
      if (std::isnan(row.values.at(channel))) {
        if (++blanks.all; blanks.run++ == 0) blanks.run_line = row.line;
        if (blanks.run > max_rows_ahead && long_wait_.empty()) long_wait_ = wait_text(channel);
        continue;
      }
      blanks.run = 0;
      if (!row.is_read[channel]) continue;
      Cadence& cadence = found_.cadences.at(channel);
      if (schema_.channels[channel].kind == ChannelKind::increment && cadence.samples() > 0 &&
          cadence.last_time_s() == row.time_s && no_interval_.empty())
        no_interval_ = fmt::format(
            "{}: {} is an increment over no time, for the row above has the same stamp. Give the true interval with "
            "--interval, or pick one sensor's rows with --where THEIRS=VALUE",
            reader_.where(row.line), name_of(channel));
      cadence.add(row.line, row.time_s, row.values.at(channel));
    }
  }

  [[nodiscard]] std::string_view name_of(std::size_t channel) const { return schema_.channels[channel].column.name; }

  [[nodiscard]] std::string wait_text(std::size_t channel) const {
    return fmt::format("{}: from here {} has no sample in {} rows, which is as far as the reader looks ahead. {}",
                       reader_.where(blanks_.at(channel).run_line), name_of(channel), max_rows_ahead, instead);
  }

  /// A channel's first value is held for up to about one of its own intervals. Its last ends the record.
  void find_span() {
    for (const std::string& fault : {long_wait_, no_interval_}) {
      if (!fault.empty()) throw InputError(fault);
    }
    const double start_s = found_.first_time_s;
    std::size_t shortest = 0;
    for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
      const Cadence& cadence = found_.cadences.at(channel);
      const Blanks& blanks = blanks_.at(channel);
      const bool needs_two = blanks.all > 0 || schema_.channels[channel].kind == ChannelKind::increment;
      if (found_.has[channel] && needs_two && cadence.first_interval_s() == 0) {
        throw InputError(fmt::format("{}: {} has fewer than two samples. {}",
                                     reader_.where(std::max<std::size_t>(blanks.run_line, 1)), name_of(channel),
                                     instead));
      }
      if (blanks.all == 0) continue;
      if (blanks.run > blanks_.at(shortest).run) shortest = channel;
      if (cadence.first_time_s() - start_s > 1.5 * cadence.first_interval_s())
        found_.first_time_s = std::max(found_.first_time_s, cadence.first_time_s());
      if (blanks.all > blanks.run) {
        found_.notes.push_back(
            fmt::format("{}: {} is blank in {} of {} rows, and is taken as linear between its own {} samples",
                        reader_.name(), name_of(channel), blanks.all, count_, cadence.samples()));
      }
    }
    if (const Blanks& tail = blanks_.at(shortest); tail.run > 0) {
      found_.last_time_s = found_.cadences.at(shortest).last_time_s();
      faults_.push_back(
          {tail.run_line, fmt::format("{} has no sample from here on, so that unfinished tail of {} row{} is left out",
                                      name_of(shortest), tail.run, tail.run > 1 ? "s" : "")});
    }
    if (found_.first_time_s > found_.last_time_s)
      throw InputError(fmt::format("{}: one column's samples start after those of {} end. {}", reader_.name(),
                                   name_of(shortest), instead));
    if (found_.first_time_s > start_s) {
      faults_.push_back(
          {0, fmt::format("the rows before time_s = {} are left out, as not every column has a sample by then",
                          found_.clock.text_of(found_.first_time_s))});
    }
  }

  void find_faults() {
    bool is_shared = false;  // whether a channel is in nearly every row, whichever sensor wrote it
    for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
      const ChannelKind kind = schema_.channels[channel].kind;
      Cadence& cadence = found_.cadences.at(channel);
      cadence.finish();
      if (kind == ChannelKind::slow) continue;
      is_shared = is_shared || 10 * cadence.samples() > 9 * count_;
      // Channels that are sampled together have the same fault, which is told once.
      for (const SeriesRemark& fault : cadence.faults(kind != ChannelKind::level)) {
        if (std::ranges::count(faults_, fault.text, &SeriesRemark::text) == 0) faults_.push_back(fault);
      }
    }
    if (const auto selection = is_shared ? column_in_turns(first_rows_) : std::nullopt) {
      faults_.push_back(
          {first_rows_[1].line, fmt::format("a column's values take turns, as if the rows of several sensors were "
                                            "interleaved. If so, pick one with --where {}",
                                            quoted_text(*selection))});
    }
    if (reader_.is_padded())
      faults_.push_back({0, "it ends in NUL bytes, as when a logger loses power, and that tail is left out"});
    std::ranges::stable_sort(faults_, {}, &SeriesRemark::line);
    for (const auto& [line, text] : faults_)
      found_.warnings.push_back(fmt::format("{}: {}", line > 0 ? reader_.where(line) : reader_.name(), text));
  }

  struct Blanks {
    std::size_t all = 0;
    std::size_t run = 0;  // since the last sample
    std::size_t run_line = 0;
  };
  static constexpr std::string_view instead =
      "To do without the column, give --column THEIRS= and if need be --constant OURS=VALUE";

  CsvReader& reader_;
  const SeriesSchema& schema_;
  const SeriesOptions& options_;
  LogRows rows_;
  LogSurvey found_;
  std::size_t count_ = 0;
  std::array<Blanks, max_channels> blanks_{};
  RowEnds ends_;
  std::vector<CsvRow> first_rows_;
  std::size_t short_rows_ = 0;
  std::size_t first_short_line_ = 0;
  bool has_wrapped_ = false;
  std::string long_wait_;  // these two are errors of a row that is already behind
  std::string no_interval_;
  std::vector<SeriesRemark> faults_;
};

}  // namespace

LogSurvey survey_log(CsvReader& reader, const SeriesSchema& schema, const SeriesOptions& options) {
  return Surveyor(reader, schema, options).run();
}

}  // namespace microslosh::offline
