#pragma once

#include <functional>
#include <string>
#include <vector>

#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/study/simulation.hpp"

namespace microslosh::offline {

/// A history of the tank's motion, read a row at a time. The columns are the fields of MotionSample; all but the first
/// three are optional. With bulk motion there are the rates too, and acceleration_z_m_s2 may name the axial one.
class MotionReader {
 public:
  /// Checks every row. Throws InputError at the first bad one, since a history with a hole in it is another history.
  explicit MotionReader(TextLines lines, std::vector<ColumnAlias> aliases = {}, bool has_bulk_motion = false);

  /// The samples' times count from here: zero, or for times from an epoch the first whole second, since a double would
  /// round their microseconds.
  [[nodiscard]] double origin_s() const { return origin_s_; }
  [[nodiscard]] double first_time_s() const { return first_time_s_; }
  [[nodiscard]] double last_time_s() const { return last_time_s_; }

  /// A sample's time as the file would have it, in seconds.
  [[nodiscard]] std::string time_text(double time_s) const;

  void for_each_sample(const std::function<void(const MotionSample&)>& take);
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  MotionSample read_sample(const CsvRow& row);

  CsvReader reader_;
  bool has_bulk_motion_;
  double most_mass_kg_ = 1;
  bool has_origin_ = false;
  double origin_s_ = 0;
  double first_time_s_ = 0;
  double last_time_s_ = 0;
  std::vector<std::string_view> absent_;
};

struct MotionFile {
  std::vector<MotionSample> samples;  ///< at least one
  std::vector<std::string> warnings;
};

/// All of a short history at once, with its times as they stand.
MotionFile read_motion(const TextFile& file);

}  // namespace microslosh::offline
