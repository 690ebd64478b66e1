#include <array>
#include <cstring>
#include <limits>
#include <thread>
#include <vector>

#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "one_point.hpp"
#include "support/checks.hpp"
#include "wetting.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();
constexpr float infinite = std::numeric_limits<float>::infinity();

float eigenvalue_at(const Point<float>& point) { return lookup(tables::wetting, point).lateral[0].eigenvalue; }

}  // namespace

TEST_CASE("the last knot of every axis is covered") {
  const auto corner = lookup(tables::wetting, {90, 1e8F, 10});
  CHECK(corner.status == Status::ok);
  CHECK(relative_error(corner.lateral[0].eigenvalue, 1.8411838e8) < 2e-3);
  CHECK(lookup<double>(tables::wetting, {90, 1e8, 0.05}).status == Status::ok);  // 0.05F is a little more than 0.05
}

TEST_CASE("outside the table it gives the nearest covered point, and the limit") {
  struct Beyond {
    Point<float> query;
    Point<float> nearest;
    Status status;
  };
  for (const Beyond& beyond : {Beyond{{-1, 5, 1}, {0, 5, 1}, Status::contact_angle_low},
                               {{91, 5, 1}, {90, 5, 1}, Status::contact_angle_high},
                               {{5, -1e-3F, 1}, {5, 0, 1}, Status::bond_low},
                               {{5, infinite, 1}, {5, 1e8F, 1}, Status::bond_high},
                               {{90, 5, -infinite}, {90, 5, 0.05F}, Status::fill_low},
                               {{5, 5, 10.001F}, {5, 5, 10}, Status::fill_high}}) {
    const auto result = lookup(tables::wetting, beyond.query);
    CHECK(result.status == beyond.status);
    CHECK(result.limits == limit_bit(beyond.status));
    CHECK(result.point.fill == beyond.nearest.fill);
    CHECK(result.lateral[0].eigenvalue == eigenvalue_at(beyond.nearest));
  }
  const auto both = lookup(tables::wetting, {-5, 0, 0.35F});
  CHECK(both.status == Status::contact_angle_low);
  CHECK(both.limits == (limit_bit(Status::contact_angle_low) | limit_bit(Status::near_floor)));
  CHECK(std::abs(both.point.fill - (1.0 / 3 + 0.05)) < 1e-3);
  CHECK(lookup(tables::wetting, both.point).status == Status::ok);
}

TEST_CASE("NaN is refused, and never becomes an index") {
  for (const Point<float>& point : {Point<float>{not_a_number, 1, 1}, {5, not_a_number, 1}, {5, 1, -not_a_number}}) {
    const auto result = lookup(tables::wetting, point);
    CHECK(result.status == Status::invalid_input);
    CHECK(result.lateral[2].height == 0);
    CHECK(first_eigenvalue(tables::wetting, point).status == Status::invalid_input);
  }
}

TEST_CASE("axes of one point") {
  CHECK(relative_error(lookup(tables::one_point, {90, 5, 1}).lateral[0].mass, 0.4321966868) < 1e-6);
  const auto elsewhere = lookup(tables::one_point, {90, 6, 1});
  CHECK(elsewhere.status == Status::bond_high);
  CHECK(relative_error(elsewhere.lateral[0].mass, 0.4321966868) < 1e-6);
}

TEST_CASE("where a mass passes through zero its height is finite, and its inertia is right") {
  const auto second_mode = [](double angle) { return lookup<double>(tables::wetting, {angle, 0, 1}).lateral[1]; };
  double below = 35;
  double above = 50;
  for (int i = 0; i < 60; ++i) {
    const double middle = (below + above) / 2;
    (second_mode(middle).force_participation * second_mode(35).force_participation > 0 ? below : above) = middle;
  }
  const double inertia_nearby = std::pow(second_mode(below - 0.01).torque_participation, 2);
  for (const double angle : {below, above}) {
    const LateralMode<double> mode = second_mode(angle);
    CHECK(mode.mass < 1e-9);
    CHECK(std::abs(mode.height) < 1e4);
    CHECK(relative_error(mode.mass * mode.height * mode.height, inertia_nearby) < 0.02);
  }
}

TEST_CASE("float, double, a view and the first eigenvalue alone all agree") {
  const TableView view(&tables::wetting, sizeof tables::wetting);
  for (int i = 0; i < 100; ++i) {
    const auto step = static_cast<float>(i);
    const Point<float> point{0.9F * step, 0.1F * step * step, 0.4F + 0.09F * step};
    const auto result = lookup(tables::wetting, point);
    CHECK(relative_error(lookup<double>(tables::wetting, {point.contact_angle_deg, point.bond, point.fill}).inertia,
                         result.inertia) < 1e-5);
    CHECK(relative_error(lookup(view, point).axial[0].eigenvalue, result.axial[0].eigenvalue) < 1e-6);
    CHECK(lookup(view, point).lateral[3].eigenvalue == 0);
    CHECK(relative_error(first_eigenvalue(tables::wetting, point).value, result.lateral[0].eigenvalue) < 1e-6);
  }
}

TEST_CASE("threads share a table, since nothing is cached") {
  const auto sweep = [](float angle) {
    double sum = 0;
    for (int i = 0; i < 20000; ++i)
      sum += eigenvalue_at({angle, static_cast<float>(i % 977), 0.5F + static_cast<float>(i % 13) / 2});
    return sum;
  };
  std::array<double, 4> sums{};
  {
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < sums.size(); ++i)
      threads.emplace_back([&, i] { sums.at(i) = sweep(static_cast<float>(25 * i)); });
  }
  for (std::size_t i = 0; i < sums.size(); ++i) CHECK(sums.at(i) == sweep(static_cast<float>(25 * i)));
}

TEST_CASE("the CRC is the standard one, and finds an upset in any word") {
  const std::array<std::uint32_t, 2> digits{0x34333231, 0x38373635};  // "12345678"
  CHECK(~detail::add_to_crc(0xFFFFFFFF, digits.data(), 2) == 0x9AE0DAAF);

  std::vector<std::uint32_t> words(sizeof tables::hydrazine / 4);
  std::memcpy(words.data(), &tables::hydrazine, sizeof tables::hydrazine);
  const TableView view(words.data(), sizeof tables::hydrazine);
  for (std::size_t i = 0; i < words.size(); ++i) {
    words[i] ^= 1U << (i % 32);
    CHECK(check_crc(view) == Status::invalid_table);
    words[i] ^= 1U << (i % 32);
  }
  CHECK(check_crc(view) == Status::ok);
}

TEST_CASE("an image that is missing, cut short or out of alignment is refused") {
  const auto* const bytes = reinterpret_cast<const unsigned char*>(&tables::hydrazine);
  for (const TableView& view :
       {TableView(nullptr, 4096), TableView(bytes, 8), TableView(bytes, sizeof tables::hydrazine - 1),
        TableView(bytes + 1, 4000), TableView(bytes + 4, 4000)}) {
    CHECK(lookup(view, {2, 1, 1}).status == Status::invalid_table);
    CHECK(slosh_model(view, tank_of(tables::hydrazine), 60, 0).status == Status::invalid_table);
  }
}
