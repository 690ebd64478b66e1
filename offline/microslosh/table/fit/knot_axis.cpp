#include "microslosh/table/fit/knot_axis.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/table_format.h"

namespace microslosh::offline {

KnotAxis::KnotAxis(const Range& extent, std::optional<LogScale> scale) : extent_(extent), scale_(scale) {
  const double first = coordinate(extent.least);
  const double last = coordinate(extent.most);
  if (last - first <= (scale ? 1e-5 : 1e-6 * std::abs(first))) {
    spline_ = CubicSpline({(first + last) / 2});
    return;
  }
  set_knots({first, last});
  constexpr double first_length = 1.5;  // in a logarithm, so two thirds of a decade
  *this = shared_out(Eigen::VectorXd::Ones(1), std::max(scale ? std::lround((last - first) / first_length) : 0, 3L));
}

void KnotAxis::set_knots(std::vector<double> coordinates) {
  for (double& knot : coordinates) knot = static_cast<float>(knot);
  coordinates.erase(std::unique(coordinates.begin(), coordinates.end()), coordinates.end());
  spline_ = CubicSpline(std::move(coordinates));
}

double KnotAxis::coordinate(double value) const {
  return scale_ ? std::log((value + scale_->offset) / (1 + static_cast<double>(scale_->rate) * value)) : value;
}

double KnotAxis::value_at(double index) const {
  if (index <= 0) return extent_.least;
  if (index >= static_cast<double>(intervals())) return extent_.most;
  const double x = spline_.position(index);
  return std::clamp(scale_ ? (std::exp(x) - scale_->offset) / (1 - scale_->rate * std::exp(x)) : x, extent_.least,
                    extent_.most);
}

double KnotAxis::index_of(double value) const {
  if (intervals() == 0) return 0;
  const double x = coordinate(std::clamp(value, extent_.least, extent_.most));
  const Eigen::Index i = spline_.interval_of(x);
  const std::vector<double>& knots = spline_.breakpoints();
  return static_cast<double>(i) + std::clamp((x - knots[i]) / (knots[i + 1] - knots[i]), 0.0, 1.0);
}

KnotAxis KnotAxis::shared_out(const Eigen::VectorXd& shares, Eigen::Index count) const {
  KnotAxis moved = *this;
  if (intervals() == 0) return moved;
  count = std::clamp<Eigen::Index>(count, 1, MICROSLOSH_MAX_AXIS_SIZE - 3);
  std::vector<double> knots{spline_.breakpoints().front()};
  Eigen::Index old = 0;
  double passed = 0;
  for (Eigen::Index i = 1; i < count; ++i) {
    const double goal = shares.sum() * static_cast<double>(i) / static_cast<double>(count);
    while (old + 1 < shares.size() && passed + shares(old) < goal) passed += shares(old++);
    knots.push_back(spline_.position(static_cast<double>(old) + (goal - passed) / shares(old)));
  }
  knots.push_back(spline_.breakpoints().back());
  moved.set_knots(knots);
  return moved;
}

KnotAxis KnotAxis::staggered() const {
  KnotAxis moved = *this;
  std::vector<double> knots;
  for (Eigen::Index i = 0; i <= intervals() + 1; ++i)
    knots.push_back(spline_.position(std::max(static_cast<double>(i) - 0.5, 0.0)));
  if (intervals() > 0) moved.set_knots(knots);
  return moved;
}

KnotAxis KnotAxis::moved(const Eigen::VectorXd& steps) const {
  KnotAxis next = *this;
  if (intervals() == 0) return next;
  // A pole may not come so near that a float cannot resolve the layer, nor go so far that it resolves nothing else.
  const auto apart = [&](double distance, Eigen::Index freedom) {
    const double furthest = std::max(10 * (extent_.most - extent_.least), distance);
    return std::clamp(distance * std::exp(steps(freedom)), std::min(1e-3, distance), furthest);
  };
  const double low_end = std::min(extent_.least, 0.0);
  if (next.scale_) {
    LogScale& scale = *next.scale_;
    scale.offset = static_cast<float>(apart(scale.offset + low_end, inner_knots()) - low_end);
    if (scale.rate != 0) scale.rate = static_cast<float>(-1 / (1 + apart(-1.0 / scale.rate - 1, inner_knots() + 1)));
  }
  std::vector<double> before;
  for (Eigen::Index i = 0; i <= intervals(); ++i) before.push_back(next.coordinate(value_at(static_cast<double>(i))));
  std::vector<double> knots = before;
  for (Eigen::Index i = 1; i < intervals(); ++i) {
    const double left = before[i] - before[i - 1];
    const double right = before[i + 1] - before[i];
    knots[i] += std::clamp(steps(i - 1), -0.45, 0.45) * left * right / (left + right);  // so no two knots can meet
  }
  next.set_knots(knots);
  return next.intervals() == intervals() ? next : *this;
}

}  // namespace microslosh::offline
