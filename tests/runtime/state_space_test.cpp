// Built under EIGEN_RUNTIME_NO_MALLOC, with assertions on.

#include "microslosh/state_space.hpp"

#include "capsule.hpp"
#include "support/checks.hpp"
#include "support/dynamics.hpp"

using namespace microslosh;
using namespace microslosh::testing;

TEST_CASE("the state-space matrices follow the stepper, and Eigen allocates nothing") {
  Eigen::internal::set_is_malloc_allowed(false);
  for (const Point<double>& point : test_points()) {
    const WettingModel model = model_at(point, 0.03);
    const auto system = state_space(model, skewed_mounting());
    const Vector6 thrust = (Vector6() << model.axial_acceleration_m_s2 * test_rotation().col(2), 0, 0, 0).finished();
    const Vector6 input = (Vector6() << 1, -2, 3, 0.3, 0.5, -0.2).finished();
    const double duration = 1 / model.lateral[2].angular_frequency_rad_s;

    // From rest under a held input, x = (t + A t^2 / 2 + ...) B u.
    Eigen::Matrix<double, 14, 1> term = duration * system.b * input;
    Eigen::Matrix<double, 14, 1> x = term;
    for (int k = 2; k < 30; ++k) {
      term = (duration / k) * (system.a * term).eval();
      x += term;
    }

    WettingState state;
    const Vector6 steady = wrench_of(step(model, skewed_mounting(), as_motion(thrust), 0, state));
    Vector6 loads = wrench_of(step(model, skewed_mounting(), as_motion(thrust + input), 0, state));
    for (int i = 0; i < 100; ++i)
      loads = wrench_of(step(model, skewed_mounting(), as_motion(thrust + input), duration / 100, state));
    CHECK(relative_error(x(3), state.lateral_y[0].position_m) < 1e-9);
    CHECK(relative_error(x(13), state.axial[0].rate_m_s) < 1e-9);
    CHECK((system.c * x + system.d * input - (loads - steady)).norm() < 1e-9 * loads.norm());
  }
  const auto refused = state_space(slosh_model(tables::wetting, Tank<float>(), 1, 0));
  CHECK(refused.status == Status::invalid_tank);
  CHECK((refused.a.isZero(0) && refused.d.isZero(0)));
  Eigen::internal::set_is_malloc_allowed(true);
}

TEST_CASE_TEMPLATE("through a view the compact matrices have exactly the table's states", Real, float, double) {
  Eigen::internal::set_is_malloc_allowed(false);
  const Tank<Real> tank = tank_of<Real>(tables::capsule);
  const auto compiled = state_space(slosh_model(tables::capsule, tank, 90, 0));
  const auto viewed =
      compact_state_space(slosh_model(TableView(&tables::capsule, sizeof tables::capsule), tank, 90, 0));
  REQUIRE(viewed.a.rows() == 8);
  CHECK((viewed.a == compiled.a && viewed.b == compiled.b && viewed.c == compiled.c && viewed.d == compiled.d));

  // The first mode is a free mass here: a double integrator, which a push reaches.
  CHECK(viewed.a.row(4).isZero(0));
  CHECK(viewed.b(4, 0) < Real{-0.1F});
  CHECK(viewed.c.allFinite());
  Eigen::internal::set_is_malloc_allowed(true);
}
