#ifndef MICROSLOSH_RESULT_HPP
#define MICROSLOSH_RESULT_HPP

#include <stdint.h>

#include "array.hpp"
#include "status.hpp"
#include "table.hpp"

// The dimensionless model: lengths over the tank's radius R, masses over the liquid's mass M.
// Heights are above the origin of the tank's frame, where its axis is level with its lowest point.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

template <class Real = float>
struct Point {
  Real contact_angle_deg;
  Real bond;  ///< rho g R^2 / sigma
  Real fill;  ///< V / (pi R^3)
};

template <class Real = float>
struct LateralMode {
  Real eigenvalue;  ///< omega^2 rho R^3 / sigma
  Real mass;        ///< a^2
  Real height;      ///< b / a: large, but finite, where the mass passes through zero
  Real pendulum_length;
  Real damping_factor;        ///< the damping ratio over sqrt(nu / (8 omega R^2))
  Real force_participation;   ///< a
  Real torque_participation;  ///< b
  // Zero without rings. They add ring_damping_factor (amplitude / R)^(2/3) to the damping ratio.
  Real ring_damping_factor;
  Real crest_per_amplitude;  ///< the wave's crest at the wall over the amplitude of q
};

template <class Real = float>
struct AxialMode {
  Real eigenvalue;
  Real mass;
  Real damping_factor;
  Real force_participation;
  Real ring_damping_factor;
  Real crest_per_amplitude;
};

/// A mode that is carried only for its frequency.
template <class Real = float>
struct OtherMode {
  uint32_t azimuthal_order;
  uint32_t number;  ///< from 1
  Real eigenvalue;
};

/// What is left of the liquid after the lateral modes.
template <class Real = float>
struct FixedMass {
  Real mass;
  Real height;
  Real inertia;  ///< about a lateral axis at its own height
};

template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
struct Result {
  Status status;
  uint32_t limits;    ///< see limit_bit
  Point<Real> point;  ///< that the values belong to; in a ring's band, the covered point at its edge
  Real min_fill;      ///< at which the meniscus touches the floor of a cylinder; 0 in a shaped tank
  Real centre_of_mass;
  Real inertia;  ///< of the liquid under a rigid lid, about a lateral axis through its centre of mass
  FixedMass<Real> fixed;
  Array<LateralMode<Real>, Lateral> lateral;
  Array<AxialMode<Real>, Axial> axial;
  Array<OtherMode<Real>, Other> other;
};

/// For example ResultFor<decltype(tables::wetting)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using ResultFor = Result<Real, T::lateral_modes, T::axial_modes, T::other_modes>;

/// One number, with the status of the lookup behind it.
template <class Real = float>
struct Value {
  Status status;
  uint32_t limits;
  Real value;
};

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
