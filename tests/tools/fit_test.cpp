#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

TEST_CASE("simulate, fit and a measured table return the model, which then serves the report, the bands and an FMU") {
  const Scratch scratch;
  scratch.write(
      "again.toml",
      "name = 'again'\n[shape]\nsphere = true\n[tank]\nradius_m = 0.25\n[liquid]\npreset = 'hydrazine'\n[envelope]\n"
      "axial_acceleration_m_s2 = [0, 10]\n[measured]\nfile = 'rows.csv'\n[uncertainty]\nfrequency_factor = [0.9, "
      "1.1]\n");
  succeeds(scratch, R"(
    awk 'BEGIN { print "time_s,acceleration_x_m_s2"; for (i = 0; i <= 20000; ++i) print i / 500 "," 0.1 * sin(i / 500 * (4 + 0.002 * i)) }' >drive.csv
    for kg in 15 40; do for g in 1 9; do
      "$M" simulate "$S/tests/data/format-4/diaphragm.toml" drive.csv --liquid-mass $kg --acceleration $g | cut -d , -f 2,6 | paste -d , drive.csv - |
        "$M" fit - --modes 2 --liquid-mass $kg --acceleration $g --format csv --figure fit.svg >>rows.csv
    done; done)");
  check_mentions(contents(scratch / "fit.svg"), {"What is left"});
  const std::string flags = " --acceleration 4,9 --liquid-mass 15,40 --format csv";
  const auto first = csv_rows(succeeds(scratch, R"("$M" export "$S/tests/data/format-4/diaphragm.toml")" + flags));
  const auto again = csv_rows(succeeds(scratch, R"("$M" export again.toml)" + flags));
  REQUIRE(again.size() == 8);
  for (std::size_t row = 0; row < again.size(); ++row) {
    CHECK(again[row].at("status") == "ok");
    CHECK(relative_error(number(again[row], "frequency_hz"), number(first.at(row), "frequency_hz")) < 1e-4);
    // A fit gives ratios, which are linear between the tests, where the first table has dampers.
    const bool is_tested = number(again[row], "axial_acceleration_m_s2") == 9;
    for (const std::string name : {"mass_kg", "height_m", is_tested ? "damping_ratio" : "stiffness_n_m"})
      CHECK_MESSAGE(relative_error(number(again[row], name), number(first.at(row), name)) < 0.01, name);
    CHECK(relative_error(number(again[row], "frequency_hz_most"), 1.1 * number(again[row], "frequency_hz")) < 0.01);
  }
  const Finished made =
      scratch.run(R"("$M" generate again.toml --out . --report --fmi && "$M" generate again.toml --out . --check)");
  check_mentions(made.err, {"the rows do not speak for less thrust", "matches its spec"});
  CHECK(made.err.find("warning") == std::string::npos);
  check_mentions(contents(scratch / "again.hpp"), {"The values are the user's", "Assumed: the fixed part's inertia"});
  check_mentions(contents(scratch / "again.html"), {"The values are the user", "bare", "Uncertainty"});
  fails(scratch, R"(sed -i 's/^40,9,1,./40,9,1,4/' rows.csv; "$M" generate again.toml --out . --check)", 1,
        {"checksum"});
  fails(scratch, R"("$M" fit drive.csv)", 2, {"force_x_n is missing"});
}
