#ifndef MICROSLOSH_MODEL_HPP
#define MICROSLOSH_MODEL_HPP

#include <stdint.h>

#include "array.hpp"
#include "result.hpp"
#include "status.hpp"

// The equivalent mechanical model in SI units. Heights are along the tank's axis, above its lowest point.

namespace microslosh {

/// One lateral mode, in either plane, as a spring-mass and as a pendulum. The two forms are equivalent.
/// At zero frequency it is a free mass, with no spring and no damper.
template <class Real = float>
struct LateralSlosh {
  Real frequency_hz;
  Real angular_frequency_rad_s;
  Real damping_ratio;
  Real mass_kg;
  Real height_m;
  Real stiffness_n_m;  ///< N/m
  Real damper_n_s_m;   ///< N s/m
  Real pendulum_length_m;
  Real hinge_height_m;
  Real hinge_stiffness_n_m_rad;  ///< N m/rad: the capillary share of the stiffness
  Real force_participation;      ///< a
  Real torque_participation_m;   ///< b
  Real mean_square_wave;         ///< the mean square of the wave's height over q^2
};

template <class Real = float>
struct AxialSlosh {
  Real frequency_hz;
  Real angular_frequency_rad_s;
  Real damping_ratio;
  Real mass_kg;
  Real stiffness_n_m;
  Real damper_n_s_m;
  Real force_participation;
  Real mean_square_wave;
};

template <class Real = float>
struct OtherSlosh {
  uint32_t azimuthal_order;
  uint32_t number;  ///< from 1
  Real frequency_hz;
};

template <class Real = float>
struct FixedLiquid {
  Real mass_kg;  ///< the liquid's, less the lateral modes'
  Real height_m;
  Real inertia_kg_m2;  ///< about a lateral axis at its own height; the liquid does not follow roll
  Real axial_mass_kg;  ///< the liquid's, less the axial modes'
};

template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
struct Model {
  Status status;
  uint32_t limits;    ///< see limit_bit
  Point<Real> point;  ///< that the values belong to
  Real min_fill;
  uint32_t lateral_modes;  ///< in use; less than the arrays hold only for a TableView
  uint32_t axial_modes;
  uint32_t other_modes;
  Real liquid_mass_kg;           ///< as given, even where the fill was limited
  Real axial_acceleration_m_s2;  ///< of `point`: as given, unless the Bond number was limited
  Real centre_of_mass_m;
  Real inertia_kg_m2;  ///< of the liquid under a rigid lid, about its centre of mass
  FixedLiquid<Real> fixed;
  Array<LateralSlosh<Real>, Lateral> lateral;
  Array<AxialSlosh<Real>, Axial> axial;
  Array<OtherSlosh<Real>, Other> other;
  Real amplitude_limit;  ///< the tank's; the dynamics give amplitude_high past this times wave_scale_m
  Real wave_scale_m;     ///< the lesser of the radius of a flat surface and the mean depth under it
};

/// For example ModelFor<decltype(tables::hydrazine)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using ModelFor = Model<Real, T::lateral_modes, T::axial_modes, T::other_modes>;

}  // namespace microslosh

#endif
