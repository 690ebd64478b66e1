#include "microslosh/formats/motion_file.hpp"

#include <fmt/format.h>

#include <array>

#include "microslosh/formats/csv_reader.hpp"
#include "microslosh/formats/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {
namespace {

struct Column {
  std::string_view name;
  double MotionSample::*member;
  bool is_required;
};

constexpr std::array<Column, 8> columns{
    {{"time_s", &MotionSample::time_s, true},
     {"axial_acceleration_m_s2", &MotionSample::axial_acceleration_m_s2, true},
     {"liquid_mass_kg", &MotionSample::liquid_mass_kg, true},
     {"acceleration_x_m_s2", &MotionSample::acceleration_x_m_s2, false},
     {"acceleration_y_m_s2", &MotionSample::acceleration_y_m_s2, false},
     {"axial_ripple_m_s2", &MotionSample::axial_ripple_m_s2, false},
     {"angular_acceleration_x_rad_s2", &MotionSample::angular_acceleration_x_rad_s2, false},
     {"angular_acceleration_y_rad_s2", &MotionSample::angular_acceleration_y_rad_s2, false}}};

MotionSample read_sample(const CsvReader& reader, const CsvRecord& row) {
  constexpr double largest = 1e12;
  MotionSample sample;
  for (const Column& column : columns) {
    if (!reader.has(column.name)) continue;
    sample.*column.member = reader.number(row, column.name);
    const bool is_mass = column.member == &MotionSample::liquid_mass_kg;
    require_within(column.name, sample.*column.member, is_mass ? 0 : -largest,
                   is_mass ? detail::liquid_mass_range().most : largest);
  }
  return sample;
}

}  // namespace

MotionFile read_motion(const TextFile& file) {
  CsvColumns names{{}, {"angular_acceleration_z_rad_s2"}};  // known, and of no effect: the liquid does not follow roll
  for (const Column& column : columns) {
    if (column.is_required) {
      names.required.push_back({column.name});
    } else {
      names.optional.push_back(column.name);
    }
  }
  const CsvReader reader(file, names);

  MotionFile motion;
  reader.for_each_row([&](const CsvRecord& row) {
    try {
      const MotionSample sample = read_sample(reader, row);
      if (!motion.samples.empty() && sample.time_s < motion.samples.back().time_s) {
        throw InputError(
            fmt::format("time_s = {} is before the {} of the row above", sample.time_s, motion.samples.back().time_s));
      }
      motion.samples.push_back(sample);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", reader.where(row.line), error.what()));
    }
  });
  if (motion.samples.empty()) throw InputError(file.name + ": has a header but no rows");

  std::vector<std::string_view> absent;
  for (const Column& column : columns) {
    if (!reader.has(column.name)) absent.push_back(column.name);
  }
  if (!absent.empty() && !reader.ignored_columns().empty()) {
    motion.warnings.push_back(fmt::format("{}: the column {} is not used, and these are taken as zero: {}", file.name,
                                          quoted_text(reader.ignored_columns().front()), fmt::join(absent, ", ")));
  }
  return motion;
}

}  // namespace microslosh::offline
