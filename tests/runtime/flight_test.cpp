// fly, against its exact limits.

#include <bit>
#include <numeric>
#include <utility>

#include "../../tools/examples/vehicle.hpp"
#include "capsule.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.h"
#include "microslosh/numerics/seeded.hpp"
#include "stage.hpp"
#include "support/checks.hpp"
#include "support/dynamics.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

constexpr float capsule_kg = 114.96F;  // when it is full

template <class Real>
Eigen::Vector3d of(const Vector3<Real>& v) {
  return {v.x, v.y, v.z};
}
template <class Real>
Vector3<Real> to(const Eigen::Vector3d& v) {
  return {static_cast<Real>(v.x()), static_cast<Real>(v.y()), static_cast<Real>(v.z())};
}

/// Of the share of the capsule that lies furthest against a force, by counting cells.
Eigen::Vector3d capsule_centroid(const Eigen::Vector3d& force, double share) {
  constexpr int cells = 56;
  std::vector<Eigen::Vector3d> inside;
  offline::Seeded random(5);
  for (int i = 0; i < cells * cells * cells * 3 / 2; ++i) {
    const int row = i / cells % cells;
    const int layer = i / cells / cells;
    const Eigen::Vector3d point =
        Eigen::Vector3d(i % cells + random.share(), row + random.share(), layer + random.share()) * 0.5 / cells -
        Eigen::Vector3d(0.25, 0.25, 0);
    if ((point - Eigen::Vector3d(0, 0, std::clamp(point.z(), 0.25, 0.5))).norm() < 0.25) inside.push_back(point);
  }
  const auto end = inside.begin() + std::lround(share * static_cast<double>(inside.size()));
  std::ranges::nth_element(inside, end, {}, [&](const Eigen::Vector3d& point) { return point.dot(force); });
  return std::accumulate(inside.begin(), end, Eigen::Vector3d(0, 0, 0)) / static_cast<double>(end - inside.begin());
}

}  // namespace

TEST_CASE("under any strong force the liquid comes to rest where a flat surface puts it, and weighs there") {
  offline::Seeded random(32);
  const Tank<float> tank = tank_of(tables::capsule);
  for (int i = 0; i < 12; ++i) {
    const Eigen::Vector3d force =
        5 * Eigen::Vector3d(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)).normalized();
    const double share = random.between(0.03, 0.97);
    const auto mass_kg = static_cast<float>(share) * capsule_kg;
    const Motion<float> motion(to<float>(force), {0, 0, 0});
    const Eigen::Vector3d exact = capsule_centroid(force, share);
    FlightFor<decltype(tables::capsule)> balanced;
    FlightFor<decltype(tables::capsule)> flown;
    start_balanced(tables::capsule, tank, mass_kg, {}, motion, balanced);
    for (int k = 0; k < 100; ++k) fly(tables::capsule, tank, mass_kg, {}, motion, 10, flown);
    for (auto* const flight : {&balanced, &flown}) {
      const auto loads = fly(tables::capsule, tank, mass_kg, {}, motion, 0, *flight);
      CHECK((of(loads.centre_of_mass_m) - exact).norm() < 0.004 * 0.25);
      CHECK((of(loads.force_n) + mass_kg * force).norm() < 2e-3 * mass_kg * 5);
      CHECK((of(loads.torque_n_m) + mass_kg * exact.cross(force)).norm() < 2e-3 * mass_kg * 5);
    }
  }
}

TEST_CASE("in a flat spin the liquid goes to the far end, and pulls outward") {
  const Tank<float> tank = tank_of(tables::stage);
  Mounting<float> mounting;
  mounting.origin_m.z = 8;
  const Motion<float> spin({0, 0, 0}, {0, 0, 0}, {0, 0.3F, 0});
  FlightFor<decltype(tables::stage)> flight;
  FlightLoads<float> loads{};
  for (int i = 0; i < 100; ++i) loads = fly(tables::stage, tank, 10000, mounting, spin, 30, flight);
  const double from_top = slosh_model(tables::stage, tank, 10000, 10).centre_of_mass_m;
  CHECK(loads.status == Status::bulk_motion);
  CHECK((of(loads.centre_of_mass_m) - Eigen::Vector3d(0, 0, 1.5 * (1.5 + 2 * 0.7071) - from_top)).norm() < 0.003);
  CHECK(relative_error(loads.force_n.z, 10000 * 0.09 * (8 + loads.centre_of_mass_m.z)) < 1e-4);
}

