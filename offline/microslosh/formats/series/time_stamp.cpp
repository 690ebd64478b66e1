#include "microslosh/formats/series/time_stamp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>
#include <vector>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

constexpr long double day_s = 86400;
constexpr std::string_view digits = "0123456789";

std::optional<int> whole_number(std::string_view text) {
  if (text.empty() || text.size() > 4 || text.find_first_not_of(digits) != std::string_view::npos) return std::nullopt;
  return std::stoi(std::string(text));
}

std::optional<int> month_named(std::string_view text) {
  const std::size_t at =
      std::string_view("jan feb mar apr may jun jul aug sep oct nov dec").find(folded(text.substr(0, 3)));
  return text.size() >= 3 && at % 4 == 0 ? std::optional(static_cast<int>(at / 4 + 1)) : std::nullopt;
}

bool read_date(std::string_view text, TimeStamp& stamp) {
  std::vector<std::string_view> parts = split(text, "-/., ");
  std::erase(parts, "");
  if (parts.size() < 2 || parts.size() > 3) return parts.empty();
  if (parts.size() == 3 && month_named(parts[0])) std::swap(parts[0], parts[1]);
  if (parts.size() == 3 && month_named(parts[1]) && parts[2].size() == 4) std::swap(parts[0], parts[2]);
  const bool is_day_of_year = parts.size() == 2;
  const std::optional<int> year = whole_number(parts[0]);
  const std::optional<int> month = is_day_of_year          ? 1
                                   : month_named(parts[1]) ? month_named(parts[1])
                                                           : whole_number(parts[1]);
  const std::optional<int> day = whole_number(parts.back());
  if (!year || !month || !day) return false;
  if (parts[0].size() != 4) {
    stamp.unread_date = text;
    return !is_day_of_year;
  }
  const std::chrono::year_month_day date(std::chrono::year(*year), std::chrono::month(std::min(*month, 13)),
                                         std::chrono::day(is_day_of_year ? 1 : std::min(*day, 32)));
  if (!date.ok() || *day < 1 || *day > 366) return false;
  stamp.day = std::chrono::sys_days(date).time_since_epoch().count() + (is_day_of_year ? *day - 1 : 0);
  return true;
}

/// What follows the seconds, as the time to add to the clock.
std::optional<int> shift_of(std::string_view ending, int hour) {
  const std::string word = folded(ending);
  if (word == "am" || word == "pm") return (hour % 12 - hour + (word == "pm" ? 12 : 0)) * 3600;
  if (word.empty() || word == "z" || word == "utc" || word == "gmt" || word == "tai") return 0;
  std::string offset(ending.substr(1));
  std::erase(offset, ':');
  const std::optional<int> number = whole_number(offset.size() == 2 ? offset + "00" : offset);
  if (!number || offset.size() % 2 != 0 || (ending[0] != '+' && ending[0] != '-')) return std::nullopt;
  return (ending[0] == '+' ? -60 : 60) * (*number / 100 * 60 + *number % 100);
}

}  // namespace

std::optional<TimeStamp> parse_time_stamp(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0) return std::nullopt;
  const std::size_t start = text.find_last_not_of(digits, colon - 1) + 1;
  const std::size_t end = std::min(text.find_first_not_of("0123456789:.,", start), text.size());
  std::string_view date = text.substr(0, start);
  if (date.ends_with('T') || date.ends_with('t') || date.ends_with('_')) date.remove_suffix(1);
  TimeStamp stamp;
  if (date.ends_with('-') && date.size() == 1) return std::nullopt;  // a countdown
  if (!read_date(trimmed(date), stamp)) return std::nullopt;

  const std::vector<std::string_view> fields = split(text.substr(start, end - start), ":");
  std::string seconds(fields.back());
  std::ranges::replace(seconds, ',', '.');
  // Without decimals, two fields could be hours and minutes.
  const bool lacks_hour = fields.size() == 2 && seconds.find('.') != std::string::npos && start == 0;
  if (fields.size() != 3 && !lacks_hour) return std::nullopt;
  const std::optional<int> hour = lacks_hour ? 0 : whole_number(fields[0]);
  const std::optional<int> minute = whole_number(fields[fields.size() - 2]);
  const std::optional<long double> second = to_long_number(seconds);
  if (!hour || !minute || !second || (*minute > 59 && !lacks_hour) || *second >= 61) return std::nullopt;
  const std::optional<int> shift = shift_of(trimmed(text.substr(end)), *hour);
  if (!shift) return std::nullopt;
  stamp.clock_s = *hour * 3600 + *minute * 60 + *shift + *second;
  stamp.period_s = lacks_hour ? 3600 : day_s;
  stamp.is_leap_second = *second >= 60 && std::fmod(stamp.clock_s + day_s, day_s) < 1;
  return stamp;
}

