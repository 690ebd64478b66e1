// What the commands say where a burn, a design wave or a band meets a limit.

#include <algorithm>

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

std::string lox_tank(const std::string& shape, const std::string& fills) {
  return "name = 'tank'\n[shape]\n" + shape +
         "\n[tank]\nradius_m = 1\ncontact_angle_deg = 5\n[liquid]\npreset = 'LOX'\n[envelope]\n"
         "axial_acceleration_m_s2 = [9, 11]\nfill_fraction = " +
         fills + "\n[table]\ntolerance = 1e-2\n";
}

/// The ring is under 3590 kg.
const std::string one_ring = lox_tank("barrel = 2\n[[shape.ring]]\nheight = 1\nwidth = 0.1", "[0.4, 0.65]");
const std::string burn_columns = "time_s,axial_acceleration_m_s2,liquid_mass_kg,acceleration_x_m_s2";

}  // namespace

TEST_CASE("simulate: a surface that tilts through the lid is a limit, and so is a row with a ring since the last") {
  const Scratch scratch;
  scratch.write("lid.toml", lox_tank("barrel = 2", "[0.9, 0.99]"));
  scratch.write("push.csv", burn_columns + "\n0,10,7020,0\n30,10,7020,0.3\n60,10,7020,0.6\n");
  const std::vector<CsvRow> pushed = csv_rows(succeeds(scratch, R"("$M" simulate lid.toml push.csv)"));
  CHECK(pushed.at(1).at("status") == "ok");
  CHECK(pushed.at(2).at("status") == "amplitude_high");

  scratch.write("ring.toml", one_ring);
  scratch.write("drain.csv", burn_columns + "\n0,10,4500,0\n0.001,10,3200,0\n9,10,3000,0\n");
  const std::vector<CsvRow> drained = csv_rows(succeeds(scratch, R"("$M" simulate ring.toml drain.csv)"));
  CHECK(drained.at(1).at("status") == "near_ring");
  CHECK(drained.at(2).at("status") == "ok");
}

TEST_CASE("simulate: a ripple at twice the slosh frequency grows the wave as thrust, and warns as a ripple") {
  const Scratch scratch;
  const std::string spec = R"("$M" simulate "$S/generated/hydrazine.toml" motion.csv)";
  scratch.write("motion.csv", burn_columns + "\n0,0.4,60,0\n");
  const double hz = number(csv_rows(succeeds(scratch, spec)).at(0), "first_frequency_hz");
  const auto run = [&](double as_thrust, double as_ripple, double multiple) {
    std::string text = burn_columns + ",axial_ripple_m_s2\n";
    for (int i = 0; i <= 1200; ++i) {
      const double ripple = 0.04 * std::sin(2 * M_PI * multiple * hz * 0.05 * i);
      text += std::to_string(0.05 * i) + "," + std::to_string(0.4 + as_thrust * ripple) + ",60,1e-5," +
              std::to_string(as_ripple * ripple) + "\n";
    }
    scratch.write("motion.csv", text);
    return scratch.run(spec);
  };
  const auto highest = [](const Finished& flown) {
    double most = 0;
    for (const CsvRow& row : csv_rows(flown.out)) most = std::max(most, number(row, "wave_height_m"));
    return most;
  };
  const Finished rippled = run(0, 1, 2);
  CHECK(highest(run(1, 0, 2)) > 3 * highest(rippled));
  check_mentions(rippled.err, {"twice the first slosh frequency"});
  CHECK(run(0, 1, 3).err.empty());
}

TEST_CASE("a design wave that reaches a ring or passes linear theory is a warning and a status") {
  const Scratch scratch;
  scratch.write("ring.toml", one_ring);
  const std::string solving =
      R"("$M" solve --shape ring.toml --radius 1 --liquid LOX --contact-angle 5 --acceleration 10 )";
  check_mentions(scratch.run(solving + "--fill 1.08 --wave-height-m 0.1").err, {"uncovers ring 1", "0.08 m"});
  check_mentions(scratch.run(solving + "--fill 0.9 --wave-height-m 0.3").err, {"strikes ring 1", "past linear theory"});
  CHECK(scratch.run(solving + "--fill 1.08 --wave-height-m 0.07").err.empty());
  const Finished run =
      scratch.run(R"("$M" export ring.toml --acceleration 10 --liquid-mass 4400 --wave-height-m 0.9 --format csv)");
  CHECK(csv_rows(run.out).at(0).at("status") == "amplitude_high");
  check_mentions(run.err, {"past linear theory"});
}

