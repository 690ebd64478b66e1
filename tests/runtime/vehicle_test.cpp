// A free vehicle with a skewed tank, integrated as a simulator would: through the split loads.

#include <Eigen/Cholesky>

#include "support/checks.hpp"
#include "support/dynamics.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("runtime");

namespace {

/// The vehicle's velocity and angular rate, then each mode's q, then each q'.
using Phase = Eigen::Matrix<double, 20, 1>;
constexpr int modes = 7;

Vector6 dry_inertia() { return (Vector6() << 200, 200, 200, 50, 70, 90).finished(); }

Phase rates(const WettingModel& model, const Phase& phase) {
  WettingState state;
  const auto oscillator = [&](int i) { return Oscillator<double>{phase(6 + i), phase(6 + modes + i)}; };
  for (int n = 0; n < 3; ++n) {
    state.lateral_x[n] = oscillator(n);
    state.lateral_y[n] = oscillator(3 + n);
  }
  state.axial[0] = oscillator(6);
  const SplitLoads<double> split = split_loads(model, skewed_mounting(), state);
  Eigen::Matrix<double, 6, 6> matrix(&split.mass_matrix[0][0]);
  matrix.diagonal() += dry_inertia();
  const Vector6 acceleration = matrix.llt().solve(Vector6(split.rest));
  const auto modal = modal_accelerations(model, skewed_mounting(), as_motion(acceleration), state);
  return (Phase() << acceleration, phase.tail<modes>(), Eigen::Vector3d(modal.lateral_x.items),
          Eigen::Vector3d(modal.lateral_y.items), modal.axial[0])
      .finished();
}

struct Totals {
  Vector6 momentum;
  double energy;
};

/// Summed over the vehicle, the fixed mass and each slosh mass as a particle on its spring.
Totals totals(const WettingModel& model, const Phase& phase) {
  const Eigen::Matrix3d axes = test_rotation();
  const Eigen::Vector3d spin = phase.segment<3>(3);
  Totals sum{dry_inertia().cwiseProduct(phase.head<6>()), 0};
  sum.energy = sum.momentum.dot(phase.head<6>()) / 2;
  const auto add_particle = [&](double mass, double height, int axis, double rate) {
    const Eigen::Vector3d position = as_eigen(skewed_mounting().origin_m) + height * axes.col(2);
    const double speed = axes.col(axis).dot(phase.head<3>() + spin.cross(position)) + rate;
    sum.momentum.head<3>() += mass * speed * axes.col(axis);
    sum.momentum.tail<3>() += mass * speed * position.cross(axes.col(axis));
    sum.energy += mass * speed * speed / 2;
  };
  const auto add_mode = [&](const auto& mode, double height, int axis, int index) {
    add_particle(mode.mass_kg, height, axis, phase(6 + modes + index) / mode.force_participation);
    sum.energy += mode.stiffness_n_m * std::pow(phase(6 + index) / mode.force_participation, 2) / 2;
  };
  for (int axis = 0; axis < 2; ++axis) {
    add_particle(model.fixed.mass_kg, model.fixed.height_m, axis, 0);
    const double tilt_rate = spin.dot(axes.col(axis));
    sum.momentum.tail<3>() += model.fixed.inertia_kg_m2 * tilt_rate * axes.col(axis);
    sum.energy += model.fixed.inertia_kg_m2 * tilt_rate * tilt_rate / 2;
    for (int n = 0; n < 3; ++n) add_mode(model.lateral[n], model.lateral[n].height_m, axis, 3 * axis + n);
  }
  add_particle(model.fixed.axial_mass_kg, 0, 2, 0);
  add_mode(model.axial[0], 0, 2, 6);
  return sum;
}

}  // namespace

TEST_CASE("a free vehicle with its tank conserves momentum, angular momentum and energy") {
  for (const Point<double>& point : test_points()) {
    // A free vehicle has no thrust. The modes of every Bond number must still trade momentum and energy truly.
    WettingModel model = model_at(point, 0);
    model.axial_acceleration_m_s2 = 0;
    Phase phase = Phase::Zero();
    phase.segment<modes>(6) << 0.01, -0.002, 0.001, 0.004, 0.003, -0.001, 0.005;
    const Totals start = totals(model, phase);
    const double h = 0.01 / model.lateral[2].angular_frequency_rad_s;
    double vehicle_momentum = 0;
    for (int i = 0; i < 5000; ++i) {
      const Phase k1 = rates(model, phase);
      const Phase k2 = rates(model, phase + h / 2 * k1);
      const Phase k3 = rates(model, phase + h / 2 * k2);
      phase += h / 6 * (k1 + 2 * k2 + 2 * k3 + rates(model, phase + h * k3));
      vehicle_momentum = std::max(vehicle_momentum, dry_inertia().cwiseProduct(phase.head<6>()).norm());
    }
    const Totals end = totals(model, phase);
    CHECK(vehicle_momentum > 1e-3);
    CHECK((end.momentum - start.momentum).norm() < 1e-11 * vehicle_momentum);
    CHECK(relative_error(end.energy, start.energy) < 1e-8);
  }
}
