// Rings and inner walls at the command line: against the reference solutions, and through tables and exports.

#include <nlohmann/json.hpp>

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

void check_hardware_case(const std::vector<CsvRow>& found, const std::vector<CsvRow>& expected) {
  const auto value = [](const CsvRow& row, const std::string& column) {
    return row.at(column).empty() ? 0 : number(row, column);
  };
  double total_mass = 1e-3;
  double largest_factor = 1e-6;
  for (const CsvRow& row : expected) {
    total_mass += value(row, "mass");
    largest_factor = std::max(largest_factor, value(row, "ring_damping_factor"));
  }
  for (std::size_t n = 0; n < expected.size(); ++n) {
    const auto is_within = [&](const std::string& column, double bound) {
      if (!expected[n].at(column).empty())
        CHECK_MESSAGE(std::abs(number(found[n], column) - number(expected[n], column)) <= bound, column);
    };
    is_within("eigenvalue", 1e-5 * std::max(value(expected[n], "eigenvalue"), 0.1));
    is_within("mass", 1e-5 * total_mass);
    is_within("pendulum_length", 1e-5 * value(expected[n], "pendulum_length"));
    is_within("damping_factor", 1e-3 * value(expected[n], "damping_factor"));
    is_within("ring_damping_factor", 1e-3 * largest_factor);
    for (const char* const column : {"fill", "centre_of_mass", "inertia", "contact_height", "inner_contact_height"})
      is_within(column, 1e-5);
    if (!expected[n].at("height").empty()) is_within("height", 1e-5 * total_mass / value(expected[n], "mass"));
  }
}

const std::string ringed =
    R"("$M" solve --bottom-dome 1 --barrel 2 --top-dome 1 --contact-angle 2 --bond 1e4 --modes 1 --format csv )";

}  // namespace

TEST_CASE("hardware: the reference solutions with rings and with inner walls, in their own columns") {
  for (const std::string name : {"rings", "annular"}) {
    const std::string text = contents(source_path("tests/data/" + name + "-expected.csv"));
    const std::string out =
        succeeds({}, R"("$M" solve --modes 3 --format csv --cases "$S/tests/data/)" + name + "-cases.csv\"");
    CHECK(out.starts_with(text.substr(0, text.find('\n')) + ","));
    const std::vector<CsvRow> expected = csv_rows(text);
    const std::vector<CsvRow> found = csv_rows(out);
    REQUIRE(found.size() == expected.size());
    for (std::ptrdiff_t row = 0; row < std::ssize(found); row += 3) {
      INFO(name, ", row ", row);
      check_hardware_case({found.begin() + row, found.begin() + row + 3},
                          {expected.begin() + row, expected.begin() + row + 3});
    }
  }
}

TEST_CASE("hardware: rings one by one, as a set, in metres and in a spec are the same rings") {
  const Scratch scratch;
  const std::string load = "--fill-fraction 0.6 --radius 2 --liquid LOX ";
  const auto damping = [&](const std::string& command) {
    return number(csv_rows(succeeds(scratch, command)).at(0), "damping_ratio");
  };
  const double wanted = damping(ringed + load + "--ring 2:0.1 --ring 1.5:0.1 --wave-height 0.1");
  CHECK(relative_error(damping(ringed + load + "--ring-m 3:0.2:2:1 --wave-height-m 0.2"), wanted) < 1e-9);
  scratch.write("shape.toml",
                "[shape]\nbottom_dome = 1\nbarrel = 2\ntop_dome = 1\n[[shape.ring]]\nheight_m = 3\nwidth_m = "
                "0.2\ncount = 2\nspacing_m = 1\n");
  CHECK(
      relative_error(
          damping(
              R"("$M" solve --shape shape.toml --contact-angle 2 --bond 1e4 --modes 1 --format csv --wave-height 0.1 )" +
              load),
          wanted) < 1e-9);
  const double wall = damping(ringed + load + "--ring 1.5:0.1:2:0.5");
  CHECK(wall < wanted / 10);
  CHECK(relative_error(
            damping(ringed + load + "--ring 1.5:0.1:2:0.5 --wave-height 0.0125 --ring-damping-multiplier 2") - wall,
            (wanted - wall) / 2) < 1e-6);
}

