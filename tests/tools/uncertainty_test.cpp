// Temperature, bands and samples, against the solver.

#include <nlohmann/json.hpp>
#include <sstream>

#include "microslosh/numerics/seeded.hpp"
#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

/// In this capsule the contact line reaches the top dome at about 55 kg under the lesser thrust.
std::string uncertain_spec(const std::string& uncertainty) {
  return "name = 'doubt'\n[shape]\nbottom_dome = 1\nbarrel = 1\ntop_dome = 1\n[tank]\nradius_m = "
         "0.25\ncontact_angle_deg = 5\n[liquid]\npreset = 'hydrazine'\n"
         "[envelope]\naxial_acceleration_m_s2 = [0.002, 0.004]\nliquid_mass_kg = [56, 64]\n[table]\nlateral_modes = "
         "1\n[uncertainty]\n" +
         uncertainty;
}

const std::string physical_causes =
    "temperature_k = [280, 320]\ncontact_angle_deg = [3, 12]\ncontact_line = ['free', 'pinned']\nliquid_mass_error_kg "
    "= 1.5\n";
const std::string solve_in_capsule =
    R"("$M" solve --bottom-dome 1 --barrel 1 --top-dome 1 --radius 0.25 --liquid hydrazine --modes 1 --format csv --cases )";

}  // namespace

TEST_CASE("uncertainty: a temperature sets a preset's properties, within its range") {
  const auto liquid = [](const std::string& more) {
    return csv_rows(succeeds({}, R"("$M" solve --contact-angle 5 --bond 1 --fill 1 --radius 1 --format csv --liquid )" +
                                     more))
        .at(0);
  };
  struct Row {
    std::string flags;
    double density, tension, viscosity;
  };
  for (const auto& [flags, density, tension, viscosity] : {Row{"hydrazine --temperature 278", 1023, 70.9, 1.33},
                                                           {"NTO --temperature 323", 1369, 20.8, 0.290},
                                                           {"LOX --temperature 70", 1237, 18.4, 0.372},
                                                           {"LH2 --temperature 25", 64.49, 1.17, 0.00937},
                                                           {"water --temperature 293.15", 998.2, 72.7, 1.00}}) {
    const CsvRow row = liquid(flags);
    CHECK(relative_error(number(row, "density_kg_m3"), density) < 1e-3);
    CHECK(relative_error(number(row, "surface_tension_n_m"), 1e-3 * tension) < 5e-3);
    CHECK(relative_error(number(row, "viscosity_pa_s"), 1e-3 * viscosity) < 0.01);
  }
  CHECK(number(liquid("hydrazine"), "density_kg_m3") == 1003.7);
  CHECK(number(liquid("hydrazine --temperature 300 --density 990"), "density_kg_m3") == 990);
  fails({}, R"("$M" solve --contact-angle 5 --bond 1 --fill 1 --radius 1 --liquid hydrazine --temperature 20)", 2,
        {"temperature_k", "275 to 335"});
  check_mentions(succeeds({}, R"("$M" liquids)"), {"275 to 335"});
}

TEST_CASE("uncertainty: the bands hold the solver at seeded samples, across a jump, and are little wider") {
  const Scratch scratch;
  scratch.write("spec.toml", uncertain_spec(physical_causes + "frequency_factor = [0.95, 1.1]\n"));
  const auto grid = nlohmann::json::parse(
      succeeds(scratch, R"("$M" export spec.toml --format json --acceleration 0.002 --liquid-mass 58.5)"));
  microslosh::offline::Seeded random(11);
  const auto draw = [&](double least, double most) {
    return std::lerp(least, most, std::clamp(random.between(-0.4, 1.4), 0.0, 1.0));
  };
  std::ostringstream cases;
  cases << "contact_angle_deg,temperature_k,liquid_mass_kg,contact_line\n";
  for (int i = 0; i < 600; ++i)
    cases << draw(3, 12) << ',' << draw(280, 320) << ',' << draw(57, 60) << (i % 2 == 0 ? ",free\n" : ",pinned\n");
  scratch.write("cases.csv", cases.str());
  const std::vector<CsvRow> rows =
      csv_rows(succeeds(scratch, solve_in_capsule + "cases.csv --acceleration 0.002 --tolerance 1e-4"));
  const auto extremes = [&](const std::string& column) {
    const auto [least, most] = std::ranges::minmax(rows, {}, [&](const CsvRow& row) { return number(row, column); });
    return std::pair(number(least, column), number(most, column));
  };
  CHECK(extremes("contact_height").first < 2);
  CHECK(extremes("contact_height").second > 2);
  for (const std::string name : {"frequency_hz", "mass_kg", "pendulum_length_m"}) {
    INFO(name);
    const double least =
        extremes(name).first * (name == "frequency_hz" ? 0.95 : 1) / grid[name + "_least"][0][0][0].get<double>();
    const double most =
        grid[name + "_most"][0][0][0].get<double>() / (extremes(name).second * (name == "frequency_hz" ? 1.1 : 1));
    CHECK(std::min(least, most) > 1 - 1e-3);
    CHECK(std::max(least, most) < 1.02);
  }
  CHECK(grid["some_cases_unsettled"][0][0] == 0);
}

