// Any bit pattern in; finite values and a true status out. Built under ASan and UBSan, and seeded by RC_PARAMS.

#include <rapidcheck.h>

#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "capsule.hpp"
#include "data/format-2/domed.hpp"
#include "data/format-3/ringed.hpp"
#include "data/format-4/diaphragm.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "non_wetting.hpp"
#include "oblate.hpp"
#include "resonances.hpp"
#include "stage.hpp"
#include "support/checks.hpp"
#include "wetting.hpp"

using namespace microslosh;

namespace {

std::uint32_t any_bits() { return *rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()); }

/// Mostly a value in the range, at times one of its ends, and else any bit pattern or a special value.
float mostly_within(float least, float most, std::uint32_t one_wild_in = 3) {
  using Limits = std::numeric_limits<float>;
  constexpr std::array special{0.0F,
                               -0.0F,
                               Limits::infinity(),
                               -Limits::infinity(),
                               Limits::quiet_NaN(),
                               Limits::signaling_NaN(),
                               Limits::max(),
                               Limits::lowest(),
                               Limits::denorm_min()};
  const std::uint32_t bits = any_bits();
  if (any_bits() % one_wild_in == 0)
    return bits % 2 == 0 ? std::bit_cast<float>(any_bits()) : special.at(bits / 2 % special.size());
  if (bits % 4 == 0) return bits % 8 == 0 ? least : most;
  return least + (most - least) * std::pow(std::ldexp(static_cast<float>(bits), -32), 4.0F);
}

/// Every word of a float output is a float or a small integer, and both look finite.
template <class Output>
bool all_finite(const Output& output) {
  const auto words = std::bit_cast<std::array<float, sizeof(Output) / sizeof(float)>>(output);
  return std::all_of(words.begin(), words.end(), [](float word) { return std::isfinite(word); });
}

template <class AnyTable>
void lookup_is_true(const AnyTable& table) {
  const microslosh_table_header& box = table.header;
  const auto draw = [](const microslosh_axis& axis) { return mostly_within(axis.least, axis.most); };
  const Point<float> query{draw(box.contact_angle_deg), draw(box.bond), draw(box.fill)};
  const auto result = lookup(table, query);
  RC_ASSERT(all_finite(result));
  RC_ASSERT((first_eigenvalue(table, query).status == result.status));
  const bool has_nan = std::isnan(query.contact_angle_deg) || std::isnan(query.bond) || std::isnan(query.fill);
  RC_ASSERT(has_nan == (result.status == Status::invalid_input));
  if (has_nan) return;

  const auto moved = [](float asked, float used, float direction) {
    return direction * (used - asked) > 2e-6F * std::abs(used);
  };
  const auto is_true = [&](std::uint32_t bits, float asked, float used, float direction) {
    return (result.limits & bits) != 0 ? direction * (used - asked) > 0 : !moved(asked, used, direction);
  };
  RC_ASSERT(is_true(limit_bit(Status::contact_angle_low), query.contact_angle_deg, result.point.contact_angle_deg, 1));
  RC_ASSERT(
      is_true(limit_bit(Status::contact_angle_high), query.contact_angle_deg, result.point.contact_angle_deg, -1));
  if ((result.limits & (limit_bit(Status::unsettled) | limit_bit(Status::near_ring))) == 0) {
    const bool is_noise_about_zero = result.point.bond == 0 && std::abs(query.bond) < box.tolerance;
    RC_ASSERT(is_noise_about_zero || is_true(limit_bit(Status::bond_low), query.bond, result.point.bond, 1));
    RC_ASSERT(is_noise_about_zero || is_true(limit_bit(Status::bond_high), query.bond, result.point.bond, -1));
    RC_ASSERT(is_true(limit_bit(Status::fill_low) | limit_bit(Status::near_floor), query.fill, result.point.fill, 1));
    RC_ASSERT(is_true(limit_bit(Status::fill_high), query.fill, result.point.fill, -1));
  }
  RC_ASSERT((result.status == Status::ok) == (result.limits == 0));
  RC_ASSERT((lookup(table, result.point).status == Status::ok));
  RC_ASSERT(result.fixed.mass > 0 && result.lateral[0].eigenvalue >= 0 && result.lateral[0].damping_factor > 0);
}

