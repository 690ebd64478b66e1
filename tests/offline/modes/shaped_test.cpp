// The solver for shaped tanks against an independent program, exact results and published figures.

#include "microslosh/modes/shaped.hpp"

#include <algorithm>
#include <array>

#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/wall/heads.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

namespace {

Case in_domes(const Domes& domes, double contact_angle_deg, double bond, double fill_fraction, int order = 1) {
  const auto wall = std::make_shared<const Wall>(domes);
  return {contact_angle_deg, bond, fill_fraction * wall->full_fill(), ContactLine::free, order, wall};
}

void check_domed_case(const std::vector<CsvRow>& rows) {
  const CsvRow& first = rows.front();
  Case problem = in_domes({number(first, "bottom_dome"), number(first, "barrel"), number(first, "top_dome")},
                          number(first, "contact_angle_deg"), number(first, "bond"), number(first, "fill_fraction"),
                          static_cast<int>(number(first, "m")));
  if (first.at("contact_line") == "pinned") problem.contact_line = ContactLine::pinned;
  INFO(problem.contact_angle_deg, " deg, Bo ", problem.bond, ", fill ", problem.fill, ", m ", problem.azimuthal_order);
  const Solution solution = solve(problem);
  const auto check_absolute = [&](double value, const std::string& column) {
    CHECK(std::abs(value - number(first, column)) <= 1e-5 * std::max(1.0, number(first, column)));
  };
  check_absolute(solution.centre_of_mass, "centre_of_mass");
  check_absolute(solution.contact_height, "contact_height");
  if (problem.azimuthal_order == 1) check_absolute(solution.inertia, "inertia");

  double total = 0;
  const auto mass_of = [](const CsvRow& row) { return row.at("mass").empty() ? 0 : number(row, "mass"); };
  for (const CsvRow& row : rows) total += mass_of(row);
  total = std::max(total, 1e-3);
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const Mode& mode = solution.modes.at(n);
    const CsvRow& row = rows[n];
    const double eigenvalue = number(row, "eigenvalue");
    const double error = std::abs(mode.eigenvalue - eigenvalue) / std::max(eigenvalue, 0.1);
    CHECK(error <= (n == 0 ? 1e-6 : 1e-5));
    CHECK(error <= solution.error.model + 5e-8);  // the reference has errors of its own
    CHECK(std::abs(mode.mass() - mass_of(row)) <= 1e-5 * total);
    CHECK(relative_error(mode.damping_factor, number(row, "damping_factor")) <=
          (problem.contact_angle_deg > 120 ? 2e-2 : 1e-3));
    if (problem.azimuthal_order != 1) continue;
    CHECK(relative_error(mode.pendulum_length, number(row, "pendulum_length")) <= 1e-5);
    CHECK(std::abs(mode.mass() * (mode.height() - problem.fill) -
                   number(row, "mass") * (number(row, "height") - problem.fill)) <= 1e-5 * total);
  }
}

}  // namespace

TEST_CASE("the reference solutions in domed tanks") {
  const std::vector<CsvRow> rows = csv_rows(contents(source_path("tests/data/domed-expected.csv")));
  REQUIRE(rows.size() == 165);
  for (auto row = rows.begin(); row != rows.end(); row += 3) check_domed_case({row, row + 3});
}

TEST_CASE("a weightless liquid rolls freely in a sphere, and no mode has a torque about its centre") {
  for (const double fraction : {0.005, 0.37, 0.995}) {
    for (const double angle : {0.5, 25.0, 170.0}) {
      // solve() rounds it to zero, so this takes what the discretisation gives.
      const Case weightless = in_domes(sphere_domes, angle, 0, fraction);
      CHECK(std::abs(solve_at_level(weightless, surface_of(weightless), {}, 3).modes[0].eigenvalue) < 1e-7);
      for (const double bond : {0.4, 70.0, 1e8}) {
        for (const Mode& mode : solve(in_domes(sphere_domes, angle, bond, fraction)).modes)
          CHECK(mode.mass() * std::abs(mode.height() + bond / mode.eigenvalue - 1) < 2e-6);
      }
    }
  }
}

