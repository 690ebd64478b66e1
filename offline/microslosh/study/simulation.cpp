#include "microslosh/study/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

constexpr double max_phase_step = 0.2;  // rad of the fastest mode: its phase then drifts by 2e-6 a radian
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

template <class Real>
class Simulator {
 public:
  Simulator(TableView table, const Tank<Real>& tank) : table_(table), tank_(tank) {
    for (std::uint32_t n = 1; n <= table.source().layout.axial(); ++n) {
      axial_wavenumbers_.push_back(bessel_wavenumber(0, static_cast<int>(n)));
    }
  }

  [[nodiscard]] double fastest_mode(const MotionSample& sample) const {
    const auto model = model_at(sample);
    Real fastest = 0;
    for (const auto& mode : model.lateral) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    for (const auto& mode : model.axial) fastest = std::max(fastest, mode.angular_frequency_rad_s);
    return fastest;
  }

  void advance(const MotionSample& to, double time_step_s) {
    model_ = model_at(to);
    const Motion<Real> motion(
        {static_cast<Real>(to.acceleration_x_m_s2), static_cast<Real>(to.acceleration_y_m_s2),
         static_cast<Real>(to.axial_acceleration_m_s2 + to.axial_ripple_m_s2)},
        {static_cast<Real>(to.angular_acceleration_x_rad_s2), static_cast<Real>(to.angular_acceleration_y_rad_s2), 0});
    loads_ = step(model_, Mounting<Real>(), motion, static_cast<Real>(time_step_s), state_);
    if (!is_usable(loads_.status)) {
      throw InputError(
          fmt::format("the runtime refuses the motion at time_s = {}: {}", to.time_s, name_of(loads_.status)));
    }
    for (auto limit = Status::contact_angle_low; limit <= Status::near_floor;
         limit = static_cast<Status>(static_cast<int>(limit) + 1)) {
      if ((model_.limits & limit_bit(limit)) != 0) first_at_limit_.emplace(limit, to.time_s);
    }
    const double height = wave_height_m() / (tank_.radius_m * std::min<double>(1, model_.point.fill));
    if (height > linear_wave_height && largest_wave_ <= linear_wave_height) first_too_high_s_ = to.time_s;
    largest_wave_ = std::max(largest_wave_, height);
  }

  void report(double time_s, const RowHandler& take_row) const {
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
                            wave_height_m()};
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
    take_row(row, loads_.status);
  }

  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> lines;
    for (const auto& [limit, time_s] : first_at_limit_) {
      lines.push_back(
          fmt::format("the motion leaves the table ({}), first at {:g} s; the nearest covered point is used",
                      name_of(limit), time_s));
    }
    if (largest_wave_ > linear_wave_height) {
      lines.push_back(
          fmt::format("the amplitude leaves linear theory, first at {:g} s: the RMS wave height reaches {:.2g} "
                      "of the radius or depth, where {} is the limit",
                      first_too_high_s_, largest_wave_, linear_wave_height));
    }
    return lines;
  }

 private:
  [[nodiscard]] ModelFor<TableView, Real> model_at(const MotionSample& sample) const {
    return slosh_model(table_, tank_, static_cast<Real>(sample.liquid_mass_kg),
                       static_cast<Real>(sample.axial_acceleration_m_s2));
  }

  /// Over the tank's section. A mode adds q^2 fill / L to its square; an axial mode's L is taken from flat theory.
  [[nodiscard]] double wave_height_m() const {
    const double fill = model_.point.fill;
    double square = 0;
    for (std::uint32_t n = 0; n < model_.lateral_modes; ++n) {
      const double amplitude = std::hypot(state_.lateral_x[n].position_m, state_.lateral_y[n].position_m);
      square += amplitude * amplitude * fill * tank_.radius_m / model_.lateral[n].pendulum_length_m;
    }
    for (std::uint32_t n = 0; n < model_.axial_modes; ++n) {
      const double k = axial_wavenumbers_[n];
      square += std::pow(state_.axial[n].position_m, 2) * fill * k * std::tanh(k * fill);
    }
    return std::sqrt(square);
  }

  TableView table_;
  Tank<Real> tank_;
  std::vector<double> axial_wavenumbers_;
  ModelFor<TableView, Real> model_{};
  StateFor<TableView, Real> state_;
  Loads<Real, TableView::lateral_modes, TableView::axial_modes> loads_{};
  std::map<Status, double> first_at_limit_;
  double largest_wave_ = 0;
  double first_too_high_s_ = 0;
};

template <class Real>
Tank<Real> tank_for(TableView table, const SimulationOptions& options) {
  Tank<Real> tank = tank_of<Real>(table);
  if (!detail::is_possible(tank)) throw InputError("a simulation needs a table with a tank in SI units");
  const microslosh_axis& angles = table.source().header.contact_angle_deg;
  if (options.contact_angle_deg) {
    require_within("contact angle", static_cast<float>(*options.contact_angle_deg), angles.least, angles.most,
                   "by the spec");
    tank.contact_angle_deg = static_cast<Real>(*options.contact_angle_deg);
  } else if (angles.least < angles.most) {
    throw InputError(fmt::format("the spec has contact angles from {} to {} deg: choose one with --contact-angle",
                                 angles.least, angles.most));
  }
  return tank;
}

template <class Real>
std::vector<std::string> simulate_in(TableView table, const std::vector<MotionSample>& motion,
                                     const SimulationOptions& options, const RowHandler& take_row) {
  Simulator<Real> simulator(table, tank_for<Real>(table, options));
  std::vector<double> phases;  // of the fastest mode, up to each sample from the one before
  double total_steps = 0;
  double fastest_before = 0;
  for (std::size_t i = 0; i < motion.size(); ++i) {
    const MotionSample& before = motion[i == 0 ? 0 : i - 1];
    const double fastest = simulator.fastest_mode(motion[i]);
    phases.push_back(std::max(fastest_before, fastest) * (motion[i].time_s - before.time_s));
    fastest_before = fastest;
    total_steps += phases.back() / max_phase_step;
  }
  require_within("the number of steps that this motion needs", std::round(total_steps), 0, max_steps,
                 "(are its times in seconds?)");

  for (std::size_t i = 0; i < motion.size(); ++i) {
    const MotionSample& before = motion[i == 0 ? 0 : i - 1];
    const double duration = motion[i].time_s - before.time_s;
    const long rows = options.output_step_s ? parts_for(duration / *options.output_step_s) : 1;
    const long steps_per_row = parts_for(phases[i] / max_phase_step / static_cast<double>(rows));
    const auto steps = static_cast<double>(rows * steps_per_row);
    for (long k = 1; k <= rows * steps_per_row; ++k) {
      const MotionSample sample = between(before, motion[i], static_cast<double>(k) / steps);
      simulator.advance(sample, duration / steps);
      if (k % steps_per_row == 0) simulator.report(sample.time_s, take_row);
    }
  }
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

std::vector<std::string> simulate(TableView table, const std::vector<MotionSample>& motion,
                                  const SimulationOptions& options, const RowHandler& take_row) {
  if (options.output_step_s && !motion.empty()) {
    const double duration = motion.back().time_s - motion.front().time_s;
    require_within("step", *options.output_step_s, std::max(duration / max_rows, 1e-9), 1e9, "s for this motion");
  }
  return options.in_float ? simulate_in<float>(table, motion, options, take_row)
                          : simulate_in<double>(table, motion, options, take_row);
}

}  // namespace microslosh::offline
