#ifndef MICROSLOSH_DETAIL_PIECES_HPP
#define MICROSLOSH_DETAIL_PIECES_HPP

#include <stddef.h>
#include <stdint.h>

#include "knots.hpp"
#include "piece_layout.hpp"
#include "placement.hpp"
#include "settling_sheet.hpp"

// The piece of a table of format 2 or 3 that serves a point.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Real>
MICROSLOSH_DETAIL_INLINE SettlingSheet<Real> sheet_of(const Pieces& table, Real contact_angle_deg) {
  return {table.reals + table.index.settling, table.index.settling_angles, table.index.settling_fills,
          contact_angle_deg};
}

/// Moves a query into the box, and then to where the liquid is settled: by more thrust if the table has that much.
template <class Real>
MICROSLOSH_DETAIL_INLINE void settle(const Pieces& table, const Point<Real>& query, Placement<Real>& at) {
  const microslosh_table_header& header = table.header;
  at.begin(header, query);
  at.fill = at.confine(query.fill, header.fill, Status::fill_low, Status::fill_high);
  at.min_fill = Real{0};
  const SettlingSheet<Real> sheet = sheet_of(table, at.contact_angle_deg);
  Between<Real> fill = sheet.at(at.fill);
  Real least = sheet.covered_bond(fill);

  // Noise about zero is let through while it moves no eigenvalue by more than the table's error. A liquid that needs
  // any thrust at all is not settled without it.
  const Real noise = allowance_at(least, 0.1F * header.tolerance);
  const Real most = static_cast<Real>(header.bond.most);
  if (smaller(query.bond, most) < least - noise) at.note(Status::unsettled);
  if (least - noise > most) {
    at.fill = sheet.nearest_covered(at.fill, most);
    fill = sheet.at(at.fill);
    least = sheet.covered_bond(fill);
  }
  at.load_bond = at.bond = clamp(least, at.bond, most);
  at.load = at.fill;
  at.section = sheet.section(fill);
  at.headroom = (static_cast<Real>(table.index.full_fill) - at.fill) / at.section;
}

/// The splines of the bounds, at one angle and Bond number.
template <class Real>
class BoundSplines {
 public:
  MICROSLOSH_DETAIL_INLINE BoundSplines(const Pieces& table, Real contact_angle_deg, Real bond)
      : sizes_(table.index.bound_axes[angle_knots].size, table.index.bound_axes[bond_knots].size) {
    locate_in(table.reals, table.index.bound_axes[angle_knots], contact_angle_deg, patch_.angle);
    locate_in(table.reals, table.index.bound_axes[bond_knots], bond, patch_.bond);
    corner_ = corner_of(patch_, sizes_, table.reals, 2U);
  }

  /// From the index of a block among the reals, plus one for the second of each pair.
  MICROSLOSH_DETAIL_INLINE Real at(uint32_t index) const { return blend_patch(patch_, sizes_, corner_ + index, 2U); }
  uint32_t block_size() const { return 2U * sizes_.angle() * sizes_.bond(); }

  MICROSLOSH_DETAIL_INLINE Real share_of(const microslosh_piece& piece, Real end, Real fill) const {
    const Real start = at(piece.bounds);
    return clamp((fill - start) / (end - start), Real{0}, Real{1});
  }

 private:
  Patch<Real> patch_;
  PatchSizes sizes_;
  const float* corner_;
};

/// The first piece that does not end below the fill.
template <class Real>
MICROSLOSH_DETAIL_INLINE void choose_piece(const Pieces& table, Real contact_angle_deg, Anchor<Real>& at) {
  const BoundSplines<Real> bounds(table, contact_angle_deg, at.bond);
  at.piece = table.pieces;
  Real end = Real{0};
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    at.piece = table.pieces + k;
    end = bounds.at(at.piece->bounds + 1U);
    if (at.fill <= end) break;
  }
  at.share = bounds.share_of(*at.piece, end, at.fill);
}

/// The same among the pieces with as many submerged rings. The piece is null if there is none.
template <class Real>
MICROSLOSH_DETAIL_MERGED void choose_among(const Pieces& table, const BoundSplines<Real>& bounds, uint32_t submerged,
                                           Anchor<Real>& at) {
  at.piece = nullptr;
  for (uint32_t k = 0U; k < table.index.pieces; ++k) {
    const uint32_t* const own = table.feature_words() + ring_words + size_t{ring_piece_words} * k;
    if (own[submerged_word] != submerged) continue;
    at.piece = table.pieces + k;
    if (at.fill <= bounds.at(own[segment_word] + 1U)) break;
  }
  if (at.piece != nullptr) at.share = bounds.share_of(*at.piece, bounds.at(at.piece->bounds + 1U), at.fill);
}

