#include "microslosh/wall/evidence.hpp"

#include <algorithm>
#include <numbers>

#include "microslosh/wall/chain_fit.hpp"

namespace microslosh::offline {

double turn_before(const std::vector<Segment>& chain, std::size_t segment) {
  if (segment == 0) return 0;
  return std::remainder(chain[segment].at(0).angle() - chain[segment - 1].at(1).angle(), 2 * std::numbers::pi);
}

Explanation explain(std::vector<Segment> chain, int freedoms, std::span<const Meridian> points, double rounding) {
  constexpr double joint_cost = 2;
  constexpr double corner_cost = 3;
  constexpr double unseen_corner_cost = 8;
  const Eigen::VectorXd distances = distances_from(chain, points);
  const double spare = static_cast<double>(std::ssize(points) - freedoms);
  const double scatter = std::max(distances.norm() / std::sqrt(std::max(spare, 1.0)), rounding);
  double length = std::max(spare, 0.0) * std::log(scatter / roughest_tolerance) - std::min(spare, 0.0) + distances.squaredNorm() / (2 * scatter * scatter);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    length += joint_cost;
    if (std::abs(turn_before(chain, i)) < 1e-9) continue;
    const auto is_on_it = [&](const Meridian& point) { return (point - chain[i].start()).norm() < 0.02 + 3 * scatter; };
    length += corner_cost + (std::ranges::any_of(points, is_on_it) ? 0 : unseen_corner_cost);
  }
  return {std::move(chain), std::isfinite(length) ? length : HUGE_VAL, scatter, distances.cwiseAbs().maxCoeff()};
}

}  // namespace microslosh::offline
