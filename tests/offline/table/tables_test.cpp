// Tables as the compiler sees them, against the solver.

#include <algorithm>

#include "adverse.hpp"
#include "axial.hpp"
#include "data/format-1/stored.hpp"
#include "hydrazine.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/table/generate.hpp"
#include "non_wetting.hpp"
#include "one_point.hpp"
#include "pinned.hpp"
#include "resonances.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/oracles.hpp"
#include "wetting.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("table");

namespace {

template <class AnyTable>
void check_table(const AnyTable& table, const std::string& spec, int points) {
  INFO(spec);
  CHECK(check_crc(table) == Status::ok);
  check_promise({&table, sizeof table}, offline::read_spec(source_path(spec + ".toml")), points);
}

}  // namespace

TEST_CASE("the stock tables keep their promise and their size") {
  check_table(tables::wetting, "generated/wetting", 1000);
  check_table(tables::hydrazine, "generated/hydrazine", 200);
  CHECK(sizeof tables::wetting <= 256 * 1024);
  CHECK(sizeof tables::hydrazine <= 16 * 1024);
}

TEST_CASE("a table of each kind keeps its promise") {
  check_table(tables::axial, "tests/data/tables/axial", 80);
  check_table(tables::pinned, "tests/data/tables/pinned", 80);
  check_table(tables::adverse, "tests/data/tables/adverse", 150);
  check_table(tables::non_wetting, "tests/data/tables/non_wetting", 400);
  check_table(tables::resonances, "tests/data/tables/resonances", 30);
  check_table(tables::one_point, "tests/data/tables/one_point", 8);
}

TEST_CASE("a spec and a header of format 1 still open, and mean the same") {
  check_table(tables::stored, "tests/data/format-1/stored", 30);
  const Tank<float> tank = tank_of(tables::stored);
  CHECK(tank.density_kg_m3 == 870.2F);
  CHECK(tank.viscosity_pa_s == 0.0008F);
  CHECK(tank.damping_multiplier == 1.5F);
  CHECK(slosh_model(tables::stored, tank, 1.6F, 0.005F).status == Status::ok);
}

TEST_CASE("a header compiles to the very bytes that were verified") {
  const offline::GeneratedTable table =
      generate_table(offline::read_spec(source_path("tests/data/tables/resonances.toml")));
  const auto compiled = std::as_bytes(std::span(&tables::resonances, 1));
  CHECK(std::equal(compiled.begin(), compiled.end(), table.image.bytes().begin(), table.image.bytes().end()));
}

TEST_CASE("a table pays only for what its spec asks for") {
  CHECK(sizeof tables::one_point == sizeof(microslosh_table_header) + sizeof(float) * (3 + 2 + 15));
  CHECK(tables::axial.header.contact_angle_deg.size == 1);
  CHECK(tables::pinned.header.fill.size == 1);
  CHECK(lookup(tables::adverse, {10, 0, 1}).axial.size() == 0);
}

TEST_CASE("the interpolant has no kink, not even where min_fill has one") {
  const auto eigenvalue = [](double angle, double fill) {
    return lookup<double>(tables::non_wetting, {angle, 1, fill}).lateral[0].eigenvalue;
  };
  const auto slope_jump = [](const auto& f, double x) { return std::abs(f(x + 1e-3) - 2 * f(x) + f(x - 1e-3)) / 1e-3; };
  for (int step = 0; step <= 200; ++step) {
    CHECK(slope_jump([&](double angle) { return eigenvalue(angle, 0.3); }, 60 + 0.3 * step) < 1e-3);
  }
}
