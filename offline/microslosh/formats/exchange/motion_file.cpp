#include "microslosh/formats/exchange/motion_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {
namespace {

constexpr double largest = 1e12;

struct Input {
  CsvColumn column;
  double MotionSample::*member;
};

/// The first are those of the linear model, and bulk motion has them all.
constexpr std::size_t linear_inputs = 8;
constexpr std::array<Input, 13> inputs{
    {{{"time_s", "time", Dimension::time, 1}, &MotionSample::time_s},
     {{"axial_acceleration_m_s2", "axial_acceleration", Dimension::acceleration, 2},
      &MotionSample::axial_acceleration_m_s2},
     {{"liquid_mass_kg", "liquid_mass", Dimension::mass, 3}, &MotionSample::liquid_mass_kg},
     {{"acceleration_x_m_s2", "acceleration_x", Dimension::acceleration}, &MotionSample::acceleration_x_m_s2},
     {{"acceleration_y_m_s2", "acceleration_y", Dimension::acceleration}, &MotionSample::acceleration_y_m_s2},
     {{"axial_ripple_m_s2", "axial_ripple", Dimension::acceleration}, &MotionSample::axial_ripple_m_s2},
     {{"angular_acceleration_x_rad_s2", "angular_acceleration_x", Dimension::angular_acceleration},
      &MotionSample::angular_acceleration_x_rad_s2},
     {{"angular_acceleration_y_rad_s2", "angular_acceleration_y", Dimension::angular_acceleration},
      &MotionSample::angular_acceleration_y_rad_s2},
     {{"angular_acceleration_z_rad_s2", "angular_acceleration_z", Dimension::angular_acceleration},
      &MotionSample::angular_acceleration_z_rad_s2},
     {{"angular_velocity_x_rad_s", "angular_velocity_x", Dimension::angular_velocity},
      &MotionSample::angular_velocity_x_rad_s},
     {{"angular_velocity_y_rad_s", "angular_velocity_y", Dimension::angular_velocity},
      &MotionSample::angular_velocity_y_rad_s},
     {{"angular_velocity_z_rad_s", "angular_velocity_z", Dimension::angular_velocity},
      &MotionSample::angular_velocity_z_rad_s},
     {{"acceleration_z_m_s2", "acceleration_z", Dimension::acceleration, 2}, &MotionSample::axial_acceleration_m_s2}}};

std::span<const Input> inputs_for(bool has_bulk_motion) {
  return std::span(inputs).first(has_bulk_motion ? inputs.size() : linear_inputs);
}

CsvSchema motion_schema(std::vector<ColumnAlias> aliases, bool has_bulk_motion) {
  CsvSchema schema{{}, std::move(aliases)};
  for (const Input& input : inputs_for(has_bulk_motion)) schema.columns.push_back(input.column);
  if (has_bulk_motion) return schema;
  schema.refused = {{"acceleration_z",
                     "the specific force along z has two parts, axial_acceleration_m_s2, the slow one that sets the "
                     "model, and axial_ripple_m_s2, the "
                     "fast one that drives the axial modes. Say which it is with --column THEIRS=OURS, or pass over it "
                     "with --column THEIRS="}};
  return schema;
}

}  // namespace

MotionReader::MotionReader(TextLines lines, std::vector<ColumnAlias> aliases, bool has_bulk_motion)
    : reader_(std::move(lines), motion_schema(std::move(aliases), has_bulk_motion)), has_bulk_motion_(has_bulk_motion) {
  std::optional<double> first;
  for_each_sample([&](const MotionSample& sample) {
    first = first.value_or(sample.time_s);
    last_time_s_ = sample.time_s;
  });
  if (!first) throw InputError(reader_.name() + ": has a header but no rows");
  first_time_s_ = *first;
}

MotionSample MotionReader::read_sample(const CsvRow& row) {
  MotionSample sample;
  const long double time_s = reader_.long_number(row, "time_s");
  require_within("time_s", static_cast<double>(time_s), -largest, largest);
  if (!std::exchange(has_origin_, true) && std::abs(time_s) >= 1e6L)
    origin_s_ = std::floor(static_cast<double>(time_s));
  sample.time_s = origin_s_ == 0 ? reader_.number(row, "time_s") : static_cast<double>(time_s - origin_s_);
  if (row.header->find("axial_acceleration_m_s2") != nullptr && row.header->find("acceleration_z_m_s2") != nullptr)
    throw InputError(
        "axial_acceleration_m_s2 and acceleration_z_m_s2 are two names of one input: pass over one with --column "
        "THEIRS=");
  for (const auto& [column, member] : inputs_for(has_bulk_motion_).subspan(1)) {
    if (row.header->find(column.name) == nullptr) {
      if (column.group == 0 && std::count(absent_.begin(), absent_.end(), column.name) == 0)
        absent_.push_back(column.name);
      continue;
    }
    sample.*member = reader_.number(row, column.name);
    const bool is_mass = member == &MotionSample::liquid_mass_kg;
    if (is_mass) most_mass_kg_ = std::max(most_mass_kg_, sample.*member);
    if (is_mass && sample.*member > -1e-6 * most_mass_kg_)
      sample.*member = std::max(sample.*member, 0.0);  // rounding at burn-out
    require_within(column.name, sample.*member, is_mass ? 0 : -largest,
                   is_mass ? detail::liquid_mass_range().most : largest);
  }
  return sample;
}

void MotionReader::for_each_sample(const std::function<void(const MotionSample&)>& take) {
  double before = -2 * largest;
  reader_.for_each_row([&](const CsvRow& row) {
    MotionSample sample;
    try {
      sample = read_sample(row);
      if (sample.time_s < before) {
        throw InputError(
            fmt::format("time_s = {} is before the {} of the row above", time_text(sample.time_s), time_text(before)));
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", reader_.where(row.line), error.what()));
    }
    before = sample.time_s;
    take(sample);
  });
}

std::string MotionReader::time_text(double time_s) const {
  if (origin_s_ == 0) return fmt::format("{:.15g}", time_s);
  std::string text = fmt::format("{:.9f}", static_cast<long double>(origin_s_) + time_s);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::vector<std::string> MotionReader::warnings() const {
  std::vector<std::string> lines = reader_.warnings();
  if (!lines.empty() && lines.front().ends_with("not used") && !absent_.empty()) {
    lines.front() += fmt::format(", and these are taken as zero: {}. To use a column, give --column THEIRS=OURS",
                                 fmt::join(absent_, ", "));
  }
  return lines;
}

MotionFile read_motion(const TextFile& file) {
  MotionReader reader(csv_lines(file));
  MotionFile motion{{}, reader.warnings()};
  reader.for_each_sample(
      [&](const MotionSample& sample) { motion.samples.emplace_back(sample).time_s += reader.origin_s(); });
  return motion;
}

}  // namespace microslosh::offline
