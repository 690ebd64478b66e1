// Files as loggers, NumPy and Fortran write them.

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

const std::string simulate = R"("$M" simulate "$S/generated/hydrazine.toml" motion.csv )";
const std::string solve = R"("$M" solve --cases cases.csv --modes 1 --format csv )";
const std::string plain_header = "time_s,axial_acceleration_m_s2,liquid_mass_kg,acceleration_x_m_s2\n";

Finished run_on(const std::string& file, const std::string& text, const std::string& command) {
  const Scratch scratch;
  scratch.write(file, text);
  return scratch.run(command);
}

std::vector<CsvRow> solved(const std::string& cases, const std::string& flags = "") {
  const Finished run = run_on("cases.csv", cases, solve + flags);
  CHECK_MESSAGE(run.status == 0, run.err);
  return csv_rows(run.out);
}

void motion_is_refused(const std::string& motion, std::initializer_list<std::string> parts) {
  const Scratch scratch;
  scratch.write("motion.csv", motion);
  fails(scratch, simulate, 2, parts);
}

}  // namespace

TEST_CASE("logs: one motion in every form gives one result") {
  const auto last_row = [](const std::string& motion, const std::string& flags) {
    const Finished run = run_on("motion.csv", motion, simulate + flags);
    REQUIRE_MESSAGE(run.status == 0, run.err);
    return csv_rows(run.out).back();
  };
  const std::string rows = "0,0.0980665,45.359237,0\n2,0.0980665,45.359237,0.003048\n";
  const CsvRow expected = last_row(plain_header + rows, "");
  const std::vector<std::pair<std::string, std::string>> forms{
      {"# " + plain_header + rows, ""},
      {plain_header + "s,m/s^2,kg,m/s^2\n" + rows, ""},
      {plain_header + "s,-,kg,-\n" + rows, ""},
      {"time [s],axial acceleration [m/s^2],liquid mass (kg),acceleration_x [m/s^2]\n" + rows, ""},
      {"time_s axial_acceleration_m_s2 liquid_mass_kg acceleration_x_m_s2\n"
       " 0.0D+00  9.80665D-02  4.5359237D+01  0.0D+00\n 2.0D+00  9.80665D-02  4.5359237D+01  3.048D-03\n",
       ""},
      {"time_ms,axial_acceleration [µg],liquid_mass_lb,acceleration_x (ft/s²)\n0,1e4,100,0\n2000,1e4,100,0.01\n", ""},
      {plain_header + "0,0.0980665,45.359237,0\n# acceleration_x_m_s2,time_s,liquid_mass_kg,axial_acceleration_m_s2\n"
                      "0.003048,2,45.359237,0.0980665\n",
       ""},
      {"T,AZ,M,AX\n0,0.01,45.359237,0\n2,0.01,45.359237,0.003048\n",
       "--column T=time_s --column 'AZ=axial_acceleration [g]' --column M=liquid_mass_kg --column "
       "AX=acceleration_x_m_s2"}};
  for (const auto& form : forms) {
    INFO(form.first);
    const CsvRow row = last_row(form.first, form.second);
    for (const char* column : {"time_s", "force_x_n", "force_z_n", "slosh_1_x_m"})
      CHECK(relative_error(number(row, column), number(expected, column)) < 1e-9);
  }
}

TEST_CASE("logs: times from an epoch come out as they went in") {
  const std::vector<std::string> times{"1732340000.000001", "1732340000.000004", "1732340000.123456"};
  std::string motion = plain_header;
  for (const std::string& time : times) motion += time + ",0.001,60,0\n";
  const std::vector<CsvRow> rows = csv_rows(run_on("motion.csv", motion, simulate).out);
  REQUIRE(rows.size() == times.size());
  for (std::size_t i = 0; i < times.size(); ++i) CHECK(rows[i].at("time_s") == times[i]);
}

