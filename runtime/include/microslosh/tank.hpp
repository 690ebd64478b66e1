#ifndef MICROSLOSH_TANK_HPP
#define MICROSLOSH_TANK_HPP

#include "detail/scalar.hpp"
#include "status.hpp"
#include "table.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// A tank and its liquid. The ranges are those of a possible tank; within them no output can overflow.
template <class Real = float>
struct Tank {
  constexpr Tank() = default;
  constexpr Tank(Real radius, Real density, Real surface_tension, Real viscosity, Real contact_angle)
      : radius_m(radius),
        density_kg_m3(density),
        surface_tension_n_m(surface_tension),
        viscosity_pa_s(viscosity),
        contact_angle_deg(contact_angle) {}
  explicit constexpr Tank(const microslosh_tank& stored)
      : radius_m(static_cast<Real>(stored.radius_m)),
        density_kg_m3(static_cast<Real>(stored.density_kg_m3)),
        surface_tension_n_m(static_cast<Real>(stored.surface_tension_n_m)),
        viscosity_pa_s(static_cast<Real>(stored.viscosity_pa_s)),
        contact_angle_deg(static_cast<Real>(stored.contact_angle_deg)),
        damping_multiplier(static_cast<Real>(stored.damping_multiplier)),
        damping_floor(static_cast<Real>(stored.damping_floor)) {}

  Real radius_m = Real{0};             ///< 1e-4 to 1e3
  Real density_kg_m3 = Real{0};        ///< 1 to 1e5
  Real surface_tension_n_m = Real{0};  ///< 1e-5 to 10
  Real viscosity_pa_s = Real{0};       ///< dynamic, 0 to 1e3
  Real contact_angle_deg = Real{0};    ///< 0 to 180
  Real damping_multiplier = Real{1};   ///< on the wall-layer damping ratio, 0 to 1e3
  Real damping_floor = Real{0};        ///< the least damping ratio, 0 to 1
  /// The RMS wave height that gives amplitude_high, over the lesser of radius and depth: 0 to 1e6, where 0 means never.
  /// The height is vertical in a cylinder's table and along the surface's normal in a shaped tank's: see
  /// docs/dynamics.md.
  Real amplitude_limit = static_cast<Real>(0.15);
  Real ring_damping_multiplier = Real{1};  ///< on the rings' part of the damping ratio, 0 to 1e3
};

namespace detail {

struct Range {
  float least;
  float most;
};

// The generator checks a spec against the same ranges.
constexpr Range radius_range() { return {1e-4F, 1e3F}; }
constexpr Range density_range() { return {1.0F, 1e5F}; }
constexpr Range surface_tension_range() { return {1e-5F, 10.0F}; }
constexpr Range viscosity_range() { return {0.0F, 1e3F}; }
constexpr Range contact_angle_range() { return {0.0F, 180.0F}; }
constexpr Range damping_multiplier_range() { return {0.0F, 1e3F}; }
constexpr Range damping_floor_range() { return {0.0F, 1.0F}; }
constexpr Range amplitude_limit_range() { return {0.0F, 1e6F}; }
constexpr Range liquid_mass_range() { return {0.0F, 1e12F}; }

template <class Real>
bool is_within(Real value, Range range) {
  return is_within(value, static_cast<Real>(range.least), static_cast<Real>(range.most));
}

template <class Real>
bool is_possible(const Tank<Real>& tank) {
  return is_within(tank.radius_m, radius_range()) && is_within(tank.density_kg_m3, density_range()) &&
         is_within(tank.surface_tension_n_m, surface_tension_range()) &&
         is_within(tank.viscosity_pa_s, viscosity_range()) &&
         is_within(tank.contact_angle_deg, contact_angle_range()) &&
         is_within(tank.damping_multiplier, damping_multiplier_range()) &&
         is_within(tank.damping_floor, damping_floor_range()) &&
         is_within(tank.ring_damping_multiplier, damping_multiplier_range()) &&
         is_within(tank.amplitude_limit, amplitude_limit_range());
}

}  // namespace detail

/// The tank of a table's spec in SI units; where that has a range of contact angles, with the least of them.
/// A dimensionless table gives an impossible tank, which every call refuses.
template <class Real = float, class AnyTable>
Tank<Real> tank_of(const AnyTable& table) {
  if (table.status() != Status::ok) return Tank<Real>();
  Tank<Real> tank(table.source().header.tank);
  tank.ring_damping_multiplier = static_cast<Real>(detail::ring_damping_multiplier_of(table));
  return tank;
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