TEST_CASE(
    "a band holds every sample, near a ring and where the heights yield, and a sample has the factor that it names") {
  const Scratch scratch;
  scratch.write("ring.toml", one_ring + "[uncertainty]\nliquid_mass_error_kg = 30\nfrequency_factor = [0.9, 1.1]\n");
  scratch.write("ball.toml", lox_tank("sphere = true", "[0.02, 0.2]") + "[uncertainty]\nmass_factor = [0.8, 1.2]\n");
  for (const std::string point :
       {"ring.toml --liquid-mass 3680", "ball.toml --liquid-mass 150", "ball.toml --liquid-mass 900"}) {
    const std::string command = R"("$M" export --format csv --acceleration 10 )" + point;
    const std::vector<CsvRow> bands = csv_rows(succeeds(scratch, command));
    for (const CsvRow& sample : csv_rows(succeeds(scratch, command + " --samples 300"))) {
      const CsvRow& band = bands.at(std::stoul(sample.at("mode")) - 1);
      for (const std::string name :
           {"frequency_hz", "mass_kg", "torque_participation_m", "height_m", "fixed_height_m"}) {
        const double slack = 1e-5 * std::abs(number(band, name));
        CHECK(number(sample, name) >= number(band, name + "_least") - slack);
        CHECK(number(sample, name) <= number(band, name + "_most") + slack);
      }
      if (point.starts_with("ball") && sample.at("mode") == "1")
        CHECK(relative_error(number(sample, "mass_kg"), number(sample, "mass_factor") * number(band, "mass_kg")) <
              0.01);
    }
  }
}

TEST_CASE("solve and generate give one worst critical Bo beside a cliff, and the table never less than coast") {
  const Scratch scratch;
  const std::string shape = "name = 'cliff'\n[shape]\nbottom_dome = 0.7071\nbarrel = 1\ntop_dome = 0.7071\n";
  scratch.write("cliff.toml", shape +
                                  "[domain]\ncontact_angle_deg = 0\nbond = [0, 8]\nfill_fraction = [0.45, 0.6]\n"
                                  "[table]\nlateral_modes = 1\ntolerance = 0.03\n");
  const auto number_after = [](const std::string& text, const std::string& mark, std::size_t from = 0) {
    return std::stod(text.substr(text.find(mark, from) + mark.size()));
  };
  const std::string made = scratch.run(R"("$M" generate cliff.toml --out .)").err;
  const std::size_t slides = made.find("slides to one side");
  const std::string beyond = std::to_string(number_after(made, " to ", slides + 8) + 0.01);
  const Finished solved =
      scratch.run(R"("$M" solve --shape cliff.toml --contact-angle 0 --bond 8 --format csv --fill-fraction )" + beyond);
  CHECK(number(csv_rows(solved.out).at(0), "critical_bond") == 0);
  CHECK(relative_error(number_after(solved.err, "reaches "), number_after(made, "Bo = ", slides)) < 0.02);
  CHECK(contents(scratch / "cliff.hpp").find("-98000000") == std::string::npos);
}

TEST_CASE("a file's name starts no recipe in a depfile and no formula in a spreadsheet") {
  const Scratch scratch;
  const std::string spec = contents(source_path("tests/data/tables/one_point.toml"));
  for (const std::string name : {"a;touch hit;.toml", "b\n\ttouch hit\n.toml", "c=d.toml"}) {
    scratch.write(name, spec);
    succeeds(scratch, R"("$M" generate --out . --depfile rule.d ')" + name + "'");
    succeeds(scratch,
             "touch -d 2000-01-01 one_point.hpp && printf 'include rule.d\\n%%.hpp:\\n\\ttouch made\\n' >Makefile && "
             "make \"$PWD/one_point.hpp\" && rm made && test ! -e hit");
  }
  scratch.write("a;=1+1", contents(source_path("tests/data/contours/sphere.csv")));
  check_mentions(
      succeeds(scratch, R"("$M" solve --profile 'a;=1+1' --contact-angle 5 --bond 9 --fill 0.5 --format csv)"),
      {"\"a;=1+1\""});
}

TEST_CASE("study mode-shapes names both displacements, and they agree between the two kinds of tank") {
  const Scratch scratch;
  const std::string study = R"("$M" study mode-shapes --contact-angle 45 --bond 1 )";
  succeeds(scratch, study + "--fill 1 --out open && " + study + "--barrel 4 --fill-fraction 0.25 --out closed");
  const CsvRow open = csv_rows(contents(scratch / "open/mode-shapes.csv")).back();
  const CsvRow closed = csv_rows(contents(scratch / "closed/mode-shapes.csv")).back();
  for (const std::string name : {"normal_displacement", "vertical_displacement"})
    CHECK(relative_error(number(open, name), number(closed, name)) < 1e-3);
}
