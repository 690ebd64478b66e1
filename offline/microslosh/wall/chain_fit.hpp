#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

/// A point that a chain should pass through, on the nearest of its segments from `first` to before `end`.
struct ChainTarget {
  Meridian point;
  std::size_t first = 0;
  std::size_t end = 4 * max_segments;
  std::optional<double> t{};  ///< or at this very place of segment `first`, as measured along `direction`
  Meridian direction{};
};

struct ChainFit {
  Eigen::VectorXd distances;  ///< of the targets
  Eigen::MatrixXd normal{};   ///< J^T J, whose inverse is the unknowns' covariance for distances of unit scatter
};

/// Moves the unknowns, which `chain` reads, toward the targets by the Levenberg-Marquardt method.
/// The number of the chain's segments must not depend on them.
ChainFit fit_chain(std::span<double* const> unknowns, const std::function<std::vector<Segment>()>& chain,
                   std::span<const ChainTarget> targets);

/// Of each point from the nearest segment, positive inside the tank.
Eigen::VectorXd distances_from(const std::vector<Segment>& chain, std::span<const Meridian> points);

}  // namespace microslosh::offline
