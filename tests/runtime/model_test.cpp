#include <limits>

#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/modes/solve.hpp"
#include "resonances.hpp"
#include "support/checks.hpp"
#include "wetting.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

constexpr Tank<double> water(0.5, 1000, 0.07, 1e-3, 10);

}  // namespace

TEST_CASE("the SI model is the solver's, in units") {
  const double g = 2e-3;
  const double mass = 500;
  const offline::Solution truth = offline::solve({10, 1000 * g * 0.25 / 0.07, mass / (1000 * M_PI * 0.125)});
  const offline::Mode& mode = truth.modes[0];
  const double omega = std::sqrt(mode.eigenvalue * 0.07 / (1000 * 0.125));
  const auto model = slosh_model(tables::wetting, water, mass, g);
  const LateralSlosh<double>& first = model.lateral[0];
  CHECK(model.status == Status::ok);
  CHECK(relative_error(first.frequency_hz, omega / (2 * M_PI)) < 1e-3);
  CHECK(relative_error(first.mass_kg, mode.mass() * mass) < 1e-3);
  CHECK(std::abs(first.height_m - mode.height() * 0.5) < 1e-3);
  CHECK(relative_error(first.pendulum_length_m, mode.pendulum_length * 0.5) < 1e-3);
  CHECK(relative_error(first.damping_ratio, mode.damping_factor * std::sqrt(1e-6 / (8 * omega * 0.25))) < 1e-2);
  CHECK(relative_error(first.damper_n_s_m, 2 * first.damping_ratio * std::sqrt(first.stiffness_n_m * first.mass_kg)) <
        1e-12);
  CHECK(relative_error(model.inertia_kg_m2, truth.inertia * mass * 0.25) < 1e-3);
  CHECK(relative_error(model.fixed.height_m, fixed_part(truth).height * 0.5) < 1e-3);
  CHECK(relative_error(first_frequency_hz(tables::wetting, water, mass, g).value, first.frequency_hz) < 1e-12);
}

TEST_CASE("at every fill the masses, moments and inertias sum to the liquid's, and the pendulums match the springs") {
  for (const double mass : {1.0, 150.0, 400.0, 3000.0, 9000.0}) {
    for (const double g : {-1.0, 0.0, 1e-3, 9.81}) {
      const auto model = slosh_model(tables::wetting, water, mass, g);
      double sum = model.fixed.mass_kg;
      double moment = sum * (model.fixed.height_m - model.centre_of_mass_m);
      double inertia = model.fixed.inertia_kg_m2 + moment * (model.fixed.height_m - model.centre_of_mass_m);
      for (const LateralSlosh<double>& mode : model.lateral) {
        const double arm = mode.height_m - model.centre_of_mass_m;
        sum += mode.mass_kg;
        moment += mode.mass_kg * arm;
        inertia += mode.mass_kg * arm * arm;
        const double length = mode.pendulum_length_m;
        const double omega_squared =
            model.axial_acceleration_m_s2 / length + mode.hinge_stiffness_n_m_rad / (mode.mass_kg * length * length);
        CHECK(relative_error(omega_squared, std::pow(mode.angular_frequency_rad_s, 2)) < 1e-10);
        CHECK(std::abs(mode.hinge_height_m - length - mode.height_m) < 1e-9);
      }
      CHECK(relative_error(sum, mass) < 1e-12);
      CHECK(std::abs(moment) < 1e-12 * mass);
      CHECK(relative_error(inertia, model.inertia_kg_m2) < 1e-10);
      CHECK(relative_error(model.fixed.axial_mass_kg + model.axial[0].mass_kg, mass) < 1e-12);
    }
  }
}

TEST_CASE("the multiplier and the floor act on the damping ratio") {
  Tank<double> tank = water;
  const auto ratio = [&] { return slosh_model(tables::wetting, tank, 500, 1).lateral[0].damping_ratio; };
  const double computed = ratio();
  tank.damping_multiplier = 1.5;
  CHECK(relative_error(ratio(), 1.5 * computed) < 1e-12);
  tank.damping_floor = 0.02;
  CHECK(ratio() == 0.02);
}

TEST_CASE("a spec's own tank covers the corners of its envelope, in float") {
  const Tank<float> tank = tank_of(tables::hydrazine);
  for (const float mass : {20.0F, 120.0F}) {
    for (const float g : {0.0F, 0.5F}) CHECK(slosh_model(tables::hydrazine, tank, mass, g).status == Status::ok);
  }
  CHECK(slosh_model(tables::hydrazine, tank, 120.01F, 0.1F).status == Status::fill_high);
  const auto beyond = slosh_model(tables::hydrazine, tank, 60, std::numeric_limits<float>::infinity());
  CHECK(beyond.status == Status::bond_high);
  CHECK(relative_error(beyond.axial_acceleration_m_s2, 0.5) < 1e-6);
}

TEST_CASE("other orders carry their frequency") {
  const Tank<double> tank(1, 1000, 0.1, 0, 2);
  const auto model = slosh_model(tables::resonances, tank, 1000 * M_PI, 1e-3);
  const double eigenvalue = offline::solve({2, 10, 1, offline::ContactLine::free, 8}).modes[1].eigenvalue;
  CHECK(model.other[5].azimuthal_order == 8);
  CHECK(relative_error(model.other[5].frequency_hz, std::sqrt(eigenvalue * 1e-4) / (2 * M_PI)) < 1e-4);
}

TEST_CASE("an impossible tank or mass has a status of its own, and gives no negative mass") {
  for (const auto member : {&Tank<double>::radius_m, &Tank<double>::density_kg_m3, &Tank<double>::surface_tension_n_m,
                            &Tank<double>::viscosity_pa_s, &Tank<double>::contact_angle_deg,
                            &Tank<double>::damping_multiplier, &Tank<double>::damping_floor}) {
    for (const double value : {-1.0, 1e9, std::nan("")}) {
      Tank<double> tank = water;
      tank.*member = value;
      const auto model = slosh_model(tables::wetting, tank, 500, 1);
      CHECK(model.status == Status::invalid_tank);
      CHECK(model.lateral[0].mass_kg == 0);
    }
  }
  CHECK(slosh_model(tables::wetting, tank_of(tables::wetting), 500, 1).status == Status::invalid_tank);
  CHECK(slosh_model(tables::wetting, water, -1, 1).status == Status::invalid_input);
  CHECK(slosh_model(tables::wetting, water, 500, std::nan("")).status == Status::invalid_input);
  CHECK(slosh_model(tables::wetting, water, 0, 0).status == Status::near_floor);
}