TEST_CASE("uncertainty: samples are whole models of the tanks that they name, and a seed gives them again") {
  const Scratch scratch;
  scratch.write("spec.toml",
                uncertain_spec("temperature_k = [280, 320]\ncontact_angle_deg = [4, 6]\nmass_factor = [0.9, 1.1]\n"));
  const std::string sampling =
      R"("$M" export spec.toml --samples 20 --acceleration 0.004 --liquid-mass 57 --format csv --seed )";
  const std::string text = succeeds(scratch, sampling + "7");
  CHECK(text == succeeds(scratch, sampling + "7 --jobs 1"));
  const std::vector<CsvRow> samples = csv_rows(text);
  REQUIRE(samples.size() == 20);
  CHECK(number(samples[0], "contact_angle_deg") ==
        doctest::Approx(4.45468).epsilon(1e-5));  // as the standard fixes mt19937
  std::string cases = "contact_angle_deg,temperature_k\n";
  for (const CsvRow& row : samples) cases += row.at("contact_angle_deg") + "," + row.at("temperature_k") + "\n";
  scratch.write("cases.csv", cases);
  const std::vector<CsvRow> solved =
      csv_rows(succeeds(scratch, solve_in_capsule + "cases.csv --acceleration 0.004 --liquid-mass 57"));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    CHECK(relative_error(number(samples[i], "frequency_hz"), number(solved.at(i), "frequency_hz")) < 1e-3);
    CHECK(relative_error(number(samples[i], "mass_kg"),
                         number(samples[i], "mass_factor") * number(solved[i], "mass_kg")) < 1e-3);
    CHECK(relative_error(number(samples[i], "mass_kg") + number(samples[i], "fixed_mass_kg"), 57) < 1e-6);
  }
}

TEST_CASE("uncertainty: the report ranks the causes, and bad ranges are refused by their key") {
  const Scratch scratch;
  scratch.write("spec.toml", uncertain_spec("temperature_k = [290, 300]\ncontact_line = ['free', 'pinned']\n"));
  succeeds(scratch, R"("$M" generate spec.toml --out . --report)");
  const std::string page = contents(scratch / "doubt.html");
  CHECK(page.find("<td>contact line, free or pinned") < page.find("<td>temperature"));
  for (const std::string line :
       {"temperature_k = [320, 280]", "temperature_k = [200, 300]", "contact_angle_deg = [10, 20]",
        "mass_factor = [1.1, 1.2]", "contact_line = 'pinned'"}) {
    scratch.write("spec.toml", uncertain_spec(line));
    fails(scratch, R"("$M" export spec.toml --format csv)", 2, {"[uncertainty] " + line.substr(0, line.find(' '))});
  }
}

TEST_CASE("uncertainty: simulate takes a dispersion") {
  const std::string flying =
      R"("$M" simulate "$S/tests/data/motions/cyl.toml" "$S/tests/data/motions/trick-braces.csv" )";
  const auto frequency = [&](const std::string& more) {
    return number(csv_rows(succeeds({}, flying + more)).back(), "first_frequency_hz");
  };
  CHECK(relative_error(frequency("--frequency-factor 1.2 --damping-factor 5"), 1.2 * frequency("")) < 1e-6);
  fails({}, flying + "--mass-factor 5", 2, {"no liquid could have"});
}
