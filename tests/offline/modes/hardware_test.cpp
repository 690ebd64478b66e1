// Rings and inner walls against exact results and measurements.

#include <boost/math/special_functions/bessel_prime.hpp>

#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/numerics/roots.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

namespace {

Case in_wall(const Wall& wall, double contact_angle_deg, double bond, double fill, int order = 1) {
  return {contact_angle_deg, bond, fill, ContactLine::free, order, std::make_shared<const Wall>(wall)};
}

/// A flat surface at the height 2 in a cylinder.
Case over_ring(double depth, double width) {
  return in_wall(Wall(Domes{0, 3, 0}).with_rings({{2 - depth, width}}), 90, 1e8, 2);
}

}  // namespace

TEST_CASE("one ring under a flat surface") {
  // The width, the depth, two eigenvalues over Bo, and the first mass over rho R^3.
  for (const std::array<double, 5>& row : {std::array{0.1, 0.05, 1.67088, 4.6567, 1.3094},
                                           {0.1, 0.4, 1.80530, 5.3197, 1.4018},
                                           {0.2, 0.1, 1.39440, 4.5203, 1.0866},
                                           {0.2, 0.2, 1.57173, 5.0541, 1.2330},
                                           {0.5, 0.4, 1.34602, 5.2755, 1.0494}}) {
    const Solution solution = solve(over_ring(row[1], row[0]));
    CHECK(relative_error(solution.modes[0].eigenvalue / 1e8, row[2]) < 1e-5);
    CHECK(relative_error(solution.modes[1].eigenvalue / 1e8, row[3]) < 2e-5);
    CHECK(std::abs(2 * M_PI * solution.modes[0].mass() - row[4]) < 1e-4);
  }
}

TEST_CASE("the strength of the flow round an edge is the rate at which a wider ring lowers the eigenvalue") {
  const auto with_width = [](double width) {
    return solve(in_wall(Wall(Domes{1, 1, 1}).with_rings({{0.8, width}}), 5, 40, 1));
  };
  const Solution solution = with_width(0.2);
  const double edge_radius = solution.problem.wall->rings()[0].edge_radius;
  for (std::size_t n = 0; n < 2; ++n) {
    // d ln(lambda) / dw = -2 pi^2 a k^2 / M, and the factor is 1.0225 A a |k|^(8/3) / M.
    const double rate = std::log(with_width(0.202).modes[n].eigenvalue / with_width(0.198).modes[n].eigenvalue) / 0.004;
    const double square = -rate / (2 * M_PI * edge_radius);
    CHECK(relative_error(solution.modes[n].ring_damping_factor,
                         1.0225 * 8 * edge_radius * std::pow(square, 4.0 / 3) / M_PI) < 2e-3);
  }
}

TEST_CASE("a dry ring changes nothing") {
  const Wall bare(Domes{1, 1, 1});
  CHECK(difference(solve(in_wall(bare, 2, 100, 1)), solve(in_wall(bare.with_rings({{1.6, 0.3}}), 2, 100, 1))).model ==
        0);
}

TEST_CASE("O'Neill's measured damping, as read off figure 2.7 of Dodge (2000)") {
  const std::string text = contents(source_path("tests/data/oneill.csv"));
  std::map<double, std::vector<double>> logarithms;
  for (const CsvRow& row : csv_rows(text.substr(text.find('\n') + 1))) {
    if (number(row, "crest") < 0.05) continue;
    const Mode mode = solve(over_ring(number(row, "ring_depth"), 0.1254), {.modes = 1}).modes[0];
    logarithms[number(row, "ring_depth")].push_back(
        std::log(number(row, "damping_ratio") / mode.ring_damping_ratio(number(row, "crest"))));
  }
  for (const auto& [depth, measured_over_ours] : {std::pair{0.164, 0.81}, {0.252, 1.09}, {0.506, 1.19}}) {
    double sum = 0;
    for (const double logarithm : logarithms.at(depth)) sum += logarithm;
    CHECK(std::abs(std::exp(sum / static_cast<double>(logarithms.at(depth).size())) - measured_over_ours) < 0.015);
  }
}

TEST_CASE("between two cylinders: the modes at 90 degrees, the weightless surface, and the critical Bo") {
  using boost::math::cyl_bessel_j_prime;
  using boost::math::cyl_neumann_prime;
  constexpr double inner = 0.5;
  const Wall wall = Wall(Domes{0, 3, 0}).with_post(inner);
  const double k = root_between(
      [](double x) {
        return cyl_bessel_j_prime(1, x) * cyl_neumann_prime(1, x * inner) -
               cyl_bessel_j_prime(1, x * inner) * cyl_neumann_prime(1, x);
      },
      1, 2);
  CHECK(relative_error(solve(in_wall(wall, 90, 7, 0.6)).modes[0].eigenvalue, k * (7 + k * k) * std::tanh(k * 0.8)) <
        1e-6);
  const Surface surface = surface_of(in_wall(wall, 20, 0, 1));
  for (const double share : {0.0, 0.3, 0.8, 1.0}) {
    const ProfilePoint point = surface.at(share * surface.length());
    CHECK(std::abs(point.tangent.z - std::cos(M_PI / 9) * (point.position.r - inner / point.position.r) / (1 - inner)) <
          1e-8);
  }
  for (const auto& [angle, critical] : {std::pair{5.0, -1.438}, {30.0, -1.565}, {90.0, -1.8351}})
    CHECK(std::abs(settling_limit({&wall, angle, 1}).bond - critical) < 1e-3);
}

TEST_CASE("the axial sum rule in a torus, which tests both rims") {
  const Wall wall = Wall::torus(0.4);
  const auto centre_of_mass = [&](double bond) {
    return solve(in_wall(wall, 20, bond, 0.4 * wall.full_fill(), 0), {.modes = 1, .tolerance = 1e-8}).centre_of_mass;
  };
  const Case problem = in_wall(wall, 20, 20, 0.4 * wall.full_fill(), 0);
  double sum = 0;
  for (const Mode& mode : solve_at_level(problem, surface_of(problem), {.modes = 30}, 2).modes)
    sum += mode.mass() / mode.eigenvalue;
  CHECK(relative_error(sum, (centre_of_mass(19.95) - centre_of_mass(20.05)) / 0.1) < 1e-4);
}

TEST_CASE("half-full toroids: SwRI's SLOSHXL, and figure 1.15 of Dodge (2000)") {
  const auto half_full = [](double tube) {
    return solve(in_wall(Wall::torus(tube), 90, 1e8, Wall::torus(tube).full_fill() / 2)).modes;
  };
  const std::vector<Mode> thin = half_full(0.25);
  const std::vector<Mode> thick = half_full(0.4);
  for (std::size_t n = 0; n < 2; ++n) {
    CHECK(relative_error(1e8 / thin[n].eigenvalue, n == 0 ? 2.857 : 0.17486) < 5e-3);
    CHECK(relative_error(thin[n].mass(), n == 0 ? 0.5419 : 0.2427) < 5e-3);
    CHECK(relative_error(std::sqrt(0.4e-8 * thick[n].eigenvalue), n == 0 ? 0.585 : 1.330) < 0.02);
  }
}
