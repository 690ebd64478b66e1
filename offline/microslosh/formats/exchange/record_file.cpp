#include "microslosh/formats/exchange/record_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

enum RecordChannel : std::size_t {
  side_force,
  side_acceleration,
  side_torque,
  record_mass,
  record_thrust,
  record_channels
};

SeriesSchema record_schema() {
  SeriesSchema schema{
      {{{"force_x_n", "force_x", Dimension::force, 2}},
       {{"acceleration_x_m_s2", "acceleration_x", Dimension::acceleration, 0, false}},
       {{"torque_y_n_m", "torque_y", Dimension::torque, 0, false}},
       {{"liquid_mass_kg", "liquid_mass", Dimension::mass, 0, false}, ChannelKind::slow},
       {{"axial_acceleration_m_s2", "axial_acceleration", Dimension::acceleration, 0, false}, ChannelKind::slow}}};
  schema.check = [channels = schema.channels](std::size_t channel, double value) {
    require_within(channels[channel].column.name, value, channel == record_mass ? 0 : -1e15, 1e15);
    return value;
  };
  return schema;
}

/// Linear between the rows. Even rows are met exactly.
std::vector<double> at_even_steps(const std::vector<double>& times_s, const std::vector<double>& values,
                                  std::size_t steps) {
  std::vector<double> found(steps + 1);
  for (std::size_t k = 0, row = 1; k <= steps; ++k) {
    const double time_s =
        std::lerp(times_s.front(), times_s.back(), static_cast<double>(k) / static_cast<double>(steps));
    while (row + 1 < times_s.size() && times_s[row] < time_s) ++row;
    const double span_s = times_s[row] - times_s[row - 1];
    found[k] = std::lerp(values[row - 1], values[row], span_s > 0 ? (time_s - times_s[row - 1]) / span_s : 1);
  }
  return found;
}

/// As many as there are rows, or with gaps as many as their usual interval gives.
std::size_t steps_for(const std::vector<double>& times_s) {
  std::vector<double> intervals(times_s.size());
  std::adjacent_difference(times_s.begin(), times_s.end(), intervals.begin());
  const auto middle = intervals.begin() + std::ssize(intervals) / 2;
  std::nth_element(intervals.begin() + 1, middle, intervals.end());
  const auto rows = static_cast<double>(times_s.size() - 1);
  return static_cast<std::size_t>(
      std::clamp(std::round((times_s.back() - times_s.front()) / std::max(*middle, 1e-300)), rows, 4 * rows));
}

}  // namespace

RecordFile read_record(TextLines lines, SeriesOptions options, const Range& times_s) {
  SeriesReader series(std::move(lines), record_schema(), std::move(options));
  const double origin_s = series.survey().clock.origin_s();
  std::vector<double> times;
  std::array<std::vector<double>, record_channels> columns;
  series.for_each_row([&](const SeriesRow& row) {
    if (origin_s + row.time_s < times_s.least || origin_s + row.time_s > times_s.most) return;
    require_within("the number of rows of a record", static_cast<double>(times.size() + 1), 1, 5e7,
                   "(give --from and --to)");
    times.push_back(row.time_s);
    for (std::size_t channel = 0; channel < record_channels; ++channel) {
      if (series.has(channel)) columns.at(channel).push_back(row.values.at(channel));
    }
  });
  if (times.size() < 3 || times.back() == times.front())
    throw InputError(
        fmt::format("{}: the record has too few periods: it has {} rows in the times asked for, or they take no time",
                    series.name(), times.size()));

  const std::size_t steps = steps_for(times);
  const auto evened = [&](RecordChannel channel) {
    return series.has(channel) ? at_even_steps(times, columns.at(channel), steps) : std::vector<double>();
  };
  RecordFile file{{times.front(), (times.back() - times.front()) / static_cast<double>(steps), 9.80665,
                   evened(side_force), evened(side_acceleration), evened(side_torque)},
                  {},
                  series.survey().notes,
                  series.warnings()};
  // A fit is for one model, which a thrust or a load that drifts would change.
  const auto steady = [&](RecordChannel channel, std::string_view name) {
    const std::vector<double>& values = columns.at(channel);
    const auto half = std::ssize(values) / 2;
    const double early = std::reduce(values.begin(), values.begin() + half) / static_cast<double>(half);
    const double late = std::reduce(values.end() - half, values.end()) / static_cast<double>(half);
    if (std::abs(late - early) > 0.01 * std::abs(early))
      file.warnings.push_back(
          fmt::format("{}: {} drifts from {:.4g} to {:.4g} between its halves, and the mean is taken", series.name(),
                      name, early, late));
    return (early + late) / 2;
  };
  if (series.has(record_mass)) file.liquid_mass_kg = steady(record_mass, "liquid_mass_kg");
  if (series.has(record_thrust)) {
    file.record.axial_acceleration_m_s2 = steady(record_thrust, "axial_acceleration_m_s2");
  } else {
    file.notes.emplace_back(
        "the record is taken to be from the ground, under 9.80665 m/s^2; if it is not, give --acceleration");
  }
  return file;
}

}  // namespace microslosh::offline
