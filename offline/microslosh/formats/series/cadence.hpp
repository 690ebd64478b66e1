#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace microslosh::offline {

struct SeriesRemark {
  std::size_t line;
  std::string text;
};

/// How one channel was sampled, in memory that does not grow. A person writes few rows, at uneven times, and holds
/// values between them. A recorder does none of that, so only its channels are held to an even cadence.
class Cadence {
 public:
  void add(std::size_t line, double time_s, double value);
  void finish();

  [[nodiscard]] std::size_t samples() const { return samples_; }
  [[nodiscard]] double first_time_s() const { return first_time_s_; }
  [[nodiscard]] double last_time_s() const { return last_time_s_; }
  [[nodiscard]] double first_interval_s() const { return first_interval_s_; }
  [[nodiscard]] std::size_t first_jump_line() const { return first_jump_line_; }  ///< 0 for none

  /// Whether it has many samples, most of them about evenly spaced.
  [[nodiscard]] bool is_recorded() const;

  /// Whether a value after this interval would be a step far larger than any before.
  [[nodiscard]] bool is_a_leap(double time_s, double value) const;

  /// Rounded stamps, sensors in turn and dropouts; and jitter, if the channel `is_divided` by its intervals.
  [[nodiscard]] std::vector<SeriesRemark> faults(bool is_divided) const;

 private:
  struct Interval {
    double length_s = 0;  // 0 for none
    std::size_t line = 0;
  };
  void judge_middle(const Interval& next);
  [[nodiscard]] double usual_interval_s() const;
  [[nodiscard]] double share_within(double ratio) const;

  std::size_t samples_ = 0;
  double first_time_s_ = 0;
  double first_interval_s_ = 0;
  double last_time_s_ = 0;
  double last_value_ = 0;
  double largest_step_ = 0;
  std::size_t intervals_ = 0;  // that have a length
  std::size_t changes_ = 0;    // of the value, over those
  std::size_t jumps_ = 0;      // changes in no time
  std::size_t first_jump_line_ = 0;
  std::size_t alternations_ = 0;      // intervals unlike the last, and like the one before it
  std::map<long, std::size_t> bins_;  // of the intervals, by their logarithm
  std::array<Interval, 9> recent_{};
  std::size_t dropouts_ = 0;
  Interval longest_dropout_;
};

}  // namespace microslosh::offline
