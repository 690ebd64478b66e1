#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "microslosh/microslosh.hpp"
#include "wetting.hpp"

namespace microslosh::testing {

using WettingModel = ModelFor<decltype(tables::wetting), double>;
using WettingState = StateFor<decltype(tables::wetting), double>;
using Vector6 = Eigen::Matrix<double, 6, 1>;

inline constexpr double test_radius_m = 0.4;

/// A tank of a water-like liquid at a dimensionless point, with this damping ratio in every mode.
inline WettingModel model_at(const Point<double>& point, double damping_ratio) {
  Tank<double> tank(test_radius_m, 1000, 0.07, 0, point.contact_angle_deg);
  tank.damping_floor = damping_ratio;
  const double section = 1000 * test_radius_m * test_radius_m;
  return slosh_model(tables::wetting, tank, point.fill * M_PI * section * test_radius_m, point.bond * 0.07 / section);
}

inline std::vector<Point<double>> test_points() {
  return {{0, 0, 1}, {3, 2, 0.4}, {43, 0, 1}, {20, 300, 0.1}, {90, 1e5, 4}};
}

inline Eigen::Matrix3d test_rotation() {
  return Eigen::AngleAxisd(1.1, Eigen::Vector3d(1, -2, 0.5).normalized()).matrix();
}

inline Mounting<double> skewed_mounting() {
  Mounting<double> mounting{{0.3, -0.7, 1.1}};
  Eigen::Map<Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(&mounting.body_from_tank[0][0]) = test_rotation();
  return mounting;
}

inline Eigen::Vector3d as_eigen(const Vector3<double>& v) { return {v.x, v.y, v.z}; }
inline Motion<double> as_motion(const Vector6& u) { return {{u(0), u(1), u(2)}, {u(3), u(4), u(5)}}; }

template <class AnyLoads>
Vector6 wrench_of(const AnyLoads& loads) {
  return (Vector6() << as_eigen(loads.force_n), as_eigen(loads.torque_n_m)).finished();
}

}  // namespace microslosh::testing
