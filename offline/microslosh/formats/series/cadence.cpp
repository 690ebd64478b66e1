#include "microslosh/formats/series/cadence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace microslosh::offline {
namespace {

constexpr double bins_in_an_octave = 32;
constexpr std::size_t least_recorded_intervals = 16;
constexpr double dropout_ratio = 3.5;  // three samples lost

double share_of(std::size_t part, std::size_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<std::size_t>(whole, 1));
}

}  // namespace

void Cadence::add(std::size_t line, double time_s, double value) {
  const double length_s = time_s - std::exchange(last_time_s_, time_s);
  const double step = std::abs(value - std::exchange(last_value_, value));
  if (samples_++ == 0) {
    first_time_s_ = time_s;
    return;
  }
  largest_step_ = std::max(largest_step_, step);
  if (length_s == 0) {
    if (step > 0 && jumps_++ == 0) first_jump_line_ = line;
    return;
  }
  if (intervals_++ == 0) first_interval_s_ = length_s;
  changes_ += step > 0 ? 1 : 0;
  ++bins_[std::lround(bins_in_an_octave * std::log2(length_s))];
  const auto is_within = [&](double other_s, double ratio) {
    return length_s < ratio * other_s && other_s < ratio * length_s;
  };
  alternations_ += !is_within(recent_.back().length_s, 3) && is_within(recent_[recent_.size() - 2].length_s, 2) ? 1 : 0;
  judge_middle({length_s, line});
}

/// A dropout has short intervals on both sides. Where a simulator lengthens its step, they are on one side only.
void Cadence::judge_middle(const Interval& next) {
  std::shift_left(recent_.begin(), recent_.end(), 1);
  recent_.back() = next;
  const auto* const middle = &recent_[recent_.size() / 2];
  const auto is_short = [&](const Interval& other) {
    return other.length_s > 0 && dropout_ratio * other.length_s < middle->length_s;
  };
  if (std::count_if(recent_.cbegin(), middle, is_short) < 2 || std::count_if(middle + 1, recent_.cend(), is_short) < 2)
    return;
  ++dropouts_;
  if (middle->length_s > longest_dropout_.length_s) longest_dropout_ = *middle;
}

void Cadence::finish() {
  for (std::size_t i = 0; i < recent_.size() / 2; ++i) judge_middle({});
}

double Cadence::usual_interval_s() const {
  std::size_t below = 0;
  for (const auto& [bin, count] : bins_) {
    if (below += count; 2 * below >= intervals_) return std::exp2(static_cast<double>(bin) / bins_in_an_octave);
  }
  return 0;
}

double Cadence::share_within(double ratio) const {
  const double usual = std::log2(usual_interval_s());
  std::size_t near = 0;
  for (const auto& [bin, count] : bins_)
    near += std::abs(static_cast<double>(bin) / bins_in_an_octave - usual) <= std::log2(ratio) ? count : 0;
  return share_of(near, intervals_);
}

bool Cadence::is_recorded() const { return intervals_ >= least_recorded_intervals && share_within(2.1) >= 0.75; }

bool Cadence::is_a_leap(double time_s, double value) const {
  return is_recorded() && time_s > last_time_s_ && time_s - last_time_s_ < 2 * usual_interval_s() &&
         std::abs(value - last_value_) > std::max(10 * largest_step_, std::abs(value) / 2);
}

std::vector<SeriesRemark> Cadence::faults(bool is_divided) const {
  if (share_of(changes_, intervals_) < 2.0 / 3) return {};
  // Between the jumps of a hand-written motion the rows are uneven, or the value is held.
  if (jumps_ >= 8 && share_of(jumps_, samples_) >= 0.05 && share_within(2.1) >= 0.75) {
    return {{first_jump_line_,
             "rows share a time here and in many other places, and each is taken as a jump. If the stamps are rounded "
             "or too coarse, give the true interval with --interval. If sensors take turns, pick the rows of one with "
             "--where THEIRS=VALUE"}};
  }
  if (intervals_ >= least_recorded_intervals && share_of(alternations_, intervals_) > 0.75 &&
      share_of(changes_, intervals_) > 0.9) {
    return {
        {longest_dropout_.line,
         "short and long intervals alternate, as if two sensors took turns. If so, pick the rows of one with --where "
         "THEIRS=VALUE"}};
  }
  std::vector<SeriesRemark> found;
  if (!is_recorded()) return found;
  if (dropouts_ > 0 && longest_dropout_.length_s > 0.9 * dropout_ratio * usual_interval_s()) {
    found.push_back({longest_dropout_.line,
                     fmt::format("a dropout: a gap of {:.4g} s ends here, where samples come about every {:.2g} s{}. A "
                                 "straight line bridges it",
                                 longest_dropout_.length_s, usual_interval_s(),
                                 dropouts_ > 1 ? fmt::format(", and is the longest of {}", dropouts_) : "")});
  }
  if (is_divided && share_within(1.06) < 0.9) {
    found.push_back(
        {0,
         "the intervals jitter by over 5%, and rates or increments are divided by them. If that is only the "
         "rounding of the stamps, give the true interval with --interval"});
  }
  return found;
}

}  // namespace microslosh::offline
