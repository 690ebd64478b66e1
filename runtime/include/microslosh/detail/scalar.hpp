#ifndef MICROSLOSH_DETAIL_SCALAR_HPP
#define MICROSLOSH_DETAIL_SCALAR_HPP

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "../version.h"

// The blend is only vectorised if its parts are inlined into one loop.
#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define MICROSLOSH_DETAIL_INLINE inline __attribute__((always_inline))
#else
#define MICROSLOSH_DETAIL_INLINE inline
#endif
#ifdef __GNUC__
#define MICROSLOSH_DETAIL_APART __attribute__((noinline))
#define MICROSLOSH_DETAIL_MERGED inline __attribute__((always_inline))  // at -Os too, to save a frame
#else
#define MICROSLOSH_DETAIL_APART
#define MICROSLOSH_DETAIL_MERGED inline
#endif

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// Keeps an argument out of template deduction, so that it converts.
template <class T>
struct Given {
  typedef T Type;
};

// NaN and infinity are told by their bits, which -ffast-math cannot assume away.
inline uint32_t magnitude_bits(float value) {
  uint32_t bits = 0U;
  memcpy(&bits, &value, sizeof bits);
  return bits & 0x7FFFFFFFU;
}
inline uint64_t magnitude_bits(double value) {
  uint64_t bits = 0U;
  memcpy(&bits, &value, sizeof bits);
  return bits & 0x7FFFFFFFFFFFFFFFULL;
}
inline bool is_nan(float value) { return magnitude_bits(value) > 0x7F800000U; }
inline bool is_nan(double value) { return magnitude_bits(value) > 0x7FF0000000000000ULL; }
inline bool are_finite_bits(uint32_t bits) { return bits < 0x7F800000U; }
inline bool are_finite_bits(uint64_t bits) { return bits < 0x7FF0000000000000ULL; }
inline bool is_finite(float value) { return are_finite_bits(magnitude_bits(value)); }
inline bool is_finite(double value) { return are_finite_bits(magnitude_bits(value)); }

inline float root(float value) { return sqrtf(value); }
inline double root(double value) { return sqrt(value); }

template <class Real>
constexpr Real larger(Real a, Real b) {
  return a > b ? a : b;
}
template <class Real>
constexpr Real smaller(Real a, Real b) {
  return a < b ? a : b;
}
template <class Real>
constexpr Real magnitude(Real value) {
  return larger(value, -value);
}
template <class Real>
constexpr Real clamp(Real value, Real least, Real most) {
  return smaller(larger(value, least), most);
}
template <class Real>
bool is_within(Real value, Real least, Real most) {
  return is_finite(value) && value >= least && value <= most;
}
template <class Real>
constexpr Real pi() {
  return static_cast<Real>(3.14159265358979323846);
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
