#include "microslosh/study/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/run_watch.hpp"

namespace microslosh::offline {
namespace {

constexpr double max_phase_step = 0.2;  // rad of the fastest mode: its phase then drifts by 2e-6 a radian
constexpr double max_load_step = 1e-3;  // of the table's greatest load, so that no limit is stepped over
constexpr double max_steps = 2e8;
constexpr double max_rows = 2e7;

MotionSample between(const MotionSample& from, const MotionSample& to, double share) {
  MotionSample sample;
  for (const auto member :
       {&MotionSample::time_s, &MotionSample::axial_acceleration_m_s2, &MotionSample::liquid_mass_kg,
        &MotionSample::acceleration_x_m_s2, &MotionSample::acceleration_y_m_s2, &MotionSample::axial_ripple_m_s2,
        &MotionSample::angular_acceleration_x_rad_s2, &MotionSample::angular_acceleration_y_rad_s2,
        &MotionSample::angular_acceleration_z_rad_s2, &MotionSample::angular_velocity_x_rad_s,
        &MotionSample::angular_velocity_y_rad_s, &MotionSample::angular_velocity_z_rad_s}) {
    sample.*member = std::lerp(from.*member, to.*member, share);
  }
  return sample;
}

long parts_for(double amount) { return std::max(1L, static_cast<long>(std::ceil(amount - 1e-9))); }

template <class Real>
Vector3<Real> rounded(double x, double y, double z) {
  return {static_cast<Real>(x), static_cast<Real>(y), static_cast<Real>(z)};
}

template <class Real>
class Simulator {
 public:
  Simulator(TableView table, const Tank<Real>& tank, const SimulationOptions& options)
      : table_(table),
        tank_(tank),
        options_(options),
        flies_(has_bulk_motion(table)),
        watch_(options.time_origin_s, tank.amplitude_limit) {
    const auto in_real = [](const ModeDispersion<double>& by) {
      return ModeDispersion<Real>{static_cast<Real>(by.frequency), static_cast<Real>(by.mass),
                                  static_cast<Real>(by.damping), static_cast<Real>(by.height_m)};
    };
    std::ranges::transform(options.dispersion.lateral, settings_.dispersion.lateral.begin(), in_real);
    std::ranges::transform(options.dispersion.axial, settings_.dispersion.axial.begin(), in_real);
    settings_.dispersion.heights_yield = options.dispersion.heights_yield;
    flight_.most_parts = static_cast<std::uint32_t>(max_steps);
    if (!flies_ && (options.mounting || options.starts_balanced || options.start_centroid_m))
      throw InputError(
          "a mounting or another start needs a table with bulk motion: add bulk_motion = true to the spec's [table]");
    const Mounting<double> mounting = options.mounting.value_or(Mounting<double>());
    mounting_.origin_m = rounded<Real>(mounting.origin_m.x, mounting.origin_m.y, mounting.origin_m.z);
    for (int i = 0; i < 9; ++i)
      mounting_.body_from_tank[i / 3][i % 3] = static_cast<Real>(mounting.body_from_tank[i / 3][i % 3]);
  }

  /// `fly` divides its own steps.
  [[nodiscard]] bool needs_short_steps() const { return !flies_; }

  /// Of the motion that a step must follow, rad/s.
  [[nodiscard]] double fastest_mode(const MotionSample& sample) const {
    const auto model = model_at(sample);
    Real fastest = 0;
    for (const auto& mode : model.lateral) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    for (const auto& mode : model.axial) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    if (!flies_) return fastest + std::abs(sample.angular_velocity_z_rad_s);
    const Motion<Real> motion = motion_of(sample);
    return std::max(model.lateral[0].angular_frequency_rad_s,
                    std::sqrt(detail::length(motion.specific_force_m_s2) / tank_.radius_m)) +
           detail::length(motion.angular_velocity_rad_s);
  }

  [[nodiscard]] double greatest_load_kg() const {
    return detail::Scales<Real>(tank_).mass(table_.source().header.fill.most);
  }

  void advance(const MotionSample& to, double time_step_s) {
    if (flies_) {
      fly_to(to, static_cast<Real>(time_step_s));
    } else {
      flight_.model = model_at(to);
      const double roll_rad =
          time_step_s * (std::exchange(roll_rad_s_, to.angular_velocity_z_rad_s) + to.angular_velocity_z_rad_s) / 2;
      if (roll_rad != 0) carry_through_roll(static_cast<Real>(roll_rad), flight_.wave);
      const auto loads = step(flight_.model, mounting_, motion_of(to), static_cast<Real>(time_step_s), flight_.wave);
      loads_ = {loads.status, loads.limits, loads.force_n, loads.torque_n_m, {}, {}, {}, loads.wave_height_m, 1};
      shift_ = loads.centre_of_mass_shift_m;
    }
    if (!is_usable(loads_.status)) {
      throw InputError(fmt::format("the runtime refuses the motion at time_s = {}: {}",
                                   options_.time_origin_s + to.time_s, name_of(loads_.status)));
    }
    watch_.add(flight_.model, loads_, to, time_step_s);
  }

