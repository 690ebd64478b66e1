// Drawings as users save them: DXF files from ezdxf, and files of points that were once misread.

#include <sstream>

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

std::string solve_drawing(const std::string& file, const std::string& more = "--bond 1 --fill-fraction 0.6") {
  return R"("$M" solve --modes 1 --format csv --contact-angle 2 --profile "$S/tests/data/drawings/)" + file + "\" " +
         more;
}

double value_in(const Scratch& scratch, const std::string& command, const std::string& column = "eigenvalue") {
  return number(csv_rows(succeeds(scratch, command)).at(0), column);
}

double exact_eigenvalue(const std::string& shape, const std::string& more = "--bond 1 --fill-fraction 0.6") {
  return value_in({}, R"("$M" solve --modes 1 --format csv --contact-angle 2 )" + shape + " " + more);
}

const std::string capsule_flags = "--bottom-dome 1 --barrel 1 --top-dome 1";

}  // namespace

TEST_CASE("drawings: one capsule in five DXF files is that capsule, in the file's unit") {
  const double exact = exact_eigenvalue(capsule_flags);
  for (const std::string file : {"sheet", "lying-bulges", "mirrored-block", "splines", "r12-closed"}) {
    INFO(file);
    CHECK(relative_error(value_in({}, solve_drawing(file + ".dxf")), exact) < 1e-6);
    const std::string in_si =
        std::string("--bond 1 --fill-fraction 0.6 --liquid water") + (file == "r12-closed" ? " --profile-unit mm" : "");
    CHECK(relative_error(value_in({}, solve_drawing(file + ".dxf", in_si), "radius_m"), 0.25) < 1e-6);
  }
  check_mentions(Scratch().run(solve_drawing("sheet.dxf")).err, {"x = 900", "the inner one"});
  const std::string load = "--bond 100 --fill-fraction 0.4";
  CHECK(relative_error(value_in({}, solve_drawing("torus.dxf", load)), exact_eigenvalue("--torus 0.3", load)) < 1e-6);
}

TEST_CASE("drawings: a DXF file that is in doubt says what it holds, and a solid says how to save a section") {
  const Scratch scratch;
  const std::string load = "--bond 1 --fill-fraction 0.6 ";
  fails(scratch, solve_drawing("two-tanks.dxf"), 2, {"2 contours", "\"fuel\"", "\"oxidiser\"", "--profile-layer"});
  CHECK(
      relative_error(value_in(scratch, solve_drawing("two-tanks.dxf", load + "--profile-layer FUEL --profile-axis y")),
                     exact_eigenvalue("--sphere")) < 1e-6);
  fails(scratch, solve_drawing("two-tanks.dxf", load + "--profile-layer skin"), 2, {"\"skin\"", "\"fuel\""});
  fails(scratch, solve_drawing("sheet.dxf", load + "--profile-unit in"), 2, {"$INSUNITS"});
  const std::string whole = contents(source_path("tests/data/drawings/sheet.dxf"));
  scratch.write("cut.dxf", whole.substr(0, whole.rfind("LINE")));
  fails(scratch, R"("$M" shape --profile cut.dxf)", 2, {"cut short"});
  scratch.write("tank.stl", "solid tank\n");
  fails(scratch, R"("$M" shape --profile tank.stl)", 2, {"section", "DXF"});
}

TEST_CASE("drawings: sparse, uneven, noisy and disordered points give their tank") {
  struct Row {
    std::string file, load;
    double eigenvalue;
  };
  const double usual = exact_eigenvalue(capsule_flags);
  const std::string usual_point = "--bond 1 --fill-fraction 0.6";
  for (const auto& [file, load, eigenvalue] :
       {Row{"short-barrel.csv", "--bond 1 --fill-fraction 0.1", 1.428},
        {"gap-at-joint.csv", usual_point, 1.680},
        {"noise-invents-corner.csv", "--bond 1 --fill-fraction 0.05", 1.059},
        {"one-bad-point.csv", "--bond 0.1 --fill-fraction 0.6", 0.170},
        {"mesh-slice.csv", "--bond 1 --fill-fraction 0.5 --profile-as curve", 1.241},
        {"closed-called-open.csv", usual_point, usual},
        {"noise-crosses-itself.csv", usual_point, usual},
        {"sorted-by-r.csv", usual_point, usual},
        {"end-just-past-axis.csv", usual_point, exact_eigenvalue("--sphere")},
        {"sphere-rounded-radius.toml", usual_point, exact_eigenvalue("--sphere")}}) {
    const std::string command = solve_drawing(file, load);
    INFO(command);
    CHECK(relative_error(value_in({}, command), eigenvalue) < 5e-3);
  }
  check_mentions(Scratch().run(solve_drawing("one-bad-point.csv")).err, {"warning", "(200.338, 652.19) stands out"});
  const auto beside_corner = [](const std::string& share) {
    return value_in({}, solve_drawing("level-on-corner.toml", "--bond 3 --fill-fraction " + share));
  };
  CHECK(relative_error(beside_corner("0.5"), beside_corner("0.50000001")) < 1e-6);
}

