// Shaped tanks at the command line: domes, segments and drawings.

#include <array>
#include <sstream>

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

const std::string solving = R"("$M" solve --modes 2 --format csv )";
const std::string usual_load = " --contact-angle 2 --bond 3 --fill-fraction 0.6";

double first_eigenvalue(const Scratch& scratch, const std::string& arguments) {
  return number(csv_rows(succeeds(scratch, solving + arguments)).at(0), "eigenvalue");
}

/// The reference contours, segment by segment and over their radius.
std::string exact_shape(const std::string& profile) {
  const auto segment = [](const std::string& fields) { return "[[shape.segment]]\ntype = " + fields + "\n"; };
  const std::string head = segment("'torispherical'\nradius = 1\ncrown_radius = 2\nknuckle_radius = 0.2");
  if (profile == "torispherical.csv") return head + segment("'barrel'\nlength = 1.5") + head;
  if (profile == "sphere.csv") return segment("'circle'\nto = [0, 2]\ncentre = [0, 1]");
  if (profile == "cone-bottom.csv") {
    return segment("'cone'\nradius = 1\nhalf_angle_deg = 45") + segment("'line'\nto = [1, 2]") +
           segment("'dome'\nheight = 1");
  }
  return segment("'circle'\nfrom = [0, 0.2679491924311228]\nto = [1, 0]\nradius = -2") +
         segment("'line'\nto = [1, 2]") + segment("'ellipse'\nto = [0, 2.7071]\ncentre = [0, 2]");
}

/// A capsule of radius 100 with a barrel of 100, from its bottom to its top.
std::vector<std::array<double, 2>> capsule_points(int on_a_dome) {
  std::vector<std::array<double, 2>> points;
  for (int i = 0; i <= 2 * on_a_dome + 1; ++i) {
    const double angle = M_PI / 2 * (i > on_a_dome ? i - 1 : i) / on_a_dome;
    points.push_back({100 * std::sin(angle), (i > on_a_dome ? 200 : 100) - 100 * std::cos(angle)});
  }
  return points;
}

std::string drawing(const std::string& header, const std::vector<std::array<double, 2>>& points, int decimals,
                    double scale = 1, double lift = 0) {
  std::ostringstream text;
  text.precision(decimals);
  text << std::fixed << header;
  for (const auto& point : points) text << point[0] * scale << ',' << point[1] * scale + lift << '\n';
  return text.str();
}

}  // namespace

TEST_CASE("shapes: a batch of domed tanks starts with the reference columns") {
  const std::string expected = contents(source_path("tests/data/domed-expected.csv"));
  const std::string out = succeeds({}, R"("$M" solve --cases "$S/tests/data/domed-cases.csv" --modes 3 --format csv)");
  CHECK(out.starts_with(expected.substr(0, expected.find('\n')) + ","));
  const std::vector<CsvRow> rows = csv_rows(out);
  REQUIRE(rows.size() == 165);
  CHECK(relative_error(number(rows.back(), "eigenvalue"), number(csv_rows(expected).back(), "eigenvalue")) < 1e-5);
}

TEST_CASE("shapes: ratios, metres and the word sphere say the same, as do a fraction, a fill and a mass") {
  const Scratch scratch;
  const double sphere = first_eigenvalue(scratch, "--bottom-dome 1 --top-dome 1" + usual_load);
  const std::string tank = " --radius 0.5 --density 1000 --surface-tension 0.05 --viscosity 1e-3 --contact-angle 2";
  for (const std::string& arguments :
       {"--sphere" + usual_load, "--shape sphere --bond 3 --fill 0.8" + tank,
        "--bottom-dome-m 0.5 --top-dome-m 0.5 --acceleration 6e-4 --liquid-mass 314.159265359" + tank}) {
    CHECK(relative_error(first_eigenvalue(scratch, arguments), sphere) < 1e-8);
  }
}