TEST_CASE("at a slow rate the small wave has the centripetal force beside the loads of step") {
  const Tank<double> tank = tank_of<double>(tables::capsule);
  const Motion<double> motion({0, 0, 0.3}, {0, 0, 0}, {0, 0.1, 0});
  FlightFor<decltype(tables::capsule), double> flight;
  const auto loads = fly(tables::capsule, tank, 60, {}, motion, 1, flight);
  CHECK(loads.status == Status::ok);
  CHECK(relative_error(loads.force_n.z, -60 * (0.3 - 0.01 * loads.centre_of_mass_m.z)) < 1e-9);
}

TEST_CASE_TEMPLATE("through seeded missions the centroid never leaps, and the force is its acceleration", Real, float,
                   double) {
  offline::Seeded random(sizeof(Real));
  int handovers = 0;
  for (int run = 0; run < 12; ++run) {
    const TableView table = run % 2 == 0 ? TableView(&tables::capsule, sizeof tables::capsule)
                                         : TableView(&tables::stage, sizeof tables::stage);
    const Tank<Real> tank = tank_of<Real>(table);
    const double radius = tank.radius_m;
    const double thrust = (run % 2 == 0 ? 0.3 : 10) * random.between(0.5, 1.5);
    const double unit_s = std::sqrt(radius / thrust);
    const double time_step_s = 0.05 * unit_s;
    double mass_kg = random.between(0.2, 0.95) * settling_of(table, tank, 0).capacity_kg;
    FlightFor<TableView, Real> flight;
    std::array<FlightLoads<Real>, 2> last{};
    for (int leg = 0; leg < 8; ++leg) {
      // A burn, and in turn a cant, a coast, a weak thrust and a reversed one.
      const std::array<Eigen::Vector3d, 4> upsets{
          Eigen::Vector3d(random.between(-0.5, 0.5), random.between(-0.5, 0.5), 1), Eigen::Vector3d(0, 0, 0),
          Eigen::Vector3d(1e-4, 0, 3e-3), Eigen::Vector3d(0.05, 0, -0.2)};
      const Eigen::Vector3d force = thrust * (leg % 2 == 0 ? upsets.at(leg / 2) : Eigen::Vector3d(0.002, 0, 1));
      const Motion<Real> motion(to<Real>(force), {0, 0, 0});
      last[1] = fly(table, tank, static_cast<Real>(mass_kg), {}, motion, 0, flight);
      for (int i = 0; i < (leg % 2 == 0 ? 400 : 8000); ++i) {
        if (leg % 2 == 1) mass_kg *= 1 - 4e-5;
        const auto loads =
            fly(table, tank, static_cast<Real>(mass_kg), {}, motion, static_cast<Real>(time_step_s), flight);
        REQUIRE(is_usable(loads.status));
        handovers += (loads.status == Status::bulk_motion) != (last[1].status == Status::bulk_motion) ? 1 : 0;
        const Eigen::Vector3d pushed = -of(last[1].force_n) / mass_kg - force;
        const Eigen::Vector3d moved = of(loads.centre_of_mass_m) - of(last[1].centre_of_mass_m);
        const Eigen::Vector3d bent = moved - of(last[1].centre_of_mass_m) + of(last[0].centre_of_mass_m);
        INFO("run ", run, ", leg ", leg, ", step ", i);
        REQUIRE((moved - time_step_s * (of(loads.centre_of_mass_rate_m_s) + of(last[1].centre_of_mass_rate_m_s)) / 2)
                    .norm() < 3e-4 * radius);
        if (i > 0) REQUIRE((bent / (time_step_s * time_step_s) - pushed).norm() < 0.04 * thrust + 0.1 * pushed.norm());
        REQUIRE(pushed.norm() < 4 * thrust);
        last = {last[1], loads};
      }
      if (leg % 2 == 1) CHECK(last[1].status != Status::bulk_motion);
    }
  }
  CHECK(handovers >= 12 * 4);
}

