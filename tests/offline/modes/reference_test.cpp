// The solver against an independent finite-element program, and against published results.

#include <algorithm>
#include <array>

#include "microslosh/modes/physical.hpp"
#include "microslosh/modes/solve.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

namespace {

void check_against(const std::vector<CsvRow>& rows) {
  const CsvRow& first = rows.front();
  const Case problem{number(first, "contact_angle_deg"), number(first, "bond"), number(first, "fill"),
                     first.at("contact_line") == "free" ? ContactLine::free : ContactLine::pinned,
                     static_cast<int>(number(first, "m"))};
  INFO(problem.contact_angle_deg, " deg, Bo ", problem.bond, ", fill ", problem.fill, ", m ", problem.azimuthal_order);
  const Solution solution = solve(problem);
  const auto bound = [&](double usual) { return problem.contact_angle_deg > 165 ? 1e-3 : usual; };
  const auto check_absolute = [&](double value, const std::string& column) {
    CHECK(std::abs(value - number(first, column)) <= bound(1e-5) * std::max(1.0, number(first, column)));
  };
  check_absolute(solution.centre_of_mass, "centre_of_mass");
  check_absolute(solution.min_fill, "min_fill");
  if (problem.azimuthal_order == 1) check_absolute(solution.inertia, "inertia");

  double total = 0;
  for (const CsvRow& row : rows) total += number(row, "mass");
  total = std::max(total, 1e-3);
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const Mode& mode = solution.modes.at(n);
    const CsvRow& row = rows[n];
    CHECK(relative_error(mode.eigenvalue, number(row, "eigenvalue")) <= bound(n == 0 ? 1e-6 : 1e-5));
    CHECK(std::abs(mode.mass() - number(row, "mass")) <= bound(1e-5) * total);
    CHECK(relative_error(mode.damping_factor, number(row, "damping_factor")) <=
          (problem.contact_angle_deg > 120 ? 2e-2 : 1e-3));
    if (problem.azimuthal_order != 1) continue;
    CHECK(relative_error(mode.pendulum_length, number(row, "pendulum_length")) <= bound(1e-5));
    CHECK(std::abs(mode.mass() * (mode.height() - problem.fill) -
                   number(row, "mass") * (number(row, "height") - problem.fill)) <= bound(1e-5) * total);
  }
}

}  // namespace

TEST_CASE("the reference solutions") {
  for (const std::string name : {"lateral", "extended"}) {
    const std::vector<CsvRow> rows = csv_rows(contents(source_path("tests/data/" + name + "-expected.csv")));
    REQUIRE(rows.size() > 80);
    for (auto row = rows.begin(); row != rows.end(); row += 3) check_against({row, row + 3});
  }
}

TEST_CASE("Concus, Crane and Satterlee (1967), as read off figure 4.19 of Dodge (2000)") {
  constexpr std::array<std::array<double, 3>, 6> figure{
      {{0, 1.674, 5.88}, {1, 1.539, 5.12}, {2, 1.485, 4.73}, {3, 1.453, 4.50}, {5, 1.411, 4.12}, {10, 1.378, 3.65}}};
  for (const auto& entry : figure) {
    const Solution solution = solve({5, entry[0], 4});
    CHECK(relative_error(std::sqrt(solution.modes[0].eigenvalue / (1 + entry[0])), entry[1]) < 0.006);
    CHECK(relative_error(std::sqrt(solution.modes[1].eigenvalue / (1 + entry[0])), entry[2]) < 0.015);
  }
}

TEST_CASE("Henderson and Miles (1994), as tabulated by Bongarzone and others (2022)") {
  struct Measured {
    int order;
    int number;
    double frequency_hz;
    double wall_layer_delta;  // their theory; 0 where they give none
    double measured_delta;
  };
  const PhysicalTank tank{0.02766, {1000, 0.0724, 1e-3}};
  for (const Measured& mode : {Measured{1, 1, 4.65, 1.13, 1.4},
                               {2, 1, 6.32, 1.24, 1.8},
                               {0, 1, 6.84, 0, 1.2},
                               {3, 1, 7.80, 1.29, 2.2},
                               {4, 1, 9.26, 1.32, 2.4},
                               {1, 2, 8.57, 0.48, 1.5}}) {
    const Case problem{90, 9.81 * tank.bond_per_acceleration(), 0.038 / tank.radius_m, ContactLine::pinned, mode.order};
    const auto slosh = in_si_units(solve(problem), tank).modes.at(mode.number - 1);
    const double omega = slosh.angular_frequency_rad_s;
    const double delta = 4 * slosh.damping_ratio * omega * tank.radius_m / std::sqrt(2e-6 * omega);
    CHECK(relative_error(slosh.frequency_hz, mode.frequency_hz) < 0.007);
    if (mode.wall_layer_delta > 0) CHECK(std::abs(delta - mode.wall_layer_delta) < 0.02);
    CHECK(delta < mode.measured_delta);
  }
}
