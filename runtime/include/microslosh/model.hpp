#ifndef MICROSLOSH_MODEL_HPP
#define MICROSLOSH_MODEL_HPP

#include <stdint.h>

#include "array.hpp"
#include "result.hpp"
#include "status.hpp"

// The equivalent mechanical model in SI units. Heights are along the tank's axis, above its lowest point.

// A field that joins a struct has a default, so that a program which fills in the older ones keeps working. In C++11
// that takes away the struct's list initialisation, which a constructor gives back.
#define MICROSLOSH_DETAIL_NEEDS_LIST_CONSTRUCTOR (__cplusplus < 201402L)

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// One lateral mode, in either plane, as a spring-mass and as a pendulum. The two forms are equivalent.
/// At zero frequency it is a free mass, with no spring and no damper. The dynamics read the angular frequency, the
/// damping ratio and the participations, so to edit another field does nothing: use disperse.
template <class Real = float>
struct LateralSlosh {
  Real frequency_hz;
  Real angular_frequency_rad_s;
  Real damping_ratio;  ///< with rings, the wall's part alone: see at_wave_height
  Real mass_kg;
  Real height_m;
  Real stiffness_n_m;  ///< N/m
  Real damper_n_s_m;   ///< N s/m
  Real pendulum_length_m;
  Real hinge_height_m;
  Real hinge_stiffness_n_m_rad;        ///< N m/rad: the capillary share of the stiffness
  Real force_participation;            ///< a
  Real torque_participation_m;         ///< b
  Real mean_square_wave = Real{0};     ///< the mean square of the wave's height over q^2
  Real ring_damping_factor = Real{0};  ///< these two as in LateralMode
  Real crest_per_amplitude = Real{0};
  // Set by at_wave_height: the rings' part of damping_ratio, and the ring_damping_factor that it was made from.
  Real design_damping_ratio = Real{0};
  Real design_damping_factor = Real{0};

#if MICROSLOSH_DETAIL_NEEDS_LIST_CONSTRUCTOR
  LateralSlosh() = default;
  constexpr LateralSlosh(Real frequency_hz_is, Real angular_frequency_rad_s_is = {}, Real damping_ratio_is = {},
                         Real mass_kg_is = {}, Real height_m_is = {}, Real stiffness_n_m_is = {},
                         Real damper_n_s_m_is = {}, Real pendulum_length_m_is = {}, Real hinge_height_m_is = {},
                         Real hinge_stiffness_n_m_rad_is = {}, Real force_participation_is = {},
                         Real torque_participation_m_is = {}, Real mean_square_wave_is = {})
      : frequency_hz(frequency_hz_is),
        angular_frequency_rad_s(angular_frequency_rad_s_is),
        damping_ratio(damping_ratio_is),
        mass_kg(mass_kg_is),
        height_m(height_m_is),
        stiffness_n_m(stiffness_n_m_is),
        damper_n_s_m(damper_n_s_m_is),
        pendulum_length_m(pendulum_length_m_is),
        hinge_height_m(hinge_height_m_is),
        hinge_stiffness_n_m_rad(hinge_stiffness_n_m_rad_is),
        force_participation(force_participation_is),
        torque_participation_m(torque_participation_m_is),
        mean_square_wave(mean_square_wave_is) {}
#endif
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
  Real mean_square_wave = Real{0};
  Real ring_damping_factor = Real{0};
  Real crest_per_amplitude = Real{0};
  Real design_damping_ratio = Real{0};
  Real design_damping_factor = Real{0};

#if MICROSLOSH_DETAIL_NEEDS_LIST_CONSTRUCTOR
  AxialSlosh() = default;
  constexpr AxialSlosh(Real frequency_hz_is, Real angular_frequency_rad_s_is = {}, Real damping_ratio_is = {},
                       Real mass_kg_is = {}, Real stiffness_n_m_is = {}, Real damper_n_s_m_is = {},
                       Real force_participation_is = {}, Real mean_square_wave_is = {})
      : frequency_hz(frequency_hz_is),
        angular_frequency_rad_s(angular_frequency_rad_s_is),
        damping_ratio(damping_ratio_is),
        mass_kg(mass_kg_is),
        stiffness_n_m(stiffness_n_m_is),
        damper_n_s_m(damper_n_s_m_is),
        force_participation(force_participation_is),
        mean_square_wave(mean_square_wave_is) {}
#endif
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
  Point<Real> point;  ///< that the values belong to; in a ring's band, the covered point at its edge
  Real min_fill;
  uint32_t lateral_modes;  ///< in use; less than the arrays hold only for a TableView
  uint32_t axial_modes;
  uint32_t other_modes;
  Real liquid_mass_kg;           ///< as given, even where the fill was limited
  Real axial_acceleration_m_s2;  ///< as given, unless the Bond number was limited
  Real centre_of_mass_m;
  Real inertia_kg_m2;  ///< of the liquid under a rigid lid, about its centre of mass
  FixedLiquid<Real> fixed;
  Array<LateralSlosh<Real>, Lateral> lateral;
  Array<AxialSlosh<Real>, Axial> axial;
  Array<OtherSlosh<Real>, Other> other;
  Real amplitude_limit = Real{0};  ///< the tank's; the dynamics give amplitude_high past this times wave_scale_m
  Real wave_scale_m = Real{0};     ///< the lesser of the radius of a flat surface and the mean depth under it
  Real radius_m = Real{0};         ///< these two are the tank's, and scale the rings' damping
  Real ring_damping_multiplier = Real{1};
  // Of these four, zero stands for none.
  Real headroom_m = Real{0};             ///< the mean height of the gas above a flat surface
  Real ring_clearance_m = Real{0};       ///< a crest higher than this uncovers a ring, or strikes a dry one
  Real thrust_allowance_m_s2 = Real{0};  ///< how far a motion's axial specific force may be from the model's
  Real modal_mass_kg = Real{0};          ///< to which the modes are scaled: the liquid's, unless the fill was limited
  Real design_wave_m = Real{0};          ///< set by at_wave_height
  uint32_t design_limits = 0U;           ///< those among `limits` that only the design wave meets

#if MICROSLOSH_DETAIL_NEEDS_LIST_CONSTRUCTOR
  Model() = default;
  constexpr Model(Status status_is, uint32_t limits_is = {}, Point<Real> point_is = {}, Real min_fill_is = {},
                  uint32_t lateral_modes_is = {}, uint32_t axial_modes_is = {}, uint32_t other_modes_is = {},
                  Real liquid_mass_kg_is = {}, Real axial_acceleration_m_s2_is = {}, Real centre_of_mass_m_is = {},
                  Real inertia_kg_m2_is = {}, FixedLiquid<Real> fixed_is = {},
                  const Array<LateralSlosh<Real>, Lateral>& lateral_is = {},
                  const Array<AxialSlosh<Real>, Axial>& axial_is = {},
                  const Array<OtherSlosh<Real>, Other>& other_is = {}, Real amplitude_limit_is = {},
                  Real wave_scale_m_is = {})
      : status(status_is),
        limits(limits_is),
        point(point_is),
        min_fill(min_fill_is),
        lateral_modes(lateral_modes_is),
        axial_modes(axial_modes_is),
        other_modes(other_modes_is),
        liquid_mass_kg(liquid_mass_kg_is),
        axial_acceleration_m_s2(axial_acceleration_m_s2_is),
        centre_of_mass_m(centre_of_mass_m_is),
        inertia_kg_m2(inertia_kg_m2_is),
        fixed(fixed_is),
        lateral(lateral_is),
        axial(axial_is),
        other(other_is),
        amplitude_limit(amplitude_limit_is),
        wave_scale_m(wave_scale_m_is) {}
#endif
};

/// For example ModelFor<decltype(tables::hydrazine)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using ModelFor = Model<Real, T::lateral_modes, T::axial_modes, T::other_modes>;

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
