// Flight with rings, and models made from a model, in float.

#include "capsule.hpp"
#include "microslosh/microslosh.h"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/state_space.hpp"
#include "sphere.hpp"
#include "stage.hpp"
#include "support/checks.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

auto stage_model(float mass_kg) { return slosh_model(tables::stage, tank_of(tables::stage), mass_kg, 10); }

/// Mass, moment and inertia about the floor, summed over the fixed mass and the modes.
template <class AnyModel>
std::array<double, 3> moments_of(const AnyModel& model) {
  const auto& fixed = model.fixed;
  std::array<double, 3> sums{fixed.mass_kg, fixed.mass_kg * fixed.height_m,
                             fixed.inertia_kg_m2 + fixed.mass_kg * std::pow(fixed.height_m, 2)};
  for (const auto& mode : model.lateral) {
    for (int power = 0; power < 3; ++power) sums.at(power) += mode.mass_kg * std::pow(mode.height_m, power);
  }
  return sums;
}

}  // namespace

TEST_CASE("a free decay over rings meets its closed form for ten minutes, at short steps and at long ones") {
  const auto model = stage_model(14000);
  const auto& mode = model.lateral[0];
  const double omega = mode.angular_frequency_rad_s;
  const double ratio = mode.ring_damping_factor / mode.damping_ratio;
  REQUIRE(model.status == Status::ok);
  for (const float time_step_s : {0.002F, 0.02F, 0.25F}) {
    StateFor<decltype(tables::stage)> state;
    state.lateral_x[0].position_m = 0.1F;
    for (int i = 1; i <= std::lround(600 / time_step_s); ++i) {
      step(model, {}, {{0, 0, 10}, {0, 0, 0}}, time_step_s, state);
      if (i % std::lround(50 / time_step_s) != 0) continue;
      const double u =
          (std::pow(0.1 / 1.5, -2.0 / 3) + ratio) * std::exp(2.0 / 3 * mode.damping_ratio * omega * i * time_step_s) -
          ratio;
      CHECK(relative_error(std::hypot(state.lateral_x[0].position_m, state.lateral_x[0].rate_m_s / omega),
                           1.5 * std::pow(u, -1.5)) < 0.01);
    }
  }
}

TEST_CASE("the loads, the accelerations and the linear model agree on the rings' damping") {
  const auto model = stage_model(14000);
  const auto& mode = model.lateral[0];
  StateFor<decltype(tables::stage)> state;
  state.lateral_x[0].rate_m_s = 0.05F * mode.angular_frequency_rad_s;
  const auto linear = at_wave_height(model, 0.05F * mode.crest_per_amplitude);
  const Motion<float> still({0, 0, 10}, {0, 0, 0});
  CHECK(linear.lateral[0].damping_ratio > 10 * mode.damping_ratio);
  CHECK(relative_error(modal_accelerations(model, {}, still, state).lateral_x[0],
                       modal_accelerations(linear, {}, still, state).lateral_x[0]) < 1e-5);
  CHECK(relative_error(split_loads(model, {}, state).rest[0], split_loads(linear, {}, state).rest[0]) < 1e-5);
  CHECK(relative_error(-state_space(model).a(4, 4), 2 * mode.damping_ratio * mode.angular_frequency_rad_s) < 1e-5);
  CHECK(at_wave_height(model, -1).status == Status::invalid_input);
}

TEST_CASE("in a ring's band the status is near_ring, with the values just above it, from C as from C++") {
  int bands = 0;
  Status last = Status::ok;
  const microslosh_table table{&tables::stage, sizeof tables::stage};
  microslosh_tank tank;
  microslosh_tank_of(table, &tank);
  for (int mass_kg = 1000; mass_kg < 28000; mass_kg += 25) {
    const auto model = stage_model(static_cast<float>(mass_kg));
    bands += model.status == Status::near_ring && last == Status::ok ? 1 : 0;
    last = model.status;
    CHECK(model.point.fill >= 0.99999 * mass_kg / (1141.2 * M_PI * 3.375));
    CHECK(lookup(tables::stage, model.point).status == Status::ok);
    microslosh_model from_c;
    CHECK(static_cast<int>(microslosh_slosh_model(table, &tank, static_cast<float>(mass_kg), 10, &from_c)) ==
          static_cast<int>(model.status));
    CHECK(from_c.lateral[0].ring_damping_factor == model.lateral[0].ring_damping_factor);
  }
  CHECK(bands == 6);
}

TEST_CASE("a table with a feature that the runtime does not know is refused") {
  auto future = tables::stage;
  future.index.reserved[0] |= 2U;
  CHECK(TableView(&future, sizeof future).status() == Status::invalid_table);
}

TEST_CASE("a dispersion keeps the liquid's mass, centre and inertia, and every field follows") {
  offline::Seeded random(3);
  const auto draw = [&](double least, double most) { return static_cast<float>(random.between(least, most)); };
  for (int i = 0; i < 300; ++i) {
    const auto model = slosh_model(tables::capsule, tank_of(tables::capsule), draw(5, 110), draw(0, 0.5));
    DispersionFor<decltype(tables::capsule)> dispersion;
    CHECK(disperse(model, dispersion).fixed.inertia_kg_m2 == model.fixed.inertia_kg_m2);
    dispersion.lateral[0] = {draw(0.8, 1.6), draw(0.8, 1.05), draw(0.5, 3), draw(-0.005, 0.005)};
    dispersion.heights_yield = 1;
    const auto dispersed = disperse(model, dispersion);
    REQUIRE(dispersed.status == Status::ok);
    for (std::size_t k = 0; k < 3; ++k)
      CHECK(relative_error(moments_of(dispersed).at(k), moments_of(model).at(k)) < 2e-4);
    const auto& mode = dispersed.lateral[0];
    const double omega = 2 * M_PI * dispersion.lateral[0].frequency * model.lateral[0].frequency_hz;
    CHECK(relative_error(mode.stiffness_n_m, mode.mass_kg * omega * omega) < 1e-5);
    CHECK(relative_error(mode.damper_n_s_m, 2 * mode.damping_ratio * omega * mode.mass_kg) < 1e-5);
    CHECK(relative_error(mode.torque_participation_m, mode.force_participation * mode.height_m) < 1e-3);
    const double length = mode.pendulum_length_m;
    CHECK(relative_error(mode.hinge_stiffness_n_m_rad + mode.mass_kg * dispersed.axial_acceleration_m_s2 * length,
                         mode.stiffness_n_m * length * length) < 1e-4);
  }
}

TEST_CASE("a dispersion that no liquid could have is refused, and a sphere has no inertia to give") {
  const auto model = slosh_model(
      tables::sphere, Tank<float>(0.5F, 1000, 0.05F, 1e-3F, tables::sphere.header.contact_angle_deg.least), 250, 0.02F);
  const auto status_with = [&](const ModeDispersion<float>& first, std::uint32_t heights_yield = 0) {
    DispersionFor<decltype(tables::sphere)> dispersion;
    dispersion.lateral[0] = first;
    dispersion.heights_yield = heights_yield;
    return disperse(model, dispersion).status;
  };
  CHECK(status_with({1.2F, 1, 3, 0}) == Status::ok);
  for (const ModeDispersion<float>& first : {ModeDispersion<float>{0}, {1, 3}, {1, 1, -1}, {1, 1, 1, NAN}, {1, 1.1F}})
    CHECK(status_with(first) == Status::invalid_input);
  CHECK(status_with({1, 1.1F}, 1) == Status::ok);
}
