#include "microslosh/numerics/quadrature.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/legendre.hpp>
#include <mutex>

namespace microslosh::offline {
namespace {

std::vector<QuadraturePoint> build_rule(int points) {
  std::vector<QuadraturePoint> rule;
  for (const double zero : boost::math::legendre_p_zeros<double>(points)) {
    const double slope = boost::math::legendre_p_prime(points, zero);
    const double weight = 1 / ((1 - zero * zero) * slope * slope);
    rule.push_back({(1 + zero) / 2, weight});
    if (zero > 0) rule.push_back({(1 - zero) / 2, weight});
  }
  std::sort(rule.begin(), rule.end(), [](const auto& a, const auto& b) { return a.position < b.position; });
  return rule;
}

}  // namespace

const std::vector<QuadraturePoint>& gauss_legendre(int points) {
  static std::array<std::vector<QuadraturePoint>, max_gauss_points + 1> rules;
  static std::array<std::once_flag, max_gauss_points + 1> built;
  std::call_once(built.at(points), [points] { rules[points] = build_rule(points); });
  return rules[points];
}

}  // namespace microslosh::offline
