#pragma once

#include <optional>
#include <vector>

#include "microslosh/table/fit/knot_search.hpp"

namespace microslosh::offline {

/// A spline on a region, with knots that adapt to it. The caller solves at fresh_points(), checks the spline there if
/// it is_ready(), and passes the samples to learn() if it was not, or if the check has failed.
class RegionFit {
 public:
  /// Keeps a reference to the region. `goal` is for the largest error at the samples, and `limit` for that in a check.
  RegionFit(const Region& region, double goal, double limit)
      : region_(&region), goal_(goal), limit_(limit), next_axes_(region.box()) {}

  /// None of them is among the samples, unless the region is a single point.
  [[nodiscard]] std::vector<Line> fresh_points();

  /// 0 for a point near one at which the last check failed, 1 for one at the region's rim, and 2 for all else.
  [[nodiscard]] std::size_t suspicion_of(const Line& line) const;
  static constexpr std::size_t suspicions = 3;

  /// Adds samples, and moves the knots. If the region `has_shrunk`, the samples that it no longer holds are dropped.
  void learn(std::vector<FitSample> samples, bool has_shrunk = false);

  /// Sets another goal. A lean fit seeks the fewest knots that meet it, which takes longer.
  void aim_at(double goal, bool is_lean);

  /// Whether the spline could pass a check.
  [[nodiscard]] bool is_ready() const { return is_ready_; }
  [[nodiscard]] const FittedSpline& spline() const { return spline_.value(); }
  [[nodiscard]] const std::vector<FitSample>& samples() const { return samples_; }
  [[nodiscard]] double error_at(const FitSample& sample) const;

  /// How many nodes will meet the goal, if the error falls as the fourth power of the intervals' lengths.
  [[nodiscard]] double expected_nodes() const { return expected_nodes_; }

 private:
  void add(std::vector<FitSample> samples);
  void drop_outside();
  void move_knots(bool is_squeezed);
  void plan_next_samples(const KnotSearch& search);

  const Region* region_;
  double goal_;
  double limit_;
  PerAxis<KnotAxis> next_axes_;  // for which the next points are drawn
  std::uint32_t rounds_ = 0;
  std::vector<FitSample> samples_;
  Points failures_;
  Eigen::VectorXd weights_;
  std::optional<FittedSpline> spline_;
  bool is_lean_ = false;
  int shrinks_ = 0;
  bool is_ready_ = false;
  double expected_nodes_ = 0;
};

}  // namespace microslosh::offline
