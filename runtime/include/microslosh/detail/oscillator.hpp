#ifndef MICROSLOSH_DETAIL_OSCILLATOR_HPP
#define MICROSLOSH_DETAIL_OSCILLATOR_HPP

#include <stdint.h>

#include "scalar.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// q'' + c q' + k q = forcing, for a lateral or an axial mode. With k = c = 0 it is a free mass.
template <class Real>
struct ModeEquation {
  template <class Slosh>
  explicit ModeEquation(const Slosh& slosh)
      : omega(slosh.angular_frequency_rad_s), k(omega * omega), c(Real{2} * slosh.damping_ratio * omega) {}
  ModeEquation(Real angular_frequency, Real damping)
      : omega(angular_frequency), k(angular_frequency * angular_frequency), c(damping) {}

  template <class AnyOscillator>
  Real restoring(const AnyOscillator& oscillator) const {
    return k * oscillator.position_m + c * oscillator.rate_m_s;
  }

  Real omega;
  Real k;
  Real c;
};

/// Hides where a value came from, or -ffast-math would find that a sum drops nothing.
template <class Real>
MICROSLOSH_DETAIL_INLINE Real opaque(Real value) {
#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2_MATH__)
  if (sizeof(Real) <= sizeof(double)) {  // a trip through memory would cost a third of the step
    __asm__("" : "+x,m"(value));
    return value;
  }
#endif
  const volatile Real stored = value;
  return stored;
}

/// A compensated sum: `carry` keeps what rounding drops, so that increments far below one unit still add up.
template <class Real>
MICROSLOSH_DETAIL_INLINE void accumulate(Real increment, Real& value, Real& carry) {
  const Real wanted = increment + carry;
  const Real sum = opaque(value + wanted);
  carry = wanted - opaque(sum - value);
  value = sum;
}

/// The exact solution over one step, for a forcing that is linear in time.
template <class Real>
class ModeStep {
 public:
  MICROSLOSH_DETAIL_INLINE ModeStep(const ModeEquation<Real>& equation, Real time_step)
      : k_(equation.k), gamma_(equation.c / Real{2}) {
    // A longer step leaves no phase to speak of.
    const Real most = static_cast<Real>(1e5F);
    const Real rate = equation.omega + equation.c;
    const Real h = rate * time_step > most ? most / rate : time_step;
    find_response(h, rate);
    is_light_ = gamma_ * h < static_cast<Real>(0.25F);
    if (is_light_) find_shears(h);
  }

  template <class AnyOscillator>
  MICROSLOSH_DETAIL_INLINE void advance(Real first_forcing, Real last_forcing, AnyOscillator& oscillator,
                                        AnyOscillator& carry) const {
    Real q = oscillator.position_m;
    Real v = oscillator.rate_m_s;
    const Real change = last_forcing - first_forcing;
    Real dq = step_response_ * first_forcing + ramp_response_ * change;
    Real dv = impulse_response_ * first_forcing + step_response_per_time_ * change;
    if (is_light_) {
      add_shears(q, v, dq, dv);
    } else {
      dq += impulse_response_ * v - (k_ * step_response_) * q;
      dv -= (k_ * impulse_response_) * q + (Real{2} * gamma_ * impulse_response_ + k_ * step_response_) * v;
    }
    accumulate(dq, q, carry.position_m);
    accumulate(dv, v, carry.rate_m_s);

    // Far above the subnormal numbers, which are slow, a wave that has died away becomes exactly zero.
    const Real negligible = static_cast<Real>(sizeof(Real) == sizeof(float) ? 1e-15F : 1e-30F);
    if (magnitude(v) < negligible) {
      if (magnitude(v) < negligible * negligible) v = carry.rate_m_s = Real{0};
      const bool is_unforced = !(magnitude(first_forcing) + magnitude(last_forcing) > negligible * negligible);
      if (is_unforced && magnitude(q) < negligible) q = v = carry.position_m = carry.rate_m_s = Real{0};
    }
    oscillator.position_m = q;
    oscillator.rate_m_s = v;
  }

