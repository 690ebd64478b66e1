#ifndef MICROSLOSH_DETAIL_SPLINE_HPP
#define MICROSLOSH_DETAIL_SPLINE_HPP

#include <stddef.h>
#include <stdint.h>

#include "layout.hpp"
#include "scalar.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

// The coordinates in which a table is a cubic spline. They rise with their arguments, and need no logarithm.
template <class Real>
Real angle_coordinate(Real contact_angle_deg, Real offset) {
  return root(contact_angle_deg + offset);
}
template <class Real>
Real bond_coordinate(Real bond, Real offset) {
  return Real{-1} / root(bond + offset);
}
template <class Real>
Real fill_coordinate(Real fill_above_datum, Real offset) {
  return Real{-1} / (fill_above_datum + offset);
}

/// The four B-splines of an axis that are not zero at a coordinate.
template <class Real>
struct Stencil {
  size_t first;
  Real weight[4];
};

/// The interval is found by counting, so the index is in range and the time is the same for any value.
/// The knots are stored as values, so the count need not wait for the coordinate's root and division.
template <class Real>
MICROSLOSH_DETAIL_INLINE Stencil<Real> locate(const float* axis, uint32_t size, Real value, Real coordinate) {
  Stencil<Real> stencil = {0U, {Real{1}, Real{0}, Real{0}, Real{0}}};
  if (size == 1U) return stencil;
  for (uint32_t i = 0U; i < inner_knots(size); ++i) stencil.first += value >= static_cast<Real>(axis[i]) ? 1U : 0U;
  const float* const interval = axis + inner_knots(size) + stencil.first * interval_floats;
  const Real t = coordinate - static_cast<Real>(interval[0]);
  for (uint32_t k = 0U; k < 4U; ++k) {
    stencil.weight[k] = (static_cast<Real>(interval[1U + k]) + t * static_cast<Real>(interval[5U + k])) +
                        (t * t) * (static_cast<Real>(interval[9U + k]) + t * static_cast<Real>(interval[13U + k]));
  }
  return stencil;
}

template <class Real, class Value>
MICROSLOSH_DETAIL_INLINE Real blend_line(const Stencil<Real>& stencil, uint32_t size, const Value* values,
                                         size_t stride) {
  const Real* const w = stencil.weight;
  if (size == 1U) return static_cast<Real>(values[0]);
  return (w[0] * static_cast<Real>(values[0]) + w[1] * static_cast<Real>(values[stride])) +
         (w[2] * static_cast<Real>(values[2U * stride]) + w[3] * static_cast<Real>(values[3U * stride]));
}

/// The stencils over contact angle and Bond number.
template <class Real>
struct Patch {
  Stencil<Real> angle;
  Stencil<Real> bond;
};

/// The counts of a patch whose sizes are read from a table.
class PatchSizes {
 public:
  constexpr PatchSizes(uint32_t angle, uint32_t bond) : angle_(angle), bond_(bond) {}
  constexpr uint32_t angle() const { return angle_; }
  constexpr uint32_t bond() const { return bond_; }

 private:
  uint32_t angle_;
  uint32_t bond_;
};

/// The first node of a patch in an array [angle][bond][stride].
template <class Real, class Counts>
const float* corner_of(const Patch<Real>& patch, const Counts& counts, const float* values, size_t stride) {
  return values + (patch.angle.first * counts.bond() + patch.bond.first) * stride;
}

template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE Real blend_patch(const Patch<Real>& patch, const Counts& counts, const float* corner,
                                          size_t stride) {
  const Real* const w = patch.angle.weight;
  const size_t row = counts.bond() * stride;
  if (counts.angle() == 1U) return blend_line(patch.bond, counts.bond(), corner, stride);
  return (w[0] * blend_line(patch.bond, counts.bond(), corner, stride) +
          w[1] * blend_line(patch.bond, counts.bond(), corner + row, stride)) +
         (w[2] * blend_line(patch.bond, counts.bond(), corner + 2U * row, stride) +
          w[3] * blend_line(patch.bond, counts.bond(), corner + 3U * row, stride));
}

/// The 4 x 4 x 4 nodes around a point.
template <class Real>
struct Cell {
  Patch<Real> patch;
  Stencil<Real> fill;
  const float* corner;
};

