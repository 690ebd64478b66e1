#pragma once

#include <functional>
#include <string>
#include <vector>

#include "microslosh/formats/series/series_reader.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {

/// A history of the tank's motion, read a row at a time. The columns are the inputs of MotionSample; all but the first
/// three are optional. An increment of velocity may stand for an acceleration, and a rate gives the angular
/// acceleration where that is missing. Without bulk motion a rate is read only if an alias names it.
class MotionReader {
 public:
  /// Checks every row, and throws InputError at the first bad one.
  MotionReader(TextLines lines, SeriesOptions options, bool has_bulk_motion);
  explicit MotionReader(TextLines lines, std::vector<ColumnAlias> aliases = {})
      : MotionReader(std::move(lines), SeriesOptions{std::move(aliases)}, false) {}

  /// The samples' times count from here: see SeriesClock.
  [[nodiscard]] double origin_s() const { return series_.survey().clock.origin_s(); }
  [[nodiscard]] double first_time_s() const { return series_.survey().first_time_s; }
  [[nodiscard]] double last_time_s() const { return series_.survey().last_time_s; }

  /// A sample's time as the file would have it, in seconds.
  [[nodiscard]] std::string time_text(double time_s) const { return series_.survey().clock.text_of(time_s); }

  void for_each_sample(const std::function<void(const MotionSample&)>& take);
  [[nodiscard]] const std::vector<std::string>& notes() const { return series_.survey().notes; }
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  /// The axes whose angular acceleration is found from the rate.
  [[nodiscard]] std::vector<std::size_t> derived_axes() const;

  SeriesReader series_;
};

struct MotionFile {
  std::vector<MotionSample> samples;  ///< at least one
  std::vector<std::string> warnings;
};

/// All of a short history at once, with its times as they stand.
MotionFile read_motion(const TextFile& file);

}  // namespace microslosh::offline
