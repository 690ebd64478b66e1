// Tables from measured rows, through the runtime.

#include <fmt/format.h>

#include <numbers>

#include "data/format-4/diaphragm.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/microslosh.h"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/table/generate.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh;
using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("table");

namespace {

constexpr double pound_kg = 0.45359237;
constexpr double inch_m = 0.0254;

struct RowsTable {
  explicit RowsTable(const std::string& rows, const std::string& more = "") : table(made_from(rows, more)) {}

  static GeneratedTable made_from(const std::string& rows, const std::string& more) {
    const Scratch scratch;
    scratch.write("rows.csv", rows);
    scratch.write(
        "tank.toml",
        "name = 'tank'\n[tank]\nradius_m = 0.3\n[liquid]\npreset = 'MMH'\n[envelope]\naxial_acceleration_m_s2 = "
        "[-5, 30]\n[measured]\nfile = 'rows.csv'\n" +
            more);
    return generate_table(read_spec(scratch / "tank.toml"));
  }

  [[nodiscard]] ModelFor<TableView> at(double mass_kg, double g) const {
    return slosh_model(table.image.view(), tank_of(table.image.view()), static_cast<float>(mass_kg),
                       static_cast<float>(g));
  }

  GeneratedTable table;
};

}  // namespace

TEST_CASE(
    "a diaphragm's pendulums come back from the stand to coast, and under reversed thrust while the spring holds") {
  const auto& table = tables::diaphragm;
  const double mass = 27 * pound_kg;
  const double length = 6.5 * inch_m;
  const double inch_pound = pound_kg * 9.80665 * inch_m;
  const auto liquid_kg = static_cast<float>(60 * pound_kg);
  const double least_g = -380 * inch_pound / (mass * length);
  for (const double g : {20.0, 9.81, 0.0, 0.97 * least_g}) {
    const auto model = slosh_model(table, tank_of(table), liquid_kg, static_cast<float>(g));
    const LateralSlosh<float>& mode = model.lateral[0];
    CHECK(model.status == Status::ok);
    CHECK(relative_error(mode.angular_frequency_rad_s, std::sqrt((g - least_g) / length)) < 1e-4);
    CHECK(relative_error(mode.mass_kg, mass) < 1e-5);
    CHECK(relative_error(mode.hinge_height_m, 10.5 * inch_m) < 1e-5);
    CHECK(relative_error(mode.hinge_stiffness_n_m_rad, 380 * inch_pound) < 1e-4);
    CHECK(relative_error(mode.damper_n_s_m * length * length, 7 * inch_pound) < 1e-4);
    CHECK(relative_error(first_frequency_hz(table, tank_of(table), liquid_kg, static_cast<float>(g)).value,
                         mode.frequency_hz) < 1e-6);
  }
  CHECK(slosh_model(table, tank_of(table), liquid_kg, static_cast<float>(least_g)).status == Status::unsettled);
  CHECK(relative_error(settling_of(table, tank_of(table), liquid_kg).covered_acceleration_m_s2, 0.98 * least_g) < 1e-4);
  CHECK(slosh_model(table, tank_of(table), 13, 1).status == Status::fill_low);
  CHECK(slosh_model(table, tank_of(table), 46, 1).status == Status::fill_high);
  Tank<float> other = tank_of(table);
  other.surface_tension_n_m *= 1.1F;
  CHECK(slosh_model(table, other, 20, 1).status == Status::invalid_tank);

  const microslosh_table image{&table, sizeof table};
  microslosh_tank tank;
  microslosh_model model;
  microslosh_tank_of(image, &tank);
  CHECK(microslosh_slosh_model(image, &tank, 20, 0, &model) == MICROSLOSH_OK);
  CHECK(relative_error(model.lateral[1].frequency_hz,
                       slosh_model(table, tank_of(table), 20, 0).lateral[1].frequency_hz) < 1e-6);
}

TEST_CASE("a measured wave is flagged at the spec's displacement") {
  const auto model = slosh_model(tables::diaphragm, tank_of(tables::diaphragm), 30, 0);
  for (const float displacement_m : {0.0199F, 0.0201F}) {
    StateFor<decltype(tables::diaphragm)> state;
    state.lateral_x[0].position_m = displacement_m * model.lateral[0].force_participation;
    CHECK(step(model, {}, {}, 0, state).status == (displacement_m < 0.02F ? Status::ok : Status::amplitude_high));
  }
}

TEST_CASE("between seeded rows no value overshoots") {
  Seeded random(34);
  for (int tank = 0; tank < 12; ++tank) {
    std::string rows =
        "liquid_mass_kg,mass_kg,pendulum_length_m,hinge_height_m,hinge_stiffness_n_m_rad,hinge_damper_n_m_s_rad\n";
    std::vector<double> loads{random.between(2, 20)};
    for (int row = 0; row <= tank; ++row) loads.push_back(loads.back() + random.between(0.5, 20));
    for (const double kg : loads) {
      rows += fmt::format("{},{},{},{},{},{}\n", kg, kg * random.between(0.05, 0.8), random.between(0.05, 0.3),
                          random.between(0.2, 0.5), random.between(20, 90), random.between(0.1, 2));
    }
    const RowsTable measured(rows);
    for (int query = 0; query < 200; ++query) {
      const std::size_t row = query % (loads.size() - 1);
      const double g = random.between(0, 30);
      const auto model = measured.at(random.between(loads[row], loads[row + 1]), g);
      CHECK(model.status == Status::ok);
      using Slosh = LateralSlosh<float>;
      for (const auto member : {&Slosh::frequency_hz, &Slosh::damping_ratio, &Slosh::mass_kg, &Slosh::height_m,
                                &Slosh::pendulum_length_m, &Slosh::hinge_height_m}) {
        const float first = measured.at(loads[row], g).lateral[0].*member;
        const float second = measured.at(loads[row + 1], g).lateral[0].*member;
        CHECK(std::abs(model.lateral[0].*member - (first + second) / 2) <=
              std::abs(first - second) / 2 + 1e-4F * (1 + std::abs(first)));
      }
    }
  }
}

