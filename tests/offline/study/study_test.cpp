#include "microslosh/study/study.hpp"

#include <algorithm>

#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("study");

namespace {

std::vector<CsvRow> rows_of(const Study& study, std::size_t table = 0) {
  return csv_rows(table_csv(study.tables.at(table)));
}

}  // namespace

TEST_CASE("the paper's tables") {
  const std::vector<Study> studies = paper_studies();
  CHECK(std::count_if(studies.begin(), studies.end(), [](const Study& study) { return study.figure.has_value(); }) ==
        8);
  for (const Study& study : studies) CHECK(study.warnings.empty());

  const std::vector<CsvRow> flat = rows_of(studies.front(), 0);
  for (const CsvRow& row : flat) CHECK(number(row, "relative_error") < 1e-12);
  CHECK(relative_error(number(flat.at(5), "bessel"), 5847.1061) < 1e-8);  // where the paper prints 5694

  const std::vector<CsvRow> benchmark = rows_of(studies.front(), 1);
  REQUIRE(benchmark.size() == 22);
  for (const CsvRow& row : benchmark) CHECK(relative_error(number(row, "bessel"), number(row, "paper")) < 3e-4);
  CHECK(relative_error(number(benchmark[19], "converged"), 89.2418) < 1e-6);

  const std::vector<CsvRow> conditioning = rows_of(studies.front(), 2);
  REQUIRE(conditioning.size() == 7);
  for (const CsvRow& row : conditioning) {
    CHECK(std::abs(number(row, "bessel") - number(row, "paper")) < 5e-4);
    CHECK(std::abs(std::log2(number(row, "condition") / number(row, "paper_condition"))) < 1);
    CHECK(row.at("effective_rank") == row.at("order"));
  }
}

TEST_CASE("the shift from flat theory is still large at Bo = 10") {
  for (const Study& study :
       {regime_map_study({{0, 60}, {10, 100}, {2}, {1}}), branches_study({{0, 60}, {10, 100}, {2}, {1}, {}, 1})}) {
    const std::vector<CsvRow> rows = rows_of(study);
    CHECK(std::abs(number(rows.at(0), "shift_percent") + 8.3) < 0.05);
    CHECK(std::abs(number(rows.at(1), "shift_percent") + 1.6) < 0.05);
    CHECK(std::abs(number(rows.at(2), "shift_percent") + 3.6) < 0.05);
  }
}

TEST_CASE("the operator split reaches both tangent ends") {
  const std::vector<CsvRow> rows = rows_of(operator_split_study({.contact_angles_deg = {0, 90, 180}}));
  CHECK(relative_error(number(rows.at(0), "eigenvalue"), 3.36221684) < 1e-6);
  CHECK(std::abs(number(rows.at(1), "curved_g_shift_percent")) < 1e-6);
  CHECK(relative_error(number(rows.at(0), "curved_l_eigenvalue"), number(rows.at(2), "curved_l_eigenvalue")) < 1e-7);
}

TEST_CASE("a flat surface's mode is one Bessel function, and a curved one's is not") {
  const std::vector<CsvRow> rows = rows_of(mode_shapes_study({.contact_angles_deg = {20, 90}, .mode = 2}), 1);
  CHECK(number(rows.at(2), "relative_magnitude") > 0.1);
  for (std::size_t p = 1; p <= 10; ++p)
    CHECK(std::abs(number(rows.at(9 + p), "relative_magnitude") - (p == 2 ? 1 : 0)) < 1e-5);
}

TEST_CASE("profiles and convergence") {
  const std::vector<CsvRow> profile = rows_of(meniscus_study({{0}, {0}}));
  CHECK(relative_error(number(profile.front(), "height_above_mean"), -1.0 / 3) < 1e-9);
  CHECK(relative_error(number(profile.back(), "height_above_mean"), 2.0 / 3) < 1e-9);
  const std::vector<CsvRow> orders = rows_of(convergence_study({.contact_angles_deg = {45}, .bessel_orders = {4, 20}}));
  CHECK(number(orders.at(1), "relative_error") < 1e-2 * number(orders.at(0), "relative_error"));
}

TEST_CASE("a case below the floor leaves a gap and a warning, and bad parameters are refused") {
  const Study study = branches_study({{0}, {0, 100}, {0.2}, {1}, {}, 1});
  CHECK(rows_of(study).at(0).at("eigenvalue").empty());
  CHECK_FALSE(rows_of(study).at(1).at("eigenvalue").empty());
  check_mentions(study.warnings.at(0), {"1 of 2", "min_fill"});
  check_throws<InputError>([] { branches_study({{0}, {0}, {0.2}}); }, {"min_fill"});
  check_throws<InputError>([] { branches_study({{200}}); }, {"contact_angle_deg = 200"});
  check_throws<InputError>([] { regime_map_study({{20}}); }, {"at least two"});
  check_throws<InputError>([] { mode_shapes_study({even_steps(0, 90, 30)}); }, {"panels"});
}
