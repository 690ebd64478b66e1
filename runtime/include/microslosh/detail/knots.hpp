#ifndef MICROSLOSH_DETAIL_KNOTS_HPP
#define MICROSLOSH_DETAIL_KNOTS_HPP

#include <stdint.h>
#include <string.h>

#include "../table_format.h"
#include "scalar.hpp"
#include "spline.hpp"

// The axes of table format 2, which store their knots alone.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// The natural logarithm to 3e-8, with no library: of 2^exponent times a number near 1, by the series of atanh.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real logarithm(Real value) {
  const Real bounded = clamp(value, static_cast<Real>(1e-30F), static_cast<Real>(1e30F));
  const uint32_t biased = (magnitude_bits(static_cast<float>(bounded)) + 0x004AFB0DU) >> 23U;  // rounds at sqrt(2)
  const uint32_t power_bits = biased << 23U;
  float power = 0.0F;
  memcpy(&power, &power_bits, sizeof power);
  const Real s = (bounded - static_cast<Real>(power)) / (bounded + static_cast<Real>(power));
  const Real square = s * s;
  const Real series = (Real{2} + square * static_cast<Real>(2.0 / 3.0)) +
                      (square * square) * (static_cast<Real>(0.4) + square * static_cast<Real>(2.0 / 7.0));
  return static_cast<Real>(static_cast<int32_t>(biased) - 127) * static_cast<Real>(0.69314718055994531) + s * series;
}

/// Nearly a logarithm of the distance from a point beyond either end, so that knots crowd toward the ends.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real knot_coordinate(const microslosh_knots& axis, Real value) {
  return logarithm((value + static_cast<Real>(axis.offset)) / (Real{1} + static_cast<Real>(axis.rate) * value));
}

/// The last of `count` rising nodes that is not above the value, or else the first.
template <class Real>
MICROSLOSH_DETAIL_INLINE uint32_t interval_of(const float* nodes, uint32_t count, Real value) {
  uint32_t first = 0U;
  uint32_t left = count;
  for (uint32_t halving = 0U; halving < 9U; ++halving) {  // enough for MICROSLOSH_MAX_SETTLING_FILLS
    if (left <= 1U) break;
    const uint32_t half = left / 2U;
    first += value >= static_cast<Real>(nodes[first + half]) ? half : 0U;
    left -= half;
  }
  return first;
}

/// The Cox-de Boor recurrence. Beyond its knots an axis holds the value at their end.
template <class Real>
inline void locate_in(const float* reals, const microslosh_knots& axis, Real value, Stencil<Real>& stencil) {
  if (axis.size == 1U) {
    stencil = {0U, {Real{1}, Real{0}, Real{0}, Real{0}}};
    return;
  }
  const float* const knots = reals + axis.knots;
  const Real x =
      clamp(knot_coordinate(axis, value), static_cast<Real>(knots[0]), static_cast<Real>(knots[axis.size + 1U]));
  stencil.first = interval_of(knots + 2, axis.size - 3U, x);
  const float* const t = knots + stencil.first;  // the interval is from t[2] to t[3]
  const Real left[3] = {x - static_cast<Real>(t[2]), x - static_cast<Real>(t[1]), x - static_cast<Real>(t[0])};
  const Real right[3] = {static_cast<Real>(t[3]) - x, static_cast<Real>(t[4]) - x, static_cast<Real>(t[5]) - x};
  const Real linear = Real{1} / (right[0] + left[0]);
  const Real early = right[0] / (right[0] + left[1]) * linear;
  const Real late = left[0] / (right[1] + left[0]) * linear;
  const Real first = right[0] / (right[0] + left[2]) * early;
  const Real second = (left[1] * early + right[1] * late) / (right[1] + left[1]);
  const Real third = left[0] / (right[2] + left[0]) * late;
  stencil.weight[0] = right[0] * first;
  stencil.weight[1] = left[2] * first + right[1] * second;
  stencil.weight[2] = left[1] * second + right[2] * third;
  stencil.weight[3] = left[0] * third;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
