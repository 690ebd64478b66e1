#include "support/dynamics.hpp"

#include <complex>

#include "support/checks.hpp"
#include "support/oracles.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

Motion<double> thrust_only(const WettingModel& model) { return {{0, 0, model.axial_acceleration_m_s2}, {}}; }

/// Over M, of the modes in a tank that is held still.
double modal_energy(const WettingModel& model, const WettingState& state) {
  const auto energy = [](const auto& mode, const Oscillator<double>& q) {
    return (std::pow(q.rate_m_s, 2) + std::pow(mode.angular_frequency_rad_s * q.position_m, 2)) / 2;
  };
  double sum = energy(model.axial[0], state.axial[0]);
  for (int n = 0; n < 3; ++n)
    sum += energy(model.lateral[n], state.lateral_x[n]) + energy(model.lateral[n], state.lateral_y[n]);
  return sum;
}

WettingState sloshing() {
  WettingState state;
  state.lateral_x[0] = {0.01, 0};
  state.lateral_x[1] = {-0.002, 1e-4};
  state.lateral_y[0] = {0.004, -3e-4};
  state.lateral_y[2] = {0, 2e-4};
  state.axial[0] = {0.003, 1e-4};
  return state;
}

/// The analytic loads [F_x, T_y] for unit amplitudes of [f_x, angular acceleration about y], and F_z for one of f_z.
Eigen::Vector3cd transfer(const WettingModel& model, double omega, double force, double tilt) {
  const auto response = [&](const auto& mode) {
    const double natural = mode.angular_frequency_rad_s;
    return -1.0 / std::complex(natural * natural - omega * omega, 2 * mode.damping_ratio * natural * omega);
  };
  const double mass = model.liquid_mass_kg;
  const double z = model.centre_of_mass_m;
  Eigen::Vector3cd loads(force + z * tilt, z * force + (model.inertia_kg_m2 / mass + z * z) * tilt, 1);
  for (const LateralSlosh<double>& mode : model.lateral) {
    const double a = mode.force_participation;
    const double b = mode.torque_participation_m;
    const std::complex<double> q = response(mode) * (a * force + b * tilt);
    loads(0) -= a * omega * omega * q;
    loads(1) -= (b * omega * omega + model.axial_acceleration_m_s2 * a) * q;
  }
  loads(2) -= std::pow(model.axial[0].force_participation * omega, 2) * response(model.axial[0]);
  return -mass * loads;
}

/// The largest error in the steady response to a sine in every input, over the amplitude of each load.
double sine_error(const WettingModel& model, double omega, int steps_per_period) {
  const Eigen::Vector3cd expected = transfer(model, omega, 1, 2);
  const double time_step = 2 * M_PI / omega / steps_per_period;
  const double g = model.axial_acceleration_m_s2;
  const int periods =
      1 + static_cast<int>(4 * omega / (model.lateral[0].damping_ratio * model.lateral[0].angular_frequency_rad_s));
  WettingState state;
  double worst = 0;
  for (int i = 0; i <= (periods + 1) * steps_per_period; ++i) {
    const std::complex<double> phase = std::polar(1.0, omega * i * time_step);
    const double u = phase.imag();
    // The y-z plane is the x-z plane turned by a quarter, which takes y to -x.
    const auto loads =
        step(model, {}, Motion<double>({u, u, g + u}, {-2 * u, 2 * u, 5 * u}), i == 0 ? 0 : time_step, state);
    if (i < periods * steps_per_period) continue;
    const auto miss = [&](double value, int k) {
      return std::abs(value - (expected(k) * phase).imag()) / std::abs(expected(k));
    };
    worst = std::max({worst, miss(loads.force_n.x, 0), miss(loads.force_n.y, 0), miss(loads.torque_n_m.y, 1),
                      miss(-loads.torque_n_m.x, 1), miss(loads.force_n.z + model.liquid_mass_kg * g, 2),
                      std::abs(loads.torque_n_m.z)});
  }
  return worst;
}

}  // namespace

TEST_CASE("the steady response to a sine is the analytic transfer function, to second order in the step") {
  for (const Point<double>& point : test_points()) {
    const WettingModel model = model_at(point, 0.1);
    for (const double ratio : {0.3, 1.0, 2.5}) {
      const double omega = ratio * model.lateral[0].angular_frequency_rad_s;
      const double fine = sine_error(model, omega, 400);
      CHECK(fine < 2e-4);
      CHECK(sine_error(model, omega, 200) > 3.8 * fine);
    }
  }
}

TEST_CASE("a steady lateral load gives the static shift of the sum rule") {
  for (const Point<double>& point : test_points()) {
    const WettingModel model = model_at(point, 0.5);
    Motion<double> motion = thrust_only(model);
    motion.specific_force_m_s2.y = 1e-6;
    WettingState state;
    Loads<double, 3, 1> loads{};
    for (int i = 0; i < 400; ++i)
      loads = step(model, {}, motion, 0.2 / model.lateral[0].angular_frequency_rad_s, state);
    const double shift = -1e-6 * static_shift({point.contact_angle_deg, point.bond, point.fill}) * 1000 *
                         std::pow(test_radius_m, 3) / 0.07;
    CHECK(relative_error(loads.centre_of_mass_shift_m.y, shift) < 5e-3);  // three modes of the sum, from a table
    CHECK(relative_error(loads.force_n.y, -1e-6 * model.liquid_mass_kg) < 1e-9);
    const double torque = model.liquid_mass_kg * (model.centre_of_mass_m * 1e-6 -
                                                  model.axial_acceleration_m_s2 * loads.centre_of_mass_shift_m.y);
    CHECK(relative_error(loads.torque_n_m.x, torque) < 1e-9);
  }
}