TEST_CASE("shapes: the critical Bo is given for one case, in a batch on request, and with a refusal") {
  const Scratch scratch;
  const std::string oblate = "--bottom-dome 0.5 --barrel 2 --top-dome 0.5 ";
  const auto critical = [&](const std::string& arguments) {
    return csv_rows(succeeds(scratch, solving + oblate + arguments)).at(0).at("critical_bond");
  };
  scratch.write("cases.csv", "contact_angle_deg,bond,fill_fraction\n2,5,0.03\n");
  CHECK(critical("--contact-angle 2 --bond 5 --fill-fraction 0.03").starts_with("2.14"));
  CHECK(critical("--cases cases.csv --critical").starts_with("2.14"));
  fails(scratch,
        solving + oblate + "--contact-angle 2 --radius 0.25 --liquid hydrazine --acceleration 0 --fill-fraction 0.03",
        2, {"not settled", "0.00227", "touches the bottom"});
}

TEST_CASE("shapes: bad input names the field and what is allowed, and writes nothing") {
  const Scratch scratch;
  fails(scratch, solving + "--bottom-dome -1 --barrel 1" + usual_load, 2, {"bottom_dome", "0 to 2"});
  fails(scratch, solving + "--sphere --contact-angle 2 --bond 3 --fill 1.5", 2, {"fill", "1.32"});
  fails(scratch, solving + "--sphere --fill 1" + usual_load, 2, {"fill", "fraction"});
  fails(scratch, solving + "--sphere --method bessel" + usual_load, 2, {"bessel", "shape"});
  fails(scratch, solving + "--sphere --contact-angle 175 --bond 3 --fill 1", 2, {"contact_angle_deg", "170"});
  scratch.write("full.toml",
                "name = 't'\nshape = 'sphere'\n[domain]\ncontact_angle_deg = 2\nbond = [0, 1]\nfill = [0.5, 2]\n");
  fails(scratch, R"("$M" generate full.toml --out tables)", 2, {"fill", "1.33"});
  CHECK(scratch.names() == std::vector<std::string>{"full.toml"});
}

TEST_CASE("contours: rounded points and exact segments give the values of the exact shapes") {
  const Scratch scratch;
  const std::vector<CsvRow> truths = csv_rows(contents(source_path("tests/data/contours/expected.csv")));
  REQUIRE(truths.size() == 22);
  for (std::size_t i = 0; i < truths.size(); i += 2) {
    const CsvRow& first = truths[i];
    const std::string load = " --contact-angle " + first.at("contact_angle_deg") + " --bond " + first.at("bond") +
                             " --fill-fraction " + first.at("fill_fraction");
    INFO(first.at("profile"), load);
    scratch.write("shape.toml", exact_shape(first.at("profile")));
    for (const bool is_exact : {false, true}) {
      std::string command = solving + load;
      command += is_exact ? " --shape shape.toml" : " --profile \"$S\"/tests/data/contours/" + first.at("profile");
      const std::vector<CsvRow> rows = csv_rows(succeeds(scratch, command));
      for (std::size_t n = 0; n < 2; ++n) {
        const double bound = is_exact ? 1e-6 : 1e-3;
        CHECK(relative_error(number(rows.at(n), "eigenvalue"), number(truths[i + n], "eigenvalue")) < bound);
        CHECK(std::abs(number(rows.at(n), "mass") - number(truths[i + n], "mass")) < bound);
      }
    }
  }
}

TEST_CASE("contours: direction, origin, unit, repeats, the poles and the number of points do not matter") {
  const Scratch scratch;
  const double exact = first_eigenvalue(scratch, "--bottom-dome 1 --barrel 1 --top-dome 1" + usual_load);
  const auto points = capsule_points(30);
  auto repeated = points;
  repeated.insert(repeated.begin() + 9, points[9]);
  for (const std::string& text :
       {drawing("r_mm,z_mm\n", {points.rbegin(), points.rend()}, 2), drawing("", repeated, 2, 1, -1234.5),
        drawing("# r [in],z [in]\n", {points.begin() + 1, points.end() - 1}, 4, 1 / 25.4),
        drawing("r,z\nm,m\n", capsule_points(20000), 5, 1e-3)}) {
    INFO(text.substr(0, 40));
    scratch.write("wall.csv", text);
    CHECK(relative_error(first_eigenvalue(scratch, "--profile wall.csv" + usual_load), exact) < 1e-3);
  }

  std::ostringstream slosh_ml;  // the inner contour's height and radius, and then the outer one's
  for (const auto& point : points) slosh_ml << point[1] << ",0," << point[1] << ',' << point[0] << '\n';
  scratch.write("wall.csv", slosh_ml.str());
  CHECK(relative_error(first_eigenvalue(scratch, "--profile wall.csv" + usual_load), exact) < 1e-3);
  check_mentions(scratch.run(solving + "--profile wall.csv" + usual_load).err,
                 {"lie within", "a circular arc of radius 100"});
}

