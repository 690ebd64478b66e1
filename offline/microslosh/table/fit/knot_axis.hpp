#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <optional>
#include <vector>

#include "microslosh/numerics/cubic_spline.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// The coordinate log((value + offset) / (1 + rate value)). Its poles lie just beyond the ends of an axis, and
/// spread out the layers there.
struct LogScale {
  float offset;
  float rate;
};

/// An axis of a spline: its extent, its coordinate, and the knots in that, which a float holds exactly.
class KnotAxis {
 public:
  /// With a few even intervals, or none if a float cannot resolve the extent. Without a scale, the coordinate is the
  /// value itself.
  explicit KnotAxis(const Range& extent, std::optional<LogScale> scale = {});

  [[nodiscard]] const CubicSpline& spline() const { return spline_; }
  [[nodiscard]] const Range& extent() const { return extent_; }
  [[nodiscard]] Eigen::Index intervals() const { return spline_.intervals(); }
  [[nodiscard]] const std::optional<LogScale>& scale() const { return scale_; }
  [[nodiscard]] double coordinate(double value) const;

  /// Between a value and a fractional number of intervals. The ends give those of the extent exactly.
  [[nodiscard]] double value_at(double index) const;
  [[nodiscard]] double index_of(double value) const;

  /// Knots that give each of `count` intervals an equal part of the present intervals' shares.
  [[nodiscard]] KnotAxis shared_out(const Eigen::VectorXd& shares, Eigen::Index count) const;

  /// With its inner knots at the midpoints of this one's intervals.
  [[nodiscard]] KnotAxis staggered() const;

  /// What a search may move: each inner knot, by a share of the intervals beside it, and then each pole, by the
  /// logarithm of its distance from its end. Neither moves any other knot, so a step spoils no feature elsewhere.
  [[nodiscard]] Eigen::Index inner_knots() const { return std::max<Eigen::Index>(intervals() - 1, 0); }
  [[nodiscard]] Eigen::Index freedoms() const {
    return inner_knots() + (!scale_ || intervals() == 0 ? 0 : scale_->rate == 0 ? 1 : 2);
  }
  [[nodiscard]] KnotAxis moved(const Eigen::VectorXd& steps) const;

 private:
  void set_knots(std::vector<double> coordinates);

  Range extent_;
  std::optional<LogScale> scale_;
  CubicSpline spline_{{0}};
};

}  // namespace microslosh::offline
