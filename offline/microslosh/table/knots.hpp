#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "microslosh/numerics/cubic_spline.hpp"
#include "microslosh/table/slices.hpp"

namespace microslosh::offline {

// The error of a least-squares cubic spline has the shape of the fourth Bernoulli polynomial on each interval.
// The fit samples at its zeros, and the check at its extremes: the knots and the midpoints. No point serves both.
std::vector<double> fit_points(const CubicSpline& spline);
std::vector<double> check_points(const CubicSpline& spline);

/// New knots that give each of `intervals` intervals an equal part of the old intervals' shares.
/// Nothing if two would be too close for a float.
std::optional<CubicSpline> equidistribute(const CubicSpline& spline, const Eigen::VectorXd& shares,
                                          Eigen::Index intervals);

struct AxisKnots {
  CubicSpline spline;
  double error;  ///< the largest on the slices
};

/// The best knots found along one axis, for each number of intervals.
class KnotPlacer {
 public:
  /// Without slices the axis is a single value.
  KnotPlacer(const Range& coordinates, std::optional<Slices> slices);

  [[nodiscard]] bool can_grow_to(int intervals) const;
  const AxisKnots& with(int intervals);

 private:
  std::optional<Slices> slices_;
  std::deque<AxisKnots> best_;
};

}  // namespace microslosh::offline
