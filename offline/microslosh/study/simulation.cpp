#include "microslosh/study/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <utility>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"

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
        &MotionSample::angular_acceleration_x_rad_s2, &MotionSample::angular_acceleration_y_rad_s2}) {
    sample.*member = std::lerp(from.*member, to.*member, share);
  }
  return sample;
}

long parts_for(double amount) { return std::max(1L, static_cast<long>(std::ceil(amount - 1e-9))); }

/// How much a ripple of the thrust would have grown the first mode, had the model followed it. That is Mathieu's
/// equation to first order: the growth's exponent is the ripple's part at twice the mode's phase, less the damping.
class RippleGrowth {
 public:
  template <class Slosh>
  void add(const Slosh& mode, double ripple_m_s2, double time_step_s) {
    const double omega = mode.angular_frequency_rad_s;
    if (omega <= 0) return;
    phase_ += omega * time_step_s;
    exponent_ += std::polar(1.0, 2 * phase_) * (ripple_m_s2 * time_step_s / (2 * omega * mode.pendulum_length_m));
    const double size = std::abs(exponent_);
    if (size > 0) exponent_ *= std::max(1 - mode.damping_ratio * omega * time_step_s / size, 0.0);
    most_ = std::max(most_, size);
  }

  [[nodiscard]] double factor() const { return std::exp(std::min(most_, 30.0)); }

 private:
  double phase_ = 0;
  std::complex<double> exponent_;
  double most_ = 0;
};

template <class Real>
class Simulator {
 public:
  Simulator(TableView table, const Tank<Real>& tank, const SimulationOptions& options)
      : table_(table), tank_(tank), time_origin_s_(options.time_origin_s) {
    const auto rounded = [](const ModeDispersion<double>& by) {
      return ModeDispersion<Real>{static_cast<Real>(by.frequency), static_cast<Real>(by.mass),
                                  static_cast<Real>(by.damping), static_cast<Real>(by.height_m)};
    };
    std::ranges::transform(options.dispersion.lateral, dispersion_.lateral.begin(), rounded);
    std::ranges::transform(options.dispersion.axial, dispersion_.axial.begin(), rounded);
    dispersion_.heights_yield = options.dispersion.heights_yield;
  }

  [[nodiscard]] double fastest_mode(const MotionSample& sample) const {
    const auto model = model_at(sample);
    Real fastest = 0;
    for (const auto& mode : model.lateral) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    for (const auto& mode : model.axial) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    return fastest;
  }

  [[nodiscard]] double greatest_load_kg() const {
    return detail::Scales<Real>(tank_).mass(table_.source().header.fill.most);
  }

  void advance(const MotionSample& to, double time_step_s) {
    model_ = model_at(to);
    const Motion<Real> motion(
        {static_cast<Real>(to.acceleration_x_m_s2), static_cast<Real>(to.acceleration_y_m_s2),
         static_cast<Real>(to.axial_acceleration_m_s2 + to.axial_ripple_m_s2)},
        {static_cast<Real>(to.angular_acceleration_x_rad_s2), static_cast<Real>(to.angular_acceleration_y_rad_s2), 0});
    loads_ = step(model_, Mounting<Real>(), motion, static_cast<Real>(time_step_s), state_);
    if (!is_usable(loads_.status)) {
      throw InputError(fmt::format("the runtime refuses the motion at time_s = {}: {}", time_origin_s_ + to.time_s,
                                   name_of(loads_.status)));
    }
    for (int code = 1; is_usable(static_cast<Status>(code)) && loads_.limits != 0; ++code) {
      if ((loads_.limits & limit_bit(static_cast<Status>(code))) != 0)
        first_at_limit_.emplace(static_cast<Status>(code), to.time_s);
    }
    limits_since_row_ |= loads_.limits;
    const Real ripple = motion.specific_force_m_s2.z - model_.axial_acceleration_m_s2;
    if (detail::limits_of_thrust(model_, ripple) != 0)
      largest_ripple_ = std::max<double>(largest_ripple_, std::abs(ripple));
    largest_wave_ = std::max<double>(largest_wave_, loads_.wave_height_m / model_.wave_scale_m);
    ripple_growth_.add(model_.lateral[0], to.axial_ripple_m_s2, time_step_s);
  }