auto any_model(std::uint32_t one_wild_in) {
  const auto draw = [&](detail::Range range) { return mostly_within(range.least, range.most, one_wild_in); };
  Tank<float> tank{draw(detail::radius_range()), draw(detail::density_range()), draw(detail::surface_tension_range()),
                   draw(detail::viscosity_range()), draw(detail::contact_angle_range())};
  tank.damping_multiplier = draw(detail::damping_multiplier_range());
  tank.damping_floor = draw(detail::damping_floor_range());
  const float mass = draw(detail::liquid_mass_range());
  const float g = mostly_within(0, 100);
  const auto model = slosh_model(tables::wetting, tank, mass, g);
  RC_ASSERT(all_finite(first_frequency_hz(tables::wetting, tank, mass, g)));
  RC_ASSERT(all_finite(slosh_model(tables::capsule, tank, mass, g)));
  RC_ASSERT(all_finite(at_wave_height(slosh_model(tables::stage, tank, mass, g), mostly_within(0, 1))));
  DispersionFor<decltype(tables::wetting)> dispersion;
  dispersion.lateral[0] = {mostly_within(0.5F, 2), mostly_within(0.5F, 1.1F), mostly_within(0, 9),
                           mostly_within(-0.1F, 0.1F)};
  RC_ASSERT(all_finite(disperse(model, dispersion)));
  RC_ASSERT(all_finite(settling_of(tables::oblate, tank, mass)));
  if (!(tank.density_kg_m3 > 0 && tank.radius_m > 0 && mass >= 0) || std::isnan(g)) RC_ASSERT(!is_usable(model.status));
  return model;
}

/// Two in three upsets fall on the first words, or on the last before any bulk data. Those hold the sizes and the
/// indices.
template <class AnyTable>
void survives_an_upset(const AnyTable& table, std::uint32_t first_words) {
  std::vector<std::uint32_t> words(sizeof table / 4);
  std::memcpy(words.data(), &table, sizeof table);
  const TableView intact(&table, sizeof table);
  const detail::Block bulk = detail::bulk_block_of(intact);
  const std::size_t last_word = words.size() - 1 - (bulk.size > 0 ? bulk.size - detail::bulk_head_words : 0);
  const std::array places{any_bits() % words.size(), std::size_t{any_bits() % first_words},
                          last_word - any_bits() % 40};
  std::uint32_t& word = words[places.at(any_bits() % 3)];
  const std::uint32_t upset =
      any_bits() % 2 == 0 ? any_bits() % 10 : std::bit_cast<std::uint32_t>(mostly_within(0, 1, 1));
  word = word == upset ? ~upset : upset;
  const TableView view(words.data(), sizeof table);
  RC_ASSERT((check_crc(view) == Status::invalid_table));
  // Whatever the values are, all calls agree on whether the image can be read, and a refusal gives zeros.
  const bool is_readable = view.status() == Status::ok;
  const auto result =
      lookup(view, {mostly_within(2, 20, 1000), mostly_within(0, 1e6F, 1000), mostly_within(0, 3, 1000)});
  const float mass = std::ldexp(static_cast<float>(any_bits() % 1000), -3);
  for (const Status status : {result.status, settling_of(view, tank_of(tables::capsule), mass).status,
                              slosh_model(view, tank_of(tables::capsule), mass, 30).status})
    RC_ASSERT(is_readable == (status != Status::invalid_table));
  RC_ASSERT(has_bulk_motion(view) ==
            (bulk_model(view, tank_of(tables::capsule), mass).status != Status::invalid_table));
  RC_ASSERT(is_usable(result.status) || (result.limits == 0 && result.lateral[0].eigenvalue == 0));
}

}  // namespace

TEST_CASE("lookup") {
  CHECK(rc::check([] {
    lookup_is_true(tables::wetting);
    lookup_is_true(tables::hydrazine);
    lookup_is_true(tables::non_wetting);
    lookup_is_true(tables::resonances);
    lookup_is_true(tables::capsule);
    lookup_is_true(tables::oblate);
    lookup_is_true(tables::domed);
    lookup_is_true(tables::stage);
    lookup_is_true(tables::ringed);
  }));
}

TEST_CASE("the SI model") {
  CHECK(rc::check([] {
    const auto model = any_model(12);
    RC_ASSERT(all_finite(model));
    float sum = model.fixed.mass_kg;
    for (const auto& mode : model.lateral) {
      RC_ASSERT(mode.mass_kg >= 0 && mode.damping_ratio >= 0);
      sum += mode.mass_kg;
    }
    RC_ASSERT(std::abs(sum - model.liquid_mass_kg) <= 1e-6F * model.liquid_mass_kg + 1e-37F);
  }));
}

