#ifndef MICROSLOSH_SLOSH_MODEL_HPP
#define MICROSLOSH_SLOSH_MODEL_HPP

#include <stdint.h>

#include "detail/decode.hpp"
#include "lookup.hpp"
#include "model.hpp"
#include "tank.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// The scales between the dimensionless and the SI model of a possible tank.
template <class Real>
class Scales {
 public:
  explicit Scales(const Tank<Real>& tank)
      : tank_(tank), bond_per_g_(tank.density_kg_m3 * tank.radius_m * tank.radius_m / tank.surface_tension_n_m) {}

  Point<Real> point(Real liquid_mass_kg, Real g) const {
    const Real huge = static_cast<Real>(1e20F);  // beyond every table for every tank, and short of overflow
    return {tank_.contact_angle_deg, bond_per_g_ * clamp(g, -huge, huge), liquid_mass_kg / mass(Real{1})};
  }

  Real mass(Real fill) const {
    return pi<Real>() * tank_.density_kg_m3 * tank_.radius_m * tank_.radius_m * tank_.radius_m * fill;
  }
  Real acceleration(Real bond) const { return bond / bond_per_g_; }
  Real angular_frequency(Real eigenvalue) const { return root(eigenvalue / (bond_per_g_ * tank_.radius_m)); }
  static Real hertz(Real angular_frequency) { return angular_frequency * (static_cast<Real>(0.5F) / pi<Real>()); }

  /// Stokes layers on the wetted wall: zeta = D sqrt(nu / (8 omega R^2)).
  /// Toward zero frequency that grows without bound while the damper vanishes, so a free mass gets the floor alone.
  Real damping_ratio(Real damping_factor, Real omega) const {
    if (!(omega > Real{0})) return tank_.damping_floor;
    const Real layer = root(tank_.viscosity_pa_s / (Real{8} * tank_.density_kg_m3 * omega)) / tank_.radius_m;
    return larger(tank_.damping_multiplier * damping_factor * layer, tank_.damping_floor);
  }

  /// The fields that lateral and axial modes share.
  template <class Mode, class Slosh>
  void spring_mass(const Mode& mode, Real liquid_mass_kg, Slosh& slosh) const {
    const Real omega = angular_frequency(mode.eigenvalue);
    slosh.frequency_hz = hertz(omega);
    slosh.angular_frequency_rad_s = omega;
    slosh.damping_ratio = damping_ratio(mode.damping_factor, omega);
    slosh.mass_kg = mode.mass * liquid_mass_kg;
    slosh.stiffness_n_m = slosh.mass_kg * omega * omega;
    slosh.damper_n_s_m = Real{2} * slosh.damping_ratio * omega * slosh.mass_kg;
    slosh.force_participation = mode.force_participation;
    slosh.design_damping_ratio = slosh.design_damping_factor = Real{0};
  }

  /// After spring_mass.
  template <class Slosh>
  void heights_and_pendulum(const LateralMode<Real>& mode, Real g, Slosh& slosh) const {
    const Real length = mode.pendulum_length * tank_.radius_m;
    slosh.height_m = mode.height * tank_.radius_m;
    slosh.torque_participation_m = mode.torque_participation * tank_.radius_m;
    slosh.pendulum_length_m = length;
    slosh.hinge_height_m = slosh.height_m + length;
    slosh.hinge_stiffness_n_m_rad = length * (slosh.stiffness_n_m * length - slosh.mass_kg * g);
  }

 private:
  const Tank<Real>& tank_;
  Real bond_per_g_;
};

/// Measured rows hold for the tank and the liquid of their spec, and do not scale to another.
template <class Real>
bool is_own_tank(const microslosh_tank& own, const Tank<Real>& tank) {
  const auto is_near = [](float stored, Real given) {
    return magnitude(given - static_cast<Real>(stored)) <= static_cast<Real>(1e-5F * stored);
  };
  return is_near(own.radius_m, tank.radius_m) && is_near(own.density_kg_m3, tank.density_kg_m3) &&
         is_near(own.surface_tension_n_m, tank.surface_tension_n_m) && is_near(own.viscosity_pa_s, tank.viscosity_pa_s);
}

template <class Real, class AnyTable>
Status check_tank_query(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg, Real g) {
  if (table.status() != Status::ok) return Status::invalid_table;
  if (!is_possible(tank) || (table.format() == MICROSLOSH_ROW_FORMAT && !is_own_tank(table.source().header.tank, tank)))
    return Status::invalid_tank;
  return is_within(liquid_mass_kg, liquid_mass_range()) && !is_nan(g) ? Status::ok : Status::invalid_input;
}