TEST_CASE("drawings: diameters, slices and files with no header are read, and no hint leads to another tank") {
  const Scratch scratch;
  const std::string load = "--bond 3 --fill-fraction 0.4 ";
  for (const std::string file :
       {"diameters.csv", "xy-names.csv", "xyz-no-header.txt", "trailing-comma.csv", "unit-overridden-wall.csv"})
    CHECK_MESSAGE(
        relative_error(value_in(scratch, solve_drawing(file, load)), exact_eigenvalue("--barrel 2", load)) < 1e-6,
        file);
  fails(scratch, solve_drawing("unit-overridden-wall.csv", load + "--column x_mm=r_m --column y_mm=z_m"), 2,
        {"two units"});
  fails(scratch, solve_drawing("z-then-r.txt", load), 2, {"--column 1=z --column 2=r"});
  CHECK(relative_error(
            value_in(scratch, solve_drawing("z-then-r.txt", load + "--column 1=z --column 2=r"), "full_fill"), 2.6278) <
        1e-3);
  scratch.write("cases.csv", "bond,fill_fraction\n3,0.4\n");
  CHECK(value_in(scratch, solve_drawing("xy-names.csv", "--column x=r --column y=z --cases cases.csv")) > 0);
}

TEST_CASE("drawings: where the points do not decide the wall, the answer, the header and the report say so") {
  const Scratch scratch;
  check_mentions(scratch.run(solve_drawing("mesh-slice.csv", "--bond 1 --fill-fraction 0.5")).err,
                 {"do not decide", "1.241", "1.827"});
  scratch.write("spec.toml",
                "name = 'meshed'\n[shape]\nprofile = 'wall.csv'\n[domain]\ncontact_angle_deg = 2\nbond = "
                "1\nfill_fraction = [0.4, 0.6]\n");
  scratch.write("wall.csv", contents(source_path("tests/data/drawings/mesh-slice.csv")));
  succeeds(scratch, R"("$M" generate spec.toml --out . --report && "$M" generate spec.toml --out . --check)");
  for (const char* const file : {"meshed.hpp", "meshed.html"})
    check_mentions(contents(scratch / file), {"do not decide"});
}

TEST_CASE("drawings: a wall is shown, and kept as segments that give it again") {
  const Scratch scratch;
  std::ostringstream egg;
  for (int i = 0; i <= 120; ++i)
    egg << std::sin(M_PI * i / 120) * (1 + 0.15 * std::cos(M_PI * i / 120)) << ',' << -1.4 * std::cos(M_PI * i / 120)
        << '\n';
  scratch.write("egg.csv", egg.str());
  for (const std::string file :
       {"egg.csv", R"("$S/tests/data/contours/torispherical.csv")", R"("$S/tests/data/drawings/torus.dxf")"}) {
    INFO(file);
    succeeds(scratch, R"("$M" shape --out wall.toml --figure wall.svg --profile )" + file);
    check_mentions(contents(scratch / "wall.svg"), {"Curvature"});
    const std::string solve = R"("$M" solve --modes 1 --format csv --contact-angle 2 --bond 60 --fill-fraction 0.4 )";
    const std::string drawn = "--profile " + file;
    CHECK(relative_error(value_in(scratch, solve + "--shape wall.toml"), value_in(scratch, solve + drawn)) < 1e-6);
  }
}

TEST_CASE("drawings: inner walls from points, and from the two contours of SLOSH-ML") {
  const Scratch scratch;
  const std::string load = "--bond 200 --fill-fraction 0.4";
  const auto drawn = [&](const std::string& text) {
    scratch.write("wall.csv", text);
    return value_in(scratch, R"("$M" solve --modes 1 --format csv --contact-angle 2 --profile wall.csv )" + load);
  };
  CHECK(relative_error(drawn("0,0.5,0,2\n3,0.5,3,2\n"), exact_eigenvalue("--barrel 1.5 --inner-radius 0.25", load)) <
        1e-6);
  std::ostringstream toroid;
  for (int i = 0; i <= 200; ++i)
    toroid << i / 100.0 << ',' << 3 - std::sqrt(i * (200 - i)) / 100 << ',' << i / 100.0 << ','
           << 3 + std::sqrt(i * (200 - i)) / 100 << '\n';
  CHECK(relative_error(drawn(toroid.str()), exact_eigenvalue("--torus 0.25", load)) < 1e-3);
  std::ostringstream tunnel;
  for (int i = 0; i <= 41; ++i) {
    const double angle = std::lerp(std::asin(0.2), M_PI / 2, (i <= 20 ? i : 41 - i) / 20.0);
    tunnel << std::sin(angle) << ',' << (i <= 20 ? -std::cos(angle) : 1 + std::cos(angle)) << '\n';
  }
  CHECK(relative_error(drawn(tunnel.str() + "0.2," + std::to_string(-std::sqrt(0.96)) + "\n"),
                       exact_eigenvalue(capsule_flags + " --inner-radius 0.2", load)) < 1e-3);
}