/// Moves a point out of the rings' bands, of which those that overlap count as one: up to where the ring is submerged
/// or, if the table ends before that, down to where it is dry. The piece is null if the table holds neither edge. If it
/// holds both, and the lower is wanted, that gets a piece too.
/// Returns the distance from the surface to the nearest ring, or 0 in a band.
template <class Real>
MICROSLOSH_DETAIL_APART Real choose_between_rings(const Pieces& table, const Placement<Real>& load, Anchor<Real>& at,
                                                  typename Given<Anchor<Real>>::Type* lower) {
  const BoundSplines<Real> bounds(table, load.contact_angle_deg, at.bond);
  const uint32_t* const words = table.feature_words();
  const uint32_t bands = words[ring_block_word] + ring_bands_start(words[ring_count_word]);
  const Real asked = at.fill;
  Real below = asked;  // the highest fill, up to that one, that is in no band
  Real last_end = static_cast<Real>(-1e6F);
  Real next_start = static_cast<Real>(1e6F);
  uint32_t submerged_below = 0U;
  uint32_t submerged = 0U;
  for (uint32_t ring = 0U; ring < words[ring_count_word]; ++ring) {
    const Real dry_to = bounds.at(bands + ring * bounds.block_size());
    if (at.fill <= dry_to) {
      next_start = dry_to;
      break;
    }
    if (dry_to >= last_end && dry_to < asked) {
      below = dry_to;
      submerged_below = ring;
    }
    last_end = bounds.at(bands + ring * bounds.block_size() + 1U);
    at.fill = larger(at.fill, last_end);
    submerged = ring + 1U;
  }
  const bool is_in_band = at.fill > asked;
  const bool has_lower_edge = is_in_band && below >= static_cast<Real>(table.header.fill.least);
  if (at.fill > static_cast<Real>(table.header.fill.most)) {
    at.fill = has_lower_edge ? below : asked;
    submerged = has_lower_edge ? submerged_below : ~0U;
  } else if (has_lower_edge && lower != nullptr) {
    *lower = {nullptr, at.bond, below, Real{0}};
    choose_among(table, bounds, submerged_below, *lower);
  }
  choose_among(table, bounds, submerged, at);
  if (is_in_band || at.piece == nullptr) return Real{0};
  // A band starts where the contact line reaches its ring, and ends where the ring is half its width deep.
  const Real half_width =
      submerged > 0U ? static_cast<Real>(table.ring_block()[size_t{2U} * submerged]) / Real{2} : Real{0};
  return larger(smaller((next_start - asked) / load.section, (asked - last_end) / load.section + half_width),
                static_cast<Real>(1e-6F));
}

/// The least Bo at which a piece serves an angle.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real guard_of(const microslosh_piece& piece, Real contact_angle_deg) {
  return static_cast<Real>(contact_angle_deg < static_cast<Real>(piece.guard_angle_deg) ? piece.guard_bond
                                                                                        : -never_settled);
}

/// Raises the load's Bo to a guard. Returns whether it did.
template <class Real>
MICROSLOSH_DETAIL_INLINE bool keep_guard(Real guard, Placement<Real>& at) {
  if (at.load_bond >= guard) return false;
  if (at.load_bond < static_cast<Real>(0.999999F) * guard) at.note(Status::unsettled);
  at.load_bond = guard;
  return true;
}

/// The edge of a band may need more thrust than the load has, and more thrust moves the bands. That is followed a few
/// times. The last resort is the table's greatest thrust, where the bands are narrowest.
template <class Real>
MICROSLOSH_DETAIL_MERGED void cover_edge(const Pieces& table, const Placement<Real>& at, Anchor<Real>& edge) {
  constexpr uint32_t attempts = 4U;
  const Real most = static_cast<Real>(table.header.bond.most);
  for (uint32_t attempt = 0U; attempt < attempts; ++attempt) {
    Real least = most;
    if (edge.piece != nullptr) {
      const SettlingSheet<Real> sheet = sheet_of(table, at.contact_angle_deg);
      least = larger(sheet.covered_bond(sheet.at(edge.fill)), guard_of(*edge.piece, at.contact_angle_deg));
    }
    if (edge.bond >= most || least <= edge.bond + allowance_at(least, 0.0F)) break;
    edge.bond = attempt + 1U < attempts ? smaller(least + (least - edge.bond) / Real{16}, most) : most;
    choose_between_rings(table, at, edge, nullptr);
  }
}

/// The model is that of the first point, mixed with a share of the second's.
template <class Real>
struct Anchors {
  Anchor<Real> nearest;  ///< in a ring's band, its upper edge
  Anchor<Real> lower;    ///< and its lower edge
  Real lower_weight;     ///< 0 outside a band, and where the table holds only one of its edges
};

template <class Real>
MICROSLOSH_DETAIL_MERGED void place_between_rings(const Pieces& table, Placement<Real>& at, Anchors<Real>& anchors) {
  Anchor<Real>& nearest = anchors.nearest;
  Anchor<Real>& lower = anchors.lower;
  for (uint32_t attempt = 0U; attempt < 2U; ++attempt) {
    nearest = lower = {nullptr, at.load_bond, at.load, Real{0}};
    at.ring_clearance = choose_between_rings(table, at, nearest, &lower);
    if (nearest.piece == nullptr || !keep_guard(guard_of(*nearest.piece, at.contact_angle_deg), at)) break;
  }
  if (at.ring_clearance > Real{0}) return;
  at.note(Status::near_ring);
  if (lower.piece != nullptr) {
    const Real weight = (nearest.fill - at.load) / (nearest.fill - lower.fill);
    cover_edge(table, at, lower);
    if (lower.piece != nullptr) anchors.lower_weight = weight;
  }
  cover_edge(table, at, nearest);
  if (nearest.piece == nullptr) nearest.piece = table.pieces;
}

/// No coordinate of the query may be NaN.
template <class Real>
MICROSLOSH_DETAIL_APART void place(const Pieces& table, bool has_rings, const Point<Real>& query, Placement<Real>& at,
                                   Anchors<Real>& anchors) {
  settle(table, query, at);
  Anchor<Real>& nearest = anchors.nearest;
  anchors.lower_weight = Real{0};
  if (has_rings) {
    place_between_rings(table, at, anchors);
  } else {
    for (uint32_t attempt = 0U; attempt < 2U; ++attempt) {
      nearest = {nullptr, at.load_bond, at.load, Real{0}};
      choose_piece(table, at.contact_angle_deg, nearest);
      if (!keep_guard(guard_of(*nearest.piece, at.contact_angle_deg), at)) break;
    }
  }
  at.bond = nearest.bond = larger(nearest.bond, at.load_bond);
  at.fill = nearest.fill;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
