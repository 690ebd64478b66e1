// stability_of_annulus, of annulus.hpp, by Sturm's theory of the equation of a neutral displacement:
//   (r xi')' = r (m^2 / r^2 + Bo cos beta - kappa^2 - sin^2 beta / r^2) xi - r p.
// Take the solution for p = 0 that meets one line's condition, xi' + chi xi = 0 toward the wall. The number of its
// nodes, plus one if it leaves that negative at the other line, is the number of displacements that lower the energy.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "microslosh/meniscus/annulus.hpp"

namespace microslosh::offline {
namespace {

/// Rows: xi, r xi' along the way, and the volume. Columns: m = 1, m = 0, and m = 0 under the pressure p = 1.
struct Neutral {
  Eigen::Matrix3d state = Eigen::Matrix3d::Zero();
  Eigen::Array2i nodes = Eigen::Array2i::Zero();
};

/// By the classical Runge-Kutta method, between two arc lengths from the outer wall.
void integrate(const Surface& surface, double from, double to, Neutral& neutral) {
  struct Terms {
    double radius;
    double potential;  // for m = 0
  };
  const auto terms_at = [&](double along) {
    const auto [position, tangent, curvature] = surface.at(from + std::copysign(along, to - from));
    return Terms{position.r, surface.bond() * tangent.r - curvature * curvature - std::pow(tangent.z / position.r, 2)};
  };
  const auto rate = [](const Terms& at, const Eigen::Matrix3d& state) {
    Eigen::Matrix3d change;
    change << state.row(1) / at.radius, at.radius * at.potential * state.row(0), at.radius * state.row(0);
    change(1, 0) += state(0, 0) / at.radius;
    change(1, 2) -= at.radius;
    return change;
  };
  constexpr double phase_step = 0.12;
  const double length = std::abs(to - from);
  Terms first = terms_at(0);
  for (double along = 0; along < length;) {
    const double fastest =
        std::sqrt(std::abs(first.potential) + std::abs(surface.bond()) + 4 / (first.radius * first.radius));
    const double step = std::min({phase_step / fastest, length / 24, length - along + 1e-15});
    const Terms middle = terms_at(along + step / 2);
    const Terms last = terms_at(along += step);
    const Eigen::Matrix3d before = neutral.state;
    const Eigen::Matrix3d k1 = rate(first, before);
    const Eigen::Matrix3d k2 = rate(middle, before + step / 2 * k1);
    const Eigen::Matrix3d k3 = rate(middle, before + step / 2 * k2);
    neutral.state += step / 6 * (k1 + 2 * k2 + 2 * k3 + rate(last, before + step * k3));
    for (int column = 0; column < 2; ++column)
      neutral.nodes(column) += (before(0, column) < 0) != (neutral.state(0, column) < 0) ? 1 : 0;
    first = last;
  }
}

/// A line's condition, times sin theta so that it holds at 0 degrees too, as the factors of xi and of r xi'.
Eigen::RowVector2d condition_at(const Surface& surface, double from_wall, const WallPoint& rim) {
  const double angle = surface.contact_angle_rad();
  return {surface.at(from_wall).curvature * std::cos(angle) - rim.curvature, std::sin(angle) / rim.position.r};
}

}  // namespace

Stability stability_of_annulus(const Surface& surface) {
  const double length = surface.length();
  const std::array conditions{condition_at(surface, 0, surface.rim()),
                              condition_at(surface, length, surface.inner().value().rim)};
  const auto lowering = [](const Neutral& neutral, const Eigen::RowVector2d& condition, int column) {
    const double sign = neutral.nodes(column) % 2 == 0 ? 1 : -1;
    return neutral.nodes(column) + (sign * condition.dot(neutral.state.col(column).head<2>()) < 0 ? 1 : 0);
  };

  // Two thin layers do not feel each other, and the orders hardly differ in them.
  constexpr double layer_lengths = 12;
  const double root = std::sqrt(std::max(surface.bond(), 0.0));
  if (root * length > 2.5 * layer_lengths) {
    bool is_stable = true;
    for (std::size_t side = 0; side < 2; ++side) {
      const double start = side == 0 ? layer_lengths / root : length - layer_lengths / root;
      Neutral neutral;
      neutral.state.col(0) << 1, root * surface.at(start).position.r, 0;
      integrate(surface, start, side == 0 ? 0 : length, neutral);
      is_stable = is_stable && lowering(neutral, conditions.at(side), 0) == 0;
    }
    return {is_stable, true};
  }

  Neutral neutral;
  for (int column = 0; column < 2; ++column) neutral.state.col(column) << conditions[1](1), conditions[1](0), 0;
  integrate(surface, length, 0, neutral);
  // One such displacement of order 0 does no harm if it cannot keep the volume. Then pressure draws the surface in.
  const Eigen::RowVector3d left = conditions[0] * neutral.state.topRows<2>();
  const double volume = neutral.state(2, 2) - neutral.state(2, 1) * left(2) / left(1);
  const int axial = lowering(neutral, conditions[0], 1);
  return {lowering(neutral, conditions[0], 0) == 0, axial == 0 || (axial == 1 && volume < 0)};
}

}  // namespace microslosh::offline
