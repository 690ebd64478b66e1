#include "microslosh/modes/solve.hpp"

#include <array>
#include <random>

#include "microslosh/modes/refinement.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

TEST_CASE("every corner of the range converges, to a sound model") {
  for (const double angle : {0.0, 2.0, 90.0, 170.0, 180.0}) {
    for (const double bond : {0.95 * critical_bond(angle), 0.0, 1e8}) {
      for (const double fill : {Meniscus(angle, bond).min_fill() + least_clearance, max_fill}) {
        for (const int order : {0, 1, 8}) {
          const ContactLine line = angle == 2 || angle == 170 ? ContactLine::pinned : ContactLine::free;
          const Solution solution = solve({angle, bond, fill, line, order}, {.modes = 8});
          CHECK(solution.error.model <= 1e-6);
          CHECK(solution.modes.front().eigenvalue > 0);
          CHECK(fixed_part(solution).mass > 0);
          if (order == 1) CHECK(fixed_part(solution).inertia > 0);
        }
      }
    }
  }
}

TEST_CASE("the error estimate covers the error") {
  std::mt19937 generator(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): seeded on purpose
  const auto uniform = [&] { return std::ldexp(static_cast<double>(generator()), -32); };
  for (int i = 0; i < 60; ++i) {
    Case problem{180 * std::pow(uniform(), 2), std::pow(10, 7 * uniform()) - 1.5, 0, ContactLine::free, i % 3};
    problem.fill = Meniscus(problem.contact_angle_deg, problem.bond).min_fill() + 0.01 * std::pow(1e3, uniform());
    const Solution truth = solve(problem, {.tolerance = 1e-8, .damping_tolerance = 1e-4});
    for (const double tolerance : {1e-3, 1e-6}) {
      const Solution solution = solve(problem, {.tolerance = tolerance});
      CHECK(difference(truth, solution).model <= solution.error.model + truth.error.model);
      CHECK(difference(truth, solution).damping <= solution.error.damping + truth.error.damping);
    }
  }
}

TEST_CASE("fills that share a factorisation give what each gives alone") {
  const Meniscus meniscus(3, 12);
  const std::array fills{2.0, meniscus.min_fill() + 0.02, 0.5, 20.0};
  for (const Solution& shared : solve_fills(meniscus, {}, fills))
    CHECK(difference(solve(shared.problem), shared).model < 1e-6);
}

TEST_CASE("the force participation changes sign smoothly") {
  CHECK(solve({40, 0, 1}).modes[1].force_participation * solve({44, 0, 1}).modes[1].force_participation < 0);
  CHECK(solve({40, 0, 1}).modes[1].torque_participation * solve({44, 0, 1}).modes[1].torque_participation > 0);
}

TEST_CASE("a contact line that sticks raises the first frequency") {
  const auto rise = [](double angle) {
    return std::sqrt(solve({angle, 0, 2, ContactLine::pinned}).modes[0].eigenvalue /
                     solve({angle, 0, 2}).modes[0].eigenvalue) -
           1;
  };
  CHECK(std::abs(rise(2) - 0.08) < 0.005);
  CHECK(std::abs(rise(20) - 0.61) < 0.005);
}

TEST_CASE("what does not converge is never returned") {
  const auto drifting = [](int level) {
    return std::vector{Solution{{5, 1, 2, ContactLine::free, 0}, {{1.0 + level, 0, 0, 0, 1}}, 1, 0, 0, {}}};
  };
  check_throws<ConvergenceError>([&] { refine_until_converged(drifting, {}); },
                                 {"no convergence", "contact_angle_deg = 5"});
}

TEST_CASE("bad cases are refused by field, value and range") {
  check_throws<InputError>([] { solve({0, 0, 0.3}); }, {"fill = 0.3", "0.343333 to 20", "min_fill = 0.333333"});
  CHECK(solve({0, 0, 0.343333}).modes.size() == 3);
  check_throws<InputError>([] { solve({0, 0, 20.5}); }, {"fill = 20.5"});
  check_throws<InputError>(
      [] {
        solve({1, 0, 1, ContactLine::pinned});
      },
      {"contact_angle_deg = 1", "2 to 170", "pinned"});
  check_throws<InputError>([] { solve({5, 0, 1, ContactLine::free, 9}); }, {"m = 9", "0 to 8"});
  check_throws<InputError>([] { solve({5, 0, 1}, {.modes = 9}); }, {"modes = 9", "1 to 8"});
}