/// Lambert's continued fraction, to 1e-3, for x from 0 up.
template <class Real>
Real hyperbolic_tangent(Real x) {
  const Real y = smaller(x, Real{4});
  const Real square = y * y;
  return y * (Real{10395} + square * (Real{1260} + Real{21} * square)) /
         (Real{10395} + square * (Real{4725} + square * (Real{210} + square)));
}

/// A table holds no pendulum for an axial mode. Under a flat surface its mean square is k h tanh kh at the depth h, and
/// eigenvalue = k (Bo + k^2) tanh kh gives the wavenumber k, of a disc or an annulus. At high Bo that is exact in any
/// tank.
template <class Real>
Real axial_mean_square_wave(uint32_t n, Real eigenvalue, Real bond, Real depth, Real surface_radius) {
  const Real phase = pi<Real>() * (static_cast<Real>(n) + static_cast<Real>(1.25F));
  Real k = (phase - static_cast<Real>(0.375F) / phase) / surface_radius;  // a disc's, by McMahon's zeros of J1
  const Real half_bond = bond / Real{2};
  Real stiffness = Real{0};  // Bo + k^2
  for (uint32_t round = 0U; round < 3U; ++round) {
    const Real product = eigenvalue * k / hyperbolic_tangent(k * depth);  // k^2 (Bo + k^2)
    stiffness = larger(half_bond + root(half_bond * half_bond + product), static_cast<Real>(1e-6F));
    k = larger(root(product / stiffness), static_cast<Real>(1e-6F));
  }
  return depth * eigenvalue / stiffness;
}

/// A departure of the thrust changes the first mode's stiffness by itself over the pendulum's length. The dynamics
/// leave that out, and hold while it is under a quarter. For a free mass the measure is a tenth of a unit of Bo.
template <class Real, class Slosh>
Real thrust_allowance(const Scales<Real>& scales, const Slosh& first) {
  const Real omega = first.angular_frequency_rad_s;
  return larger(omega * omega * first.pendulum_length_m, scales.acceleration(static_cast<Real>(0.1F))) / Real{4};
}

template <class Real, class Counts, class Output>
MICROSLOSH_DETAIL_MERGED void fill_lateral(const Decoder<Real, Counts>& decoder, const Scales<Real>& scales,
                                           Real radius, Real depth, Output& out) {
  Remainder<Real> remainder(decoder.centre_of_mass(), decoder.inertia());
  for (uint32_t n = 0U; n < out.lateral_modes; ++n) {
    const LateralMode<Real> mode = decoder.lateral(n);
    scales.spring_mass(mode, out.liquid_mass_kg, out.lateral[n]);
    scales.heights_and_pendulum(mode, out.axial_acceleration_m_s2, out.lateral[n]);
    out.lateral[n].mean_square_wave = depth / mode.pendulum_length;
    decoder.rings(n, out.lateral[n]);
    remainder.remove(mode);
  }
  const FixedMass<Real> fixed = remainder.fixed_mass();
  const Real unit_inertia = out.liquid_mass_kg * radius * radius;
  out.centre_of_mass_m = decoder.centre_of_mass() * radius;
  out.inertia_kg_m2 = decoder.inertia() * unit_inertia;
  out.fixed = {fixed.mass * out.liquid_mass_kg, fixed.height * radius, fixed.inertia * unit_inertia,
               out.liquid_mass_kg};
}

/// In a frame of its own, which the stack does not hold while the table is read.
template <class Real, class Counts, class Output>
MICROSLOSH_DETAIL_APART void scale_reading(const Layout<Counts>& layout, const Reading<Real, Counts>& reading,
                                           const Tank<Real>& tank, Real liquid_mass_kg, Real g, Output& out) {
  const Scales<Real> scales(tank);
  const Placement<Real>& at = reading.at;
  const Decoder<Real, Counts> decoder(layout, reading);

  begin_output(at, layout, out);
  out.lateral_modes = layout.lateral();
  out.axial_modes = layout.axial();
  out.other_modes = layout.other();
  out.liquid_mass_kg = liquid_mass_kg;
  out.modal_mass_kg =
      magnitude(at.load - scales.point(liquid_mass_kg, g).fill) > Real{0} ? scales.mass(at.load) : liquid_mass_kg;
  const bool moves_bond = (at.limits & thrust_limits) != 0U;
  out.axial_acceleration_m_s2 = moves_bond ? scales.acceleration(at.load_bond) : g;
  const Real depth = at.load / at.section;  // the mean, under a flat surface
  const Real surface_radius = root(at.section);
  out.amplitude_limit = tank.amplitude_limit;
  out.radius_m = tank.radius_m;
  out.ring_damping_multiplier = tank.ring_damping_multiplier;
  out.wave_scale_m = smaller(depth, surface_radius) * tank.radius_m;
  out.headroom_m = at.headroom * tank.radius_m;
  out.ring_clearance_m = at.ring_clearance * tank.radius_m;
  out.design_wave_m = Real{0};
  out.design_limits = 0U;
  fill_lateral(decoder, scales, tank.radius_m, depth, out);
  out.thrust_allowance_m_s2 = moves_bond ? Real{0} : thrust_allowance(scales, out.lateral[0]);
  for (uint32_t n = 0U; n < layout.axial(); ++n) {
    const AxialMode<Real> mode = decoder.axial(n);
    scales.spring_mass(mode, liquid_mass_kg, out.axial[n]);
    out.axial[n].mean_square_wave = axial_mean_square_wave(n, mode.eigenvalue, at.bond, depth, surface_radius);
    decoder.rings(layout.lateral() + n, out.axial[n]);
    out.fixed.axial_mass_kg -= out.axial[n].mass_kg;
  }
  for (uint32_t n = 0U; n < layout.other(); ++n) {
    const OtherMode<Real> mode = decoder.other(n);
    out.other[n] = {mode.azimuthal_order, mode.number, scales.hertz(scales.angular_frequency(mode.eigenvalue))};
  }
}

