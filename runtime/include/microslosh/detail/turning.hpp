#ifndef MICROSLOSH_DETAIL_TURNING_HPP
#define MICROSLOSH_DETAIL_TURNING_HPP

#include <stdint.h>

#include "frames.hpp"

// Motion in the axes of a tank that turns. All of it is for a unit mass of liquid.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// A flight's state is arrays of numbers, which C and C++ share. These take three of them as a vector.
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> vector_at(const Real* values) {
  return {values[0], values[1], values[2]};
}
template <class Real>
MICROSLOSH_DETAIL_MERGED void store_at(Real* values, const Vector3<Real>& v) {
  values[0] = v.x;
  values[1] = v.y;
  values[2] = v.z;
}

template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> on_axis(Real z) {
  return {Real{0}, Real{0}, z};
}
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> lateral_part(const Vector3<Real>& v) {
  return {v.x, v.y, Real{0}};
}
/// (factor e_z) x v
template <class Real>
MICROSLOSH_DETAIL_MERGED Vector3<Real> about_axis(Real factor, const Vector3<Real>& v) {
  return {-factor * v.y, factor * v.x, Real{0}};
}

/// In tank axes.
template <class Real>
struct TankMotion {
  Vector3<Real> force;    ///< specific, at the tank's origin
  Vector3<Real> turning;  ///< the angular velocity
  Vector3<Real> gain;     ///< and acceleration

  /// The specific force at a point of the tank.
  MICROSLOSH_DETAIL_MERGED Vector3<Real> force_at(const Vector3<Real>& point) const {
    return sum(sum(force, cross(gain, point)), cross(turning, cross(turning, point)));
  }
  /// And that of one which moves steadily through it.
  MICROSLOSH_DETAIL_MERGED Vector3<Real> force_at(const Vector3<Real>& point, const Vector3<Real>& velocity) const {
    return sum(force_at(point), scaled(cross(turning, velocity), Real{2}));
  }
  bool is_turning() const { return dot(turning, turning) > Real{0}; }
};

/// Cut to a size beyond any flight, at which nothing overflows.
template <class Real>
Vector3<Real> bounded(const Vector3<Real>& v, float size) {
  const Real most = static_cast<Real>(size);
  return {clamp(v.x, -most, most), clamp(v.y, -most, most), clamp(v.z, -most, most)};
}

/// For a mounting that is squared up.
template <class Real>
TankMotion<Real> tank_motion(const Mounting<Real>& mounting, const TankMotion<Real>& body) {
  return {in_tank_axes(mounting, body.force_at(mounting.origin_m)), in_tank_axes(mounting, body.turning),
          in_tank_axes(mounting, body.gain)};
}

/// The liquid against the tank.
template <class Real>
struct Kinematics {
  Vector3<Real> centre;  ///< the centroid, from the tank's origin
  Vector3<Real> velocity;
  Vector3<Real> spin;  ///< the angular momentum about the centroid
};

/// The rates, in space, of the liquid's momentum and of its spin.
template <class Real>
struct MomentumRates {
  Vector3<Real> acceleration;  ///< as a specific force
  Vector3<Real> spin;
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
