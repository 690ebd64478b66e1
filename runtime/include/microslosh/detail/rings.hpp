#ifndef MICROSLOSH_DETAIL_RINGS_HPP
#define MICROSLOSH_DETAIL_RINGS_HPP

#include <stdint.h>
#include <string.h>

#include "knots.hpp"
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

/// (1 - exp(-x)) / x for x from 0 up, to 0.5%, and exact for x small or large.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real mean_decay(Real x) {
  const Real y = smaller(x, static_cast<Real>(1e4F));
  const Real tail =
      static_cast<Real>(1.0 / 6.0) + y * (static_cast<Real>(1.0 / 24.0) + y * static_cast<Real>(1.0 / 120.0));
  const Real growth = Real{1} + y * (static_cast<Real>(0.5F) + y * tail);  // (exp(y) - 1) / y
  return growth / (Real{1} + x * growth);
}

/// The mean of the rings' damper over a step in which a free wave decays. With u = amplitude^(-2/3), that damper is
/// in proportion to 1 / u, so u' = (wall u + rings u(0)) / 3, which has a closed form.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real mean_ring_damper(Real wall, Real rings, Real time_step) {
  const Real third = time_step * static_cast<Real>(1.0 / 3.0);
  if (!((wall + rings) * third > static_cast<Real>(0.02F))) return rings / (Real{1} + (wall + rings) * third / Real{2});
  return logarithm(Real{1} + rings * third * mean_decay(wall * third)) / third;
}

/// A mode in one plane: its oscillator, and the steady part of its forcing. That holds the liquid at a rest of its own,
/// which sheds no vortices.
template <class Real>
struct Excursion {
  Real position;
  Real rate;
  Real steady_forcing;

  /// (omega amplitude)^2 about that rest, which lies within the tank however soft the spring is.
  MICROSLOSH_DETAIL_INLINE Real speed_squared(Real k, Real radius) const {
    const Real from_rest = position - clamp(steady_forcing / k, -radius, radius);
    return k * from_rest * from_rest + rate * rate;
  }
};

/// The equation of a mode with an excursion in each plane. An axial mode's second is at rest.
template <class Real, class AnyModel, class Slosh>
MICROSLOSH_DETAIL_INLINE ModeEquation<Real> equation_of(const AnyModel& model, const Slosh& slosh,
                                                        const Excursion<Real>& x, const Excursion<Real>& y,
                                                        Real time_step) {
  ModeEquation<Real> equation(slosh);
  if (!(slosh.ring_damping_factor > Real{0} && equation.k > Real{0})) return equation;
  const Real rings = ring_damper(
      model, slosh, x.speed_squared(equation.k, model.radius_m) + y.speed_squared(equation.k, model.radius_m));
  equation.c += time_step > Real{0} ? mean_ring_damper(equation.c, rings, time_step) : rings;
  return equation;
}

/// Puts the rings' damping for a crest in place of that for any earlier one.
template <class Real, class AnyModel, class Slosh>
void fix_ring_damping(const AnyModel& model, Real crest_m, Slosh& slosh) {
  const Real omega = slosh.angular_frequency_rad_s;
  slosh.ring_damping_factor += slosh.design_damping_factor;
  if (slosh.ring_damping_factor > Real{0} && omega > Real{0} && slosh.crest_per_amplitude > Real{0}) {
    const Real speed = omega * crest_m / slosh.crest_per_amplitude;
    const Real wall = larger(slosh.damping_ratio - slosh.design_damping_ratio, Real{0});
    slosh.design_damping_ratio = ring_damper(model, slosh, speed * speed) / (Real{2} * omega);
    slosh.damping_ratio = wall + slosh.design_damping_ratio;
    slosh.damper_n_s_m = Real{2} * slosh.damping_ratio * omega * slosh.mass_kg;
  }
  slosh.design_damping_factor = slosh.ring_damping_factor;
  slosh.ring_damping_factor = Real{0};
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