/// A measured tank may have no free surface. Its wave is the displacement that its heaviest slosh mass would have with
/// the energy of them all, and the default amplitude limit stands for the most that the data hold for.
template <class Real, class Output>
MICROSLOSH_DETAIL_APART void judge_by_displacement(float most_over_radius, Output& out) {
  Real heaviest = Real{0};
  for (uint32_t n = 0U; n < out.lateral_modes; ++n) heaviest = larger(heaviest, out.lateral[n].force_participation);
  for (uint32_t n = 0U; n < out.lateral_modes; ++n) out.lateral[n].mean_square_wave = Real{1} / (heaviest * heaviest);
  out.wave_scale_m = static_cast<Real>(most_over_radius) * out.radius_m / Tank<Real>().amplitude_limit;
}

/// For a query that has been checked, with room for the table's channels.
template <class Real, class AnyTable, class Output>
MICROSLOSH_DETAIL_MERGED Status find_model(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg, Real g,
                                           Real* room, Output& out) {
  Reading<Real, typename AnyTable::Counts> reading(room);
  read_all(table, Scales<Real>(tank).point(liquid_mass_kg, g), reading);
  scale_reading(table.source().layout, reading, tank, liquid_mass_kg, g, out);
  if (table.format() == MICROSLOSH_ROW_FORMAT)
    judge_by_displacement<Real>(table.source().data[row_displacement_word], out);
  return reading.at.status;
}

/// Fills in all of a Model, or of its C counterpart, but the status.
template <class Real, class AnyTable, class Output>
MICROSLOSH_DETAIL_MERGED Status fill_model(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg, Real g,
                                           Output& out) {
  const Status status = check_tank_query(table, tank, liquid_mass_kg, g);
  if (status != Status::ok) return refuse(status, out);
  Real room[room_for(AnyTable::Counts::max_channels)];
  return find_model(table, tank, liquid_mass_kg, g, room, out);
}

}  // namespace detail

/// The mechanical model of a tank that holds `liquid_mass_kg`, under a specific force along its axis.
/// A positive `axial_acceleration_m_s2` settles the liquid at the bottom.
template <class Real = float, class AnyTable>
ModelFor<AnyTable, Real> slosh_model(const AnyTable& table, const Tank<Real>& tank,
                                     typename detail::Given<Real>::Type liquid_mass_kg,
                                     typename detail::Given<Real>::Type axial_acceleration_m_s2) {
  ModelFor<AnyTable, Real> model;
  model.status = detail::fill_model(table, tank, liquid_mass_kg, axial_acceleration_m_s2, model);
  return model;
}

/// slosh_model(...).lateral[0].frequency_hz, for the cost of that one channel.
template <class Real = float, class AnyTable>
Value<Real> first_frequency_hz(const AnyTable& table, const Tank<Real>& tank,
                               typename detail::Given<Real>::Type liquid_mass_kg,
                               typename detail::Given<Real>::Type axial_acceleration_m_s2) {
  const Status status = detail::check_tank_query(table, tank, liquid_mass_kg, axial_acceleration_m_s2);
  if (status != Status::ok) return {status, 0U, Real{0}};
  const detail::Scales<Real> scales(tank);
  const Value<Real> eigenvalue = first_eigenvalue(table, scales.point(liquid_mass_kg, axial_acceleration_m_s2));
  return {eigenvalue.status, eigenvalue.limits, scales.hertz(scales.angular_frequency(eigenvalue.value))};
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
