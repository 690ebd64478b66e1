#include "microslosh/table/knots.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/table_format.h"

namespace microslosh::offline {
namespace {

/// The points at these fractions of each interval, and at `from_end` of the first and the last interval.
std::vector<double> points_at(const CubicSpline& spline, std::initializer_list<double> fractions, double from_end) {
  const auto intervals = static_cast<double>(spline.intervals());
  std::vector<double> points{spline.position(from_end), spline.position(intervals - from_end)};
  for (Eigen::Index i = 0; i < spline.intervals(); ++i) {
    for (const double fraction : fractions) points.push_back(spline.position(static_cast<double>(i) + fraction));
  }
  std::sort(points.begin(), points.end());
  return points;
}

double stored_knot(double knot) { return static_cast<float>(knot); }

struct Trial {
  AxisKnots knots;
  Eigen::VectorXd interval_errors;
};

Trial judge(const Slices& slices, const CubicSpline& spline) {
  const std::vector<double> fitted = fit_points(spline);
  const std::vector<double> checked = check_points(spline);
  const Eigen::VectorXd errors =
      slices.errors(checked, spline.evaluate(spline.fitter(fitted) * slices.values(fitted), checked));
  const double largest = errors.maxCoeff();
  Trial trial{{spline, largest}, Eigen::VectorXd::Constant(spline.intervals(), 1e-4 * largest + 1e-300)};
  for (Eigen::Index i = 0; i < errors.size(); ++i) {
    const Eigen::Index interval = spline.interval_of(checked[i]);
    trial.interval_errors(interval) = std::max(trial.interval_errors(interval), errors(i));
    if (interval > 0 && checked[i] == spline.breakpoints()[interval]) {
      trial.interval_errors(interval - 1) = std::max(trial.interval_errors(interval - 1), errors(i));
    }
  }
  return trial;
}

/// De Boor's iteration: the error of an interval goes like its length to the fourth, so its fourth root is what to
/// share out evenly. Lesser powers damp the steps, since the error also depends on the neighbours.
AxisKnots improve(const Slices& slices, const CubicSpline& start) {
  constexpr int steps = 24;
  Trial trial = judge(slices, start);
  AxisKnots best = trial.knots;
  for (int step = 0; step < steps; ++step) {
    const double power = 0.2 / (1 + step / 8.0);
    const auto moved = equidistribute(trial.knots.spline, trial.interval_errors.array().pow(power), start.intervals());
    if (!moved) break;
    trial = judge(slices, *moved);
    if (trial.knots.error < 0.999 * best.error) best = trial.knots;  // round-off must not decide
  }
  return best;
}

}  // namespace

std::optional<CubicSpline> equidistribute(const CubicSpline& spline, const Eigen::VectorXd& shares,
                                          Eigen::Index intervals) {
  std::vector<double> knots{spline.breakpoints().front()};
  Eigen::Index old = 0;
  double passed = 0;
  for (Eigen::Index i = 1; i <= intervals; ++i) {
    const double goal = shares.sum() * static_cast<double>(i) / static_cast<double>(intervals);
    while (old + 1 < shares.size() && passed + shares(old) < goal) passed += shares(old++);
    const double knot = i == intervals
                            ? spline.breakpoints().back()
                            : stored_knot(spline.position(static_cast<double>(old) + (goal - passed) / shares(old)));
    if (knot <= knots.back()) return std::nullopt;  // too close for a float
    knots.push_back(knot);
  }
  return CubicSpline(knots);
}

std::vector<double> fit_points(const CubicSpline& spline) {
  if (spline.intervals() == 0) return spline.breakpoints();
  return points_at(spline, {0.26, 0.74}, 0.02);
}

std::vector<double> check_points(const CubicSpline& spline) {
  if (spline.intervals() == 0) return spline.breakpoints();
  std::vector<double> points = points_at(spline, {0, 0.5}, 0.12);
  points.push_back(spline.breakpoints().back());
  return points;
}

KnotPlacer::KnotPlacer(const Range& coordinates, std::optional<Slices> slices) : slices_(std::move(slices)) {
  best_.push_back(
      slices_ ? judge(*slices_, CubicSpline({stored_knot(coordinates.least), stored_knot(coordinates.most)})).knots
              : AxisKnots{CubicSpline({coordinates.least}), 0});
}

bool KnotPlacer::can_grow_to(int intervals) const {
  return slices_ && intervals + 3 <= static_cast<int>(MICROSLOSH_MAX_AXIS_SIZE);
}

const AxisKnots& KnotPlacer::with(int intervals) {
  while (slices_ && std::ssize(best_) < intervals) {
    const CubicSpline& last = best_.back().spline;
    const auto finer = equidistribute(last, Eigen::VectorXd::Ones(last.intervals()), last.intervals() + 1);
    best_.push_back(finer ? improve(*slices_, *finer) : best_.back());
  }
  return best_.at(intervals - 1);
}

}  // namespace microslosh::offline
