// Identities that hold whatever the discretisation.

#include <numbers>

#include "microslosh/modes/flat_theory.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/modes/spectral/spectral_model.hpp"
#include "support/checks.hpp"
#include "support/oracles.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

namespace {

/// Enough modes for the tail of a sum rule to be below 1e-5.
double sum_of_mass_over_eigenvalue(const Case& problem) {
  constexpr int modes = 30;
  const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
  const SpectralModel model(meniscus, problem,
                            resolution_at(2, meniscus, problem, modes, problem.fill - meniscus.min_fill()));
  double sum = 0;
  for (const Mode& mode : model.solve(problem.fill, modes).modes) sum += mode.mass() / mode.eigenvalue;
  return sum;
}

}  // namespace

TEST_CASE("a flat surface gives the closed forms") {
  for (const double bond : {-3.2, 0.0, 7.0, 1e8}) {
    for (const double fill : {0.01, 0.3, 1.0, 20.0}) {
      const ErrorEstimate error = difference(flat_solution(bond, fill, 8), solve({90, bond, fill}, {.modes = 8}));
      CHECK(error.model < 1e-7);
      CHECK(error.damping < 1e-6);
    }
  }
  for (int order = 0; order <= max_azimuthal_order; ++order) {
    const Solution solution = solve({90, 2, 0.7, ContactLine::free, order}, {.modes = 8});
    for (int n = 1; n <= 8; ++n) CHECK(std::abs(shift_from_flat(solution, n)) < 1e-7);
  }
}

TEST_CASE("the lateral sum rule") {
  CHECK(relative_error(static_shift({90, 0, 1}), 7.0 / 96) < 1e-7);
  for (const Case& problem :
       {Case{90, 0, 1}, {0, 0, 1}, {3, 20, 0.3}, {140, 1, 2}, {30, -1.5, 1}, {20, 3, 1, ContactLine::pinned}}) {
    CHECK(relative_error(sum_of_mass_over_eigenvalue(problem), static_shift(problem)) < 1e-5);
  }
}

TEST_CASE("the axial sum rule") {
  for (Case problem : {Case{0, 0, 1}, {5, 3, 0.5}, {60, -2, 2}, {150, 10, 1}}) {
    problem.azimuthal_order = 0;
    const auto centre_of_mass = [&](double change) {
      Case changed = problem;
      changed.bond += change;
      return solve(changed, {.modes = 1}).centre_of_mass;
    };
    CHECK(relative_error(sum_of_mass_over_eigenvalue(problem), (centre_of_mass(-1e-3) - centre_of_mass(1e-3)) / 2e-3) <
          1e-4);
  }
}

TEST_CASE("pressure and the pull of the contact line add up to the loads from momentum") {
  for (const Case& problem : {Case{0, 0, 1}, {4, 2, 0.5}, {45, 100, 2}, {90, 1, 1}, {130, -1, 1.5}}) {
    const double angle = problem.contact_angle_deg * std::numbers::pi / 180;
    const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
    for (const Mode& mode : solve(problem, {.tolerance = 1e-8, .shape_samples = 2}).modes) {
      const PressureIntegrals pressure = mode.pressure.value();
      const double at_wall = mode.shape.back();
      const double pull = (std::cos(angle) - meniscus.wall_curvature()) * at_wall;
      const double force = mode.eigenvalue * pressure.wall + pull;
      const double torque = mode.eigenvalue * (pressure.wall_moment + pressure.floor_moment) +
                            (problem.fill + meniscus.wall_height()) * pull - at_wall * std::sin(angle);
      const double a = mode.force_participation;
      CHECK(std::abs(force / problem.fill - mode.eigenvalue * a) < 1e-6 * mode.eigenvalue);
      CHECK(std::abs(torque / problem.fill - mode.eigenvalue * mode.torque_participation - problem.bond * a) <
            1e-6 * mode.eigenvalue);
    }
  }
  const Mode first = solve({0, 0, 1}).modes[0];
  CHECK(std::abs(first.pressure.value().wall / first.force_participation - 3.3) < 0.05);
}

TEST_CASE("the fixed mass completes the liquid's mass, moment and inertia") {
  const Solution solution = solve({5, 0.3, 1.2});
  const FixedPart fixed = fixed_part(solution);
  double mass = fixed.mass;
  double moment = fixed.mass * fixed.height;
  double inertia = fixed.inertia + moment * fixed.height;
  for (const Mode& mode : solution.modes) {
    mass += mode.mass();
    moment += mode.mass() * mode.height();
    inertia += mode.mass() * mode.height() * mode.height();
  }
  CHECK(relative_error(mass, 1) < 1e-14);
  CHECK(relative_error(moment, solution.centre_of_mass) < 1e-14);
  CHECK(relative_error(inertia, solution.inertia + std::pow(solution.centre_of_mass, 2)) < 1e-14);
}
