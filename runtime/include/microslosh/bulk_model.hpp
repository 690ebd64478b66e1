#ifndef MICROSLOSH_BULK_MODEL_HPP
#define MICROSLOSH_BULK_MODEL_HPP

#include <stdint.h>

#include "detail/bulk_layout.hpp"
#include "dispersion.hpp"
#include "slosh_model.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// The liquid as one moving mass: what fly needs of a tank and its load, beyond the linear model. See docs/flight.md.
///
/// Tilt a flat-surfaced load through all directions, and its centroid traces a convex surface, the bound. Take the
/// centroid from the tank's centre, over the bound's half width and half height. With that vector's length r, and the
/// cosine u of its angle from the axis, the bound is r^2 shape(u) = 1.
template <class Real = float>
struct BulkModel {
  Status status;
  uint32_t limits;  ///< fill_low or fill_high, for a tank that is all but empty or full
  Real liquid_mass_kg;
  Real fill_fraction;
  Real radius_m;
  Real centre_m;  ///< the height of the centroid of the tank's volume
  Real lowest_m;  ///< and of the liquid's under a flat surface
  Real half_height_m;
  Real half_width_m;
  Real lateral_share;     ///< of the liquid that sloshes; the centroid's inertia is the liquid's over this
  Real axial_share;       ///< the same with the tank on its side
  Real lever;             ///< the centroid's height above the fixed mass, over its height above the centre
  Real fixed_inertia_m2;  ///< over the liquid's mass
  Real flat_eigenvalue;   ///< omega^2 R / g of the first mode under a flat surface
  Real wall_damping;      ///< 2 zeta omega over sqrt(omega)
  Real damping_floor;
  Real ring_area;       ///< over pi R^2, times the tank's factor on the rings' damping
  Real sharpness;       ///< the bound's greatest curvature in those units, which limits the step
  Real capillary_m_s2;  ///< the acceleration that is Bo = 1
  Real centring;        ///< the meniscus's pull toward the axis, in units of that for each radius of distance
  Real rest_spread;     ///< that gives the centroid of the meniscus in coast
  Real shape[MICROSLOSH_BULK_TERMS];  ///< by rising power
};

