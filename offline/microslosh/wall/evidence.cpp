#include "microslosh/wall/evidence.hpp"

#include <algorithm>
#include <numbers>

#include "microslosh/wall/chain_fit.hpp"

namespace microslosh::offline {

double turn_before(const std::vector<Segment>& chain, std::size_t segment) {
  if (segment == 0) return 0;
  return std::remainder(chain[segment].at(0).angle() - chain[segment - 1].at(1).angle(), 2 * std::numbers::pi);
}

bool fits_as_well(const Explanation& other, const Explanation& best) {
  constexpr double as_brief_within = 5;
  constexpr double as_close_within = 1.2;  // of the scatter, which a wall that is a freedom or two less brief may match
  constexpr double far_longer = 25;
  return other.length < best.length + (other.scatter < as_close_within * best.scatter ? far_longer : as_brief_within);
}

Explanation explain(std::vector<Segment> chain, int freedoms, std::span<const Meridian> points, double rounding) {
  constexpr double joint_cost = 2;
  constexpr double corner_cost = 3;
  constexpr double unseen_corner_cost = 8;
  constexpr double cost_per_gap = 600;  // squared: nobody leaves a corner a quarter of the radius from any point
  const Eigen::VectorXd distances = distances_from(chain, points);
  const double spare = static_cast<double>(std::ssize(points) - freedoms);
  const double scatter = std::max(distances.norm() / std::sqrt(std::max(spare, 1.0)), rounding);
  double length = std::max(spare, 0.0) * std::log(scatter / roughest_tolerance) - std::min(spare, 0.0) +
                  distances.squaredNorm() / (2 * scatter * scatter);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    length += joint_cost;
    if (std::abs(turn_before(chain, i)) < 1e-9) continue;
    double gap = HUGE_VAL;
    for (const Meridian& point : points) gap = std::min(gap, (point - chain[i].start()).norm());
    length += corner_cost + (gap < 0.02 + 3 * scatter ? 0 : unseen_corner_cost + cost_per_gap * gap * gap);
  }
  return {std::move(chain), std::isfinite(length) ? length : HUGE_VAL, scatter, distances.cwiseAbs().maxCoeff()};
}

}  // namespace microslosh::offline
