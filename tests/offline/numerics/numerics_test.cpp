#include <Eigen/Cholesky>
#include <array>
#include <stdexcept>

#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/frontal.hpp"
#include "microslosh/numerics/parallel.hpp"
#include "microslosh/numerics/quadrature.hpp"
#include "microslosh/numerics/scattered_fit.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("numerics");

TEST_CASE("a Gauss rule of n points is exact to degree 2n - 1") {
  for (int points = 1; points <= max_gauss_points; ++points) {
    double integral = 0;
    for (const auto& [position, weight] : gauss_legendre(points))
      integral += weight * std::pow(position, 2 * points - 1);
    CHECK(relative_error(integral, 0.5 / points) < 1e-13);
  }
}

TEST_CASE("the wavenumbers are the tabulated zeros of J_m'") {
  CHECK(relative_error(bessel_wavenumber(0, 1), 3.8317059702075) < 1e-12);
  CHECK(relative_error(bessel_wavenumber(1, 1), 1.8411837813407) < 1e-12);
  CHECK(relative_error(bessel_wavenumber(1, 2), 5.3314427735250) < 1e-12);
  CHECK(relative_error(bessel_wavenumber(8, 1), 9.6474216519972) < 1e-12);
}

TEST_CASE("a spline on uneven knots holds a cubic exactly") {
  const auto cubic = [](double x) { return 1 + x * (2 - x * (3 + x)); };
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd values(1, 9);
  for (const double x : {-1.0, -0.95, -0.5, -0.1, 0.1, 0.5, 1.0, 1.5, 2.0}) {
    values(std::ssize(points)) = cubic(x);
    points.push_back({0, x, 0});
  }
  const ScatteredFit fit({CubicSpline({0}), CubicSpline({-1, -0.9, 0, 0.25, 2}), CubicSpline({0})}, points, values,
                         Eigen::MatrixXd::Ones(1, 9), 0);
  for (const double x : {-0.99, -0.9, 0.2, 1.9}) CHECK(std::abs(fit.at({0, x, 0})(0) - cubic(x)) < 1e-11);
}

TEST_CASE("a spline of three axes with about a point a node does not swing between the points") {
  const auto truth = [](const ScatteredFit::Coordinates& at) { return std::exp(at[0] * at[1]) + std::sin(at[2]); };
  const CubicSpline axis({0, 0.05, 0.15, 0.3, 0.4, 0.6, 0.8, 1});
  Seeded random(4);
  const auto draw = [&] {
    return std::array{axis.position(7 * random.share()), axis.position(7 * random.share()),
                      axis.position(7 * random.share())};
  };
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd values(1, 1200);
  constexpr double noise = 1e-5;
  for (double& value : values.row(0)) value = truth(points.emplace_back(draw())) + random.between(-noise, noise);
  const ScatteredFit fit({axis, axis, axis}, points, values, Eigen::MatrixXd::Ones(1, values.cols()), 2e-4);
  int misses = 0;
  for (int i = 0; i < 2000; ++i) {
    const ScatteredFit::Coordinates point = draw();
    misses += std::abs(fit.at(point)(0) - truth(point)) > 10 * noise ? 1 : 0;
  }
  CHECK(misses < 100);  // second differences alone leave 250
}