TEST_CASE("a wave that is driven past its limit and let go is handed over once each way, with no spike") {
  const Tank<float> tank = tank_of(tables::capsule);
  for (const float mass_kg : {10.0F, 33.0F, 60.0F, 82.0F, 105.0F}) {
    const float omega = slosh_model(tables::capsule, tank, mass_kg, 0.3F).lateral[0].angular_frequency_rad_s;
    const float time_step_s = 0.02F / omega;
    FlightFor<decltype(tables::capsule)> flight;
    auto last = fly(tables::capsule, tank, mass_kg, {}, {{0, 0, 0.3F}, {0, 0, 0}}, 0, flight);
    std::array<int, 2> handovers{};
    for (int i = 1; i < 60000; ++i) {
      const float side = handovers[0] == 0 ? 0.004F * std::sin(0.02F * static_cast<float>(i)) : 0;
      const auto loads = fly(tables::capsule, tank, mass_kg, {}, {{side, 0, 0.3F}, {0, 0, 0}}, time_step_s, flight);
      if (loads.status != last.status) ++handovers.at(loads.status == Status::ok ? 1 : 0);
      REQUIRE((of(loads.force_n) - of(last.force_n)).norm() < 0.04 * mass_kg * 0.3);
      REQUIRE((of(loads.torque_n_m) - of(last.torque_n_m)).norm() < 0.03 * mass_kg * 0.3 * 0.25);
      last = loads;
    }
    CHECK(handovers == std::array{1, 1});
  }
}

