// Tables of shaped tanks, as the compiler sees them, against the solver.

#include <algorithm>
#include <cmath>

#include "capsule.hpp"
#include "data/format-2/domed.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/table/audit.hpp"
#include "microslosh/table/generate.hpp"
#include "oblate.hpp"
#include "sphere.hpp"
#include "stage.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/table_audit.hpp"

using namespace microslosh;
using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("table");

namespace {

AuditReport audited(TableView table, const std::string& spec, int points) {
  CHECK(check_crc(table) == Status::ok);
  AuditReport report = audit_table(table, read_spec(source_path(spec + ".toml")), points);
  CHECK_MESSAGE(report.worst_share <= 1, spec, ": ", report.worst);
  for (const std::string& fault : report.faults) FAIL_CHECK(spec, ": ", fault);
  return report;
}

template <class AnyTable>
TableView view_of(const AnyTable& table) {
  return {&table, sizeof table};
}

}  // namespace

TEST_CASE("the sphere and the capsule keep their promise everywhere, and fit a cFS table") {
  CHECK(audited(view_of(tables::sphere), "generated/sphere", 400).uncovered == 0);
  const AuditReport capsule = audited(view_of(tables::capsule), "generated/capsule", 400);
  CHECK(capsule.uncovered == 0);
  CHECK(capsule.at_joints > 50);
  CHECK(sizeof tables::sphere <= 16 * 1024);
  CHECK(sizeof tables::capsule <= 16 * 1024);
}

TEST_CASE("the stage keeps its promise on both sides of every ring, and fits a cFS table") {
  CHECK(audited(view_of(tables::stage), "generated/stage", 200).at_rings == 2 * 12);
  CHECK(sizeof tables::stage <= 16 * 1024);
}

TEST_CASE("a table covers what is settled, and gives the nearest covered point for the rest") {
  const AuditReport oblate = audited(view_of(tables::oblate), "tests/data/tables/oblate", 150);
  CHECK(oblate.uncovered > 10);
  CHECK(oblate.uncovered < 120);
  CHECK(oblate.at_joints > 5);
}

TEST_CASE("tanks that once got no table, or a false ok") {
  for (const std::string name : {"tests/data/fleet/dished", "tests/data/fleet/flared", "tests/data/fleet/short_barrel",
                                 "tests/data/fleet/upper_stage"}) {
    const GeneratedTable table = generate_table(read_spec(source_path(name + ".toml")));
    audited(table.image.view(), name, 150);
    if (name.ends_with("flared"))
      CHECK(lookup(table.image.view(), {10, 0.7F, static_cast<float>(0.255 * table.spec.wall->full_fill())}).status ==
            Status::unsettled);
  }
}