TEST_CASE("the adjoint of a fit gives the slope of a cost in a knot, with shared weights or each row's own") {
  constexpr int count = 400;
  Seeded random(3);
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd values(2, count);
  for (int i = 0; i < count; ++i) {
    const auto [x, y, z] = points.emplace_back(std::array{random.share(), random.share(), random.share()});
    values.col(i) << std::sin(9 * y + z), std::exp(x * y) / (0.1 + y);
  }
  const auto splines = [](double knot) {
    return std::array{CubicSpline({0, 1}), CubicSpline({0, knot, 0.7, 1}), CubicSpline({0, 0.5, 1})};
  };
  for (const int rows : {1, 2}) {
    const Eigen::MatrixXd weights =
        Eigen::MatrixXd(rows, count).unaryExpr([&](double) { return random.between(1, 3); });
    const auto fit_at = [&](double knot) {
      return ScatteredFit(
          splines(knot), points, values, weights, 1e-8,
          [](const Eigen::MatrixXd& residuals) -> Eigen::MatrixXd { return 4 * residuals.array().cube(); });
    };
    const auto cost_at = [&](double knot) { return fit_at(knot).residuals().array().pow(4).sum(); };
    constexpr double nudge = 1e-5;
    const ScatteredFit fit = fit_at(0.3);
    double change = 0;
    for (int i = 0; i < count; ++i) {
      const Eigen::Index interval = splines(0.3)[1].interval_of(points[i][1]);
      const auto basis = [&](double knot) { return splines(knot)[1].basis(interval, points[i][1]); };
      change += (basis(0.3 + nudge) - basis(0.3 - nudge)).dot(fit.basis_slopes(1).col(i));
    }
    CHECK(relative_error(change, cost_at(0.3 + nudge) - cost_at(0.3 - nudge)) < 1e-5);
  }
}

TEST_CASE("the triangular solves undo their products") {
  Seeded random(4);
  for (const int size : {1, 4, 7, 33}) {
    const Eigen::MatrixXd x = Eigen::MatrixXd(size, 5).unaryExpr([&](double) { return random.between(-1, 1); });
    Eigen::MatrixXd factor = x * x.transpose() + Eigen::MatrixXd::Identity(size, size);
    REQUIRE(partial_cholesky(factor, size));
    const Eigen::MatrixXd lower = factor.triangularView<Eigen::Lower>();
    Eigen::MatrixXd forward = lower * x;
    Eigen::MatrixXd backward = lower.transpose() * x;
    Eigen::MatrixXd rows = forward.transpose();
    solve_lower(factor, forward);
    solve_upper(factor, backward);
    solve_rows(factor, rows);
    CHECK((forward - x).norm() + (backward - x).norm() + (rows.transpose() - x).norm() < 1e-12);
  }
}

TEST_CASE("elimination condenses a chain of springs, and finds the inner nodes again") {
  const auto spring = [](int a, int b, double k) { return Front{{a, b}, Eigen::Matrix2d{{k, 0}, {-k, k}}}; };
  Front front = merge({spring(0, 2, 1), spring(0, 1, 2), spring(1, 3, 2)});  // 2 - 0 - 1 - 3
  const Elimination elimination(front, 2);
  CHECK(front.unknowns == std::vector{2, 3});
  CHECK(relative_error(front.matrix(0, 0), 0.5) < 1e-14);
  Eigen::MatrixXd values = Eigen::Vector4d(9, 9, 0, 1);
  elimination.substitute_back(values);
  CHECK(relative_error(values(0), 0.5) < 1e-14);
  CHECK(relative_error(values(1), 0.75) < 1e-14);
}

TEST_CASE("a parallel loop throws the error of its lowest index") {
  for (const int jobs : {0, 1, 5}) {
    const auto task = [](std::size_t i) {
      if (i % 100 == 37) throw std::runtime_error("task " + std::to_string(i) + ".");
    };
    check_throws<std::runtime_error>([&] { parallel_for(1000, jobs, task); }, {"task 37."});
  }
}

TEST_CASE("a product has the same bits in vectors of every width") {
  Seeded random(5);
  const auto filled = [&](int rows, int columns) {
    return Eigen::MatrixXd(Eigen::MatrixXd(rows, columns).unaryExpr([&](double) { return random.between(-1, 1); }));
  };
  for (const int rows : {1, 7, 8, 37, 130}) {
    const Eigen::MatrixXd left = filled(rows, 23);
    const Eigen::MatrixXd right = filled(23, 11);
    const Eigen::MatrixXd start = filled(rows, 11);
    Eigen::MatrixXd narrow = start;
    add_product(left, right, narrow, 2);
    CHECK((narrow - start - left * right).norm() < 1e-12);
    for (const int widest : {4, 8}) {
      Eigen::MatrixXd wide = start;
      add_product(left, right, wide, widest);
      CHECK(wide == narrow);
    }
  }
}
