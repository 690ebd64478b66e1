#ifndef MICROSLOSH_DETAIL_SETTLING_SHEET_HPP
#define MICROSLOSH_DETAIL_SETTLING_SHEET_HPP

#include <stdint.h>

#include "knots.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// Linear interpolation between two neighbouring nodes. At a node it is exact, even beside a huge value.
template <class Real>
class Between {
 public:
  MICROSLOSH_DETAIL_INLINE Between(const float* nodes, uint32_t count, Real value) {
    if (count == 1U) return;
    first_ = interval_of(nodes, count - 1U, value);
    second_ = first_ + 1U;
    const Real start = static_cast<Real>(nodes[first_]);
    share_ = clamp((value - start) / (static_cast<Real>(nodes[second_]) - start), Real{0}, Real{1});
  }

  Real mix(Real first, Real second) const { return (Real{1} - share_) * first + share_ * second; }
  Real of(const float* values) const {
    return mix(static_cast<Real>(values[first_]), static_cast<Real>(values[second_]));
  }
  uint32_t first() const { return first_; }
  uint32_t second() const { return second_; }

 private:
  uint32_t first_ = 0U;
  uint32_t second_ = 0U;
  Real share_ = Real{0};
};

/// The least Bond numbers of a table of format 2, along the fill at one contact angle.
template <class Real>
class SettlingSheet {
 public:
  MICROSLOSH_DETAIL_INLINE SettlingSheet(const float* block, uint32_t angles, uint32_t fills, Real contact_angle_deg)
      : angle_(block, angles, contact_angle_deg), fills_(block + angles), angles_(angles), count_(fills) {}

  MICROSLOSH_DETAIL_INLINE Between<Real> at(Real fill) const { return {fills_, count_, fill}; }

  /// The area of a flat surface, over pi R^2.
  Real section(const Between<Real>& fill) const { return fill.of(fills_ + count_); }
  Real covered_bond(const Between<Real>& fill) const { return row_value(2U, fill); }
  Real critical_bond(const Between<Real>& fill) const { return row_value(2U + angles_, fill); }

  /// The node nearest to a fill at which Bond numbers up to `bond` reach the covered region.
  Real nearest_covered(Real fill, Real bond) const {
    Real nearest = fill;
    Real distance = static_cast<Real>(1e30F);
    for (uint32_t i = 0U; i < count_; ++i) {
      const Real node = static_cast<Real>(fills_[i]);
      const Real covered =
          angle_.mix(static_cast<Real>(row(2U + angle_.first())[i]), static_cast<Real>(row(2U + angle_.second())[i]));
      if (covered <= bond && magnitude(node - fill) < distance) {
        nearest = node;
        distance = magnitude(node - fill);
      }
    }
    return nearest;
  }

 private:
  const float* row(size_t number) const { return fills_ + number * count_; }
  MICROSLOSH_DETAIL_INLINE Real row_value(uint32_t first_row, const Between<Real>& fill) const {
    const Real first = fill.of(row(first_row + angle_.first()));
    return angles_ == 1U ? first : angle_.mix(first, fill.of(row(first_row + angle_.second())));
  }

  Between<Real> angle_;
  const float* fills_;
  uint32_t angles_;
  uint32_t count_;
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