TEST_CASE_TEMPLATE("a free vehicle that tumbles for an hour keeps both momenta, loses energy, and tends to a flat spin",
                   Real, float, double) {
  const Eigen::Vector3d inertia(25, 27, 12);
  vehicle::Vehicle<decltype(tables::capsule), Real> craft(tables::capsule, 120, to<Real>(inertia));
  craft.tank = tank_of<Real>(tables::capsule);
  craft.mounting.origin_m = {Real{0.05F}, 0, Real{-0.7F}};
  craft.settings.dispersion.lateral[0].frequency = Real{1.05F};
  craft.liquid_mass_kg = 50;
  craft.motion.angular_velocity_rad_s = {Real{0.1F}, Real{0.05F}, Real{0.5F}};
  craft.apply({}, {});

  // In space. The vehicle's velocity is integrated, so that the momentum is a test too.
  Eigen::Quaterniond attitude = Eigen::Quaterniond::Identity();
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  const auto arm = [&] { return Eigen::Vector3d(of(craft.mounting.origin_m) + of(craft.loads.centre_of_mass_m)); };
  const auto rate = [&] { return of(craft.motion.angular_velocity_rad_s); };
  const auto relative = [&] { return Eigen::Vector3d(rate().cross(arm()) + of(craft.loads.centre_of_mass_rate_m_s)); };
  const auto momentum = [&] { return Eigen::Vector3d(170 * velocity + 50 * (attitude * relative())); };
  constexpr double reduced_kg = 120.0 * 50 / 170;
  const auto spin = [&] {
    return Eigen::Vector3d(attitude * (inertia.cwiseProduct(rate()) + reduced_kg * arm().cross(relative()) +
                                       of(craft.loads.angular_momentum_n_m_s)));
  };
  const auto energy = [&] { return (attitude * rate()).dot(spin()) / 2; };
  const Eigen::Vector3d first_momentum = momentum();
  const Eigen::Vector3d first_spin = spin();
  const double first_energy = energy();
  constexpr double time_step_s = 0.01;
  double last_energy = first_energy;
  for (int i = 1; i <= 360'000; ++i) {
    const Eigen::Vector3d before = rate();
    velocity += time_step_s / 2 * (attitude * of(craft.motion.specific_force_m_s2));
    craft.advance(static_cast<Real>(time_step_s));
    const Eigen::Vector3d turn = time_step_s / 2 * (before + rate());
    attitude = (attitude * Eigen::AngleAxisd(turn.norm(), turn.normalized())).normalized();
    velocity += time_step_s / 2 * (attitude * of(craft.motion.specific_force_m_s2));
    if (i % 60'000 == 0) CHECK(std::exchange(last_energy, energy()) > energy());
  }
  CHECK((spin() - first_spin).norm() < 1e-3 * first_spin.norm());
  CHECK((momentum() - first_momentum).norm() < 1e-3 * 50 * 0.5 * 0.25);
  CHECK(energy() < 0.6 * first_energy);
  // The cosine of the angle between the tank's axis and the angular momentum.
  CHECK(first_spin.normalized().z() > 0.8);
  CHECK(std::abs((attitude.inverse() * spin()).normalized().z()) < 0.35);
}

TEST_CASE("the split form gives the loads of fly, from a symmetric matrix, in both regimes") {
  const Tank<double> tank = tank_of<double>(tables::capsule);
  const Eigen::Vector3d up = test_rotation().col(2);
  for (const double size : {0.002, 0.2}) {
    const Vector6 input =
        size * (Vector6() << 1, -0.5, 0.3, 0.4, -0.8, 0.6).finished() + (Vector6() << 0.3 * up, 0, 0, 0).finished();
    Motion<double> motion = as_motion(input);
    motion.angular_velocity_rad_s = {0.05, -0.03, 0.04};
    FlightFor<decltype(tables::capsule), double> flight;
    const auto loads = fly(tables::capsule, tank, 50, skewed_mounting(), motion, 1.3, flight);
    CHECK(loads.status == (size < 0.1 ? Status::ok : Status::bulk_motion));
    const SplitLoads<double> split = split_flight(skewed_mounting(), motion.angular_velocity_rad_s, flight);
    const Eigen::Matrix<double, 6, 6> matrix(&split.mass_matrix[0][0]);
    CHECK((matrix - matrix.transpose()).norm() < 1e-9 * matrix.norm());
    CHECK((Vector6(split.rest) - matrix * input - wrench_of(loads)).norm() < 1e-9 * wrench_of(loads).norm());
  }
}

TEST_CASE("a long step is the short ones, its work is bounded, and a copy is a saved state") {
  const Tank<float> tank = tank_of(tables::capsule);
  const auto motion_at = [](float share) { return Motion<float>({0.1F * share, 0, 0.2F - 0.3F * share}, {0, 0, 0}); };
  FlightFor<decltype(tables::capsule)> whole;
  fly(tables::capsule, tank, 60, {}, motion_at(0), 0, whole);
  auto parted = whole;
  auto hurried = whole;
  FlightLoads<float> loads{};
  for (int i = 1; i <= 2000; ++i) {
    const float share = static_cast<float>(i) / 2000;
    loads = fly(tables::capsule, tank, 60 - 10 * share, {}, motion_at(share), 0.01F, parted);
    REQUIRE(loads.parts == 1);
  }
  CHECK((of(fly(tables::capsule, tank, 50, {}, motion_at(1), 20, whole).centre_of_mass_m) - of(loads.centre_of_mass_m))
            .norm() < 0.003);
  CHECK(fly(tables::capsule, tank, 50, {}, motion_at(1), 1e6F, whole).parts == 1000);
  hurried.most_parts = 7;
  CHECK(fly(tables::capsule, tank, 50, {}, motion_at(1), 20, hurried).parts == 7);
}

TEST_CASE("a slow drift in coast is followed at a kilohertz, in float") {
  const Tank<float> tank = tank_of(tables::stage);
  const auto height_after = [&](int steps) {
    FlightFor<decltype(tables::stage)> flight;
    CHECK(start_at(tables::stage, tank, 9000, {0.2F, 0, 2}, flight) == Status::bulk_motion);
    FlightLoads<float> loads = fly(tables::stage, tank, 9000, {}, {{0, 0, 1e-6F}, {0, 0, 0}}, 0, flight);
    CHECK((of(loads.centre_of_mass_m) - Eigen::Vector3d(0.2, 0, 2)).norm() < 1e-5);
    for (int i = 0; i < steps; ++i)
      loads =
          fly(tables::stage, tank, 9000, {}, {{0, 0, 1e-6F}, {0, 0, 0}}, 300.0F / static_cast<float>(steps), flight);
    return 2 - loads.centre_of_mass_m.z;
  };
  CHECK(relative_error(height_after(300'000), height_after(30)) < 0.01);
}

TEST_CASE("in bulk motion the wave's height is that of the centroid, and does not jump with a pulse") {
  const Tank<float> tank = tank_of(tables::stage);
  FlightFor<decltype(tables::stage)> flight;
  start_at(tables::stage, tank, 9000, {0.05F, 0, 2}, flight);
  const float before = fly(tables::stage, tank, 9000, {}, {}, 0, flight).wave_height_m;
  CHECK(before > 0);
  CHECK(fly(tables::stage, tank, 9000, {}, {{0.5F, 0, 0}, {0, 0, 0}}, 0, flight).wave_height_m ==
        doctest::Approx(before));
}

TEST_CASE("what cannot be flown is refused, and leaves the flight as it was") {
  const Tank<float> tank = tank_of(tables::capsule);
  FlightFor<decltype(tables::capsule)> flight;
  fly(tables::capsule, tank, 60, {}, {{0.2F, 0, 0.1F}, {0, 0, 0}}, 3, flight);
  using Bits = std::array<std::uint32_t, sizeof flight / 4>;
  const auto before = std::bit_cast<Bits>(flight);
  CHECK(fly(tables::hydrazine, tank, 60, {}, {}, 1, flight).status == Status::invalid_table);
  CHECK(fly(tables::capsule, tank, NAN, {}, {}, 1, flight).status == Status::invalid_input);
  CHECK(fly(tables::capsule, tank, 60, {}, {{}, {}, {0, INFINITY, 0}}, 1, flight).status == Status::invalid_input);
  CHECK(fly(tables::capsule, tank, 60, {}, {}, -1, flight).status == Status::invalid_input);
  CHECK(fly(tables::capsule, Tank<float>(), 60, {}, {}, 1, flight).status == Status::invalid_tank);
  CHECK(start_at(tables::capsule, tank, 60, {0.2F, 0, 0.4F}, flight) == Status::invalid_input);
  CHECK(std::bit_cast<Bits>(flight) == before);
}

TEST_CASE("C flies as C++ does, from a table or from dispersed models") {
  const microslosh_table table{&tables::stage, sizeof tables::stage};
  const microslosh_mounting mounting = MICROSLOSH_MOUNTING_IDENTITY;
  const microslosh_motion motion{{4, 0, 8}, {0, 0.1F, 0}};
  const microslosh_vector3 rate{0, 0.2F, 0.1F};
  const Motion<float> same({4, 0, 8}, {0, 0.1F, 0}, {0, 0.2F, 0.1F});
  microslosh_tank tank;
  microslosh_tank_of(table, &tank);
  microslosh_flight in_c{};
  microslosh_flight_loads loads;
  FlightFor<decltype(tables::stage)> flight;
  CHECK(microslosh_fly(table, &tank, 9000, &mounting, &motion, &rate, 2, &in_c, &loads) == MICROSLOSH_BULK_MOTION);
  CHECK(relative_error(loads.torque_n_m.y,
                       fly(tables::stage, tank_of(tables::stage), 9000, {}, same, 2, flight).torque_n_m.y) < 1e-5);

  microslosh_dispersion dispersion;
  microslosh_nominal_dispersion(&dispersion);
  FlightSettingsFor<decltype(tables::stage)> settings;
  settings.dispersion.lateral[0].frequency = dispersion.lateral[0].frequency = 0.8F;
  microslosh_bulk bulk;
  microslosh_bulk_model(table, &tank, 9000, &bulk);
  microslosh_disperse_bulk(&bulk, &dispersion, &bulk);
  microslosh_fly_models(&in_c.model, &bulk, &mounting, &motion, &rate, 1, &in_c, &loads);
  auto nominal = flight;
  CHECK(relative_error(
            loads.centre_of_mass_m.x,
            fly(tables::stage, tank_of(tables::stage), 9000, {}, same, 1, flight, settings).centre_of_mass_m.x) < 1e-3);
  CHECK(relative_error(loads.centre_of_mass_m.x,
                       fly(tables::stage, tank_of(tables::stage), 9000, {}, same, 1, nominal).centre_of_mass_m.x) >
        0.01);

  microslosh_split split;
  const microslosh_vector3 centre{0, 0, 2};
  CHECK(microslosh_split_flight(&mounting, &rate, &in_c, &split) == MICROSLOSH_BULK_MOTION);
  CHECK(microslosh_start_at(table, &tank, 9000, &centre, &in_c) == MICROSLOSH_BULK_MOTION);
  CHECK(microslosh_start_balanced(table, &tank, 9000, &mounting, &motion, nullptr, &in_c) == MICROSLOSH_INVALID_INPUT);
}
