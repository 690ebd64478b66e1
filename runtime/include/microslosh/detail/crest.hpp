#ifndef MICROSLOSH_DETAIL_CREST_HPP
#define MICROSLOSH_DETAIL_CREST_HPP

#include <stdint.h>

#include "../motion.hpp"
#include "oscillator.hpp"

// How far one mode swings within a step, of which the state shows only the ends.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// An oscillator at the start of a step, and its forcing at both ends.
template <class Real>
struct Swing {
  Oscillator<Real> start;
  Real first_forcing;
  Real last_forcing;

  Real forcing_at(Real share) const { return first_forcing + share * (last_forcing - first_forcing); }

  /// No spring or damper lets q exceed what a free mass could reach.
  MICROSLOSH_DETAIL_INLINE Real bound(Real time_step) const {
    const Real forcing = larger(magnitude(first_forcing), magnitude(last_forcing));
    return magnitude(start.position_m) + time_step * (magnitude(start.rate_m_s) + time_step * forcing / Real{2});
  }
};

/// The largest x^2 + y^2 in a step, to 1%. The forcing is linear and the free wave does not grow, so in a step of
/// many periods that lies in the first period or in the last. Each is walked in eight parts.
template <class Real>
MICROSLOSH_DETAIL_APART Real largest_square(const ModeEquation<Real>& equation, const Swing<Real> (&planes)[2],
                                            Real time_step) {
  constexpr uint32_t parts = 8U;
  const Real period = Real{2} * pi<Real>();
  const Real window = equation.omega * time_step > period ? period / (equation.omega * time_step) : Real{1};
  const Real part = window / static_cast<Real>(parts);  // these two are shares of the step
  Real largest = Real{0};
  for (uint32_t pass = 0U; pass < (window < Real{1} ? 2U : 1U); ++pass) {
    Oscillator<Real> at[2] = {planes[0].start, planes[1].start};
    Real from = Real{0};
    Real square = Real{0};
    Real slope = Real{0};
    for (uint32_t i = 0U; i < parts + 1U; ++i) {
      const Real to = (pass == 0U ? Real{0} : Real{1} - window) + static_cast<Real>(i) * part;
      const ModeStep<Real> stepper(equation, (i == 0U ? to : part) * time_step);
      Real next_square = Real{0};
      Real next_slope = Real{0};
      for (uint32_t plane = 0U; plane < 2U; ++plane) {
        Oscillator<Real> carry = {Real{0}, Real{0}};
        stepper.advance(planes[plane].forcing_at(from), planes[plane].forcing_at(to), at[plane], carry);
        next_square += at[plane].position_m * at[plane].position_m;
        next_slope += Real{2} * at[plane].position_m * at[plane].rate_m_s;
      }
      // Where the slope turns, the top is that of the parabola with both slopes.
      const bool turns = slope > Real{0} && next_slope < Real{0};
      const Real rise = turns ? slope * (slope / (slope - next_slope)) * part * time_step / Real{2} : Real{0};
      largest = larger(largest, larger(square + rise, next_square));
      square = next_square;
      slope = next_slope;
      from = to;
    }
  }
  return largest;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
