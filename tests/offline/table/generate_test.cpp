#include "microslosh/table/generate.hpp"

#include <algorithm>
#include <locale>
#include <set>

#include "microslosh/formats/header/header_check.hpp"
#include "microslosh/formats/header/header_file.hpp"
#include "microslosh/lookup.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/knots.hpp"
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

TEST_CASE("no point that verifies a table is one that it was fitted to, and the ends are verified") {
  for (const CubicSpline& spline : {CubicSpline({0, 1}), CubicSpline({0, 0.1, 0.5, 1})}) {
    const std::vector<double> fitted = fit_points(spline);
    const std::vector<double> checked = check_points(spline);
    CHECK(std::find_first_of(fitted.begin(), fitted.end(), checked.begin(), checked.end()) == fitted.end());
    CHECK(checked.front() == 0);
    CHECK(checked.back() == 1);
  }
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
  CHECK(finished == std::set<std::string>{"fitting", "placing knots", "verifying"});
}

TEST_CASE("a table that cannot fit says where and why") {
  TableSpec spec = small_spec();
  spec.max_bytes = 3000;
  check_throws<ConvergenceError>([&] { generate_table(spec); },
                                 {"max_bytes = 3000", "the error in", "bond = ", "fill = "});
  spec.max_bytes = 300;
  check_throws<ConvergenceError>([&] { generate_table(spec); }, {"max_bytes = 300", "already takes"});
}

TEST_CASE("a failed node gives no table, so it cannot poison its neighbours") {
  const auto fail_at_high_bond = [](const Case& problem, std::span<const double> /*fills*/,
                                    const SolveOptions& /*options*/) {
    if (problem.bond > 100) throw ConvergenceError("this node failed");
  };
  check_throws<ConvergenceError>([&] { generate_table(small_spec(), {.on_solve = fail_at_high_bond}); },
                                 {"this node failed"});
}

TEST_CASE("a stale header is told from one that differs in last digits") {
  const std::string header = header_text(generate_table(small_spec()));
  CHECK_FALSE(header_difference(header, header));
  CHECK_FALSE(header_difference(replaced(header, "3.3899577F", "3.3899579F"), header));
  CHECK(header_difference(replaced(header, "3.3899577F", "3.3909577F"), header));
  CHECK(header_difference(replaced(header, "bond = [0, 200]", "bond = [0, 200.0001]"), header));
  CHECK(header_difference(header.substr(0, header.rfind("#endif")), header));
}
