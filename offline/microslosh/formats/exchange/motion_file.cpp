#include "microslosh/formats/exchange/motion_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {
namespace {

/// A vector's channels are its x, y and z, in a row.
enum MotionChannel : std::size_t {
  mass_channel,
  ripple_channel,
  force_channel,
  gain_channel = force_channel + 3,
  rate_channel = gain_channel + 3,
  increment_channel = rate_channel + 3,
  other_axial_channel = increment_channel + 3
};

constexpr std::array force_members{&MotionSample::acceleration_x_m_s2, &MotionSample::acceleration_y_m_s2,
                                   &MotionSample::axial_acceleration_m_s2};
constexpr std::array gain_members{&MotionSample::angular_acceleration_x_rad_s2,
                                  &MotionSample::angular_acceleration_y_rad_s2,
                                  &MotionSample::angular_acceleration_z_rad_s2};
constexpr std::array rate_members{&MotionSample::angular_velocity_x_rad_s, &MotionSample::angular_velocity_y_rad_s,
                                  &MotionSample::angular_velocity_z_rad_s};

std::vector<Channel> motion_channels(bool flies) {
  using enum Dimension;
  std::vector<Channel> channels{
      {{"liquid_mass_kg", "liquid_mass", mass, 3}, ChannelKind::slow},
      {{"axial_ripple_m_s2", "axial_ripple", acceleration}},
      {{"acceleration_x_m_s2", "acceleration_x", acceleration}},
      {{"acceleration_y_m_s2", "acceleration_y", acceleration}},
      {{"axial_acceleration_m_s2", "axial_acceleration", acceleration, 2}},
      {{"angular_acceleration_x_rad_s2", "angular_acceleration_x", angular_acceleration}},
      {{"angular_acceleration_y_rad_s2", "angular_acceleration_y", angular_acceleration}},
      {{"angular_acceleration_z_rad_s2", "angular_acceleration_z", angular_acceleration, 0, flies}},
      {{"angular_velocity_x_rad_s", "angular_velocity_x", angular_velocity, 0, flies}, ChannelKind::rate},
      {{"angular_velocity_y_rad_s", "angular_velocity_y", angular_velocity, 0, flies}, ChannelKind::rate},
      {{"angular_velocity_z_rad_s", "angular_velocity_z", angular_velocity, 0, flies}, ChannelKind::rate},
      {{"delta_v_x_m_s", "delta_v_x", velocity, 0, false}, ChannelKind::increment},
      {{"delta_v_y_m_s", "delta_v_y", velocity, 0, false}, ChannelKind::increment},
      {{"delta_v_z_m_s", "delta_v_z", velocity, 2, false}, ChannelKind::increment}};
  if (flies) channels.push_back({{"acceleration_z_m_s2", "acceleration_z", acceleration, 2}});
  return channels;
}

/// A trajectory may list rates, or the delta-v so far, beside its inputs. So an increment is read only in a log of
/// increments or where an alias names it, and without bulk motion the same goes for a rate.
bool reads_channel(const std::vector<Channel>& channels, const CsvHeader& header, std::size_t channel) {
  const bool flies = channels.size() > other_axial_channel;
  const auto place = [&](std::size_t of) {
    return of < channels.size() ? header.find(channels[of].column.name) : nullptr;
  };
  const auto is_mapped = [&](std::size_t of) { return place(of) != nullptr && place(of)->is_mapped; };
  if (place(force_channel + 2) != nullptr && place(other_axial_channel) != nullptr) {
    throw InputError(
        "axial_acceleration_m_s2 and acceleration_z_m_s2 are two names of one input: pass over one with --column "
        "THEIRS=");
  }
  const auto has_force = [&](std::size_t axis) {
    return place(force_channel + axis) != nullptr || (axis == 2 && place(other_axial_channel) != nullptr);
  };
  if (channel == other_axial_channel) return !is_mapped(increment_channel + 2);
  if (channel >= increment_channel) {
    const bool is_log_of_increments =
        is_mapped(increment_channel + 2) || (!has_force(2) && place(increment_channel + 2) != nullptr);
    return is_mapped(channel) || (is_log_of_increments && !has_force(channel - increment_channel));
  }
  if (channel >= gain_channel + 2) return flies || is_mapped(channel);
  return channel < force_channel || channel >= gain_channel || !is_mapped(channel - force_channel + increment_channel);
}

SeriesSchema motion_schema(bool flies) {
  SeriesSchema schema{motion_channels(flies)};
  if (!flies) {
    schema.refused = {{"acceleration_z",
                       "the specific force along z has two parts, axial_acceleration_m_s2, the slow one that sets the "
                       "model, and axial_ripple_m_s2, the fast one that drives the axial modes. Say which it is with "
                       "--column THEIRS=OURS, or pass over it with --column THEIRS="}};
  }
  schema.reads = [channels = schema.channels](const CsvHeader& header, std::size_t channel) {
    return reads_channel(channels, header, channel);
  };
  schema.check = [channels = schema.channels, most_mass_kg = 1.0](std::size_t channel, double value) mutable {
    const bool is_mass = channel == mass_channel;
    if (is_mass) most_mass_kg = std::max(most_mass_kg, value);
    if (is_mass && value > -1e-6 * most_mass_kg) value = std::max(value, 0.0);  // rounding at burn-out
    require_within(channels[channel].column.name, value, is_mass ? 0 : -1e12,
                   is_mass ? detail::liquid_mass_range().most : 1e12);
    return value;
  };
  return schema;
}

MotionSample sample_of(const SeriesRow& row) {
  MotionSample sample{row.time_s, row.values[other_axial_channel], row.values[mass_channel]};
  sample.axial_ripple_m_s2 = row.values[ripple_channel];
  for (std::size_t axis = 0; axis < 3; ++axis) {
    sample.*force_members.at(axis) += row.values.at(force_channel + axis) + row.values.at(increment_channel + axis);
    sample.*gain_members.at(axis) = row.values.at(gain_channel + axis);
    sample.*rate_members.at(axis) = row.values.at(rate_channel + axis);
  }
  return sample;
}

/// Finds angular accelerations from rates. A recorded rate is smooth, so it takes the slope of the parabola through
/// three rows. One that a person wrote is linear between rows, so its slope jumps at each.
class RateSlopes {
 public:
  RateSlopes(std::vector<std::size_t> axes, bool is_smooth, const std::function<void(const MotionSample&)>& take)
      : axes_(std::move(axes)), is_smooth_(is_smooth), take_(take) {}