TEST_CASE("logs: what could mean two things is refused by name") {
  motion_is_refused("time [fortnight],axial_acceleration_m_s2,liquid_mass_kg\n0,0,60\n", {"fortnight", "ms"});
  motion_is_refused("time,axial_acceleration_m_s2,liquid_mass_kg\n0,0,60\n", {"time", "unit"});
  motion_is_refused("time_s,axial_acceleration_m_s2,liquid_mass_kg,acceleration_z_m_s2\n0,0,60,0\n",
                    {"acceleration_z_m_s2", "axial_acceleration_m_s2", "axial_ripple_m_s2"});
  const Finished gap = run_on("cases.csv", "bottom_dome,barrel,contact_angle_deg,bond,fill\n,2,5,9,1\n", solve);
  CHECK(gap.status == 2);
  check_mentions(gap.err, {"bottom_dome is empty"});
  motion_is_refused(plain_header + "ms,m/s^2,kg,m/s^2\n0,0,60,0\n", {"time_s", "ms"});
}

TEST_CASE("logs: each header governs the rows below it") {
  for (const std::string mark : {"", "# "}) {
    const auto rows = solved("contact_angle_deg,bond,fill\n5,3,1\n" + mark + "contact_angle_deg,fill,bond\n5,1,3\n");
    REQUIRE(rows.size() == 2);
    CHECK(rows[0] == rows[1]);
    CHECK(relative_error(number(rows[1], "eigenvalue"), 7.975) < 1e-4);
  }
}

TEST_CASE("logs: a row's own tank, shape and settings are used, in its own units") {
  const std::string other_tank = "--radius 0.25 --liquid hydrazine";
  const auto own = solved(
      "contact_angle_deg,axial_acceleration_m_s2,liquid_mass_kg,radius_m,liquid\n5,0.001,60,0.3,NTO\n", other_tank);
  CHECK(relative_error(number(own.at(0), "frequency_hz"), 0.01189) < 1e-3);
  const auto shaped = solved(
      "bottom_dome,top_dome,contact_angle [rad],bond,fill_fraction [%],modes\n"
      "1,1,0.03490658503988659,1,30,2\n");
  REQUIRE(shaped.size() == 2);
  CHECK(relative_error(number(shaped[1], "eigenvalue"), 19.985503) < 1e-6);
}

TEST_CASE("logs: solve reads its own output") {
  for (const std::string tank : {"", "--sphere"}) {
    const std::string out =
        succeeds({}, R"("$M" solve --contact-angle 5 --radius 0.3 --liquid NTO --acceleration 1e-3 --liquid-mass 60 )"
                     "--modes 1 --format csv " +
                         tank);
    CHECK(relative_error(number(solved(out).at(0), "frequency_hz"), number(csv_rows(out).at(0), "frequency_hz")) <
          1e-8);
  }
}

TEST_CASE("logs: no row and no column is dropped in silence") {
  const Finished run =
      run_on("cases.csv", "contact_angle_deg,bond,fill,note\n5,1,1,coast\n5,2,1,\"\n5,3,1,\"\n", solve);
  CHECK(csv_rows(run.out).size() == 3);
  check_mentions(run.err, {"note"});
  CHECK(run.err.find("note") == run.err.rfind("note"));
}

TEST_CASE("logs: a long motion streams, and endless input is refused, within 100 MB of address space") {
  const Scratch scratch;
  scratch.write("motion.csv", plain_header);
  CHECK(succeeds(scratch, "seq -f '%.0f,0.001,60,0' 600000 >>motion.csv && ulimit -v 100000 && " + simulate +
                              "--jobs 1 | wc -l") == "600001\n");
  fails(scratch, R"(ulimit -v 100000 && yes | "$M" simulate "$S/generated/hydrazine.toml" - --jobs 1)", 2, {"time_s"});
}

TEST_CASE("logs: a TOML error says what to write") {
  const Finished run =
      run_on("tank.toml", "name = 't'\n[tank]\nradius_m = .25\n", R"("$M" generate tank.toml --out .)");
  CHECK(run.status == 2);
  check_mentions(run.err, {"0.25"});
  CHECK(run.err.find("decimal point") == std::string::npos);
}
