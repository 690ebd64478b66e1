// Input that was once misread in silence, or refused although it is ordinary.

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

std::string simulate_file(const std::string& motion, const std::string& spec = "tests/data/motions/cyl.toml") {
  return R"("$M" simulate "$S/)" + spec + R"(" "$S/tests/data/motions/)" + motion + "\" ";
}

const std::string solve_cases = R"("$M" solve --cases cases.csv --modes 1 --format csv )";

}  // namespace

TEST_CASE("misread: a mapped column keeps its own unit, and two that disagree are an error") {
  fails({}, simulate_file("unit-overridden.csv") + R"(--column "ax [ft/s2]=acceleration_x_m_s2")", 2,
        {"two units", "ft/s2"});
  const std::string out =
      succeeds({}, simulate_file("unit-overridden.csv") + R"(--column "ax [ft/s2]=acceleration_x")");
  CHECK(relative_error(number(csv_rows(out).back(), "force_x_n"), -0.154) < 0.01);
}

TEST_CASE("misread: units in braces and a mass just below zero are read, and a high wave shows behind another limit") {
  CHECK(csv_rows(succeeds({}, simulate_file("trick-braces.csv"))).size() == 3);
  CHECK(number(csv_rows(succeeds({}, simulate_file("drained.csv"))).back(), "force_z_n") == 0);
  CHECK(csv_rows(succeeds({}, simulate_file("hidden-wave.csv", "generated/hydrazine.toml"))).back().at("status") ==
        "amplitude_high");
}

TEST_CASE("misread: a shape's name must fit the domes beside it") {
  const Scratch scratch;
  const auto status_with = [&](const std::string& word) {
    scratch.write("cases.csv", "shape,bottom_dome,barrel,top_dome,contact_angle_deg,bond,fill_fraction\n" + word +
                                   ",1,1,1,2,3,0.5\n");
    return scratch.run(solve_cases).status;
  };
  CHECK(status_with("banana") == 2);
  CHECK(status_with("sphere") == 2);
  CHECK(status_with("capsule") == 0);
}

TEST_CASE("misread: a range is not a Fortran exponent") {
  const Scratch scratch;
  fails(scratch, R"("$M" solve --contact-angle 5 --bond 0.1-100 --fill 1)", 2, {"--bond", "not a number"});
  scratch.write("cases.csv", "contact_angle_deg,bond,fill\n5,0.1-100,1\n5,0.1234567-100,1\n");
  const Finished run = scratch.run(solve_cases);
  check_mentions(run.err, {"cases.csv:2", "not a number"});
  CHECK(relative_error(number(csv_rows(run.out).at(0), "bond"), 0.1234567e-100) < 1e-6);
}

TEST_CASE("misread: the flags give what a file of cases lacks") {
  const Scratch scratch;
  scratch.write("cases.csv", "bond,contact_angle_deg\n3,\n30,10\n");
  const std::vector<CsvRow> rows = csv_rows(succeeds(scratch, solve_cases + "--contact-angle 5 --fill 1.2"));
  CHECK(number(rows.at(0), "contact_angle_deg") == 5);
  CHECK(number(rows.at(1), "contact_angle_deg") == 10);
  CHECK(number(rows.at(1), "fill") == 1.2);
  scratch.write("cases.csv", "barrel\n2\n3\n");
  CHECK(csv_rows(succeeds(scratch, solve_cases + "--contact-angle 5 --bond 10 --fill-fraction 0.4")).size() == 2);
}

TEST_CASE("misread: a pinned line under 2 degrees in a shape is solved to its tolerance") {
  const auto solved = [](const std::string& more) {
    return number(
        csv_rows(
            succeeds(
                {},
                R"("$M" solve --sphere --bond 5 --fill-fraction 0.5 --modes 1 --format csv --contact-line pinned )" +
                    more))
            .at(0),
        "eigenvalue");
  };
  CHECK(relative_error(solved("--contact-angle 0.5"), solved("--contact-angle 0.5 --tolerance 1e-8")) < 1e-6);
  CHECK(solved("--contact-angle 0") < solved("--contact-angle 0.5"));
  CHECK(solved("--contact-angle 0.5") < solved("--contact-angle 2"));
}

TEST_CASE("misread: make reads a rule whose paths hold a colon") {
  const Scratch scratch;
  succeeds(
      scratch,
      R"(mkdir a:b && cp "$S/tests/data/motions/cyl.toml" a:b && "$M" generate a:b/cyl.toml --out a:b --depfile rule.d && make -q -f rule.d)");
}