  void report(double time_s, const RowHandler& take_row) {
    const auto& model = flight_.model;
    std::vector<double> row{time_s};
    const auto add_vector = [&](const Vector3<Real>& v) { row.insert(row.end(), {v.x, v.y, v.z}); };
    for (const Vector3<Real>& vector : {loads_.force_n, loads_.torque_n_m, shift_}) add_vector(vector);
    row.insert(row.end(), {model.lateral[0].frequency_hz, loads_.wave_height_m});
    const auto add = [&](const Oscillator<Real>& oscillator, Real participation) {
      row.insert(row.end(), {oscillator.position_m / participation, oscillator.rate_m_s / participation});
    };
    for (std::uint32_t n = 0; n < model.lateral_modes; ++n) {
      add(flight_.wave.lateral_x[n], model.lateral[n].force_participation);
      add(flight_.wave.lateral_y[n], model.lateral[n].force_participation);
    }
    for (std::uint32_t n = 0; n < model.axial_modes; ++n)
      add(flight_.wave.axial[n], model.axial[n].force_participation);
    if (flies_) {
      add_vector(loads_.centre_of_mass_m);
      row.push_back(loads_.limits);
    }
    take_row(row, watch_.end_row(loads_.status));
  }

  [[nodiscard]] std::vector<std::string> warnings() const { return watch_.warnings(); }

 private:
  /// The ripple is along the tank's axis.
  [[nodiscard]] Motion<Real> motion_of(const MotionSample& at) const {
    const auto along = [&](int row) { return at.axial_ripple_m_s2 * mounting_.body_from_tank[row][2]; };
    return {rounded<Real>(at.acceleration_x_m_s2 + along(0), at.acceleration_y_m_s2 + along(1),
                          at.axial_acceleration_m_s2 + along(2)),
            rounded<Real>(at.angular_acceleration_x_rad_s2, at.angular_acceleration_y_rad_s2,
                          at.angular_acceleration_z_rad_s2),
            rounded<Real>(at.angular_velocity_x_rad_s, at.angular_velocity_y_rad_s, at.angular_velocity_z_rad_s)};
  }

  [[nodiscard]] ModelFor<TableView, Real> model_at(const MotionSample& sample) const {
    const auto nominal = slosh_model(table_, tank_, static_cast<Real>(sample.liquid_mass_kg),
                                     static_cast<Real>(sample.axial_acceleration_m_s2));
    const auto model = disperse(nominal, settings_.dispersion);
    if (is_usable(model.status) || !is_usable(nominal.status)) return model;
    throw InputError(fmt::format(
        "no liquid could have this dispersion at time_s = {}: a factor is not positive, or the fixed part "
        "would be left with a negative mass{}",
        options_.time_origin_s + sample.time_s, settings_.dispersion.heights_yield != 0 ? "" : " or inertia"));
  }

  void fly_to(const MotionSample& to, Real time_step_s) {
    const auto mass_kg = static_cast<Real>(to.liquid_mass_kg);
    settings_.axial_ripple_m_s2 = static_cast<Real>(to.axial_ripple_m_s2);
    if (const bool is_first = flight_.started == 0; is_first && options_.start_centroid_m) {
      const auto [x, y, z] = *options_.start_centroid_m;
      if (!is_usable(start_at(table_, tank_, mass_kg, rounded<Real>(x, y, z), flight_))) {
        const BulkModel<Real> bulk = bulk_model(table_, tank_, mass_kg);
        throw InputError(
            fmt::format("no arrangement of {:g} kg has its centroid at {:g}, {:g}, {:g} m: it stays within {:.4g} m of "
                        "the axis, and from {:.4g} to {:.4g} m high",
                        mass_kg, x, y, z, bulk.half_width_m, bulk.lowest_m, bulk.lowest_m + 2 * bulk.half_height_m));
      }
    } else if (is_first && options_.starts_balanced) {
      start_balanced(table_, tank_, mass_kg, mounting_, motion_of(to), flight_, settings_);
    }
    loads_ = fly(table_, tank_, mass_kg, mounting_, motion_of(to), time_step_s, flight_, settings_);
    shift_ = loads_.centre_of_mass_m;
    shift_.z -= flight_.model.centre_of_mass_m;
  }

