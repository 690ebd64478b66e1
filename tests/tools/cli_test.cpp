// The program, as a user at a shell meets it.

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

TEST_CASE("solve: the CSV starts with the reference columns, and has their values") {
  const std::string expected = contents(source_path("tests/data/extended-expected.csv"));
  const std::string out =
      succeeds({}, R"("$M" solve --cases "$S/tests/data/extended-cases.csv" --modes 3 --format csv --jobs 3)");
  CHECK(out.starts_with(expected.substr(0, expected.find('\n')) + ","));
  const std::vector<CsvRow> rows = csv_rows(out);
  const std::vector<CsvRow> truths = csv_rows(expected);
  REQUIRE(rows.size() == truths.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const auto& entry : truths[i]) {
      const std::string& cell = rows[i].at(entry.first);
      const bool same = entry.second.empty() || entry.first == "contact_line"
                            ? cell == entry.second
                            : std::stod(cell) == doctest::Approx(std::stod(entry.second)).epsilon(1e-4);
      CHECK_MESSAGE(same, entry.first, " in row ", i);
    }
  }
}

TEST_CASE("solve: SI units") {
  const std::string command =
      R"("$M" solve --contact-angle 90 --radius 0.5 --liquid water --acceleration 9.81 --liquid-mass 400)";
  const CsvRow first = csv_rows(succeeds({}, command + " --format csv")).at(0);
  const double k = 1.8411837813 / 0.5;
  const double omega = std::sqrt((9.81 + 0.07274 / 998.16 * k * k) * k * std::tanh(k * 400 / (998.16 * M_PI * 0.25)));
  CHECK(relative_error(number(first, "frequency_hz"), omega / (2 * M_PI)) < 1e-7);
  CHECK(relative_error(number(first, "stiffness_n_m"), number(first, "mass_kg") * omega * omega) < 1e-7);
  CHECK(relative_error(number(first, "critical_acceleration_m_s2"), -0.07274 / 998.16 * k * k) < 1e-7);
  check_mentions(succeeds({}, command),
                 {"frequency [Hz]", "slosh mass [kg]", "[m]", "flat theory", "gives way", "Error estimate"});
  check_mentions(succeeds({}, command + " --format json -m 2"),
                 {"\"modes\": [", "\"height_m\": null", "\"critical_bond\": -3.38995"});
}

TEST_CASE("solve: a bad row is reported by line, and the others are solved") {
  const Scratch scratch;
  scratch.write("cases.csv", "contact_angle_deg,bond,fill\n5,0,1\n0,0,0.1\nx,0,1\n15,0,1\n");
  const Finished run = scratch.run(R"("$M" solve --cases cases.csv --modes 1 --format csv)");
  CHECK(run.status == 2);
  CHECK(csv_rows(run.out).size() == 2);
  check_mentions(run.err, {"cases.csv:3: fill = 0.1", "0.343333", "cases.csv:4: contact_angle_deg"});
}

TEST_CASE("solve: the Bessel method says when it is not converged") {
  const std::string steep = R"("$M" solve --contact-angle 150 --bond 0 --fill 1 --modes 2 --method bessel)";
  const Finished run = Scratch().run(steep + " --order 12");
  CHECK(run.status == 0);
  check_mentions(run.out, {"93.492", "cond(A)", "effective rank 12", "NOT CONVERGED"});
  check_mentions(run.err, {"not converged", "default method"});
  fails({}, steep, 1, {"does not converge", "default method"});
}

TEST_CASE("bad arguments exit with 2") {
  const std::string solve = R"("$M" solve --contact-angle 5 )";
  fails({}, R"("$M")", 2, {"subcommand"});
  fails({}, R"("$M" slove)", 2, {"Did you mean solve?"});
  fails({}, solve + "--bnod 1 --fill 1", 2, {"Did you mean --bond?"});
  fails({}, solve + "--fill 1", 2, {"--bond"});
  fails({}, solve + "--bond 0,3 --fill 1", 2, {"--bond = \"0,3\""});
  fails({}, solve + "--bond 1 --bond 2 --fill 1", 2, {"--bond"});
  fails({}, solve + "--bond -1 --fill 1", 2, {"bond = -1", "-1.02715"});
  fails({}, solve + "--bond 1 --fill 1 --format jsno", 2, {"text, csv, json"});
  fails({}, solve + "--bond 1 --fill 1 --order 8", 2, {"--method bessel"});
  fails({}, solve + "--bond 1 --fill 1 --jobs 0", 2, {"--jobs = 0"});
  fails({}, solve + "--acceleration 1 --fill 1", 2, {"--radius"});
  fails({}, solve + "--bond 1 --fill 1 --radius -1 --liquid LOX", 2, {"radius_m = -1"});
  fails({}, solve + "--bond 1 --liquid-mass 1 --radius 1 --liquid LOX", 2, {"liquid_mass_kg = 1", " kg"});
  fails({}, R"("$M" study regime-mpa --out x)", 2, {"Did you mean regime-map?"});
  fails({}, solve + "--bond 1 --fill 1 >/dev/full", 1, {"standard output"});
}

