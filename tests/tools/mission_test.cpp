// simulate and settle with bulk motion, against records of laminar CFD.

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>

#include "support/commands.hpp"

using namespace microslosh::testing;

TEST_SUITE_BEGIN("cli");

namespace {

Eigen::Vector2d centroid_in(const CsvRow& row) {
  return {number(row, "centre_of_mass_x_m"), number(row, "centre_of_mass_z_m")};
}

std::vector<CsvRow> record_of(const std::string& name) {
  return csv_rows(contents(source_path("tests/data/records/" + name + "-path.csv")));
}

const std::string small_tank =
    "name = 'tank'\n[shape]\nbottom_dome = 0.7\nbarrel = 1\ntop_dome = 1\n[tank]\nradius_m = 0.5\ncontact_angle_deg = "
    "5\n"
    "[liquid]\npreset = 'MMH'\n[envelope]\naxial_acceleration_m_s2 = [0.5, 3]\nfill_fraction = [0.3, 0.6]\n"
    "[table]\ntolerance = 1e-2\nbulk_motion = true\n";

}  // namespace

TEST_CASE("simulate: the centroid follows the records through a cant, a cut-off, a flat spin and a resettling") {
  for (const auto& [name, most] : {std::pair<std::string, double>{"sphere-tilt-60", 0.13},
                                   {"rings-cutoff", 0.3},
                                   {"stage-flat-spin", 0.2},
                                   {"capsule-resettle-30", 0.1}}) {
    const std::string files = R"("$S"/tests/data/records/)" + name;
    std::map<double, Eigen::Vector2d> flown;
    for (const CsvRow& row : csv_rows(
             succeeds({}, fmt::format(R"("$M" simulate --start balanced --step 1 {0}.toml {0}-motion.csv)", files))))
      flown[number(row, "time_s")] = centroid_in(row);
    const std::vector<CsvRow> record = record_of(name);
    double square = 0;
    double travel = 0;
    for (const CsvRow& row : record) {
      square += (flown.at(number(row, "time_s")) - centroid_in(row)).squaredNorm();
      travel = std::max(travel, (centroid_in(row) - centroid_in(record.front())).norm());
    }
    CHECK_MESSAGE(std::sqrt(square / static_cast<double>(record.size())) < most * travel, files);
  }
}

TEST_CASE("simulate: a vehicle's motion with a mounting is the tank's own, and the figure marks the estimate") {
  const Scratch scratch;
  scratch.write("tank.toml", small_tank);
  // The tank lies along the vehicle's x axis, 2 m out, and the vehicle pitches at 10 deg/s.
  scratch.write("vehicle.csv",
                "time_s,liquid_mass_kg,acceleration_x_m_s2,acceleration_z_m_s2,angular_velocity_y "
                "[deg/s]\n0,300,1,0,10\n9,300,1,0,10\n20,300,-1,-0.5,10\n");
  scratch.write("own.csv",
                "time_s,liquid_mass_kg,axial_acceleration_m_s2,acceleration_x_m_s2,angular_velocity_y_rad_s\n"
                "0,300,0.9390765,0,0.1745329\n9,300,0.9390765,0,0.1745329\n20,300,-1.0609235,0.5,0.1745329\n");
  const auto mounted = csv_rows(succeeds(
      scratch,
      R"("$M" simulate tank.toml vehicle.csv --tank-origin 2,0,0 --tank-axis 1,0,0 --step 0.1 --figure path.svg)"));
  const auto own = csv_rows(succeeds(scratch, R"("$M" simulate tank.toml own.csv --step 0.1)"));
  CHECK(mounted.at(50).at("status") == "ok");
  CHECK(mounted.back().at("status") == "bulk_motion");
  CHECK((std::stoul(mounted.back().at("limits")) & 2048U) != 0);
  CHECK((centroid_in(mounted.back()) - centroid_in(own.back())).norm() < 1e-4);
  CHECK(relative_error(number(mounted.back(), "force_x_n"), number(own.back(), "force_z_n")) < 1e-3);
  check_mentions(contents(scratch / "path.svg"), {"estimate", "path"});

  CHECK(number(csv_rows(succeeds(scratch, R"("$M" simulate tank.toml own.csv --start 0.1,0,0.6)")).at(0),
               "centre_of_mass_x_m") == doctest::Approx(0.1));
  fails(scratch, R"("$M" simulate tank.toml own.csv --start 0.45,0,0.6)", 2, {"no arrangement", "of the axis"});
  fails(scratch, R"("$M" simulate "$S/generated/hydrazine.toml" own.csv --start balanced)", 2, {"bulk_motion = true"});
  fails(scratch,
        R"((cat "$S/generated/hydrazine.toml"; echo bulk_motion = true) >open.toml; "$M" generate open.toml --out .)",
        2, {"[shape]"});
}