TEST_CASE("the thin layer past a joint is right in the corner where the table's Bo begins") {
  const TableSpec spec = parse_spec({"corner", R"(name = "corner"
[[shape.segment]]
type = "dome"
radius = 0.96887
height = 0.82515
[[shape.segment]]
type = "barrel"
length = 0.8
[[shape.segment]]
type = "line"
to = [1, 3.55596]
[[shape.segment]]
type = "torispherical"
crown_radius = 1.652
knuckle_radius = 0.259
[domain]
contact_angle_deg = 0
bond = [53.8, 2690]
fill_fraction = [0.054, 0.944]
)"});
  const GeneratedTable table = generate_table(spec);
  ShotGuess guess;
  const double joint = Surface::through(*spec.wall, {0, 1}, 0, 53.8, guess).value().fill();
  Queries points;
  for (int i = 0; i < 12; ++i)
    points.push_back({0, 53.8F, static_cast<float>(joint + 1e-4 * std::pow(1.5, i) * spec.wall->full_fill())});
  const Findings found = check_points(spec, table.image.view(), {points}, "checking", {});
  CHECK(found.entries.size() == points.size());
  CHECK(found.errors.worst_share() <= 1);
}

TEST_CASE("a capsule over a range of angles from 0 degrees takes 64 KiB at most") {
  const GeneratedTable table = generate_table(read_spec(source_path("tests/data/fleet/capsule_angles.toml")));
  CHECK(table.image.bytes().size() <= 64 * 1024);
  audited(table.image.view(), "tests/data/fleet/capsule_angles", 400);
}

TEST_CASE("rings whose bands end where nothing is settled get their table, around a post too") {
  const GeneratedTable table = generate_table(read_spec(source_path("tests/data/fleet/post_and_ring.toml")));
  CHECK(audited(table.image.view(), "tests/data/fleet/post_and_ring", 150).at_rings > 0);
}

TEST_CASE("a common bulkhead is covered down to 1% under thrust") {
  CHECK(audited(generate_table(read_spec(source_path("tests/data/fleet/bulkhead.toml"))).image.view(),
                "tests/data/fleet/bulkhead", 200)
            .uncovered == 0);
}

TEST_CASE("the helper gives the volume, and a thrust that settles the load") {
  const Tank<float> tank(0.5F, 1000, 0.05F, 1e-3F, 2);
  const auto wall = read_spec(source_path("tests/data/tables/oblate.toml")).wall;
  for (const double fraction : {0.05, 0.3, 0.48, 0.7, 0.9}) {
    const double volume_m3 = wall->full_fill() * M_PI / 8;
    const auto mass_kg = static_cast<float>(1000 * fraction * volume_m3);
    const Settling<float> settling = settling_of(tables::oblate, tank, mass_kg);
    CHECK(settling.status == Status::ok);
    CHECK(relative_error(settling.tank_volume_m3, volume_m3) < 1e-6);
    CHECK(relative_error(settling.fill_fraction, fraction) < 1e-6);
    const double critical = settling_limit({wall.get(), 2, fraction * wall->full_fill()}).bond;
    CHECK(settling.least_acceleration_m_s2 * 5000 >= critical);
    // It is rounded up, by no more than a neighbouring load needs.
    double nearby = critical;
    for (const double offset : {-0.01, 0.01})
      nearby = std::max(nearby, settling_limit({wall.get(), 2, (fraction + offset) * wall->full_fill()}).bond);
    CHECK(settling.least_acceleration_m_s2 * 5000 < nearby + 0.05);
    CHECK(slosh_model(tables::oblate, tank, mass_kg, settling.covered_acceleration_m_s2).status == Status::ok);
    if (critical > 0) {
      const auto too_little = static_cast<float>(0.999 * critical / 5000);
      CHECK(slosh_model(tables::oblate, tank, mass_kg, too_little).status == Status::unsettled);
    }
  }
}

TEST_CASE("a spec and a header of format 2 still open, and mean the same") {
  const AuditReport stored = audited(view_of(tables::domed), "tests/data/format-2/domed", 60);
  CHECK(stored.uncovered == 0);
  CHECK(stored.at_joints > 0);
}

TEST_CASE("a view of a shaped table gives what the compiled table gives") {
  const Tank<float> tank = tank_of(tables::capsule);
  for (int mass_kg = 1; mass_kg < 120; ++mass_kg) {
    const auto mass = static_cast<float>(mass_kg);
    const auto compiled = slosh_model(tables::capsule, tank, mass, 0.003F);
    const auto viewed = slosh_model(TableView(&tables::capsule, sizeof tables::capsule), tank, mass, 0.003F);
    CHECK(viewed.status == compiled.status);
    CHECK(viewed.lateral[1].stiffness_n_m == compiled.lateral[1].stiffness_n_m);
    CHECK(viewed.fixed.inertia_kg_m2 == compiled.fixed.inertia_kg_m2);
    CHECK(first_frequency_hz(tables::capsule, tank, mass, 0.003F).value == compiled.lateral[0].frequency_hz);
  }
}

TEST_CASE("a tolerance that a float cannot hold beside a joint stops the generator, which names one that it can") {
  const auto spec_at = [](const std::string& tolerance) {
    return parse_spec({"tight",
                       "name = \"tight\"\n[shape]\nbottom_dome = 1\nbarrel = 1\ntop_dome = 1\n[domain]\n"
                       "contact_angle_deg = 2\nbond = [0, 0.002]\nfill_fraction = [0.44, 0.45]\n[table]\ntolerance = " +
                           tolerance + "\n"});
  };
  CHECK_THROWS_WITH(generate_table(spec_at("1e-5")), doctest::Contains("faster than a float resolves"));
  CHECK(generate_table(spec_at("5e-5")).errors.worst_share() < 1);
}
