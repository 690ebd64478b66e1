// Draining, and the limits that a burn meets.

#include "annulus.hpp"
#include "capsule.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "support/checks.hpp"
#include "wetting.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

TEST_CASE("draining a deep tank leaves its wave alone, in step and in an integrator of one's own") {
  constexpr float rate_kg_s = -31.25F;
  constexpr float time_step_s = 0.002F;
  const Motion<float> thrust({0, 0, 9.81F}, {0, 0, 0});
  const auto model_at = [](int i) {
    return slosh_model(tables::wetting, Tank<float>(1, 1000, 0.07F, 0, 90),
                       25000 + rate_kg_s * time_step_s * static_cast<float>(i), 9.81F);
  };
  using Wave = StateFor<decltype(tables::wetting)>;
  const auto force_of = [](const auto& model, const Wave& state) {
    const auto& mode = model.lateral[0];
    return model.liquid_mass_kg * mode.force_participation * mode.angular_frequency_rad_s *
           std::hypot(mode.angular_frequency_rad_s * state.lateral_x[0].position_m, state.lateral_x[0].rate_m_s);
  };
  Wave stepped;
  stepped.lateral_x[0].position_m = 0.01F;
  Wave own = stepped;
  const double before = force_of(model_at(0), stepped);
  for (int i = 0; i <= 300'000; ++i) {
    const auto model = model_at(i);
    step(model, {}, thrust, time_step_s, stepped);
    own.lateral_x[0].rate_m_s += time_step_s * modal_accelerations(model, {}, thrust, own, rate_kg_s).lateral_x[0];
    own.lateral_x[0].position_m += time_step_s * own.lateral_x[0].rate_m_s;
  }
  CHECK(relative_error(force_of(model_at(300'000), stepped), before) < 2e-3);
  CHECK(relative_error(force_of(model_at(300'000), own), before) < 1e-2);
}

TEST_CASE("a tank that drains dry keeps its wave finite") {
  StateFor<decltype(tables::capsule)> state;
  state.lateral_x[0].position_m = 1e-4F;
  for (int grams = 5000; grams >= 0; --grams) {
    const auto model = slosh_model(tables::capsule, tank_of(tables::capsule), 1e-3F * static_cast<float>(grams), 0.2F);
    REQUIRE(step(model, {}, {{0, 0, 0.2F}, {0, 0, 0}}, 0.01F, state).wave_height_m < 1e-3);
  }
}

TEST_CASE("a thrust that is reversed or far from the model's is a limit, and a ripple or noise is not") {
  for (const float g : {0.0F, 0.3F}) {
    const auto model = slosh_model(tables::capsule, tank_of(tables::capsule), 80, g);
    for (const auto& [thrust, is_ok] : {std::pair{1.15F * g + 1e-6F, true},
                                        {0.85F * g - 1e-6F, true},
                                        {-g - 1e-3F, false},
                                        {2 * g + 1e-3F, false},
                                        {0.5F * g - 1e-3F, false}}) {
      StateFor<decltype(tables::capsule)> state;
      const Motion<float> motion({0, 0, thrust}, {0, 0, 0});
      CHECK(modal_accelerations(model, {}, motion, state).status == (is_ok ? Status::ok : Status::amplitude_high));
      CHECK(step(model, {}, motion, 0.01F, state).status == (is_ok ? Status::ok : Status::amplitude_high));
    }
  }
}

TEST_CASE("an axial wave's height in an annulus holds the wave's potential energy") {
  const auto model = slosh_model(tables::annulus, tank_of(tables::annulus), 200, 10);
  const double depth_m = 200 / (1003.7 * M_PI * 0.25 * (1 - 0.7 * 0.7));
  const double omega = model.axial[0].angular_frequency_rad_s;
  CHECK(relative_error(model.axial[0].mean_square_wave, omega * omega * depth_m / 10) < 0.01);
}

TEST_CASE("the modes that an uploaded table lacks are dropped") {
  const Tank<float> tank = tank_of(tables::hydrazine);
  StateFor<TableView> state;
  state.lateral_y[2].position_m = state.axial[0].rate_m_s = 1e-3F;
  const auto height_with = [&](TableView table) {
    return step(slosh_model(table, tank, 60, 0.1F), {}, {{0, 0, 0.1F}, {0, 0, 0}}, 0.01F, state).wave_height_m;
  };
  CHECK(height_with({&tables::wetting, sizeof tables::wetting}) > 1e-3);
  CHECK(height_with({&tables::hydrazine, sizeof tables::hydrazine}) == 0);
  CHECK(height_with({&tables::wetting, sizeof tables::wetting}) == 0);
}