TEST_CASE("at any step, an undamped liquid keeps its energy and a damped one never gains") {
  for (const Point<double>& point : test_points()) {
    for (const double time_step : {1e-4, 0.1, 7.0, 1e3, 1e30}) {
      for (const double damping_ratio : {0.0, 1e-3, 1.0}) {
        const WettingModel model = model_at(point, damping_ratio);
        WettingState state = sloshing();
        const double start = modal_energy(model, state);
        double before = start;
        bool gained = false;
        for (int i = 0; i < 1000; ++i) {
          step(model, {}, thrust_only(model), time_step, state);
          gained = gained || modal_energy(model, state) > before + 1e-12 * start;
          before = modal_energy(model, state);
        }
        CHECK_FALSE(gained);
        CHECK((damping_ratio > 0 ? before < start : relative_error(before, start) < 1e-10));
      }
    }
  }
}

TEST_CASE("a rotated, offset tank gives the loads of the same tank in its own frame") {
  const WettingModel model = model_at({3, 2, 0.4}, 0.01);
  const Eigen::Matrix3d rotation = test_rotation();
  const Eigen::Vector3d offset = as_eigen(skewed_mounting().origin_m);
  const Eigen::Vector3d force(0.1, -0.2, 0.3);
  const Eigen::Vector3d angular(0.03, 0.05, -0.02);
  WettingState in_body = sloshing();
  WettingState in_tank = sloshing();
  const Vector6 found =
      wrench_of(step(model, skewed_mounting(), as_motion((Vector6() << force, angular).finished()), 2, in_body));
  const Vector6 local = wrench_of(step(
      model, {},
      as_motion((Vector6() << rotation.transpose() * (force + angular.cross(offset)), rotation.transpose() * angular)
                    .finished()),
      2, in_tank));
  const Eigen::Vector3d pull = rotation * local.head<3>();
  CHECK((found.head<3>() - pull).norm() < 1e-12 * pull.norm());
  CHECK((found.tail<3>() - rotation * local.tail<3>() - offset.cross(pull)).norm() < 1e-12 * found.norm());
}

TEST_CASE("the split loads are the loads") {
  for (const Point<double>& point : test_points()) {
    const WettingModel model = model_at(point, 0.02);
    WettingState state = sloshing();
    const SplitLoads<double> split = split_loads(model, skewed_mounting(), state);
    const Eigen::Map<const Eigen::Matrix<double, 6, 6>> matrix(&split.mass_matrix[0][0]);
    const Vector6 input = (Vector6() << 0.1, -0.2, 0.3, 0.03, 0.05, -0.02).finished();
    const Vector6 loads = wrench_of(step(model, skewed_mounting(), as_motion(input), 0, state));
    CHECK((matrix - matrix.transpose()).norm() < 1e-13 * matrix.norm());
    CHECK((Eigen::Map<const Vector6>(split.rest) - matrix * input - loads).norm() < 1e-12 * loads.norm());
  }
}

TEST_CASE("the state does not jump while the tank drains and the thrust comes and goes") {
  WettingState state = sloshing();
  constexpr double time_step = 0.01;
  for (int i = 0; i < 20000; ++i) {
    const WettingModel model = model_at({43, i / 2500 % 2 == 0 ? 0.0 : 50.0, 2 - 8e-5 * i}, 0.01);
    // This mode's mass passes through zero on the way. What runs on is q times the root of the liquid's mass.
    const double growth = i == 0 ? 1 : std::sqrt((2 - 8e-5 * (i - 1)) / (2 - 8e-5 * i));
    const Oscillator<double> before{growth * state.lateral_x[1].position_m, growth * state.lateral_x[1].rate_m_s};
    REQUIRE(is_usable(step(model, {}, thrust_only(model), time_step, state).status));
    const Oscillator<double> after = state.lateral_x[1];
    REQUIRE(std::abs(after.position_m - before.position_m - time_step * (before.rate_m_s + after.rate_m_s) / 2) < 1e-9);
    REQUIRE(std::abs(after.rate_m_s - before.rate_m_s) < 1e-4);
  }
}

TEST_CASE("a bad input gives a status, and leaves the state as it was") {
  const WettingModel model = model_at({5, 1, 1}, 0.01);
  WettingState state = sloshing();
  const auto refused = [&](const Loads<double, 3, 1>& loads) {
    CHECK(wrench_of(loads).isZero(0));
    CHECK(state.lateral_x[0].position_m == 0.01);
    CHECK(state.started == 0);
    return loads.status;
  };
  Mounting<double> mirrored;
  mirrored.body_from_tank[2][2] = -1;
  CHECK(refused(step(model, {}, {}, -1e-9, state)) == Status::invalid_input);
  CHECK(refused(step(model, {}, {}, std::nan(""), state)) == Status::invalid_input);
  CHECK(refused(step(model, {}, Motion<double>({0, HUGE_VAL, 0}, {}), 1, state)) == Status::invalid_input);
  CHECK(refused(step(model, {}, Motion<double>({1e308, 0, 0}, {}), 1, state)) == Status::overflow);
  CHECK(refused(step(model, mirrored, {}, 1, state)) == Status::invalid_tank);
  CHECK(refused(step(model_at({5, 1, -1}, 0), {}, {}, 1, state)) == Status::invalid_input);
  CHECK(refused(step(WettingModel{}, {}, {}, 1, state)) == Status::invalid_input);
  CHECK(step(model_at({5, 1, 11}, 0), {}, {}, 1, state).status == Status::fill_high);
}
