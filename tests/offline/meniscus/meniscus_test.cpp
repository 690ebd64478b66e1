#include "microslosh/meniscus/meniscus.hpp"

#include <array>
#include <limits>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("meniscus");

constexpr double rad = std::numbers::pi / 180;

TEST_CASE("without gravity the meniscus is a spherical cap") {
  for (const double angle : {0.0, 1e-3, 5.0, 45.0, 89.0, 135.0, 180.0}) {
    const Meniscus meniscus(angle, 0);
    const double curvature = std::cos(angle * rad);
    CHECK(relative_error(meniscus.length(), (90 - angle) * rad / curvature) < 1e-12);
    for (const double share : {0.0, 0.1, 0.5, 0.9}) {
      const MeniscusPoint point = meniscus.at(share * meniscus.length());
      const double turned = curvature * (1 - share) * meniscus.length();
      CHECK(std::abs(point.radius - std::sin(turned) / curvature) < 1e-12);
      CHECK(std::abs(point.height - meniscus.apex_height() - (1 - std::cos(turned)) / curvature) < 1e-12);
    }
  }
  CHECK(relative_error(Meniscus(0, 0).min_fill(), 1.0 / 3) < 1e-12);
  CHECK(relative_error(Meniscus(180, 0).min_fill(), 2.0 / 3) < 1e-12);
  CHECK(Meniscus(90, 7).min_fill() == 0);
}

TEST_CASE("the wall carries the weight of the raised liquid, at any Bond number") {
  for (const double angle : {0.0, 2.0, 60.0, 90 - 1e-6, 120.0, 180.0}) {
    for (const double bond : {-0.79, 1e-9, 1.0, 300.0, 1295.0, 1297.0, 1e5, 1e8}) {
      const Meniscus meniscus(angle, bond);
      const double mean_curvature = meniscus.wall_curvature() - bond * meniscus.wall_height();
      CHECK(relative_error(mean_curvature, 2 * std::sin((90 - angle) * rad)) < 1e-8);
    }
  }
}

TEST_CASE("at a large Bond number the wall layer is that of a plane wall") {
  CHECK(relative_error(Meniscus(0, 1e8).wall_height(), std::sqrt(2e-8)) < 2e-4);
  CHECK(relative_error(Meniscus(30, 1e8).wall_height(), std::sqrt(1e-8)) < 2e-4);
}

TEST_CASE("the gap at a tangent wall keeps its digits") {
  CHECK(relative_error(Meniscus(0, 0).at(1e-9).wall_gap, 0.5e-18) < 1e-9);
}

TEST_CASE("the critical Bond numbers") {
  constexpr std::array<std::array<double, 2>, 8> known{{{0, -0.842030},
                                                        {5, -1.027154},
                                                        {15, -1.424772},
                                                        {30, -2.032973},
                                                        {45, -2.583827},
                                                        {60, -3.018125},
                                                        {75, -3.294965},
                                                        {90, -3.389958}}};
  for (const auto& entry : known) {
    CHECK(std::abs(critical_bond(entry[0]) - entry[1]) < 1e-6);
    CHECK(std::abs(critical_bond(180 - entry[0]) - entry[1]) < 1e-6);
  }
  CHECK(relative_error(critical_bond(90 - 1e-9), critical_bond(90)) < 1e-10);
}

TEST_CASE("a request past a limit is refused with the limit") {
  check_throws<InputError>([] { Meniscus(0, -0.81); }, {"bond = -0.81", "-0.799929", "-0.8420"});
  check_throws<InputError>([] { Meniscus(0, 1.1e8); }, {"bond", "1e+08"});
  check_throws<InputError>([] { Meniscus(180.5, 0); }, {"contact_angle_deg = 180.5", "0 to 180"});
  check_throws<InputError>([] { Meniscus(5, std::numeric_limits<double>::quiet_NaN()); }, {"bond = nan"});
  CHECK(Meniscus(0, -0.799929).min_fill() > 0.4);  // the limit as the message gives it
}
