#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "microslosh/numerics/cubic_spline.hpp"
#include "microslosh/table/channels.hpp"

namespace microslosh::offline {

/// Every channel along one axis, on the lines through a few points of the other two, sampled so densely that trial
/// knots can be judged without the solver. A column is one channel on one line.
class Slices {
 public:
  /// The entry of `lines` for `axis` itself is not used.
  Slices(const Sampler& sampler, const ChannelEncoder& encoder, Axis axis, const Grid& lines);

  [[nodiscard]] Eigen::MatrixXd values(std::span<const double> points) const;

  /// The largest error at each point, as the tolerance counts it, of an approximation to values(points).
  [[nodiscard]] Eigen::VectorXd errors(std::span<const double> points, const Eigen::MatrixXd& approximation) const;

 private:
  CubicSpline spline_{{0}};
  Eigen::MatrixXd coefficients_;
  CubicSpline sampled_{{0}};
  Eigen::MatrixXd sensitivities_;  // a row for each breakpoint of sampled_
};

}  // namespace microslosh::offline