TEST_CASE("contours: what is no tank is refused by its point, and a doubt is the user's to settle") {
  const Scratch scratch;
  const auto refused = [&](const std::string& text, std::initializer_list<std::string> parts) {
    scratch.write("wall.csv", text);
    fails(scratch, solving + "--profile wall.csv" + usual_load, 2, parts);
  };
  refused("r,z\n0,0\n2,0\n2,2\n1,1\n3,1\n3,3\n0,3\n", {"cross", "(2, 1)"});
  refused("r,z\n0,0\n1,0\n1,1\n1,2\n", {"open", "(1, 2)"});
  for (const int on_a_dome : {2, 3}) refused(drawing("r,z\n", capsule_points(on_a_dome), 3), {"--profile-as"});
  const double exact = first_eigenvalue(scratch, "--bottom-dome 1 --barrel 1 --top-dome 1" + usual_load);
  CHECK(relative_error(first_eigenvalue(scratch, "--profile wall.csv --profile-as curve" + usual_load), exact) < 0.01);
  CHECK(relative_error(first_eigenvalue(scratch, "--profile wall.csv --profile-as polygon" + usual_load), exact) >
        0.02);

  // A narrow sump, whose rim holds the line while the surface above it swells.
  scratch.write("wall.csv", "r,z\n0,0\n0.5,0\n0.5,1\n1,1.5\n1,3\n0,3\n");
  fails(scratch, solving + "--profile wall.csv --profile-as polygon --contact-angle 60 --bond 5 --fill 0.25", 2,
        {"corner"});
}

TEST_CASE("contours: a header knows its points, and every tool takes them") {
  const Scratch scratch;
  scratch.write("wall.csv", drawing("r_mm,z_mm\n", capsule_points(30), 2));
  succeeds(scratch, R"("$M" init whole.toml --profile wall.csv)");
  check_mentions(contents(scratch / "whole.toml"), {"profile = \"wall.csv\"", "radius_m = 0.", "fill_fraction"});
  scratch.write("tank.toml", R"(name = "t"
    shape = {profile = "wall.csv"}
    tank = {radius_m = 0.1, contact_angle_deg = 2}
    liquid = {preset = "water"}
    envelope = {axial_acceleration_m_s2 = [0.01, 0.1], fill_fraction = [0.4, 0.8]}
    table = {lateral_modes = 1, tolerance = 1e-2})");
  succeeds(scratch, R"("$M" generate tank.toml --out . --report --fmi --depfile t.d)");
  check_mentions(contents(scratch / "t.d"), {"wall.csv"});
  check_mentions(contents(scratch / "t.html"), {"<svg", "settled"});
  succeeds(scratch, R"("$M" generate tank.toml --out . --check)");

  scratch.write("motion.csv", "time_s,axial_acceleration_m_s2,liquid_mass_kg\n0,0.05,4\n1,0.05,4\n");
  const CsvRow flown = csv_rows(succeeds(scratch, R"("$M" simulate tank.toml motion.csv)")).at(0);
  const std::string point = "--profile wall.csv --liquid water --contact-angle 2 --acceleration 0.05 --liquid-mass 4";
  CHECK(relative_error(number(flown, "first_frequency_hz"),
                       number(csv_rows(succeeds(scratch, solving + point)).at(0), "frequency_hz")) < 1e-2);
  for (const std::string study : {"branches", "meniscus", "mode-shapes"}) {
    succeeds(scratch, std::string(R"("$M" study --profile wall.csv --out studies )").append(study + usual_load));
    CHECK(csv_rows(contents(scratch / ("studies/" + study + ".csv"))).size() > 0);
  }

  auto moved = capsule_points(30);
  moved[12][0] += 0.01;
  scratch.write("wall.csv", drawing("r_mm,z_mm\n", moved, 2));
  fails(scratch, R"("$M" generate tank.toml --out . --check)", 1, {"t.hpp"});
}