TEST_CASE(
    "settle: arrival is later than the record's, the weakest thrust that works spends least, and a weaker one is "
    "named") {
  const std::vector<CsvRow> record = record_of("capsule-resettle-30");
  const double way = centroid_in(record.front()).y() - centroid_in(record.back()).y();
  const auto arrived = std::ranges::find_if(
      record, [&](const CsvRow& row) { return centroid_in(row).y() - centroid_in(record.back()).y() < 0.1 * way; });
  const Finished run = Scratch().run(
      R"("$M" settle "$S/tests/data/records/capsule-resettle-30.toml" --acceleration 1e-4,0.01,1 --fill-fraction 0.3 --format csv)");
  const std::vector<CsvRow> rows = csv_rows(run.out);
  const double ratio = number(rows.at(1), "arrival_time_s") / number(*arrived, "time_s");
  CHECK((ratio > 0.9 && ratio < 2.5));
  CHECK(number(rows.at(1), "calm_time_s") > number(rows.at(1), "arrival_time_s"));
  CHECK(relative_error(number(rows.at(1), "delta_v_m_s"), 0.01 * number(rows.at(1), "calm_time_s")) < 1e-9);
  CHECK(relative_error(number(rows.at(2), "dodge_time_s"), number(rows.at(1), "dodge_time_s") / 10) < 1e-9);
  CHECK((rows.at(0).at("arrival_time_s").empty() && rows.at(1).at("spends_least") == "1" &&
         rows.at(2).at("spends_least") == "0"));
  check_mentions(run.err, {"0.0001 m/s^2", "too weak"});
  fails({}, R"("$M" settle "$S/generated/hydrazine.toml" --acceleration 0.1 --liquid-mass 50)", 2, {"[shape]"});
  fails({}, R"("$M" settle "$S/generated/capsule.toml" --acceleration -0.1 --liquid-mass 50)", 2, {"--acceleration"});
}

TEST_CASE("simulate: a log's flags reach the reader, and a thrust below the table is named with its likely cause") {
  const Scratch scratch;
  scratch.write("imu.csv", "T,id,Az,Ax\n10:00:00,a,-0.1,0\n10:00:00,b,7,7\n10:00:02.5,a,-0.1,1e-3\n");
  scratch.write("clean.csv",
                "time_s,axial_acceleration_m_s2,acceleration_x_m_s2,liquid_mass_kg\n0,0.1,0,60\n2.5,0.1,1e-3,60\n");
  const std::string command = R"("$M" simulate "$S/generated/hydrazine.toml" )";
  const std::string flags =
      " --column T=time --column Ax=acceleration_x_m_s2 --where id=a --liquid-mass 60 --column Az=";
  CHECK(succeeds(scratch, command + "imu.csv" + flags + "-axial_acceleration_m_s2") ==
        succeeds(scratch, command + "clean.csv"));
  check_mentions(scratch.run(command + "imu.csv" + flags + "axial_acceleration_m_s2").err,
                 {"bond_low", "-0.1 m/s^2", "z points down"});
}