  void report(double time_s, const RowHandler& take_row) {
    const auto& [x, y, z] = loads_.centre_of_mass_shift_m;
    std::vector<double> row{time_s,
                            loads_.force_n.x,
                            loads_.force_n.y,
                            loads_.force_n.z,
                            loads_.torque_n_m.x,
                            loads_.torque_n_m.y,
                            loads_.torque_n_m.z,
                            x,
                            y,
                            z,
                            model_.lateral[0].frequency_hz,
                            loads_.wave_height_m};
    const auto add = [&](Real displacement, const Oscillator<Real>& oscillator, Real participation) {
      row.insert(row.end(), {displacement, oscillator.rate_m_s / participation});
    };
    for (std::uint32_t n = 0; n < model_.lateral_modes; ++n) {
      add(loads_.lateral_x_m[n], state_.lateral_x[n], model_.lateral[n].force_participation);
      add(loads_.lateral_y_m[n], state_.lateral_y[n], model_.lateral[n].force_participation);
    }
    for (std::uint32_t n = 0; n < model_.axial_modes; ++n) {
      add(loads_.axial_m[n], state_.axial[n], model_.axial[n].force_participation);
    }
    const std::uint32_t met = std::exchange(limits_since_row_, 0);
    const bool was_too_high = (met & limit_bit(Status::amplitude_high)) != 0;
    take_row(row, was_too_high                  ? Status::amplitude_high
                  : loads_.status != Status::ok ? loads_.status
                                                : first_limit(met));
  }

  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> lines;
    for (const auto& [limit, time_s] : first_at_limit_) {
      lines.push_back(warning_of(
          limit, time_origin_s_ == 0 ? fmt::format("{:g}", time_s) : fmt::format("{:.3f}", time_origin_s_ + time_s)));
    }
    if (ripple_growth_.factor() > 1.5) {
      lines.push_back(
          fmt::format("axial_ripple_m_s2 has a part at twice the first slosh frequency, which may grow a wave {:.2g} "
                      "times. The loads "
                      "leave that out: to see it, add the ripple to axial_acceleration_m_s2, which the model follows",
                      ripple_growth_.factor()));
    }
    return lines;
  }

 private:
  [[nodiscard]] std::string warning_of(Status limit, const std::string& when) const {
    if (limit == Status::near_ring) {
      return fmt::format(
          "a ring is near the surface, or the wave reaches one (near_ring), first at {} s; the model and above all its "
          "damping are estimates there",
          when);
    }
    if (limit != Status::amplitude_high)
      return fmt::format("the motion leaves the table ({}), first at {} s; the nearest covered point is used",
                         name_of(limit), when);
    return fmt::format(
        "the amplitude leaves linear theory (amplitude_high), first at {} s, and no later load is to be trusted: the "
        "RMS "
        "wave height reaches {:.2g} of the radius or depth, where the limit is {:g}, or less under a lid{}",
        when, largest_wave_, tank_.amplitude_limit,
        largest_ripple_ > 0
            ? fmt::format("; and a ripple of {:.3g} m/s^2 is too far from the model's thrust", largest_ripple_)
            : "");
  }

  [[nodiscard]] ModelFor<TableView, Real> model_at(const MotionSample& sample) const {
    const auto nominal = slosh_model(table_, tank_, static_cast<Real>(sample.liquid_mass_kg),
                                     static_cast<Real>(sample.axial_acceleration_m_s2));
    const auto model = disperse(nominal, dispersion_);
    if (is_usable(model.status) || !is_usable(nominal.status)) return model;
    throw InputError(
        fmt::format("no liquid could have this dispersion at time_s = {}: a factor is not positive, or the fixed part "
                    "would be left with a negative mass{}",
                    time_origin_s_ + sample.time_s, dispersion_.heights_yield != 0 ? "" : " or inertia"));
  }

  TableView table_;
  Tank<Real> tank_;
  double time_origin_s_;
  DispersionFor<TableView, Real> dispersion_;
  ModelFor<TableView, Real> model_{};
  StateFor<TableView, Real> state_;
  Loads<Real, TableView::lateral_modes, TableView::axial_modes> loads_{};
  std::map<Status, double> first_at_limit_;
  double largest_wave_ = 0;
  double largest_ripple_ = 0;  // that was too far from the model
  RippleGrowth ripple_growth_;
  std::uint32_t limits_since_row_ = 0;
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
    const long steps_per_row = parts_for(least_steps / static_cast<double>(rows));
    const auto steps = static_cast<double>(rows * steps_per_row);
    for (long k = 1; k <= rows * steps_per_row; ++k) {
      const MotionSample sample = between(from, to, static_cast<double>(k) / steps);
      simulator.advance(sample, duration / steps);
      if (k % steps_per_row == 0) simulator.report(sample.time_s, take_row);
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
