#ifndef MICROSLOSH_DETAIL_FRAMES_HPP
#define MICROSLOSH_DETAIL_FRAMES_HPP

#include <stdint.h>

#include "../motion.hpp"
#include "scalar.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> sum(const Vector3<Real>& a, const Vector3<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> difference(const Vector3<Real>& a, const Vector3<Real>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> scaled(const Vector3<Real>& v, Real factor) {
  return {v.x * factor, v.y * factor, v.z * factor};
}
template <class Real>
MICROSLOSH_DETAIL_MERGED Real dot(const Vector3<Real>& a, const Vector3<Real>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class Real>
Real length(const Vector3<Real>& v) {
  return root(dot(v, v));
}
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> cross(const Vector3<Real>& a, const Vector3<Real>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
template <class Real>
bool is_finite(const Vector3<Real>& v) {
  return is_finite(v.x) && is_finite(v.y) && is_finite(v.z);
}

/// The largest magnitude among some numbers, as bits. Those of NaN and infinity are above all others.
template <class Real>
class Largest {
 public:
  MICROSLOSH_DETAIL_INLINE void add(Real value) { bits_ = larger(bits_, magnitude_bits(value)); }
  template <class Oscillators>
  MICROSLOSH_DETAIL_INLINE void add_oscillators(const Oscillators& oscillators) {
    for (const auto& item : oscillators) {
      add(item.position_m);
      add(item.rate_m_s);
    }
  }
  template <class AnyVector>
  MICROSLOSH_DETAIL_INLINE void add_vector(const AnyVector& v) {
    add(v.x);
    add(v.y);
    add(v.z);
  }
  template <class AnyDrive>
  MICROSLOSH_DETAIL_INLINE void add_drive(const AnyDrive& drive) {
    add_vector(drive.force);
    add(drive.tilt_x);
    add(drive.tilt_y);
  }

  bool is_finite() const { return are_finite_bits(bits_); }
  bool is_at_most(Real bound) const { return bits_ <= magnitude_bits(bound); }

 private:
  decltype(magnitude_bits(Real{0})) bits_ = 0U;
};

// From the structs of C or of C++.
template <class Real, class AnyVector>
MICROSLOSH_DETAIL_INLINE Vector3<Real> as_vector(const AnyVector& v) {
  return {v.x, v.y, v.z};
}
template <class Real>
const Mounting<Real>& as_mounting(const Mounting<Real>& mounting) {
  return mounting;
}
template <class Real, class AnyMounting>
Mounting<Real> as_mounting(const AnyMounting& mounting) {
  Mounting<Real> converted;
  converted.origin_m = as_vector<Real>(mounting.origin_m);
  memcpy(converted.body_from_tank, mounting.body_from_tank, sizeof converted.body_from_tank);
  return converted;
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
  const Vector3<Real> x = tank_axis(mounting, 0U);
  const Vector3<Real> y = tank_axis(mounting, 1U);
  const Vector3<Real> z = tank_axis(mounting, 2U);
  Largest<Real> miss;
  miss.add_vector(Vector3<Real>{dot(x, x) - Real{1}, dot(y, y) - Real{1}, dot(z, z) - Real{1}});
  miss.add_vector(Vector3<Real>{dot(x, y), dot(y, z), dot(z, x)});
  return is_finite(mounting.origin_m) && miss.is_at_most(static_cast<Real>(1e-3F)) && dot(cross(x, y), z) > Real{0};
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
  const Vector3<Real> x = cross(y, z);
  Mounting<Real> exact;
  exact.origin_m = mounting.origin_m;
  const auto set_row = [&exact](uint32_t row, Real first, Real second, Real third) {
    exact.body_from_tank[row][0] = first;
    exact.body_from_tank[row][1] = second;
    exact.body_from_tank[row][2] = third;
  };
  set_row(0U, x.x, y.x, z.x);
  set_row(1U, x.y, y.y, z.y);
  set_row(2U, x.z, y.z, z.z);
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