template <class Real, class Counts>
Real blend_channel(const Cell<Real>& cell, const Layout<Counts>& layout, uint32_t channel) {
  const size_t channels = layout.channels();
  Real planes[4] = {};
  for (size_t k = 0U; k < support(layout.fill()); ++k) {
    planes[k] = blend_patch(cell.patch, layout, cell.corner + k * channels + channel, layout.fill() * channels);
  }
  return blend_line(cell.fill, layout.fill(), planes, 1U);
}

/// Four neighbouring channels. They share their addresses and weights, and fit in the registers of a small processor.
template <class Real>
struct Quad {
  Real lane[4];

  static MICROSLOSH_DETAIL_INLINE Quad at(const float* values) {
    return {{static_cast<Real>(values[0]), static_cast<Real>(values[1]), static_cast<Real>(values[2]),
             static_cast<Real>(values[3])}};
  }
  MICROSLOSH_DETAIL_INLINE Quad operator*(Real weight) const {
    return {{weight * lane[0], weight * lane[1], weight * lane[2], weight * lane[3]}};
  }
  MICROSLOSH_DETAIL_INLINE Quad operator+(const Quad& other) const {
    return {{lane[0] + other.lane[0], lane[1] + other.lane[1], lane[2] + other.lane[2], lane[3] + other.lane[3]}};
  }
};

template <class Real>
MICROSLOSH_DETAIL_INLINE Quad<Real> blend_quad_line(const Real* w, const float* values, size_t stride) {
  return (Quad<Real>::at(values) * w[0] + Quad<Real>::at(values + stride) * w[1]) +
         (Quad<Real>::at(values + 2U * stride) * w[2] + Quad<Real>::at(values + 3U * stride) * w[3]);
}

/// For sizes that are known only at run time, and at least four channels.
/// Along an axis of one node the stride is zero, and so are the other three weights.
template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void blend_in_quads(const Cell<Real>& cell, const Layout<Counts>& layout, Real* values) {
  const size_t channels = layout.channels();
  const size_t along_bond = layout.bond() > 1U ? layout.fill() * channels : 0U;
  const size_t along_angle = size_t{layout.bond()} * layout.fill() * channels;
  const Real* const bond = cell.patch.bond.weight;
  const Real* const angle = cell.patch.angle.weight;
  const Real* const fill = cell.fill.weight;
  for (size_t quad = 0U; quad < (channels + 3U) / 4U; ++quad) {
    const size_t first = smaller(4U * quad, channels - 4U);  // the last overlaps the one before
    Quad<Real> planes[4];
    for (size_t k = 0U; k < 4U; ++k) {
      const float* const corner = cell.corner + first + (layout.fill() > 1U ? k * channels : 0U);
      planes[k] = blend_quad_line(bond, corner, along_bond);
      if (layout.angle() == 1U) continue;
      planes[k] = (planes[k] * angle[0] + blend_quad_line(bond, corner + along_angle, along_bond) * angle[1]) +
                  (blend_quad_line(bond, corner + 2U * along_angle, along_bond) * angle[2] +
                   blend_quad_line(bond, corner + 3U * along_angle, along_bond) * angle[3]);
    }
    const Quad<Real> sum = (planes[0] * fill[0] + planes[1] * fill[1]) + (planes[2] * fill[2] + planes[3] * fill[3]);
    for (size_t i = 0U; i < 4U; ++i) values[first + i] = sum.lane[i];
  }
}

/// Above this many channels the scratch space of the vectorised blend would strain the stack.
constexpr uint32_t max_vectorised_channels = 24U;

/// The same sums as blend_channel, for every channel.
template <class Real, class Counts>
MICROSLOSH_DETAIL_INLINE void blend_all(const Cell<Real>& cell, const Layout<Counts>& layout, Real* values) {
  const size_t channels = layout.channels();
  if (Counts::max_channels > max_vectorised_channels) {
#ifdef __OPTIMIZE_SIZE__  // without inlining, quads would go through the stack
    for (uint32_t c = 0U; c < channels; ++c) values[c] = blend_channel(cell, layout, c);
#else
    blend_in_quads(cell, layout, values);
#endif
    return;
  }
  // The four nodes along the fill lie side by side: one run of 4 x channels floats, whole vectors for any table.
  Real planes[Counts::max_channels > max_vectorised_channels ? 1U : 4U * Counts::max_channels];
  for (size_t i = 0U; i < support(layout.fill()) * channels; ++i) {
    planes[i] = blend_patch(cell.patch, layout, cell.corner + i, layout.fill() * channels);
  }
  for (size_t c = 0U; c < channels; ++c) values[c] = blend_line(cell.fill, layout.fill(), planes + c, channels);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
