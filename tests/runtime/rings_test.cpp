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

TEST_CASE("in a ring's band the status is near_ring, and the point is at its upper edge, from C as from C++") {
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

TEST_CASE("through a ring's band the model runs on, and the centre of mass is that of the liquid") {
  auto last = stage_model(7000);
  for (int mass_kg = 7005; mass_kg < 25000; mass_kg += 5) {
    const auto model = stage_model(static_cast<float>(mass_kg));
    const auto at_a_wave = [](const auto& of) { return at_wave_height(of, 0.1F).lateral[0].damping_ratio; };
    CHECK(relative_error(model.lateral[0].frequency_hz, last.lateral[0].frequency_hz) < 2e-3);
    CHECK(std::abs(at_a_wave(model) - at_a_wave(last)) < 1e-3);
    CHECK(std::abs(model.fixed.height_m - last.fixed.height_m) < 3e-3);
    // A dome holds two thirds of its cylinder, with its centroid five eighths of the way up.
    const double fill = mass_kg / (1141.2 * M_PI * 3.375);
    const double in_barrel = fill - 0.7071 * 2 / 3;
    const double moment = 0.7071 * 0.7071 * 5 / 12 + in_barrel * (0.7071 + in_barrel / 2);
    if (in_barrel < 1.5) CHECK(relative_error(model.centre_of_mass_m, 1.5 * moment / fill) < 1.5e-3);
    CHECK(
        relative_error(first_frequency_hz(tables::stage, tank_of(tables::stage), static_cast<float>(mass_kg), 10).value,
                       model.lateral[0].frequency_hz) < 1e-6);
    last = model;
  }
}

TEST_CASE("the rings' damping is the same under a trim, under a vibration, and in one long step") {
  const auto model = stage_model(14000);
  const auto& mode = model.lateral[0];
  const float omega = mode.angular_frequency_rad_s;
  const auto left_after_60_s = [&](float wave_m, float trim_m_s2, float vibration_m_s2, int steps) {
    const float rest_m = -mode.force_participation * trim_m_s2 / (omega * omega);
    StateFor<decltype(tables::stage)> state;
    state.lateral_x[0].position_m = rest_m + wave_m;
    for (int i = 0; i <= steps; ++i) {
      const float side =
          trim_m_s2 + vibration_m_s2 * static_cast<float>(std::sin(i * M_PI / 2) * std::sin(i * M_PI / steps));
      step(model, {}, {{side, 0, 10}, {0, 0, 0}}, i == 0 ? 0 : 60.0F / static_cast<float>(steps), state);
    }
    return std::hypot(state.lateral_x[0].position_m - rest_m, state.lateral_x[0].rate_m_s / omega);
  };
  for (const float wave_m : {0.005F, 0.1F}) {
    const float plain = left_after_60_s(wave_m, 0, 0, 12000);
    CHECK(relative_error(left_after_60_s(wave_m, 0.5F, 0, 12000), plain) < 0.01);
    CHECK(relative_error(left_after_60_s(wave_m, 0, 0.3F, 12000), plain) < 0.03);
    for (const int steps : {1, 7, 60}) CHECK(relative_error(left_after_60_s(wave_m, 0.5F, 0, steps), plain) < 0.03);
  }

  StateFor<decltype(tables::stage)> own;
  const Motion<float> trim({0.5F, 0, 10}, {0, 0, 0});
  own.lateral_x[0] = {-mode.force_participation * 0.5F / (omega * omega), 0.01F * omega};
  const auto linear = at_wave_height(model, 0.01F * mode.crest_per_amplitude);
  CHECK(relative_error(modal_accelerations(model, {}, trim, own).lateral_x[0],
                       modal_accelerations(linear, {}, trim, own).lateral_x[0]) < 1e-3);
  CHECK(relative_error(split_loads(model, {}, own, trim).rest[0], split_loads(linear, {}, own).rest[0]) < 1e-5);
}

TEST_CASE("a wave that uncovers a ring or strikes a dry one is near_ring, and a design wave likewise") {
  // The third ring is 1.965 m up, and the fourth 2.385 m.
  for (const auto& [level_m, gap_m] : {std::pair{2.06, 0.095}, {2.15, 0.185}, {2.33, 0.055}}) {
    const auto model = stage_model(static_cast<float>(1141.2 * M_PI * 2.25 * (level_m - 1.5 * 0.7071 / 3)));
    REQUIRE(model.status == Status::ok);
    for (const auto& [share, status] : {std::pair{0.85, Status::ok}, {1.1, Status::near_ring}}) {
      const auto crest_m = static_cast<float>(share * gap_m);
      CHECK(at_wave_height(model, crest_m).status == status);
      CHECK(state_space(model, {}, crest_m).status == status);
      const auto& mode = model.lateral[0];
      StateFor<decltype(tables::stage)> state;
      state.lateral_y[0].rate_m_s = crest_m / mode.crest_per_amplitude * mode.angular_frequency_rad_s;
      CHECK(step(model, {}, {{0, 0, 10}, {0, 0, 0}}, 0.01F, state).status == status);
    }
  }
}

TEST_CASE("a design wave takes the place of an earlier one, and past linear theory it says so") {
  const auto model = stage_model(14000);
  const auto huge = at_wave_height(model, 100);
  CHECK(huge.status == Status::amplitude_high);
  const auto second = at_wave_height(huge, 0.02F);
  CHECK(second.status == Status::ok);
  CHECK(second.limits == 0);
  CHECK(relative_error(second.lateral[0].damper_n_s_m, at_wave_height(model, 0.02F).lateral[0].damper_n_s_m) < 1e-4);
  CHECK(relative_error(state_space(second).a(4, 4), state_space(model, {}, 0.02F).a(4, 4)) < 1e-4);
  CHECK(at_wave_height(slosh_model(tables::capsule, tank_of(tables::capsule), 60, 0.1F), 0.1F).status ==
        Status::amplitude_high);
}

TEST_CASE("4% more slosh mass is a usable model at every load of a sphere and a capsule") {
  const Tank<float> tank = tank_of(tables::capsule);
  DispersionFor<decltype(tables::capsule)> dispersion;
  dispersion.lateral[0].mass = dispersion.lateral[1].mass = 1.04F;
  for (int percent = 3; percent < 98; ++percent) {
    const auto share = 0.01F * static_cast<float>(percent);
    for (const auto& model : {slosh_model(tables::sphere, tank, 65.69F * share, 0.3F),
                              slosh_model(tables::capsule, tank, 114.96F * share, 0.3F)})
      CHECK(relative_error(disperse(model, dispersion).lateral[0].mass_kg, 1.04 * model.lateral[0].mass_kg) < 1e-6);
  }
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
