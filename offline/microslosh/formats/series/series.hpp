#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/formats/text/csv_header.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_channels = 16;

/// A slow channel's next sample may be this many rows ahead.
inline constexpr std::size_t max_rows_ahead = 200'000;

/// What the user says about a log.
struct SeriesOptions {
  std::vector<ColumnAlias> aliases{};
  std::vector<std::string> constants{};   ///< "OURS=VALUE", with a unit in the name, for columns that it lacks
  std::vector<std::string> selections{};  ///< "THEIRS=VALUE": only such rows are read
  std::optional<double> interval_s{};     ///< between rows, in place of all stamps but the first
};

enum class ChannelKind {
  level,
  slow,       ///< a level whose cadence does not matter, such as a gauge's
  rate,       ///< a level that will be differentiated
  increment,  ///< over the interval before each sample; the series gives it over that interval
};

struct Channel {
  CsvColumn column;  ///< its group counts from 2, after the time's
  ChannelKind kind = ChannelKind::level;
};

/// What a user of a series wants from it.
struct SeriesSchema {
  std::vector<Channel> channels;
  std::vector<std::pair<std::string_view, std::string_view>> refused{};  ///< see CsvSchema
  /// Whether to read a channel that a header has. Empty for all.
  std::function<bool(const CsvHeader&, std::size_t channel)> reads{};
  /// Sees each sample, and returns the value to use or throws InputError. It may be empty.
  std::function<double(std::size_t channel, double value)> check{};
};

struct SeriesRow {
  std::size_t line = 0;
  double time_s = 0;
  std::array<double, max_channels> values{};  ///< zero for a channel that the log lacks
};

using SeriesHandler = std::function<void(const SeriesRow&)>;

}  // namespace microslosh::offline
