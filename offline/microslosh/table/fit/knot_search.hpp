#pragma once

#include <optional>
#include <vector>

#include "microslosh/numerics/scattered_fit.hpp"
#include "microslosh/table/fit/region.hpp"

namespace microslosh::offline {

/// A spline that is fitted to some samples, with its axes.
struct FittedSpline {
  PerAxis<KnotAxis> axes;
  ScatteredFit fit;
  Eigen::VectorXd errors;  ///< at each sample, over the goal

  [[nodiscard]] Eigen::VectorXd at(const PerAxis<double>& point) const;
};

PerAxis<double> coordinates_of(const PerAxis<KnotAxis>& axes, const PerAxis<double>& point);
Eigen::Index nodes_of(const PerAxis<KnotAxis>& axes);

/// Looks for the fewest knots on which a spline meets its goal at some samples, and for their best places.
class KnotSearch {
 public:
  static constexpr double far_off = 3;  ///< times the goal: a spline that errs more needs more samples first

  /// Keeps references to the samples and to their weights in the least squares, which it changes.
  /// It stops after about `budget` fits.
  KnotSearch(const std::vector<FitSample>& samples, Eigen::VectorXd& weights, double goal, int budget);

  /// Whether there are samples enough for so many nodes.
  [[nodiscard]] bool decides(Eigen::Index nodes) const { return values_.cols() > 3 * nodes; }

  /// From a rough guess.
  FittedSpline from_guess(const PerAxis<KnotAxis>& axes);

  /// From knots that were the best for most of these samples.
  FittedSpline from_best(const PerAxis<KnotAxis>& axes);

  /// From a spline that meets the goal, to one with fewer knots.
  FittedSpline leanest(FittedSpline best);

  /// With `has_cost`, the fit also gives the slopes of the cost that the search lowers.
  FittedSpline fit_on(const PerAxis<KnotAxis>& axes, bool has_cost = false);

  /// For each interval of each axis, how many it should become, if the error falls as the fourth power of its length.
  [[nodiscard]] PerAxis<Eigen::ArrayXd> needs_of(const FittedSpline& spline) const;

 private:
  [[nodiscard]] Eigen::ArrayXXd errors_of(const Eigen::MatrixXd& residuals) const;
  [[nodiscard]] Eigen::VectorXd gradient_at(const FittedSpline& spline) const;
  void reweigh(const FittedSpline& spline);
  [[nodiscard]] Axis neediest_axis(const FittedSpline& spline, std::optional<Axis> but = {}) const;
  FittedSpline resized(const FittedSpline& spline, Axis axis, int change);
  FittedSpline polished(const PerAxis<KnotAxis>& axes);

  const std::vector<FitSample>& samples_;
  Eigen::VectorXd& weights_;
  double goal_;
  int budget_;
  Eigen::MatrixXd values_;
  Eigen::ArrayXXd sensitivities_;  // over the goal
  Eigen::MatrixXd pulls_;
};

}  // namespace microslosh::offline
