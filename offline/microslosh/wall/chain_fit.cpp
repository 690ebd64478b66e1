#include "microslosh/wall/chain_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <utility>

#include "microslosh/numerics/dense_kernels.hpp"

namespace microslosh::offline {
namespace {

/// The nearest point of a chain to a target, and the direction from it.
struct Foot {
  WallPosition position;
  Meridian direction;
  double distance = 1e3;
};

Foot foot_of(const ChainTarget& target, const std::vector<Segment>& chain) {
  if (target.t) {
    return {{target.first, *target.t},
            target.direction,
            (target.point - chain[target.first].at(*target.t).position).dot(target.direction)};
  }
  Foot best;
  for (std::size_t k = target.first; k < std::min(target.end, chain.size()); ++k) {
    const double t = chain[k].nearest(target.point);
    const WallPoint foot = chain[k].at(t);
    const Meridian away = target.point - foot.position;
    if (!(away.norm() < std::abs(best.distance)) || !(foot.velocity.norm() > 0)) continue;
    const bool is_past_end = (t == 0 || t == 1) && away.norm() > 1e-9;
    const Meridian direction = is_past_end ? away * (1 / away.norm())
                                           : Meridian{-foot.velocity.z, foot.velocity.r} * (1 / foot.velocity.norm());
    best = {{k, t}, direction, away.dot(direction)};
  }
  return best;
}

struct Feet {
  Feet(const std::vector<Segment>& chain, std::span<const ChainTarget> targets) : distances(std::ssize(targets)) {
    for (const ChainTarget& target : targets) {
      feet.push_back(foot_of(target, chain));
      distances(std::ssize(feet) - 1) = feet.back().distance;
    }
  }

  std::vector<Foot> feet;
  Eigen::VectorXd distances;
};

/// Of the distances, with each foot held at its place along its segment.
Eigen::MatrixXd jacobian_of(std::span<double* const> unknowns, const std::function<std::vector<Segment>()>& chain,
                            std::span<const ChainTarget> targets, const Feet& found) {
  constexpr double nudge = 1e-7;
  Eigen::MatrixXd jacobian(std::ssize(targets), std::ssize(unknowns));
  for (Eigen::Index j = 0; j < jacobian.cols(); ++j) {
    const double value = std::exchange(*unknowns[j], *unknowns[j] + nudge);
    const std::vector<Segment> moved = chain();
    *unknowns[j] = value;
    for (Eigen::Index i = 0; i < jacobian.rows(); ++i) {
      const auto& [position, direction, distance] = found.feet[i];
      jacobian(i, j) =
          ((targets[i].point - moved[position.segment].at(position.t).position).dot(direction) - distance) / nudge;
    }
  }
  return jacobian;
}

}  // namespace

ChainFit fit_chain(std::span<double* const> unknowns, const std::function<std::vector<Segment>()>& chain,
                   std::span<const ChainTarget> targets) {
  constexpr double least_gain = 0.002;
  Feet feet(chain(), targets);
  Eigen::MatrixXd normal;
  double damping = 1e-6;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const Eigen::MatrixXd jacobian = jacobian_of(unknowns, chain, targets, feet);
    normal = product(jacobian.transpose(), jacobian);
    const Eigen::MatrixXd gradient = product(jacobian.transpose(), feet.distances);
    const double before = feet.distances.squaredNorm();
    std::vector<double> start;
    for (const double* const unknown : unknowns) start.push_back(*unknown);
    for (int attempt = 0; attempt < 8; ++attempt) {
      Eigen::MatrixXd damped = normal;
      damped.diagonal().array() += damping * static_cast<double>(targets.size());
      const Eigen::MatrixXd step = damped.llt().solve(gradient);
      for (Eigen::Index j = 0; j < step.size(); ++j) *unknowns[j] = start[j] - step(j);
      Feet found(chain(), targets);
      const bool improves = found.distances.squaredNorm() < before;
      damping = std::max(damping * (improves ? 0.05 : 12), 1e-12);
      if (improves) {
        feet = std::move(found);
        break;
      }
      for (Eigen::Index j = 0; j < step.size(); ++j) *unknowns[j] = start[j];
    }
    if (feet.distances.squaredNorm() >= (1 - least_gain) * before) break;
  }
  return {feet.distances, normal};
}

Eigen::VectorXd distances_from(const std::vector<Segment>& chain, std::span<const Meridian> points) {
  Eigen::VectorXd distances(std::ssize(points));
  for (Eigen::Index i = 0; i < distances.size(); ++i) distances(i) = foot_of({points[i]}, chain).distance;
  return distances;
}

}  // namespace microslosh::offline