TEST_CASE("hardware: what does not fit is refused by name, and a ring near the surface names fills that are solved") {
  const std::string half = ringed + "--fill-fraction 0.5 ";
  fails({}, half + "--ring 1:0.1 --ring 4.5:0.1", 2, {"ring 2", "outside the tank"});
  fails({}, half + "--ring 0.1:0.6", 2, {"ring 1", "wider than the tank"});
  fails({}, half + "--ring 1:0.1 --ring 1:0.2", 2, {"ring 2", "on top of ring 1"});
  fails({}, half + "--ring 0.5:0.1:33:0.1", 2, {"32"});
  fails({}, half + "--inner-radius 1", 2, {"as wide as the tank"});
  fails({}, R"("$M" solve --torus 0.6 --contact-angle 2 --bond 100 --fill-fraction 0.5)", 2, {"crosses the axis"});
  const Scratch scratch;
  scratch.write("wall.csv", "r,z\n0,0\n1,1\n2,0\n3,1\n3,3\n0,3\n");
  fails(scratch,
        R"("$M" solve --profile wall.csv --profile-as polygon --contact-angle 2 --bond 1e4 --fill-fraction 0.05)", 2,
        {"two separate pools"});

  const Finished near = scratch.run(half + "--ring 1.98:0.1");
  CHECK(near.status == 2);
  for (const std::string mark : {"solved is ", ") or "})
    succeeds(scratch,
             ringed + "--ring 1.98:0.1 --fill-fraction " + near.err.substr(near.err.find(mark) + mark.size(), 6));
}

TEST_CASE("hardware: an export and a report have the rings' damping only for a wave that was asked for") {
  const Scratch scratch;
  scratch.write("spec.toml",
                "name = 'ringed'\n[shape]\nbarrel = 3\n[[shape.ring]]\nheight = 1.5\nwidth = 0.1\n[tank]\nradius_m = "
                "1\ncontact_angle_deg = 2\n"
                "[liquid]\npreset = 'LOX'\n[envelope]\naxial_acceleration_m_s2 = 10\nfill_fraction = [0.4, "
                "0.7]\n[damping]\nring_multiplier = 0.5\n");
  const auto exported = [&](const std::string& more) {
    return nlohmann::json::parse(
        succeeds(scratch, R"("$M" export spec.toml --format json --liquid-mass 5450,6400 )" + more));
  };
  const auto solved = [&](const std::string& more) {
    return number(
        csv_rows(
            succeeds(
                scratch,
                R"("$M" solve --shape spec.toml --liquid LOX --contact-angle 2 --acceleration 10 --liquid-mass 6400 --format csv )" +
                    more))
            .at(0),
        "damping_ratio");
  };
  CHECK(exported("")["status"][0][0] == 10);
  CHECK(relative_error(exported("")["damping_ratio"][0][1][0], solved("")) < 0.01);
  const auto waved = exported("--wave-height-m 0.1");
  CHECK(relative_error(waved["damping_ratio"][0][1][0], solved("--wave-height 0.1 --ring-damping-multiplier 0.5")) <
        0.015);
  CHECK(relative_error(-waved["A"][4][4][0][1].get<double>(), 4 * M_PI * waved["damping_ratio"][0][1][0].get<double>() *
                                                                  waved["frequency_hz"][0][1][0].get<double>()) < 1e-6);
  succeeds(scratch, R"("$M" generate spec.toml --out . --report --wave-height 0.1)");
  check_mentions(contents(scratch / "ringed.html"), {"design wave of 0.1 m", "least damping ratio", "Miles"});
  check_mentions(contents(scratch / "ringed.hpp"), {"READS_TABLE_FORMAT(3)"});
}

TEST_CASE("hardware: a torus is generated, reported and flown, with a warning for the mode that is left out") {
  const Scratch scratch;
  scratch.write(
      "spec.toml",
      "name = 'ring_tank'\n[shape]\ntorus = 0.3\n[tank]\nradius_m = 1\ncontact_angle_deg = 2\n[liquid]\npreset = "
      "'MMH'\n"
      "[envelope]\naxial_acceleration_m_s2 = [1, 4]\nfill_fraction = [0.2, 0.8]\n[table]\nlateral_modes = 1\n");
  check_mentions(scratch.run(R"("$M" generate spec.toml --out . --report)").err,
                 {"warning: lateral mode 2 is left out"});
  check_mentions(contents(scratch / "ring_tank.hpp"), {"READS_TABLE_FORMAT(2)"});
  scratch.write("motion.csv",
                "time_s,axial_acceleration_m_s2,liquid_mass_kg,acceleration_x_m_s2\n0,2,500,0\n40,2,500,0.1\n");
  const std::vector<CsvRow> rows = csv_rows(succeeds(scratch, R"("$M" simulate spec.toml motion.csv)"));
  CHECK(relative_error(number(rows.back(), "force_x_n"), -50) < 0.05);
  // The surface tilts by a twentieth, so its RMS height between the radii 0.4 and 1 is 0.027 m.
  CHECK(relative_error(number(rows.back(), "wave_height_m"), 0.027) < 0.15);
}
