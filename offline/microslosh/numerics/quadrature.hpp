#pragma once

#include <vector>

namespace microslosh::offline {

struct QuadraturePoint {
  double position;
  double weight;
};

inline constexpr int max_gauss_points = 32;

/// The Gauss-Legendre rule on [0, 1], in rising order, for 1 to max_gauss_points points.
const std::vector<QuadraturePoint>& gauss_legendre(int points);

}  // namespace microslosh::offline