 private:
  /// The responses from rest to a unit impulse, step and ramp: by series over a part of the step, then by doubling.
  MICROSLOSH_DETAIL_INLINE void find_response(Real whole, Real rate) {
    Real h = whole;
    uint32_t halvings = 0U;
    for (uint32_t i = 0U; i < 20U; ++i) {
      if (!(rate * h > static_cast<Real>(0.25F))) break;
      h /= Real{2};
      ++halvings;
    }
    // Horner's rule for exp(X), X = h [0, 1; -k, -c]. As X^2 = -K - C X, each partial sum is p + s X.
    const Real big_k = k_ * h * h;
    const Real big_c = Real{2} * gamma_ * h;
    Real p = Real{1};
    Real s = Real{0};
    if (sizeof(Real) > sizeof(float)) {
      for (uint32_t i = 0U; i < 5U; ++i) horner(big_k, big_c, Real{1} / static_cast<Real>(12U - i), p, s);
    }
    horner(big_k, big_c, Real{1} / Real{7}, p, s);
    horner(big_k, big_c, Real{1} / Real{6}, p, s);
    horner(big_k, big_c, Real{1} / Real{5}, p, s);
    horner(big_k, big_c, Real{1} / Real{4}, p, s);
    horner(big_k, big_c, Real{1} / Real{3}, p, s);
    ramp_response_ = s * h * h / Real{2};
    horner(big_k, big_c, Real{1} / Real{2}, p, s);
    step_response_per_time_ = s * h;
    step_response_ = step_response_per_time_ * h;
    impulse_response_ = (p - big_c * s) * h;
    // With I, S and R the three responses of q over h, those over 2 h follow from superposing the two halves:
    //   I' = 2 I (1 - k S - gamma I),   S' = S (2 - k S) + I^2,   R' = (R (2 - k S) + S + I S / h) / 2.
    for (uint32_t i = 0U; i < halvings; ++i) {
      const Real kept = Real{2} - k_ * step_response_;
      ramp_response_ = (ramp_response_ * kept + step_response_ + impulse_response_ * step_response_per_time_) / Real{2};
      step_response_ = step_response_ * kept + impulse_response_ * impulse_response_;
      impulse_response_ *= Real{2} * (kept - Real{1} - gamma_ * impulse_response_);
      h *= Real{2};
      step_response_per_time_ = step_response_ / h;
    }
  }

  static MICROSLOSH_DETAIL_INLINE void horner(Real big_k, Real big_c, Real factor, Real& p, Real& s) {
    const Real next = p * factor - (big_c * factor) * s;
    p = Real{1} - (big_k * factor) * s;
    s = next;
  }

  /// The free motion is exp(-gamma h) times a rotation of (q, w), w = q' + gamma q, at the frequency sqrt(k - gamma^2).
  /// As three shears that rotation keeps area however its coefficients round, so no energy creeps in.
  MICROSLOSH_DETAIL_INLINE void find_shears(Real h) {
    const Real x = -gamma_ * h;
    Real series = Real{1};
    if (sizeof(Real) > sizeof(float)) {
      for (uint32_t i = 0U; i < 6U; ++i) series = Real{1} + series * x / static_cast<Real>(12U - i);
    }
    const Real tail = Real{1} / Real{24} + x * (Real{1} / Real{120} + x * series * (Real{1} / Real{720}));
    decay_ = x + x * x * (Real{1} / Real{2} + x * (Real{1} / Real{6} + x * tail));  // exp(x) - 1

    // Half a turn is taken out of a rotation by more than a quarter, where the tangent of its half would grow.
    const Real cosine =
        Real{1} - k_ * step_response_ - gamma_ * impulse_response_;  // times exp(x), as impulse_response_ is the sine's
    is_reversed_ = cosine < Real{0};
    const Real stiffness = k_ - gamma_ * gamma_;
    outer_ = (is_reversed_ ? -impulse_response_ : impulse_response_) / (Real{1} + decay_ + magnitude(cosine));
    inner_ = Real{2} * outer_ * stiffness / (Real{1} + outer_ * (outer_ * stiffness));
  }

  MICROSLOSH_DETAIL_INLINE void add_shears(Real& q, Real& v, Real& dq, Real& dv) const {
    if (is_reversed_) {
      q = -q;
      v = -v;
    }
    const Real w = v + gamma_ * q;
    const Real first = outer_ * w;
    const Real dw = -inner_ * (q + first);
    const Real turn_q = first + outer_ * (w + dw);
    const Real turn_v = dw - gamma_ * turn_q;
    dq += turn_q + decay_ * (q + turn_q);
    dv += turn_v + decay_ * (v + turn_v);
  }

  Real k_;
  Real gamma_;
  Real impulse_response_ = Real{0};
  Real step_response_ = Real{0};
  Real step_response_per_time_ = Real{0};
  Real ramp_response_ = Real{0};  // to a forcing that rises from 0 to 1
  bool is_light_;                 // heavier damping outweighs all rounding
  bool is_reversed_ = false;
  Real decay_ = Real{0};
  Real outer_ = Real{0};
  Real inner_ = Real{0};
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