  TableView table_;
  Tank<Real> tank_;
  const SimulationOptions& options_;
  bool flies_;
  Mounting<Real> mounting_;
  FlightSettingsFor<TableView, Real> settings_;
  FlightFor<TableView, Real> flight_;  // without bulk motion, just its model and its wave
  FlightLoads<Real> loads_{};
  Vector3<Real> shift_{};
  double roll_rad_s_ = 0;
  RunWatch watch_;
};

template <class Real>
Tank<Real> tank_for(TableView table, const SimulationOptions& options) {
  Tank<Real> tank = tank_of<Real>(table);
  if (!detail::is_possible(tank)) throw InputError("a simulation needs a table with a tank in SI units");
  tank.contact_angle_deg = static_cast<Real>(chosen_contact_angle(table, options.contact_angle_deg));
  if (options.amplitude_limit) {
    require_within("amplitude limit", *options.amplitude_limit, 0, detail::amplitude_limit_range().most,
                   "(of the radius or depth; 0 for none)");
    tank.amplitude_limit = static_cast<Real>(*options.amplitude_limit);
  }
  return tank;
}

template <class Real>
std::vector<std::string> simulate_in(TableView table, const MotionSource& motion, const SimulationOptions& options,
                                     const RowHandler& take_row) {
  Simulator<Real> simulator(table, tank_for<Real>(table, options), options);
  // Calls `take` on each sample with the one before it, and the number of steps that lie between them.
  const auto for_each_span = [&](const auto& take) {
    std::optional<MotionSample> before;
    double fastest_before = 0;
    motion([&](const MotionSample& sample) {
      const double fastest = simulator.fastest_mode(sample);
      const MotionSample from = before.value_or(sample);
      const double duration = sample.time_s - from.time_s;
      const double phase = std::max(std::exchange(fastest_before, fastest), fastest) * duration;
      const double drained =
          std::min(std::abs(sample.liquid_mass_kg - from.liquid_mass_kg) / simulator.greatest_load_kg(), 1.0);
      take(from, sample, std::max(phase / max_phase_step, duration > 0 ? drained / max_load_step : 0));
      before = sample;
    });
  };
  double total_steps = 0;
  double total_s = 0;
  for_each_span([&](const MotionSample& from, const MotionSample& to, double steps) {
    total_steps += steps;
    total_s += to.time_s - from.time_s;
  });
  if (options.output_step_s)
    require_within("step", *options.output_step_s, std::max(total_s / max_rows, 1e-9), 1e9, "s for this motion");
  require_within("the number of steps that this motion needs", std::round(total_steps), 0, max_steps,
                 "(are its times in seconds?)");

  for_each_span([&](const MotionSample& from, const MotionSample& to, double least_steps) {
    const double duration = to.time_s - from.time_s;
    const long rows = options.output_step_s ? parts_for(duration / *options.output_step_s) : 1;
    const long steps_per_row = simulator.needs_short_steps() ? parts_for(least_steps / static_cast<double>(rows)) : 1;
    const auto steps = static_cast<double>(rows * steps_per_row);
    for (long k = 1; k <= rows * steps_per_row; ++k) {
      const MotionSample sample = between(from, to, static_cast<double>(k) / steps);
      simulator.advance(sample, duration / steps);
      if (k % steps_per_row == 0 && to.is_reported) simulator.report(sample.time_s, take_row);
    }
  });
  return simulator.warnings();
}

}  // namespace

std::vector<std::string> simulation_columns(TableView table) {
  std::vector<std::string> columns{"time_s",
                                   "force_x_n",
                                   "force_y_n",
                                   "force_z_n",
                                   "torque_x_n_m",
                                   "torque_y_n_m",
                                   "torque_z_n_m",
                                   "centre_of_mass_shift_x_m",
                                   "centre_of_mass_shift_y_m",
                                   "centre_of_mass_shift_z_m",
                                   "first_frequency_hz",
                                   "wave_height_m"};
  const auto add = [&](std::uint32_t n, char axis) {
    columns.push_back(fmt::format("slosh_{}_{}_m", n, axis));
    columns.push_back(fmt::format("slosh_{}_{}_m_s", n, axis));
  };
  for (std::uint32_t n = 1; n <= table.source().layout.lateral(); ++n) {
    add(n, 'x');
    add(n, 'y');
  }
  for (std::uint32_t n = 1; n <= table.source().layout.axial(); ++n) add(n, 'z');
  if (has_bulk_motion(table))
    columns.insert(columns.end(), {"centre_of_mass_x_m", "centre_of_mass_y_m", "centre_of_mass_z_m", "limits"});
  return columns;
}

double chosen_contact_angle(TableView table, std::optional<double> contact_angle_deg) {
  const microslosh_axis& angles = table.source().header.contact_angle_deg;
  return chosen_contact_angle(Range{angles.least, angles.most}, contact_angle_deg);
}

double chosen_contact_angle(const Range& angles, std::optional<double> contact_angle_deg) {
  if (!contact_angle_deg && angles.least < angles.most) {
    throw InputError(fmt::format("the spec has contact angles from {:g} to {:g} deg: choose one with --contact-angle",
                                 angles.least, angles.most));
  }
  const double angle = contact_angle_deg.value_or(angles.least);
  require_within("contact angle", static_cast<float>(std::clamp(angle, -1e30, 1e30)), static_cast<float>(angles.least),
                 static_cast<float>(angles.most), "by the spec");
  return angle;
}

std::vector<std::string> simulate(TableView table, const std::vector<MotionSample>& motion,
                                  const SimulationOptions& options, const RowHandler& take_row) {
  const MotionSource source = [&](const auto& take) { std::for_each(motion.begin(), motion.end(), take); };
  return simulate(table, source, options, take_row);
}

std::vector<std::string> simulate(TableView table, const MotionSource& motion, const SimulationOptions& options,
                                  const RowHandler& take_row) {
  return options.in_float ? simulate_in<float>(table, motion, options, take_row)
                          : simulate_in<double>(table, motion, options, take_row);
}

}  // namespace microslosh::offline
