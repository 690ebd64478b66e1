// The wave's height and its limit, roll, and what a mounting or noise in coast may do.

#include <cmath>
#include <utility>

#include "capsule.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "support/checks.hpp"
#include "wetting.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

TEST_CASE_TEMPLATE("the wave's height is the RMS of a flat surface's Bessel mode", Real, float, double) {
  const auto model = slosh_model(tables::wetting, Tank<Real>(2, 1000, Real{0.07F}, 0, 90), 50000, 1);
  StateFor<decltype(tables::wetting), Real> state;
  state.lateral_y[0].position_m = Real{0.01F};
  const auto loads = step(model, {}, {}, 0, state);

  // The surface h J1(e r) sin(phi) / J1(e) shifts the centre of mass by h / (e^2 fill).
  const double e = 1.8411837813;
  const double at_wall = loads.centre_of_mass_shift_m.y * e * e * model.point.fill;
  CHECK(relative_error(loads.wave_height_m, std::abs(at_wall) * std::sqrt((1 - 1 / (e * e)) / 2)) < 2e-3);
}

TEST_CASE_TEMPLATE("a wave past its limit is never ok", Real, float, double) {
  Tank<Real> tank = tank_of<Real>(tables::hydrazine);
  const Motion<Real> sideways({Real{0.01F}, 0, 0}, {});
  for (const Real limit : {tank.amplitude_limit, Real{0.5F}}) {
    tank.amplitude_limit = limit;
    const auto model = slosh_model(tables::hydrazine, tank, 60, 0);
    StateFor<decltype(tables::hydrazine), Real> state;
    int high = 0;
    Status before = Status::ok;
    for (int i = 0; i < 600; ++i) {
      const auto loads = step(model, {}, sideways, Real{0.1F}, state);
      const Status expected = loads.wave_height_m > limit * Real{0.25F} ? Status::amplitude_high : Status::ok;
      high += expected == Status::ok ? 0 : 1;
      // A step answers for the wave at its start too.
      const Status in_step = std::exchange(before, expected) == Status::ok ? expected : Status::amplitude_high;
      REQUIRE(loads.status == in_step);
      REQUIRE(loads.limits == limit_bit(in_step));
      REQUIRE(split_loads(model, {}, state).status == expected);
      REQUIRE(modal_accelerations(model, {}, sideways, state).status == expected);
    }
    CHECK(high > 100);
  }
  CHECK(Tank<Real>().amplitude_limit == doctest::Approx(0.15));
}

TEST_CASE_TEMPLATE("in a shallow tank the depth sets the limit, and a table's limit does not hide it", Real, float,
                   double) {
  const auto model = slosh_model(tables::hydrazine, tank_of<Real>(tables::hydrazine), 25, 2);
  CHECK(relative_error(model.wave_scale_m, 25 / (1003.7 * M_PI * 0.25 * 0.25)) < 1e-5);
  StateFor<decltype(tables::hydrazine), Real> state;
  state.lateral_x[0].position_m = Real{0.1F};
  const auto loads = step(model, {}, {}, 0, state);
  CHECK(loads.status == Status::bond_high);
  CHECK(loads.limits == (limit_bit(Status::bond_high) | limit_bit(Status::amplitude_high)));
}

TEST_CASE_TEMPLATE("a launcher's wave runs away at cut-off, unless it is capped", Real, float, double) {
  const Tank<Real> tank(Real{4.5F}, 1141, Real{0.01317F}, Real{2e-4F}, 0);
  const auto coast = slosh_model(tables::wetting, tank, Real{1e6F}, 0);
  for (const bool is_capped : {false, true}) {
    StateFor<decltype(tables::wetting), Real> state;
    state.lateral_x[0].rate_m_s = Real{0.02F};
    Loads<Real, 3, 1> loads{};
    int caps = 0;
    for (int i = 0; i < 1800; ++i) {
      loads = step(coast, {}, {}, 1, state);
      if (is_capped && cap_wave(coast, state) == Status::amplitude_high) ++caps;
    }
    CHECK((caps > 0) == is_capped);
    CHECK((loads.status == Status::amplitude_high) != is_capped);
    CHECK((std::abs(loads.centre_of_mass_shift_m.x) < Real{0.2F}) == is_capped);
  }
}

