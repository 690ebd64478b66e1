#ifndef MICROSLOSH_DETAIL_BETWEEN_HPP
#define MICROSLOSH_DETAIL_BETWEEN_HPP

#include <stdint.h>

#include "scalar.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

inline float real_of(float word) { return word; }
inline float real_of(uint32_t word) {
  float value = 0.0F;
  memcpy(&value, &word, sizeof value);
  return value;
}

/// Linear between two neighbours among some records, by their first words.
template <class Real, class Word = uint32_t>
class BetweenRecords {
 public:
  BetweenRecords(const Word* records, uint32_t count, uint32_t size, Real value) : first_(records), second_(records) {
    for (uint32_t i = 1U; i < count; ++i) {
      first_ = second_;
      second_ += size;
      if (value <= at(second_)) break;
    }
    if (count > 1U) share_ = clamp((value - at(first_)) / (at(second_) - at(first_)), Real{0}, Real{1});
  }

  Real mix(Real first, Real second) const { return first + share_ * (second - first); }
  Real operator[](uint32_t word) const { return mix(at(first_ + word), at(second_ + word)); }
  const Word* first() const { return first_; }
  const Word* second() const { return second_; }
  Real share() const { return share_; }

 private:
  static Real at(const Word* word) { return static_cast<Real>(real_of(*word)); }

  const Word* first_;
  const Word* second_;
  Real share_ = Real{0};
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