TEST_CASE("the dynamics") {
  CHECK(rc::check([] {
    const auto model = any_model(100);
    const auto draw = [] { return mostly_within(-1, 1, 20); };
    const auto vector = [&] { return Vector3<float>{draw(), draw(), draw()}; };
    Mounting<float> mounting{vector()};
    mounting.body_from_tank[1][1] = mostly_within(1, 1, 20);
    const Motion<float> motion{vector(), vector()};
    StateFor<decltype(tables::wetting)> state;
    state.lateral_x[0] = {draw(), draw()};
    state.axial[0] = {draw(), draw()};
    state.last_drive.tilt_y = draw();
    state.started = any_bits() % 2;
    RC_ASSERT(all_finite(split_loads(model, mounting, state)));
    RC_ASSERT(all_finite(modal_accelerations(model, mounting, motion, state)));

    using Bits = std::array<std::uint32_t, sizeof state / 4>;
    const auto before = std::bit_cast<Bits>(state);
    const auto loads = step(model, mounting, motion, mostly_within(0, 100), state);
    RC_ASSERT(all_finite(loads));
    if (is_usable(loads.status)) {
      const bool is_high = model.status == Status::ok && loads.status == Status::amplitude_high;
      RC_ASSERT(all_finite(state) && (loads.status == model.status || is_high));
      cap_wave(model, state);
      carry_through_roll(mostly_within(-4, 4), state);
      RC_ASSERT(all_finite(state));
    } else {
      RC_ASSERT(std::bit_cast<Bits>(state) == before);
    }
  }));
}

TEST_CASE("a flight keeps its centroid in the tank and its loads finite, or is refused and stays as it was") {
  CHECK(rc::check([] {
    const auto vector = [](float size) {
      return Vector3<float>{mostly_within(-size, size, 30), mostly_within(0, size, 30), mostly_within(size, -size, 30)};
    };
    Tank<float> tank = tank_of(tables::capsule);
    tank.radius_m = any_bits() % 4 == 0 ? mostly_within(1e-4F, 1e3F, 30) : tank.radius_m;
    tank.amplitude_limit = mostly_within(0.15F, 9, 30);
    const float scale = std::pow(tank.radius_m / 0.25F, 3.0F);
    FlightFor<decltype(tables::capsule)> flight;
    flight.most_parts = 1 + any_bits() % 6;
    for (int call = 0; call < 4; ++call) {
      const Motion<float> motion = any_bits() % 3 == 0 ? Motion<float>({0, 0, 0.1F}, {})
                                                       : Motion<float>(vector(0.5F), vector(0.1F), vector(0.2F));
      const Mounting<float> mounting{vector(1)};
      const float mass_kg = mostly_within(0, 120, 30) * scale;
      const float time_step_s = mostly_within(0, 1000, 30);
      using Bits = std::array<std::uint32_t, sizeof flight / 4>;
      const auto before = std::bit_cast<Bits>(flight);
      const auto loads = fly(tables::capsule, tank, mass_kg, mounting, motion, time_step_s, flight);
      const bool is_possible = detail::is_possible(tank) && all_finite(motion) && all_finite(mounting) &&
                               mass_kg >= 0 && mass_kg <= 1e12F && time_step_s >= 0 && std::isfinite(time_step_s);
      RC_ASSERT(all_finite(loads) && is_usable(loads.status) == is_possible);
      if (!is_possible) {
        RC_ASSERT(std::bit_cast<Bits>(flight) == before);
        continue;
      }
      const auto [x, y, z] = detail::scaled(loads.centre_of_mass_m, 1 / tank.radius_m);
      RC_ASSERT(std::hypot(x, y, z - std::clamp(z, 1.0F, 2.0F)) < 1);
      RC_ASSERT(all_finite(flight) && all_finite(split_flight(mounting, motion.angular_velocity_rad_s, flight)));
    }
  }));
}

TEST_CASE("no corrupt image leads a read outside it") {
  CHECK(rc::check([] {
    survives_an_upset(tables::resonances, 40);
    survives_an_upset(tables::domed, 100);
    survives_an_upset(tables::oblate, 400);
    survives_an_upset(tables::stage, 300);
    survives_an_upset(tables::ringed, 150);
    survives_an_upset(tables::diaphragm, 40);
  }));
}

TEST_CASE("a measured table gives finite values for any input, whose masses sum") {
  CHECK(rc::check([] {
    const float mass_kg = mostly_within(0, 60, 8);
    const auto model = slosh_model(tables::diaphragm, tank_of(tables::diaphragm), mass_kg, mostly_within(-40, 40, 8));
    RC_ASSERT(all_finite(model));
    if (!is_usable(model.status)) return;
    RC_ASSERT(model.lateral[0].frequency_hz > 0 && model.lateral[0].damping_ratio > 0);
    RC_ASSERT(std::abs(model.fixed.mass_kg + model.lateral[0].mass_kg + model.lateral[1].mass_kg - mass_kg) <=
              1e-5F * mass_kg + 1e-30F);
  }));
}
