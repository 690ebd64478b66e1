// The stepper at a real run's length, and at its shortest and longest steps, in both number types.

#include <cmath>
#include <complex>

#include "capsule.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "support/checks.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

template <class Real>
using TankModel = ModelFor<decltype(tables::hydrazine), Real>;
template <class Real>
using TankState = StateFor<decltype(tables::hydrazine), Real>;

template <class Real>
TankModel<Real> hydrazine_at(double mass_kg, double g, double damping_ratio) {
  Tank<Real> tank = tank_of<Real>(tables::hydrazine);
  tank.damping_multiplier = 0;
  tank.damping_floor = static_cast<Real>(damping_ratio);
  return slosh_model(tables::hydrazine, tank, static_cast<Real>(mass_kg), static_cast<Real>(g));
}

template <class Real>
void run(const TankModel<Real>& model, double time_step_s, int steps, TankState<Real>& state) {
  const Motion<Real> thrust({0, 0, model.axial_acceleration_m_s2}, {});
  for (int i = 0; i < steps; ++i) step(model, {}, thrust, static_cast<Real>(time_step_s), state);
}

/// A free wave is the real part of this times exp((-zeta + i sqrt(1 - zeta^2)) omega t).
template <class Real>
std::complex<double> phasor(const LateralSlosh<Real>& mode, const Oscillator<Real>& wave) {
  const double omega = mode.angular_frequency_rad_s;
  const double zeta = mode.damping_ratio;
  return {wave.position_m, -(wave.rate_m_s / omega + zeta * wave.position_m) / std::sqrt(1 - zeta * zeta)};
}

/// The first mode's phasor after a free run, over the exact one.
template <class Real>
std::complex<double> over_exact(const TankModel<Real>& model, double omega_step, int steps) {
  const LateralSlosh<Real>& mode = model.lateral[0];
  const auto time_step_s = static_cast<Real>(omega_step / mode.angular_frequency_rad_s);
  TankState<Real> state;
  state.lateral_x[0] = {Real{0.006F}, Real{0.008F} * mode.angular_frequency_rad_s};
  const std::complex<double> start = phasor(mode, state.lateral_x[0]);
  run(model, time_step_s, steps, state);
  const double zeta = mode.damping_ratio;
  const double phase = static_cast<double>(mode.angular_frequency_rad_s) * time_step_s * steps;
  return phasor(mode, state.lateral_x[0]) / (start * std::exp(std::complex(-zeta, std::sqrt(1 - zeta * zeta)) * phase));
}

}  // namespace

TEST_CASE_TEMPLATE("an undamped wave keeps its energy over a million steps", Real, float, double) {
  for (const double omega_step : {1e-3, 0.037, 0.5, M_PI / 2, 1.9, 3.1, M_PI, 2 * M_PI, 29.0}) {
    CAPTURE(omega_step);
    CHECK(std::abs(std::norm(over_exact(hydrazine_at<Real>(60, 0.5, 0), omega_step, 1'000'000)) - 1) < 0.01);
  }
}

TEST_CASE_TEMPLATE("steps far below the rounding of the state still add up", Real, float, double) {
  for (const double omega_step : {6e-8, 1e-7, 1e-6, 1e-5}) {
    for (const double damping_ratio : {1e-3, 0.1}) {
      CAPTURE(omega_step);
      CHECK(std::abs(over_exact(hydrazine_at<Real>(60, 0, damping_ratio), omega_step, 1'000'000) - 1.0) < 1e-4);
    }
  }
}

TEST_CASE_TEMPLATE("long steps keep the damping", Real, float, double) {
  for (int i = 0; i <= 120; ++i) {
    const double omega_step = 0.3 * std::pow(1.07, i);  // up to 1000
    for (const double damping_ratio : {1e-4, 6e-3, 0.05, 0.7}) {
      const int steps = static_cast<int>(8 / (damping_ratio * omega_step));  // down to 3e-4
      if (steps == 0) continue;
      CAPTURE(omega_step);
      CAPTURE(damping_ratio);
      CHECK(std::abs(std::abs(over_exact(hydrazine_at<Real>(60, 0.5, damping_ratio), omega_step, steps)) - 1) < 0.01);
    }
  }
}

TEST_CASE_TEMPLATE("a wave that has died away is exactly zero, and never subnormal", Real, float, double) {
  for (const double time_step_s : {0.05, 1.0, 40.0}) {
    const TankModel<Real> model = hydrazine_at<Real>(60, 0.5, 0.05);
    TankState<Real> state;
    state.lateral_x[0].position_m = Real{0.01F};
    int subnormal = 0;
    for (int i = 0; i < 2000 / time_step_s; ++i) {
      run(model, time_step_s, 1, state);
      for (const Real value : {state.lateral_x[0].position_m, state.lateral_x[0].rate_m_s, state.carry_x[0].position_m})
        subnormal += std::fpclassify(value) == FP_SUBNORMAL ? 1 : 0;
    }
    CHECK(subnormal == 0);
    CHECK(state.lateral_x[0].position_m == 0);
    CHECK(state.lateral_x[0].rate_m_s == 0);
  }
}

TEST_CASE_TEMPLATE("a mode of zero frequency is a free mass", Real, float, double) {
  const auto model = slosh_model(tables::capsule, tank_of<Real>(tables::capsule), 90, 0);
  const LateralSlosh<Real>& mode = model.lateral[0];
  REQUIRE(model.status == Status::ok);
  CHECK(mode.frequency_hz == 0);
  CHECK(mode.stiffness_n_m == 0);
  CHECK(mode.damper_n_s_m == 0);
  CHECK(std::isfinite(mode.damping_ratio));

  // It stays where it is in space while the tank moves away from it.
  TankState<Real> state;
  const Motion<Real> push({Real{1e-6F}, 0, 0}, {});
  Loads<Real, 2, 0> loads{};
  for (int i = 0; i < 10000; ++i) loads = step(model, {}, push, Real{1} / 64, state);
  CHECK(loads.status == Status::ok);
  CHECK(relative_error(loads.lateral_x_m[0], -0.5e-6 * std::pow(10000.0 / 64, 2)) < 1e-5);
}