TEST_CASE_TEMPLATE("the wave stays where it is in space while the tank rolls", Real, float, double) {
  for (const int steps : {1, 1'000'000}) {
    StateFor<decltype(tables::hydrazine), Real> state;
    state.lateral_x[1] = {1, 2};
    for (int i = 0; i < steps; ++i) carry_through_roll(static_cast<Real>(M_PI / 2 / steps), state);
    // A quarter turn takes the tank's y axis to where -x was.
    CHECK(std::abs(state.lateral_x[1].position_m) < 1e-6);
    CHECK(std::abs(state.lateral_y[1].position_m + 1) < 1e-6);
    CHECK(std::abs(state.lateral_y[1].rate_m_s + 2) < 2e-6);
    CHECK(carry_through_roll(NAN, state) == Status::invalid_input);
    CHECK(carry_through_roll(-2, state) == Status::ok);
    CHECK(std::abs(state.lateral_x[1].position_m - std::sin(2.0)) < 2e-6);
  }
}

TEST_CASE_TEMPLATE("no mounting turns thrust into side force", Real, float, double) {
  const auto model = slosh_model(tables::hydrazine, tank_of<Real>(tables::hydrazine), 60, Real{0.5F});
  StateFor<decltype(tables::hydrazine), Real> state;
  const Motion<Real> thrust({0, 0, Real{0.5F}}, {});
  Mounting<Real> sheared;
  sheared.body_from_tank[2][0] = Real{2e-3F};
  CHECK(step(model, sheared, thrust, 1, state).status == Status::invalid_tank);
  sheared.body_from_tank[2][0] = Real{9e-4F};
  const auto loads = step(model, sheared, thrust, 1, state);
  CHECK(loads.status == Status::ok);
  CHECK(std::abs(loads.force_n.x / loads.force_n.z) < 1e-7);
}

TEST_CASE_TEMPLATE("noise in coast is ok, and real adverse thrust is not", Real, float, double) {
  const Tank<Real> tank = tank_of<Real>(tables::hydrazine);
  for (const Real noise : {Real{-1e-30F}, Real{-1e-8F}}) {
    CHECK(slosh_model(tables::wetting, tank, 60, noise).status == Status::ok);
    CHECK(slosh_model(tables::capsule, tank, 60, noise).status == Status::ok);
  }
  CHECK(slosh_model(tables::wetting, tank, 60, Real{-1e-5F}).status == Status::bond_low);
  CHECK(slosh_model(tables::hydrazine, tank, 60, Real{-4e-4F}).status == Status::ok);
  CHECK(slosh_model(tables::hydrazine, tank, 60, -1).status == Status::bond_low);
  CHECK((slosh_model(tables::capsule, tank, 90, Real{-1e-5F}).limits & limit_bit(Status::unsettled)) != 0);
}

TEST_CASE("the CRC in pieces reads the whole table, and finds an upset anywhere") {
  auto copy = tables::capsule;
  const auto verdict = [&](std::size_t max_bytes) {
    CrcProgress progress;
    std::size_t calls = 0;
    Status status = Status::ok;
    for (; status == Status::ok && progress.passes == 0; ++calls) status = check_crc_part(copy, max_bytes, progress);
    CHECK(calls * max_bytes + 12 >= sizeof copy);
    return status;
  };
  for (const std::size_t max_bytes : {4, 255, 1 << 20}) {
    CHECK(verdict(max_bytes) == Status::ok);
    for (std::uint32_t* word : {&copy.header.pinned, &copy.codes[0], std::end(copy.codes) - 1}) {
      *word ^= 1U << 17U;
      CHECK(verdict(max_bytes) == Status::invalid_table);
      *word ^= 1U << 17U;
    }
  }
  CrcProgress progress;
  CHECK(check_crc_part(copy, 3, progress) == Status::invalid_input);
}