TEST_CASE("the axial sum rule in domes") {
  for (const Case& problem : {in_domes({0.7, 1, 1.4}, 5, 3, 0.8, 0), in_domes({1.5, 0.5, 1}, 40, 10, 0.1, 0)}) {
    const auto centre_of_mass = [&](double change) {
      Case changed = problem;
      changed.bond += change;
      return solve(changed, {.modes = 1, .tolerance = 1e-8}).centre_of_mass;
    };
    double sum = 0;
    for (const Mode& mode : solve_at_level(problem, surface_of(problem), {.modes = 30}, 2).modes)
      sum += mode.mass() / mode.eigenvalue;
    CHECK(relative_error(sum, (centre_of_mass(-1e-2) - centre_of_mass(1e-2)) / 2e-2) < 2e-5);
  }
}

TEST_CASE("a flat surface in a cone of 45 degrees, and in a sphere") {
  const Segment cone = conical_head({0, 0}, 1, 45);
  const auto wall = std::make_shared<const Wall>(std::vector{cone, ellipsoidal_head(cone.end(), 1, 1)});
  const double depth = 0.6;
  const Mode mode = solve({45, 1e8, std::pow(depth, 3) / 3, ContactLine::free, 1, wall}).modes[0];
  CHECK(relative_error(mode.eigenvalue, 1e8 / depth) < 1e-6);
  CHECK(std::abs(mode.mass() - 0.75) < 1e-6);

  // The depth, two eigenvalues over Bo, and the first mass.
  for (const std::array<double, 4>& row : {std::array{0.2, 1.072325, 6.200807, 0.930380},
                                           {0.6, 1.262506, 5.368322, 0.771166},
                                           {1.0, 1.560157, 5.275546, 0.579693},
                                           {1.4, 2.123203, 5.972827, 0.350094},
                                           {1.8, 3.959302, 9.453478, 0.093638}}) {
    const double level_deg = std::acos(1 - row[0]) * 180 / M_PI;  // the angle at which the surface is a plane
    const Solution flat = solve(in_domes(sphere_domes, level_deg, 1e8, row[0] * row[0] * (3 - row[0]) / 4));
    CHECK(relative_error(flat.modes[0].eigenvalue / 1e8, row[1]) < 1e-5);
    CHECK(relative_error(flat.modes[1].eigenvalue / 1e8, row[2]) < 1e-5);
    CHECK(std::abs(flat.modes[0].mass() - row[3]) < 1e-5);
  }
}

TEST_CASE("a flat bottom and a line on the barrel give the cylinder, by another method") {
  for (const Case& open : {Case{0, 0, 1}, {3, -0.8, 2}, {140, 50, 0.6}, {20, 3, 1, ContactLine::pinned, 2}}) {
    Case closed = open;
    closed.wall = std::make_shared<const Wall>(Domes{0, 4, 1});
    const Solution cylinder = solve(open);
    Solution shaped = solve(closed);
    for (std::size_t n = 0; n < shaped.modes.size(); ++n)
      shaped.modes[n].pendulum_length = cylinder.modes[n].pendulum_length;
    CHECK(difference(cylinder, shaped).model < 2e-6);
  }
}

TEST_CASE("critical Bond numbers") {
  struct Row {
    double dome, barrel, fraction, bond;
  };
  for (const Row& row : {Row{1, 0, 0.3, 0},
                         {0.7071, 1, 0.02, 1.246},
                         {0.7071, 1, 0.30, -0.813},
                         {0.7071, 1, 0.48, 0.929},
                         {0.5, 2, 0.03, 2.149}}) {
    Case problem = in_domes({row.dome, row.barrel, row.dome}, 2, 0, row.fraction);
    const double critical = settling_limit(load_of(problem)).bond;
    CHECK(std::abs(critical - row.bond) < 0.01);
    problem.bond = critical + 0.05;
    CHECK(solve(problem).modes[0].eigenvalue > 0);
    problem.bond = critical - 0.01;
    if (row.fraction == 0.48) {  // its line jumps far up the top dome, and is stable again there
      CHECK(solve(problem).contact_height > 2);
    } else {
      check_throws<UnsettledError>([&] { solve(problem); }, {"not settled"});
    }
  }
}

