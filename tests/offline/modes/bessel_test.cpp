#include "microslosh/modes/bessel/bessel_model.hpp"
#include "microslosh/modes/flat_theory.hpp"
#include "microslosh/modes/operator_split.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"
#include "support/oracles.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("modes");

TEST_CASE("the Bessel method is exact for a flat surface, however deep") {
  for (const double fill : {0.05, 1.0, 20.0}) {
    const Solution flat = flat_solution(3, fill, 6);
    Solution solution = solve_bessel({90, 3, fill}, 6, max_bessel_order).solution;
    CHECK(relative_error(solution.inertia, flat.inertia) < 1e-5);  // a series, cut at N terms
    solution.inertia = flat.inertia;
    CHECK(difference(flat, solution).model < 1e-12);
    CHECK(difference(flat, solution).damping < 1e-12);
  }
  for (const int order : {0, 2, 8}) {
    const Solution solution = solve_bessel({90, 0, 1, ContactLine::free, order}, 6, 8).solution;
    for (int n = 1; n <= 6; ++n) CHECK(std::abs(shift_from_flat(solution, n)) < 0.5e-12);
  }
}

TEST_CASE("the operators of a flat surface are the diagonal ones of the paper") {
  const Meniscus meniscus(90, 0);
  const BesselModel model(meniscus, {90, 0, 0.8}, 8);
  const BesselOperators& operators = model.operators();
  const Eigen::ArrayXd k = operators.wavenumbers;
  const Eigen::ArrayXd norms = operators.mass;
  const auto gap = [](const BesselMatrix& matrix, const Eigen::VectorXd& diagonal) {
    return (matrix - Eigen::MatrixXd(diagonal.asDiagonal())).norm() / diagonal.norm();
  };
  CHECK(gap(operators.trace, norms) < 1e-13);
  CHECK(gap(operators.capillary, k * k * norms) < 1e-13);
  CHECK(gap(model.dirichlet_neumann(), k * (0.8 * k).tanh() * norms) < 1e-13);
}

TEST_CASE("the two methods give the same mechanical model") {
  for (const Case& problem : {Case{60, 0, 1},
                              {70, 5, 0.3},
                              {45, 2, 20},
                              {100, -2, 1},
                              {60, 1, 1, ContactLine::free, 0},
                              {60, 1, 1, ContactLine::free, 4}}) {
    const ErrorEstimate gap = difference(solve(problem), solve_bessel(problem, 3, 20).solution);
    CHECK(gap.model < 5e-5);
    // Smooth Bessel fields cannot follow the singular velocity in an obtuse corner.
    CHECK(gap.damping < (problem.contact_angle_deg > 90 ? 3e-2 : 1e-2));
  }
}

TEST_CASE("without an order it takes the least that holds four digits") {
  CHECK(solve_bessel({90, 0, 1}, 2).truncation.order == 4);
  const BesselSolution moderate = solve_bessel({45, 0, 1}, 1);
  CHECK(moderate.truncation.order == 6);
  CHECK(moderate.eigenvalue_error < 1e-4);
  CHECK(solve_bessel({30, 0, 1}, 2).converged());
}

TEST_CASE("on a steep meniscus it says that it has not converged") {
  check_throws<ConvergenceError>([] { solve_bessel({0, 0, 1}, 2); }, {"does not converge", "default method"});
  const BesselSolution steep = solve_bessel({0, 0, 1}, 2, 8);
  CHECK(std::abs(steep.solution.modes[1].eigenvalue - 39.7) < 0.05);
  CHECK_FALSE(steep.converged());
  CHECK(steep.solution.error.model > 0.3);
  CHECK(solve_bessel({0, 0, 1}, 2, 16).truncation.effective_rank < 16);
  check_throws<InputError>([] { solve_bessel({45, 0, 1, ContactLine::pinned}, 2); }, {"pinned", "default method"});
  check_throws<InputError>([] { solve_bessel({45, 0, 1}, 3, 2); }, {"order = 2", "3 to 32"});
}

TEST_CASE("the operator split") {
  const auto shift = [](double eigenvalue, double flat) { return 100 * (std::sqrt(eigenvalue / flat) - 1); };
  const OperatorSplit concave = split_operators({45, 0.3, 2}, 1);
  CHECK(std::abs(shift(concave.curved_inertia, concave.flat) + 7.21) < 0.005);
  CHECK(std::abs(shift(concave.curved_stiffness, concave.flat) + 6.53) < 0.005);
  CHECK(std::abs(shift(concave.both, concave.flat) + 13.63) < 0.005);

  // At 135 degrees the Bessel method converges slowly, from above, and at N = 10 gives +10.73 and +3.88.
  const Case problem{135, 0.3, 2};
  const OperatorSplit convex = split_operators(problem, 1);
  CHECK(relative_error(convex.curved_stiffness, concave.curved_stiffness) < 1e-7);
  const Meniscus meniscus(135, 0.3);
  double last = 1e9;
  for (const int order : {10, 16, 24}) {
    const BesselModel model(meniscus, problem, order);
    const BesselOperators& operators = model.operators();
    const Eigen::VectorXd scale = ((0.3 + operators.wavenumbers.array().square()) / operators.mass.array()).sqrt();
    const Eigen::MatrixXd flat_stiffness = scale.asDiagonal() * model.dirichlet_neumann() * scale.asDiagonal();
    const double curved_inertia =
        shift(Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(flat_stiffness).eigenvalues()(0), convex.flat);
    if (order == 10) CHECK(std::abs(curved_inertia - 10.73) < 0.005);
    if (order == 10) CHECK(std::abs(shift(model.solve(1).modes[0].eigenvalue, convex.flat) - 3.88) < 0.005);
    CHECK(curved_inertia < last);
    last = curved_inertia;
  }
  CHECK(last > shift(convex.curved_inertia, convex.flat));
  CHECK(last < shift(convex.curved_inertia, convex.flat) + 0.02);
}