TEST_CASE("a frequency or a spring speaks for the accelerations of its tests, unless the spec vouches for more") {
  const std::string names =
      "liquid_mass_kg,mass_kg,axial_acceleration_m_s2,frequency_hz,damping_ratio [%],fixed_inertia_kg_m2\n";
  const std::string on_stand = names + "40,20,9.80665,2,5,0.3\n80,25,9.80665,2.4,4,0.9\n";
  const RowsTable once(on_stand);
  CHECK((once.at(40, 9.81).status == Status::ok && once.at(40, 9).status == Status::bond_low &&
         once.at(60, 11).status == Status::bond_high));
  CHECK(relative_error(once.at(80, 9.80665).lateral[0].frequency_hz, 2.4) < 1e-5);
  CHECK(relative_error(once.at(60, 9.81).lateral[0].damping_ratio, 0.045) < 1e-5);
  CHECK(relative_error(once.at(80, 9.81).fixed.inertia_kg_m2, 0.9) < 1e-4);
  CHECK(relative_error(once.at(40, 9.81).centre_of_mass_m,
                       20 / (once.table.spec.envelope->tank.mass_per_fill() / 0.3)) < 1e-4);
  const auto in_coast = RowsTable(on_stand, "pendulum_length_m = 0.2").at(40, 0);
  CHECK(in_coast.status == Status::ok);
  CHECK(relative_error(std::pow(in_coast.lateral[0].angular_frequency_rad_s, 2),
                       std::pow(4 * std::numbers::pi, 2) - 9.80665 / 0.2) < 1e-5);

  const std::string springs =
      "liquid_mass_kg,mass_kg,axial_acceleration_m_s2,stiffness_n_m,damper_n_s_m\n40,20,2,1000,9\n40,20,10,1800,9\n80,"
      "25,2,1500,9\n80,25,8,2400,9\n";
  const RowsTable twice(springs);
  CHECK(relative_error(twice.at(40, 6).lateral[0].stiffness_n_m, 1400) < 1e-5);
  CHECK(relative_error(twice.at(40, 6).lateral[0].pendulum_length_m, 0.2) < 1e-5);
  CHECK((twice.at(40, 10).status == Status::ok && twice.at(50, 10).status == Status::bond_high &&
         twice.at(40, 0).status == Status::bond_low));
  CHECK(relative_error(RowsTable(springs, "axial_acceleration_m_s2 = [0, 10]").at(40, 0).lateral[0].stiffness_n_m,
                       800) < 1e-5);
  // Without a spring, nothing is known where surface tension takes over.
  const RowsTable plain("liquid_mass_kg,mass_kg,pendulum_length_m\n40,20,0.2\n80,25,0.15\n");
  CHECK((plain.at(50, 1).status == Status::ok && plain.at(50, 0).status == Status::bond_low));
  CHECK(plain.at(50, 1).lateral[0].damping_ratio < 1e-9);
}

TEST_CASE("rows that cannot be are refused by their line") {
  const auto refused = [](const std::string& rows, std::initializer_list<std::string> parts,
                          const std::string& more = "") {
    check_throws<InputError>([&] { RowsTable::made_from(rows, more); }, parts);
  };
  const std::string names = "liquid_mass_kg,mode,mass_kg,pendulum_length_m,hinge_stiffness_n_m_rad\n40,1,20,0.2,30\n";
  refused(names + "50,1,51,0.2,30\n", {"rows.csv:3", "mass_kg = 51"});
  refused(names + "40,2,21,0.1,30\n", {"rows.csv:2", "41 kg, is not less than the liquid's"});
  refused(names + "50,1,20,0.2,-3\n", {"rows.csv:3", "hinge_stiffness_n_m_rad = -3", "negative"});
  refused(names + "40,1,21,0.2,30\n", {"rows.csv:3", "two rows for one fill", "rows.csv:2"});
  refused(names + "40,2,1,0.1,3\n50,1,20,0.2,30\n", {"rows.csv:4", "no row for mode 2"});
  refused(names + "50,1,20,,30\n", {"rows.csv:3", "needs pendulum_length_m"});
  refused("liquid_mass_kg,mass_kg,frequency_hz\n40,20,2\n", {"rows.csv:2", "test_acceleration_m_s2"});
  refused("liquid_mass_kg,mass_kg,frequency_hz\n40,20,1\n", {"rows.csv:2", "negative stiffness"},
          "test_acceleration_m_s2 = 9.81\npendulum_length_m = 0.1");
  refused("liquid_mass_kg,mass_kg,frequency_hz,stiffness_n_m\n40,20,1,500\n", {"rows.csv:2", "disagree"},
          "test_acceleration_m_s2 = 9.81");
  refused(names, {"cannot give axial_modes"}, "[table]\naxial_modes = 1");
}