TEST_CASE("the mesh resolves a ring-shaped neck over a cone") {
  const Segment bottom = conical_head({0, 0}, 1, 54.6);
  const Segment barrel(StraightLine{bottom.end(), bottom.end() + Meridian{0, 0.233}});
  const auto wall = std::make_shared<const Wall>(std::vector{bottom, barrel, conical_head(barrel.end(), 1, 48.3)});
  Case problem{1, 0, 0.3 * wall->full_fill(), ContactLine::free, 1, wall};
  const SettlingLimit limit = settling_limit(load_of(problem));
  CHECK(limit.cause == Unsettling::touches_wall);
  for (const double above : {0.01, 0.03, 0.1}) {
    problem.bond = limit.bond + above;
    const ErrorEstimate error = difference(solve(problem), solve_at_level(problem, surface_of(problem), {}, 1));
    CHECK(error.model < 2e-5);
    CHECK(error.damping < 2e-3);
  }
}

TEST_CASE("the first eigenvalue jumps where the contact line crosses a joint") {
  // Bo, the fill fraction at the joint, and the eigenvalue just below and just above it.
  for (const std::array<double, 4>& row : {std::array{0.0, 0.4430, 2.663, 0.0},
                                           {2, 0.5098, 6.409, 5.881},
                                           {20, 0.6093, 38.18, 37.91},
                                           {0, 0.0145, 0, 0.203},
                                           {2, 0.0812, 2.183, 2.368},
                                           {20, 0.1807, 25.33, 25.51}}) {
    const Wall wall(Domes{1, 1, 1});
    ShotGuess guess;
    const auto surface = Surface::through(wall, {row[1] > 0.3 ? 1U : 0U, 1}, 2, row[0], guess);
    const double joint = surface ? surface->fill() / wall.full_fill() : 0;
    CHECK(std::abs(joint - row[1]) < 5e-5);
    for (const std::size_t side : {0, 1}) {
      const Solution solution = solve(in_domes({1, 1, 1}, 2, row[0], joint + (side == 0 ? -1e-7 : 1e-7)));
      CHECK(std::abs(solution.modes[0].eigenvalue - row.at(2 + side)) <= 0.003 * row.at(2 + side));
    }
  }
}

TEST_CASE("Concus, Crane and Satterlee (1969), as read off figures 4.20 and 4.21 of Dodge (2000)") {
  struct Row {
    double dome, bond, fraction, first, second;
  };
  for (const Row& row : {Row{1, 1, 0.25, 0.566, 10.70},
                         {1, 1, 0.5, 0.618, 13.09},
                         {1, 1, 0.75, 0.688, 21.17},
                         {1, 5, 0.25, 0.976, 12.20},
                         {1, 5, 0.5, 1.078, 13.47},
                         {1, 5, 0.75, 1.177, 18.08},
                         {1, 10, 0.5, 1.228, 11.57},
                         {1, 30, 0.5, 1.369, 8.20},
                         {1, 100, 0.5, 1.497, 6.25},
                         {0.7332, 2, 0.5, 0.423, 12.89},
                         {0.7332, 5, 0.5, 0.640, 12.02},
                         {0.7332, 10, 0.5, 0.821, 10.64},
                         {0.7332, 30, 0.5, 1.082, 7.84},
                         {0.7332, 100, 0.5, 1.272, 6.03}}) {
    const Solution solution = solve(in_domes({row.dome, 0, row.dome}, 5, row.bond, row.fraction));
    CHECK(relative_error(solution.modes[0].eigenvalue / (1 + row.bond), row.first) < 0.015);
    CHECK(relative_error(solution.modes[1].eigenvalue / (1 + row.bond), row.second) < 0.02);
  }
}
