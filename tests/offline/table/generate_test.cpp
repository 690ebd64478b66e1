#include "microslosh/table/generate.hpp"

#include <algorithm>
#include <locale>
#include <set>

#include "microslosh/formats/header/header_check.hpp"
#include "microslosh/formats/header/header_file.hpp"
#include "microslosh/lookup.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/fit/region_fit.hpp"
#include "support/checks.hpp"
#include "support/oracles.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("table");

namespace {

TableSpec small_spec() { return {"small", {3, 3}, {0, 200}, {0.05, 10}}; }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("tolerances from 1e-5 to 0.1 are met") {
  std::size_t last_size = 0;
  for (const double tolerance : {0.1, 1e-3, 1e-5}) {
    TableSpec spec = small_spec();
    spec.tolerance = tolerance;
    const GeneratedTable table = generate_table(spec);
    check_promise(table.image.view(), spec, 100);
    CHECK(table.image.bytes().size() > last_size);
    last_size = table.image.bytes().size();
  }
}

TEST_CASE("awkward boxes") {
  for (const TableSpec& spec : {TableSpec{"floor_cuts_one_fill", {0, 90}, {0, 10}, {0.3, 0.3}},
                                {"too_narrow_for_a_float", {5, 5 + 1e-9}, {1e8 - 1, 1e8}, {1, 1.001}},
                                {"down_to_empty", {90, 90}, {-2.7, 0}, {0, 0.06}},
                                {"upside_down", {175, 180}, {0, 0}, {0, 20}}}) {
    INFO(spec.name);
    check_promise(generate_table(spec).image.view(), spec, 60);
  }
}

TEST_CASE("no point that verifies a table is one that it was fitted to, the ends included") {
  struct Box : Region {
    [[nodiscard]] PerAxis<KnotAxis> box() const override {
      return {KnotAxis({1, 1}), KnotAxis({0, 1}, LogScale{1, 0}), KnotAxis({0, 1}, LogScale{1, 0})};
    }
    [[nodiscard]] std::vector<Range> spans(double /*angle*/, double /*bond*/) const override { return {{0, 1}}; }
  } const region;
  RegionFit fit(region, 1e-4, 1e-4);
  std::set<std::pair<double, double>> seen;
  for (int round = 0; round < 4; ++round) {
    std::vector<FitSample> samples;
    for (const Line& line : fit.fresh_points()) {
      for (const double place : line.places) {
        CHECK_FALSE(seen.contains({line.bond, place}));
        samples.push_back({{line.angle, line.bond, place},
                           Eigen::VectorXd::Constant(1, std::sin(4 * line.bond * place)),
                           Eigen::VectorXd::Ones(1)});
      }
    }
    for (const FitSample& sample : samples) seen.emplace(sample.point[1], sample.point[2]);
    fit.learn(samples);
  }
  CHECK(seen.size() > 200);
}

TEST_CASE("the header does not depend on the number of threads") {
  const std::string alone = header_text(generate_table(small_spec(), {.jobs = 1}));
  CHECK(alone == header_text(generate_table(small_spec(), {.jobs = 5})));
}

TEST_CASE("a program's locale with decimal commas does not reach the header") {
  struct Commas : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const GeneratedTable table = generate_table(small_spec());
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Commas));
  const std::string with_commas = header_text(table);
  std::locale::global(before);
  CHECK(with_commas == header_text(table));
}

TEST_CASE("every stage reports progress") {
  std::set<std::string> finished;
  generate_table(small_spec(), {.on_progress = [&](std::string_view stage, std::size_t done, std::size_t total) {
                   if (done == total) finished.emplace(stage);
                 }});
  CHECK(finished == std::set<std::string>{"auditing", "fitting", "placing knots", "verifying"});
}

TEST_CASE("a table that cannot fit says where and why") {
  TableSpec spec = small_spec();
  spec.max_bytes = 2000;
  check_throws<ConvergenceError>([&] { generate_table(spec); },
                                 {"max_bytes = 2000", "the error in", "bond = ", "fill = "});
  spec.max_bytes = 300;
  check_throws<ConvergenceError>([&] { generate_table(spec); }, {"max_bytes = 300", "Raise max_bytes"});
}

TEST_CASE("a failed node gives no table, so it cannot poison its neighbours") {
  const auto fail_at_high_bond = [](const Case& problem, std::span<const double> /*fills*/,
                                    const SolveOptions& /*options*/) {
    if (problem.bond > 100) throw ConvergenceError("this node failed");
  };
  check_throws<ConvergenceError>([&] { generate_table(small_spec(), {.on_solve = fail_at_high_bond}); },
                                 {"this node failed"});
}

TEST_CASE("a stored header is checked against its spec and the solver, whatever generator made it") {
  const GeneratedTable table = generate_table(small_spec());
  const std::string header = header_text(table);
  CHECK_FALSE(header_fault(header, small_spec()));
  CHECK(header_fault(replaced(header, "3.3899577F", "3.3909577F"), small_spec()));
  CHECK(header_fault(replaced(header, "bond = [0, 200]", "bond = [0, 200.0001]"), small_spec()));
  CHECK(header_fault(header.substr(0, header.rfind("#endif")), small_spec()));

  // The right spec and a sound CRC, but the numbers of another angle.
  TableSpec other = small_spec();
  other.contact_angle_deg = {8, 8};
  const TableImage image = generate_table(other).image;
  microslosh_table_header relabelled = image.header();
  relabelled.contact_angle_deg = table.image.header().contact_angle_deg;
  const std::string forged = header_text({small_spec(), TableImage(relabelled, image.data()), table.errors});
  check_mentions(header_fault(forged, small_spec()).value_or(""), {"the error in"});
}
