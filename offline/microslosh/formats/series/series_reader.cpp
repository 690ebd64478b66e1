#include "microslosh/formats/series/series_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// Each name is read as a header's would be, so it takes the same units.
std::map<std::size_t, double> constants_of(const SeriesSchema& schema, const SeriesOptions& options) {
  CsvSchema names;
  std::vector<std::string_view> allowed;
  for (const auto& [column, kind] : schema.channels) {
    names.columns.push_back({column.name, column.stem, column.dimension, 0, false});
    if (kind != ChannelKind::increment) allowed.push_back(column.name);
  }
  std::map<std::size_t, double> constants;
  for (const std::string& text : options.constants) {
    const std::size_t equals = text.rfind('=');
    const CsvHeader header({text.substr(0, equals)}, {}, names);
    if (equals == std::string::npos || header.places().empty() ||
        std::ranges::count(allowed, header.places().begin()->first) == 0) {
      throw InputError(fmt::format(
          "--constant {} is not allowed: it takes an input, then =, then its value. Allowed, in any unit: {}",
          quoted_text(text), fmt::join(allowed, ", ")));
    }
    const auto& [name, place] = *header.places().begin();
    if (!place.fault.empty()) throw InputError("in --constant, " + place.fault);
    const std::size_t channel = std::ranges::find(names.columns, name, &CsvColumn::name) - names.columns.begin();
    const auto value = static_cast<double>(place.factor * parse_number(name, text.substr(equals + 1)));
    if (!constants.emplace(channel, schema.check ? schema.check(channel, value) : value).second)
      throw InputError(fmt::format("{} is given as a constant twice", name));
  }
  return constants;
}

/// A constant stands for its whole group, and the groups that are left close up.
CsvSchema columns_of(const SeriesSchema& schema, const SeriesOptions& options,
                     const std::map<std::size_t, double>& constants) {
  std::set<int> groups;
  for (const Channel& channel : schema.channels) groups.insert(channel.column.group);
  groups.erase(0);
  for (const auto& [channel, value] : constants) groups.erase(schema.channels[channel].column.group);
  CsvSchema columns{{{"time_s", "time", Dimension::time, 1}}, options.aliases, schema.refused};
  columns.is_log = true;
  for (const Channel& channel : schema.channels) {
    const auto group = groups.find(channel.column.group);
    columns.columns.push_back(channel.column);
    columns.columns.back().group =
        group == groups.end() ? 0 : 2 + static_cast<int>(std::distance(groups.begin(), group));
  }
  return columns;
}

/// Holds rows back until each of their blanks lies between two samples of its channel.
class BlankFiller {
 public:
  void add(const SeriesRow& row, const SeriesHandler& take) {
    rows_.push_back(row);
    std::size_t held = 0;
    for (std::size_t channel = 0; channel < max_channels; ++channel) {
      Waiting& waiting = waiting_.at(channel);
      const double value = row.values.at(channel);
      if (std::isnan(value)) {
        held = std::max(held, ++waiting.rows);
        continue;
      }
      for (; waiting.rows > 0; --waiting.rows) {
        SeriesRow& blank = rows_[rows_.size() - 1 - waiting.rows];
        const double share =
            row.time_s > waiting.time_s ? (blank.time_s - waiting.time_s) / (row.time_s - waiting.time_s) : 0;
        blank.values.at(channel) = std::isnan(waiting.value) ? value : std::lerp(waiting.value, value, share);
      }
      waiting = {0, row.time_s, value};
    }
    for (; rows_.size() > held; rows_.pop_front()) take(rows_.front());
  }

 private:
  struct Waiting {
    std::size_t rows = 0;
    double time_s = 0;  // of the last sample
    double value = NAN;
  };
  std::deque<SeriesRow> rows_;
  std::array<Waiting, max_channels> waiting_{};
};

}  // namespace

SeriesReader::SeriesReader(TextLines lines, SeriesSchema schema, SeriesOptions options)
    : schema_(std::move(schema)),
      options_(std::move(options)),
      constants_(constants_of(schema_, options_)),
      reader_(std::move(lines), columns_of(schema_, options_, constants_)) {
  if (options_.interval_s) require_within("--interval", *options_.interval_s, 1e-9, 1e9, "s");
  survey_ = survey_log(reader_, schema_, options_);
  for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
    const CsvColumn& column = schema_.channels[channel].column;
    const auto stands_for_it = [&](const auto& constant) {
      return constant.first == channel ||
             (column.group > 0 && schema_.channels[constant.first].column.group == column.group);
    };
    if (survey_.has[channel] && std::ranges::any_of(constants_, stands_for_it)) {
      throw InputError(
          fmt::format("{}: has {}, which is also given as a constant. To use the constant, pass over the column with "
                      "--column THEIRS=",
                      name(), column.name));
    }
  }
}

std::vector<std::string> SeriesReader::warnings() const {
  std::vector<std::string> lines = reader_.warnings();
  std::vector<std::string_view> absent;
  for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
    const auto& [column, kind] = schema_.channels[channel];
    if (!has(channel) && column.group == 0 && column.guards_slips) absent.push_back(column.name);
  }
  if (!lines.empty() && lines.front().ends_with("not used") && !absent.empty()) {
    lines.front() += fmt::format(", and these are taken as zero: {}. To use a column, give --column THEIRS=OURS",
                                 fmt::join(absent, ", "));
  }
  lines.insert(lines.end(), survey_.warnings.begin(), survey_.warnings.end());
  return lines;
}

void SeriesReader::for_each_row(const SeriesHandler& take) {
  LogRows rows(reader_, schema_, options_);
  BlankFiller filler;
  std::array<std::optional<double>, max_channels> sampled_s{};
  const SeriesHandler take_known = [&](const SeriesRow& row) {
    if (row.time_s >= survey_.first_time_s) take(row);
  };
  const auto pass_on = [&](std::optional<LogRow> row) {
    if (!row) return;
    for (std::size_t channel = 0; channel < schema_.channels.size(); ++channel) {
      double& value = row->values.at(channel);
      if (schema_.channels[channel].kind != ChannelKind::increment || !row->is_read[channel] || std::isnan(value))
        continue;
      const std::optional<double> before_s = std::exchange(sampled_s.at(channel), row->time_s);
      value /= before_s ? row->time_s - *before_s : survey_.cadences.at(channel).first_interval_s();
    }
    for (const auto& [channel, value] : constants_) row->values.at(channel) = value;
    filler.add(*row, take_known);
  };
  reader_.for_each_row([&](const CsvRow& row) {
    if (row.line != survey_.cut_line && rows.is_picked(row)) pass_on(rows.add(row));
  });
  pass_on(rows.finish());
}

}  // namespace microslosh::offline
