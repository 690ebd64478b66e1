// Built with -ffast-math, under which a compiler may drop every floating-point test for NaN.

#include <doctest/doctest.h>

#include <bit>
#include <cstdint>

#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"

using namespace microslosh;

TEST_CASE("NaN and infinity are still caught") {
  const volatile std::uint32_t exponent = 0x7F800000;
  const auto infinite = std::bit_cast<float>(exponent | 0U);
  const auto not_a_number = std::bit_cast<float>(exponent | 0x400000U);
  const auto& table = tables::hydrazine;
  CHECK(lookup(table, {2, not_a_number, 1}).status == Status::invalid_input);
  CHECK(lookup(table, {2, infinite, 1}).status == Status::bond_high);

  Tank<float> tank = tank_of(table);
  CHECK(slosh_model(table, tank, not_a_number, 0).status == Status::invalid_input);
  StateFor<decltype(table)> state;
  const auto model = slosh_model(table, tank, 60, 0);
  CHECK(step(model, {}, {}, not_a_number, state).status == Status::invalid_input);
  CHECK(step(model, {}, Motion<float>({3e38F, 0, 0}, {}), 1, state).status == Status::overflow);
  tank.radius_m = not_a_number;
  CHECK(slosh_model(table, tank, 60, 0).status == Status::invalid_tank);
}
