#include "microslosh/numerics/cubic_spline.hpp"

#include <algorithm>
#include <utility>

namespace microslosh::offline {
namespace {

/// The Cox-de Boor recurrence, carried out on polynomials in x - start.
Eigen::Matrix4d piece_of(const std::vector<double>& breakpoints, Eigen::Index interval) {
  const auto knot = [&](Eigen::Index offset) {
    return breakpoints[std::clamp<Eigen::Index>(interval + offset, 0, std::ssize(breakpoints) - 1)] -
           breakpoints[interval];
  };
  Eigen::Matrix4d splines = Eigen::Matrix4d::Zero();
  splines(0, 0) = 1;
  for (int degree = 1; degree <= 3; ++degree) {
    Eigen::Matrix4d raised = Eigen::Matrix4d::Zero();
    for (int k = 0; k < degree; ++k) {
      const double left = knot(k + 1 - degree);
      const double right = knot(k + 1);
      const Eigen::Vector4d scaled = splines.col(k) / (right - left);
      const Eigen::Vector4d times_x(0, scaled(0), scaled(1), scaled(2));
      raised.col(k) += right * scaled - times_x;
      raised.col(k + 1) += times_x - left * scaled;
    }
    splines = raised;
  }
  return splines;
}

}  // namespace

CubicSpline::CubicSpline(std::vector<double> breakpoints) : breakpoints_(std::move(breakpoints)) {
  for (Eigen::Index interval = 0; interval < intervals(); ++interval)
    pieces_.push_back(piece_of(breakpoints_, interval));
}

Eigen::Index CubicSpline::interval_of(double x) const {
  if (intervals() == 0) return 0;
  return std::upper_bound(breakpoints_.begin() + 1, breakpoints_.end() - 1, x) - breakpoints_.begin() - 1;
}

double CubicSpline::position(double index) const {
  const auto interval = static_cast<Eigen::Index>(index);
  if (interval >= intervals()) return breakpoints_.back();
  return breakpoints_[interval] +
         (index - static_cast<double>(interval)) * (breakpoints_[interval + 1] - breakpoints_[interval]);
}

}  // namespace microslosh::offline
