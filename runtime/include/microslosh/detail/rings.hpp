#ifndef MICROSLOSH_DETAIL_RINGS_HPP
#define MICROSLOSH_DETAIL_RINGS_HPP

#include <stdint.h>
#include <string.h>

#include "oscillator.hpp"

// A ring's edge sheds vortices, which add ring_damping_factor (amplitude / R)^(2/3) to a mode's damping ratio.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// For a value from 0 up, with no library: x^(-1/3) from the bits of x, and then by Newton's method. Good to 3e-7.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real cube_root(Real value) {
  const Real x = clamp(value, static_cast<Real>(1e-30F), static_cast<Real>(1e30F));
  const uint32_t bits = 0x54A21D2AU - magnitude_bits(static_cast<float>(x)) / 3U;
  float guess = 0.0F;
  memcpy(&guess, &bits, sizeof guess);
  Real inverse = static_cast<Real>(guess);
  for (uint32_t step = 0U; step < 2U; ++step) {  // each with the series' second term, so the error is cubed
    const Real miss = Real{1} - (x * inverse) * (inverse * inverse);
    inverse += (inverse * miss) * (static_cast<Real>(1.0 / 3.0) + miss * static_cast<Real>(2.0 / 9.0));
  }
  return value > Real{0} ? (x * inverse) * inverse : Real{0};
}

/// The rings' part of c = 2 zeta omega, where `speed_squared` is (omega amplitude)^2. For a free mass it is zero.
template <class Real, class AnyModel, class Slosh>
MICROSLOSH_DETAIL_INLINE Real ring_damper(const AnyModel& model, const Slosh& slosh, Real speed_squared) {
  const Real per_area = slosh.angular_frequency_rad_s / (model.radius_m * model.radius_m);
  return Real{2} * model.ring_damping_multiplier * slosh.ring_damping_factor * cube_root(per_area * speed_squared);
}

/// The equation of a mode in a state, which has an oscillator in each plane. An axial mode's second is at rest.
/// Over `time_step` a free wave shrinks, so the rings' damping is then the mean for that step.
template <class Real, class AnyModel, class Slosh, class AnyOscillator>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> equation_of(const AnyModel& model, const Slosh& slosh,
                                                        const AnyOscillator& x,
                                                        const typename Given<AnyOscillator>::Type& y,
                                                        Real time_step = Real{0}) {
  ModeEquation<Real> equation(slosh);
  if (!(slosh.ring_damping_factor > Real{0})) return equation;
  const Real rings = ring_damper(model, slosh,
                                 equation.k * (x.position_m * x.position_m + y.position_m * y.position_m) +
                                     (x.rate_m_s * x.rate_m_s + y.rate_m_s * y.rate_m_s));
  equation.c += rings / (Real{1} + (equation.c + rings) * time_step * static_cast<Real>(1.0 / 6.0));
  return equation;
}

template <class Real, class AnyModel, class Slosh>
void fix_ring_damping(const AnyModel& model, Real crest_m, Slosh& slosh) {
  const Real omega = slosh.angular_frequency_rad_s;
  if (slosh.ring_damping_factor > Real{0} && omega > Real{0} && slosh.crest_per_amplitude > Real{0}) {
    const Real speed = omega * crest_m / slosh.crest_per_amplitude;
    const Real rings = ring_damper(model, slosh, speed * speed);
    slosh.damping_ratio += rings / (Real{2} * omega);
    slosh.damper_n_s_m += rings * slosh.mass_kg;
  }
  slosh.ring_damping_factor = Real{0};
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