  void add(const MotionSample& sample) {
    if (!run_.empty() && run_.back().time_s == sample.time_s) finish();  // no slope spans a jump
    run_.push_back(sample);
    if (run_.size() > 3) {
      run_.pop_front();
    } else if (run_.size() == 3) {
      give(0);
    }
    if (run_.size() == 3) give(1);
  }

  void finish() {
    for (std::size_t i = run_.size() == 3 ? 2 : 0; i < run_.size(); ++i) give(i);
    run_.clear();
  }

 private:
  /// Over the interval after a row.
  [[nodiscard]] double slope(std::size_t axis, std::size_t i) const {
    const auto rate = rate_members.at(axis);
    return i + 1 < run_.size() ? (run_[i + 1].*rate - run_[i].*rate) / (run_[i + 1].time_s - run_[i].time_s) : 0;
  }

  void give(std::size_t i) {
    MotionSample sample = run_[i];
    const bool is_parabola = is_smooth_ && run_.size() == 3;
    for (const std::size_t axis : axes_) {
      sample.*gain_members.at(axis) =
          is_parabola
              ? std::lerp(slope(axis, 0), slope(axis, 1),
                          (2 * sample.time_s - run_[0].time_s - run_[1].time_s) / (run_[2].time_s - run_[0].time_s))
              : slope(axis, i == 0 ? 0 : i - 1);
    }
    take_(sample);
    if (is_parabola || i == 0 || i + 1 == run_.size()) return;
    for (const std::size_t axis : axes_) sample.*gain_members.at(axis) = slope(axis, i);
    sample.is_reported = false;
    take_(sample);
  }

  std::vector<std::size_t> axes_;
  bool is_smooth_;
  const std::function<void(const MotionSample&)>& take_;
  std::deque<MotionSample> run_;
};

}  // namespace

MotionReader::MotionReader(TextLines lines, SeriesOptions options, bool has_bulk_motion)
    : series_(std::move(lines), motion_schema(has_bulk_motion), std::move(options)) {}

std::vector<std::size_t> MotionReader::derived_axes() const {
  std::vector<std::size_t> axes;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (series_.survey().has[rate_channel + axis] && !series_.has(gain_channel + axis)) axes.push_back(axis);
  }
  return axes;
}

void MotionReader::for_each_sample(const std::function<void(const MotionSample&)>& take) {
  const std::vector<std::size_t> axes = derived_axes();
  if (axes.empty()) return series_.for_each_row([&](const SeriesRow& row) { take(sample_of(row)); });
  RateSlopes slopes(axes, series_.survey().cadences.at(rate_channel + axes.front()).is_recorded(), take);
  series_.for_each_row([&](const SeriesRow& row) { slopes.add(sample_of(row)); });
  slopes.finish();
}

std::vector<std::string> MotionReader::warnings() const {
  std::vector<std::string> lines = series_.warnings();
  for (const std::size_t axis : derived_axes()) {
    if (const std::size_t line = series_.survey().cadences.at(rate_channel + axis).first_jump_line(); line > 0) {
      lines.push_back(fmt::format("{}: the rate about {} jumps, and the impulse of that is left out. Let it ramp",
                                  series_.where(line), "xyz"[axis]));
    }
  }
  return lines;
}

MotionFile read_motion(const TextFile& file) {
  MotionReader reader(TextLines(file.name, file.text, log_limits));
  MotionFile motion{{}, reader.warnings()};
  reader.for_each_sample(
      [&](const MotionSample& sample) { motion.samples.emplace_back(sample).time_s += reader.origin_s(); });
  return motion;
}

}  // namespace microslosh::offline
