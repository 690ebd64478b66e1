#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/numerics/cubic_spline.hpp"
#include "microslosh/table/domain.hpp"

namespace microslosh::offline {

/// The channels at a point, and how much an error in each adds to the errors that the tolerance bounds.
struct FitSample {
  PerAxis<double> point;
  Eigen::RowVectorXd values;
  Eigen::RowVectorXd sensitivities;
};

/// Samples that differ along one axis alone, rising, with no hole between them.
using SampleRun = std::vector<const FitSample*>;

/// An axis of table format 2: its coordinate, and the knots in it.
class KnotAxis {
 public:
  /// With a few even intervals, or none if the extent is too narrow for a float to resolve.
  KnotAxis(Axis axis, const Range& extent);

  [[nodiscard]] const CubicSpline& spline() const { return spline_; }
  [[nodiscard]] const Range& extent() const { return extent_; }
  [[nodiscard]] double coordinate(double value) const;
  [[nodiscard]] double value_at(double coordinate) const;  ///< the ends give those of the extent exactly

  /// The coordinate and the knots that need the fewest intervals for an error of `goal`, by the fourth differences
  /// along the runs. The number of intervals at most triples, since coarse samples say little about fine detail.
  [[nodiscard]] KnotAxis placed_for(const std::vector<SampleRun>& runs, double goal) const;

  /// Knots that give each of `intervals` intervals an equal part of the present intervals' shares.
  [[nodiscard]] KnotAxis shared_out(const Eigen::VectorXd& shares, Eigen::Index intervals) const;

  /// Appends the knots to a table's reals.
  microslosh_knots store(std::vector<float>& reals) const;

 private:
  [[nodiscard]] std::vector<KnotAxis> other_coordinates() const;
  [[nodiscard]] KnotAxis evenly(Eigen::Index intervals) const;
  [[nodiscard]] Eigen::VectorXd intervals_needed(const std::vector<SampleRun>& runs, double goal) const;

  Axis axis_;
  Range extent_;
  microslosh_knots stored_{};
  CubicSpline spline_{{0}};
};

}  // namespace microslosh::offline