double SeriesClock::count(const TimeStamp& stamp) {
  const TimeStamp last = std::exchange(last_stamp_, stamp).value_or(stamp);
  if (!last_s_) added_s_ = -stamp.clock_s;
  const bool falls = stamp.clock_s < last.clock_s - stamp.period_s / 2;
  if (stamp.day && last.day) {
    added_s_ += day_s * static_cast<long double>(*stamp.day - *last.day);
  } else if (falls) {
    added_s_ += stamp.period_s;
  } else if (stamp.unread_date != last.unread_date) {
    throw InputError(
        fmt::format("the date changes to {}, whose day and month could be either way round: write it as "
                    "year-month-day",
                    quoted_text(stamp.unread_date)));
  }
  if (last.is_leap_second && !stamp.is_leap_second) added_s_ += 1;
  return advance_to(static_cast<double>(stamp.clock_s + added_s_), true);
}

double SeriesClock::count(long double time_s, double rounded_s, long double unit_s) {
  require_within("time_s", rounded_s, -1e12, 1e12);
  if (!last_s_ && std::abs(time_s) >= 1e6L) origin_s_ = std::floor(rounded_s);
  const auto counted = [&] {
    return origin_s_ == 0 && added_s_ == 0 ? rounded_s : static_cast<double>(time_s + added_s_ - origin_s_);
  };
  // A counter that overflows, or the seconds of a day or a week, go on about one interval later.
  wrapped_by_s_ = 0;
  for (const long double period_s :
       {0x1p16L * unit_s, 0x1p24L * unit_s, 0x1p31L * unit_s, 0x1p32L * unit_s, day_s, 7 * day_s}) {
    const double fall_s = last_s_.value_or(-HUGE_VAL) - counted();
    if (fall_s > period_s / 2 && fall_s < period_s && period_s - fall_s < 10 * last_interval_s_) {
      added_s_ += period_s;
      wrapped_by_s_ = static_cast<double>(period_s);
    }
  }
  return advance_to(counted(), false);
}

double SeriesClock::advance_to(double time_s, bool is_stamp) {
  if (is_stamp != last_stamp_.has_value() || (is_stamp && !is_counting_stamps_ && last_s_))
    throw InputError("the time is written in two ways, as a number and by the clock");
  is_counting_stamps_ = is_stamp;
  const double last_s = std::exchange(last_s_, time_s).value_or(time_s);
  if (time_s < last_s) {
    throw InputError(fmt::format(
        "time_s = {} is before the {} of the row above. That may be a clock that was reset, a second record, "
        "or sensors in turn: sort the rows, or pick those of one with --where THEIRS=VALUE",
        text_of(time_s), text_of(last_s)));
  }
  if (time_s > last_s) last_interval_s_ = time_s - last_s;
  return time_s;
}

std::string SeriesClock::text_of(double time_s) const {
  if (origin_s_ == 0 && !is_counting_stamps_) return fmt::format("{:.15g}", time_s);
  std::string text = fmt::format("{:.9f}", static_cast<long double>(origin_s_) + time_s);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace microslosh::offline
