#ifndef MICROSLOSH_EXAMPLES_ATTITUDE_LOOP_HPP
#define MICROSLOSH_EXAMPLES_ATTITUDE_LOOP_HPP

// A small spacecraft holds its pitch from coast into a settling burn, and turns by one degree in each.

#include <math.h>

#include <microslosh/microslosh.hpp>

#include "hydrazine.hpp"

namespace attitude {

constexpr double pi = 3.14159265358979323846;
constexpr double time_step_s = 0.02;
constexpr double phase_s = 1500;  // of the coast, and of the burn
constexpr double burn_m_s2 = 2e-3;
constexpr double ramp_s = 200;
constexpr double turn_rad = pi / 180;

// The body's origin is at the dry vehicle's centre of mass.
constexpr double dry_mass_kg = 120;
constexpr double dry_inertia_kg_m2 = 15;
constexpr double liquid_mass_kg = 60;
constexpr double tank_floor_m = -0.8;

constexpr double bandwidth_rad_s = 0.04;
constexpr double loop_damping = 0.7;
constexpr double loop_inertia_kg_m2 = 33;  // the whole vehicle's, with the liquid frozen
constexpr double actuator_lag_s = 3;

enum class Schedule { none, flat_theory, table };

/// Unit gain, but for a tenth at its centre: (s^2 + 0.06 w s + w^2) / (s^2 + 0.6 w s + w^2).
class Notch {
 public:
  double filter(double input, double omega) {
    band_ += time_step_s * omega * (input - 0.6 * band_ - low_);
    low_ += time_step_s * omega * band_;
    return input - 0.54 * band_;
  }

 private:
  double band_ = 0;
  double low_ = 0;
};

inline double flat_frequency_rad_s(const microslosh::Tank<double>& tank, double g) {
  const double k = 1.8411837813 / tank.radius_m;
  const double depth = liquid_mass_kg / (tank.density_kg_m3 * pi * tank.radius_m * tank.radius_m);
  return sqrt((g + tank.surface_tension_n_m / tank.density_kg_m3 * k * k) * k * tanh(k * depth));
}

/// The planar vehicle. The liquid's mass matrix joins its own, so there is no algebraic loop.
inline microslosh::Motion<double> accelerations(const microslosh::SplitLoads<double>& liquid, double g,
                                                double torque_n_m) {
  constexpr int x = 0;
  constexpr int pitch = 4;
  const double mass = dry_mass_kg + liquid.mass_matrix[x][x];
  const double coupling = liquid.mass_matrix[x][pitch];
  const double inertia = dry_inertia_kg_m2 + liquid.mass_matrix[pitch][pitch];
  const double force = liquid.rest[x];
  const double torque = liquid.rest[pitch] + torque_n_m;
  const double determinant = mass * inertia - coupling * coupling;
  return {{(inertia * force - coupling * torque) / determinant, 0, g},
          {0, (mass * torque - coupling * force) / determinant, 0}};
}

struct Score {
  double error_squared = 0;  // over the second half of a phase, when the turn should be over
  double peak_slosh_m = 0;

  double error_arcsec() const { return sqrt(error_squared) * 180 / pi * 3600; }
};

struct Flight {
  bool is_flown;
  Score scores[2];  // of the coast, and of the burn
};

using Dispersion = microslosh::DispersionFor<decltype(microslosh::tables::hydrazine), double>;

/// The controller knows the nominal tank alone. The liquid departs from that by the dispersion.
inline Flight fly(Schedule schedule, const Dispersion& dispersion = Dispersion()) {
  const auto& table = microslosh::tables::hydrazine;
  const auto tank = microslosh::tank_of<double>(table);
  microslosh::Mounting<double> mounting;
  mounting.origin_m.z = tank_floor_m;
  microslosh::StateFor<decltype(table), double> slosh;
  Notch notch;
  double pitch = 0;
  double rate = 0;
  double torque = 0;
  Flight flight = {};
  microslosh::ModelFor<decltype(table), double> model = {};
  double table_rad_s = 0;
  const long steps_per_phase = lround(phase_s / time_step_s);
  for (long i = 0; i < 2 * steps_per_phase; ++i) {
    const double burn_time_s = static_cast<double>(i - steps_per_phase) * time_step_s;
    const double g = burn_m_s2 * fmin(fmax(burn_time_s / ramp_s, 0), 1);
    if (i == 0 || (burn_time_s > 0 && burn_time_s < ramp_s + time_step_s)) {  // else nothing has changed
      const auto nominal = microslosh::slosh_model(table, tank, liquid_mass_kg, g);
      table_rad_s = nominal.lateral[0].angular_frequency_rad_s;
      model = microslosh::disperse(nominal, dispersion);
    }
    const double error = (burn_time_s < ramp_s ? turn_rad : 0) - pitch;
    double command = loop_inertia_kg_m2 * bandwidth_rad_s * (bandwidth_rad_s * error - 2 * loop_damping * rate);
    if (schedule == Schedule::flat_theory) command = notch.filter(command, flat_frequency_rad_s(tank, g));
    if (schedule == Schedule::table) command = notch.filter(command, table_rad_s);
    torque += time_step_s / actuator_lag_s * (command - torque);

    // Vehicle and slosh share one semi-implicit Euler step, which keeps the energy of an undamped mode.
    const auto motion = accelerations(microslosh::split_loads(model, mounting, slosh), g, torque);
    const auto modal = microslosh::modal_accelerations(model, mounting, motion, slosh);
    if (modal.status != microslosh::Status::ok) return flight;
    rate += time_step_s * motion.angular_acceleration_rad_s2.y;
    pitch += time_step_s * rate;
    for (unsigned n = 0; n < model.lateral_modes; ++n) {
      slosh.lateral_x[n].rate_m_s += time_step_s * modal.lateral_x[n];
      slosh.lateral_x[n].position_m += time_step_s * slosh.lateral_x[n].rate_m_s;
    }

    Score& score = flight.scores[i / steps_per_phase];
    if (2 * (i % steps_per_phase) >= steps_per_phase)
      score.error_squared += error * error * time_step_s / (phase_s / 2);
    score.peak_slosh_m =
        fmax(score.peak_slosh_m, fabs(slosh.lateral_x[0].position_m / model.lateral[0].force_participation));
  }
  flight.is_flown = true;
  return flight;
}

}  // namespace attitude

#endif
