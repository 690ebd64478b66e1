#ifndef MICROSLOSH_DETAIL_FRAMES_HPP
#define MICROSLOSH_DETAIL_FRAMES_HPP

#include <stdint.h>

#include "../motion.hpp"
#include "scalar.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real>
Vector3<Real> sum(const Vector3<Real>& a, const Vector3<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class Real>
Vector3<Real> scaled(const Vector3<Real>& v, Real factor) {
  return {v.x * factor, v.y * factor, v.z * factor};
}
template <class Real>
Real dot(const Vector3<Real>& a, const Vector3<Real>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class Real>
Vector3<Real> cross(const Vector3<Real>& a, const Vector3<Real>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
template <class Real>
bool is_finite(const Vector3<Real>& v) {
  return is_finite(v.x) && is_finite(v.y) && is_finite(v.z);
}

/// The tank's axis 0, 1 or 2 in body axes.
template <class Real>
Vector3<Real> tank_axis(const Mounting<Real>& mounting, uint32_t axis) {
  return {mounting.body_from_tank[0][axis], mounting.body_from_tank[1][axis], mounting.body_from_tank[2][axis]};
}

template <class Real>
MICROSLOSH_DETAIL_INLINE Vector3<Real> in_body_axes(const Mounting<Real>& mounting, const Vector3<Real>& v) {
  const Real(&r)[3][3] = mounting.body_from_tank;
  return {r[0][0] * v.x + r[0][1] * v.y + r[0][2] * v.z, r[1][0] * v.x + r[1][1] * v.y + r[1][2] * v.z,
          r[2][0] * v.x + r[2][1] * v.y + r[2][2] * v.z};
}

template <class Real>
MICROSLOSH_DETAIL_INLINE Vector3<Real> in_tank_axes(const Mounting<Real>& mounting, const Vector3<Real>& v) {
  return {dot(tank_axis(mounting, 0U), v), dot(tank_axis(mounting, 1U), v), dot(tank_axis(mounting, 2U), v)};
}

/// Finite, and a right-handed rotation: with axes of unit length and at right angles, to three digits.
template <class Real>
bool is_possible(const Mounting<Real>& mounting) {
  const Real slack = static_cast<Real>(1e-3F);
  bool possible = is_finite(mounting.origin_m);
  for (uint32_t i = 0U; i < 3U; ++i) {
    const Vector3<Real> axis = tank_axis(mounting, i);
    possible = possible && is_finite(axis) && is_within(dot(axis, axis) - Real{1}, -slack, slack) &&
               is_within(dot(axis, tank_axis(mounting, (i + 1U) % 3U)), -slack, slack);
  }
  return possible && dot(cross(tank_axis(mounting, 0U), tank_axis(mounting, 1U)), tank_axis(mounting, 2U)) > Real{0};
}

/// For a length within 1e-3 of 1, by the series of 1 / sqrt(1 + excess).
template <class Real>
MICROSLOSH_DETAIL_INLINE Vector3<Real> normalised(const Vector3<Real>& v) {
  const Real excess = dot(v, v) - Real{1};
  return scaled(v, Real{1} + excess * (static_cast<Real>(0.375F) * excess - static_cast<Real>(0.5F)));
}

/// A possible mounting, with its rounding taken out. The tank's z axis stays, so thrust along it gives no side force.
template <class Real>
MICROSLOSH_DETAIL_INLINE Mounting<Real> squared_up(const Mounting<Real>& mounting) {
  const Vector3<Real> z = normalised(tank_axis(mounting, 2U));
  const Vector3<Real> y = normalised(cross(z, tank_axis(mounting, 0U)));
  const Vector3<Real> axes[3] = {cross(y, z), y, z};
  Mounting<Real> exact;
  exact.origin_m = mounting.origin_m;
  for (uint32_t i = 0U; i < 3U; ++i) {
    exact.body_from_tank[0][i] = axes[i].x;
    exact.body_from_tank[1][i] = axes[i].y;
    exact.body_from_tank[2][i] = axes[i].z;
  }
  return exact;
}

/// One of the six components of a motion, set to 1.
template <class Real>
Motion<Real> unit_motion(uint32_t component) {
  Real unit[6] = {};
  unit[component] = Real{1};
  return {{unit[0], unit[1], unit[2]}, {unit[3], unit[4], unit[5]}};
}

template <class Real>
Drive<Real> drive_of(const Mounting<Real>& mounting, const Motion<Real>& motion, Real model_acceleration) {
  const Vector3<Real>& angular = motion.angular_acceleration_rad_s2;
  Vector3<Real> force = in_tank_axes(mounting, sum(motion.specific_force_m_s2, cross(angular, mounting.origin_m)));
  force.z -= model_acceleration;
  return {force, dot(tank_axis(mounting, 1U), angular), -dot(tank_axis(mounting, 0U), angular)};
}

template <class Real>
struct Wrench {
  Vector3<Real> force;
  Vector3<Real> torque;
};

/// From tank axes about the tank's origin, to body axes about the body's origin.
template <class Real>
Wrench<Real> in_body_frame(const Mounting<Real>& mounting, const Wrench<Real>& wrench) {
  const Vector3<Real> force = in_body_axes(mounting, wrench.force);
  return {force, sum(in_body_axes(mounting, wrench.torque), cross(mounting.origin_m, force))};
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
