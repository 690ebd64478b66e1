// Where the status was once `ok` although the bound or the limit did not hold.

#include "hydrazine.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/table/generate.hpp"
#include "support/checks.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

offline::TableImage table_of(const std::string& shape, const std::string& domain) {
  return offline::generate_table(
             offline::parse_spec({"test", "name = 'test'\n[shape]\n" + shape + "\n[domain]\n" + domain}))
      .image;
}

}  // namespace

TEST_CASE("noise about zero is ok, and no other end of Bo has an allowance") {
  const auto sphere = table_of("sphere = true", "contact_angle_deg = 5\nbond = [0.1, 0.5]\nfill_fraction = 0.5");
  CHECK(lookup(sphere.view(), {5, 0.09901F, 0.6667F}).status == Status::bond_low);
  CHECK(lookup(sphere.view(), {5, 0.5005F, 0.6667F}).status == Status::bond_high);
  const auto coasting = table_of("sphere = true", "contact_angle_deg = 5\nbond = [0, 0.5]\nfill_fraction = 0.5");
  CHECK(lookup(coasting.view(), {5, -5e-5F, coasting.header().fill.least}).status == Status::ok);
}

TEST_CASE("the covered acceleration is covered at 0 degrees, where the guard on Bo cuts in") {
  const auto table = table_of(
      "bottom_dome = 1\nbarrel = 1\ntop_dome = 1",
      "contact_angle_deg = 0\nbond = [0, 2]\nfill_fraction = [0.3, 0.6]\n[table]\nlateral_modes = 1\ntolerance = 0.01");
  const Tank<float> tank(1, 1000, 0.1F, 1e-3F, 0);
  for (int step = 0; step < 300; ++step) {
    const auto mass_kg = static_cast<float>(1000 * M_PI * 7 / 3 * (0.3005 + 0.001 * step));
    CHECK(slosh_model(table.view(), tank, mass_kg, settling_of(table.view(), tank, mass_kg).covered_acceleration_m_s2)
              .status == Status::ok);
  }
}

TEST_CASE("a wave that passes the limit within a step is flagged, and cap_wave passes the model's status on") {
  const auto model = slosh_model(tables::hydrazine, tank_of(tables::hydrazine), 60, 0.5F);
  const auto& mode = model.lateral[0];
  const float limit_m = model.amplitude_limit * model.wave_scale_m / std::sqrt(mode.mean_square_wave);
  for (const float share : {0.9F, 1.1F, 10.0F}) {
    StateFor<decltype(tables::hydrazine)> state;
    state.lateral_x[0].rate_m_s = share * limit_m * mode.angular_frequency_rad_s;
    const auto loads = step(model, {}, {{0, 0, 0.5F}, {0, 0, 0}}, 0.5F / mode.frequency_hz, state);
    CHECK(loads.status == (share < 1 ? Status::ok : Status::amplitude_high));
  }
  StateFor<decltype(tables::hydrazine)> calm;
  CHECK(cap_wave(slosh_model(tables::hydrazine, tank_of(tables::hydrazine), 60, 5), calm) == Status::bond_high);
}