TEST_CASE("version, help and presets") {
  check_mentions(succeeds({}, R"("$M" --version)"), {"microslosh 0."});
  for (const std::string name : {"solve", "generate", "simulate", "study", "init", "liquids"}) {
    check_mentions(succeeds({}, "\"$M\" " + name + " --help"), {"Examples:\n  microslosh " + name});
  }
  check_mentions(succeeds({}, R"("$M" liquids)"), {"hydrazine", "298.15", "1003.7", "AFRPL-TR-69-149", "LH2"});
}

TEST_CASE("init, generate and check") {
  const Scratch scratch;
  succeeds(scratch, R"("$M" init spec.toml)");
  fails(scratch, R"("$M" init spec.toml --name other)", 2, {"already there"});
  fails(scratch, R"("$M" generate spec.toml --out a --check)", 1, {"not there"});
  CHECK(succeeds(scratch, R"("$M" generate spec.toml --out a/b)") == "a/b/tank.hpp\n");
  succeeds(scratch, R"("$M" generate spec.toml --out a/b --check)");
  fails(scratch, R"(sed s/0.25/0.26/ spec.toml | "$M" generate - --out a/b --check)", 1,
        {"does not match", "radius_m"});

  // Also in a locale with decimal commas, if this machine can compile one.
  succeeds(
      scratch,
      R"(mkdir c && cp spec.toml c/renamed.toml && cd c && { localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 || true; } &&
                       LOCPATH=$PWD LC_ALL=de_DE.UTF-8 TZ=Asia/Tokyo "$M" generate renamed.toml --out . --jobs 1)");
  CHECK(contents(scratch / "c/tank.hpp") == contents(scratch / "a/b/tank.hpp"));
}

TEST_CASE("a failed generate leaves the old header, and nothing else") {
  const Scratch scratch;
  succeeds(scratch, R"("$M" init spec.toml)");
  scratch.write("out/tank.hpp", "old");
  fails(scratch, R"(sed s/radius_m/radius/ spec.toml | "$M" generate - --out out)", 2, {"Did you mean radius_m?"});
  fails(scratch, R"(sed s/1048576/2000/ spec.toml | "$M" generate - --out out)", 1, {"max_bytes = 2000"});
  fails(scratch, R"(ulimit -f 8; "$M" generate spec.toml --out out)", 1,
        {"cannot write", "tank.hpp"});  // as a full disk
  CHECK(contents(scratch / "out/tank.hpp") == "old");
  CHECK(scratch.names("out") == std::vector<std::string>{"tank.hpp"});
}

TEST_CASE("without gnuplot the data and the header are still written") {
  const Scratch scratch;
  const Finished run = scratch.run(R"(export PATH=$PWD; "$M" study meniscus --out . &&
                                      "$M" generate "$S/generated/hydrazine.toml" --out . --report)");
  CHECK(run.status == 0);
  check_mentions(run.err, {"gnuplot-nox"});
  CHECK(scratch.names() == std::vector<std::string>{"hydrazine.hpp", "hydrazine.html", "meniscus.csv"});
}

TEST_CASE("simulate") {
  const Scratch scratch;
  const std::string command = R"("$M" simulate "$S/generated/hydrazine.toml" motion.csv)";
  scratch.write("motion.csv", contents(source_path("tools/examples/motion.csv")));
  const std::string out = succeeds(scratch, command);
  const std::vector<CsvRow> rows = csv_rows(out);
  REQUIRE(rows.size() == 8);
  CHECK(rows.back().at("status") == "ok");
  CHECK(relative_error(number(rows.back(), "force_z_n"), -0.597) < 1e-9);
  succeeds(scratch, command + " --out loads.csv --figure loads.svg");
  CHECK(contents(scratch / "loads.csv") == out);
  check_mentions(contents(scratch / "loads.svg"), {"force [N]"});
  fails(scratch, command + " --out ./motion.csv", 2, {"would be lost"});
  fails(scratch, R"("$M" simulate "$S/generated/wetting.toml" motion.csv)", 2, {"dimensionless"});
}
