#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace microslosh::offline {

/// A time of day, with its date if it has one.
struct TimeStamp {
  long double clock_s = 0;    ///< from midnight, less the zone's offset
  long double period_s = 0;   ///< after which the clock starts again: a day, or an hour for mm:ss.s
  std::optional<long> day{};  ///< from 1970
  std::string unread_date{};  ///< one such as 03/04/2025, whose order is not known
  bool is_leap_second = false;
};

/// Reads hh:mm:ss with any decimals, AM or PM, and a zone, or mm:ss.s. A date may stand before it: 2025-03-04,
/// 2025-063, 04 Mar 2025, or any three numbers.
std::optional<TimeStamp> parse_time_stamp(std::string_view text);

/// Turns the times of a record into seconds that never fall.
class SeriesClock {
 public:
  // These give seconds from origin_s, and throw InputError for a time that falls and is not a wrap.
  double count(const TimeStamp& stamp);
  double count(long double time_s, double rounded_s, long double unit_s);

  /// Zero, or for times from an epoch the first whole second, since a double would round their microseconds.
  [[nodiscard]] double origin_s() const { return origin_s_; }

  /// A time as the file would have it, in seconds. Stamps count from the first.
  [[nodiscard]] std::string text_of(double time_s) const;

  /// The period that the last count added for a counter that started again, or zero.
  [[nodiscard]] double wrapped_by_s() const { return wrapped_by_s_; }

 private:
  double advance_to(double time_s, bool is_stamp);

  std::optional<TimeStamp> last_stamp_;
  bool is_counting_stamps_ = false;
  std::optional<double> last_s_;
  double last_interval_s_ = 0;
  double origin_s_ = 0;
  long double added_s_ = 0;
  double wrapped_by_s_ = 0;
};

}  // namespace microslosh::offline