namespace detail {

template <class AnyTable>
Block bulk_block_of(const AnyTable& table) {
  const Block none = {nullptr, 0U};
  if (!is_in_pieces(table.format())) return none;
  const Block block = find_block(pieces_of(table), MICROSLOSH_BLOCK_BULK_MOTION);
  return is_sound_bulk(block) ? block : none;
}

template <class Real, class AnyTable>
Status check_bulk_query(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg) {
  const Status status = check_tank_query(table, tank, liquid_mass_kg, Real{0});
  return status == Status::invalid_table || bulk_block_of(table).words != nullptr ? status : Status::invalid_table;
}

/// For a query that has been checked. Fills in all of a BulkModel, or of its C counterpart.
template <class Real, class AnyTable, class Output>
MICROSLOSH_DETAIL_APART Status find_bulk(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg,
                                         Output& out) {
  const uint32_t* const head = bulk_block_of(table).words;
  const uint32_t* const angles = head + bulk_head_words;
  const Scales<Real> scales(tank);
  const Real fill = scales.point(liquid_mass_kg, Real{0}).fill;
  const BetweenRecords<Real> node(angles + head[bulk_angles_word], head[bulk_fills_word], head[bulk_node_size_word],
                                  fill);
  const Real radius = tank.radius_m;
  out.liquid_mass_kg = liquid_mass_kg;
  out.fill_fraction = node[node_fill_word] / static_cast<Real>(pieces_of(table).index.full_fill);
  out.radius_m = radius;
  out.centre_m = radius * static_cast<Real>(real_of(head[bulk_centre_word]));
  out.half_height_m = radius * node[half_height_word];
  out.half_width_m = radius * node[half_width_word];
  out.lateral_share = node[lateral_share_word];
  out.axial_share = node[axial_share_word];
  out.lever = node[lever_word];
  out.fixed_inertia_m2 = radius * radius * node[fixed_inertia_word];
  out.flat_eigenvalue = node[flat_eigenvalue_word];
  out.wall_damping = tank.damping_multiplier * node[wall_damping_word] *
                     root(tank.viscosity_pa_s / (Real{2} * tank.density_kg_m3)) / radius;
  out.damping_floor = tank.damping_floor;
  out.ring_area = tank.ring_damping_multiplier * static_cast<Real>(real_of(head[bulk_ring_area_word]));
  out.sharpness = node[sharpness_word];
  out.capillary_m_s2 = scales.acceleration(Real{1});
  Real at_bottom = Real{0};  // shape(-1)
  for (uint32_t k = 0U; k < MICROSLOSH_BULK_TERMS; ++k) {
    out.shape[k] = node[shape_word + k];
    at_bottom += k % 2U == 0U ? out.shape[k] : -out.shape[k];
  }
  out.lowest_m = out.centre_m - out.half_height_m / root(at_bottom);

  const BetweenRecords<Real> angle(angles, head[bulk_angles_word], 1U, tank.contact_angle_deg);
  out.rest_spread = angle.mix(node[spread_word + static_cast<uint32_t>(angle.first() - angles)],
                              node[spread_word + static_cast<uint32_t>(angle.second() - angles)]);
  // So that the liquid gives way at its critical Bo. Beyond a few units that is a corner's, or a drop's.
  const SettlingSheet<Real> sheet = sheet_of(pieces_of(table), tank.contact_angle_deg);
  out.centring =
      -clamp(sheet.critical_bond(sheet.at(fill)), Real{-10}, Real{4}) * out.flat_eigenvalue / out.lateral_share;

  const Real beyond = fill - node[node_fill_word];
  const Status status = magnitude(beyond) < static_cast<Real>(1e-5F) * fill ? Status::ok
                        : beyond < Real{0}                                  ? Status::fill_low
                                                                            : Status::fill_high;
  out.limits = limit_bit(status);
  out.status = static_cast<decltype(out.status)>(status);
  return status;
}

template <class Real, class AnyTable, class Output>
Status fill_bulk(const AnyTable& table, const Tank<Real>& tank, Real liquid_mass_kg, Output& out) {
  const Status status = check_bulk_query(table, tank, liquid_mass_kg);
  return status == Status::ok ? find_bulk(table, tank, liquid_mass_kg, out) : refuse(status, out);
}

/// In place. The bound is geometry, so the share that sloshes alone sets the frequency, and the mass has no factor.
template <class Real, class AnyFactors, class AnyBulk>
Status disperse_bulk(const AnyFactors& first, AnyBulk& bulk) {
  const Status status = static_cast<Status>(bulk.status);
  if (!is_usable(status)) return refuse(status, bulk);
  if (!are_possible_factors(first)) return refuse(Status::invalid_input, bulk);
  const auto scale = [&first](Real share) {
    return clamp(share * first.frequency * first.frequency, smaller(share, static_cast<Real>(1e-4F)),
                 larger(share, static_cast<Real>(0.98F)));
  };
  bulk.lateral_share = scale(bulk.lateral_share);
  bulk.axial_share = scale(bulk.axial_share);
  bulk.wall_damping *= first.damping * first.frequency;
  bulk.damping_floor *= first.damping * first.frequency;
  bulk.ring_area *= first.damping;
  return status;
}

}  // namespace detail

/// Whether a table was made with `bulk_motion = true`, as fly and bulk_model need.
template <class AnyTable>
bool has_bulk_motion(const AnyTable& table) {
  return table.status() == Status::ok && detail::bulk_block_of(table).words != nullptr;
}

/// It covers every load of the tank, whatever the table's range. A table without these data gives invalid_table.
template <class Real = float, class AnyTable>
BulkModel<Real> bulk_model(const AnyTable& table, const Tank<Real>& tank,
                           typename detail::Given<Real>::Type liquid_mass_kg) {
  BulkModel<Real> bulk;
  bulk.status = detail::fill_bulk(table, tank, liquid_mass_kg, bulk);
  return bulk;
}

/// With the first lateral mode's factors on frequency and damping.
template <class Real, uint32_t Lateral, uint32_t Axial>
BulkModel<Real> disperse(const BulkModel<Real>& bulk, const Dispersion<Real, Lateral, Axial>& dispersion) {
  BulkModel<Real> dispersed = bulk;
  dispersed.status = detail::disperse_bulk<Real>(dispersion.lateral[0], dispersed);
  return dispersed;
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
