#ifndef MICROSLOSH_DETAIL_WAVES_HPP
#define MICROSLOSH_DETAIL_WAVES_HPP

#include <stddef.h>
#include <stdint.h>

#include "../motion.hpp"
#include "../status.hpp"
#include "oscillator.hpp"

// The size of the wave in a state, and what changes a state between steps.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

template <class Item, size_t Size>
constexpr uint32_t capacity(const Item (&)[Size]) {
  return static_cast<uint32_t>(Size);
}
template <class Item, uint32_t Size>
constexpr uint32_t capacity(const Array<Item, Size>&) {
  return Size;
}

/// RMS over the surface. The modes are taken as orthogonal there.
template <class Real, class AnyModel, class AnyState>
Real wave_height(const AnyModel& model, const AnyState& state) {
  Real square = Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const Real x = state.lateral_x[n].position_m;
    const Real y = state.lateral_y[n].position_m;
    square += model.lateral[n].mean_square_wave * (x * x + y * y);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    square += model.axial[n].mean_square_wave * state.axial[n].position_m * state.axial[n].position_m;
  }
  return root(square);
}

/// The RMS height past which linear theory ends, or 0 for none. A tilted plane's edge is at twice its RMS.
template <class Real, class AnyModel>
MICROSLOSH_DETAIL_INLINE Real wave_limit(const AnyModel& model) {
  const Real limit = model.amplitude_limit * model.wave_scale_m;
  return model.headroom_m > Real{0} ? smaller(limit, model.headroom_m / Real{2}) : limit;
}

template <class Real, class AnyModel>
bool is_too_high(const AnyModel& model, Real height) {
  const Real limit = wave_limit<Real>(model);
  return limit > Real{0} && height > limit;
}

/// The square of the amplitude to which a mode of stiffness k would swing if it were let go: the long axis of its
/// ellipse.
template <class Real, class AnyOscillator>
MICROSLOSH_DETAIL_INLINE Real free_square(Real k, const AnyOscillator& x,
                                          const typename Given<AnyOscillator>::Type& y) {
  const Real compliance = k > Real{0} ? Real{1} / k : Real{0};
  const Real held = x.position_m * x.position_m + y.position_m * y.position_m;
  const Real moving = (x.rate_m_s * x.rate_m_s + y.rate_m_s * y.rate_m_s) * compliance;
  const Real along = x.position_m * x.rate_m_s + y.position_m * y.rate_m_s;
  return (held + moving + root((held - moving) * (held - moving) + Real{4} * along * along * compliance)) / Real{2};
}

template <class Real, class Slosh, class AnyOscillator>
MICROSLOSH_DETAIL_INLINE Real free_crest(const Slosh& slosh, const AnyOscillator& x,
                                         const typename Given<AnyOscillator>::Type& y) {
  return slosh.crest_per_amplitude *
         root(free_square(slosh.angular_frequency_rad_s * slosh.angular_frequency_rad_s, x, y));
}

/// By its amplitude, since the rings' damping is wrong for the whole of a cycle in which the wave reaches one.
template <class Real, class AnyModel, class AnyState>
bool reaches_a_ring(const AnyModel& model, const AnyState& state) {
  if (!(model.ring_clearance_m > Real{0})) return false;
  Real crest = Real{0};
  for (uint32_t n = 0U; n < model.lateral_modes; ++n)
    crest += free_crest<Real>(model.lateral[n], state.lateral_x[n], state.lateral_y[n]);
  for (uint32_t n = 0U; n < model.axial_modes; ++n)
    crest += free_crest<Real>(model.axial[n], state.axial[n], {Real{0}, Real{0}});
  return !(crest <= model.ring_clearance_m);
}

template <class Real, class AnyModel>
uint32_t limits_of_thrust(const AnyModel& model, Real departure) {
  const bool is_judged = model.thrust_allowance_m_s2 > Real{0} && model.amplitude_limit > Real{0};
  return is_judged && magnitude(departure) > model.thrust_allowance_m_s2 ? limit_bit(Status::amplitude_high) : 0U;
}

/// Sets the `limits` and the `wave_height_m` of an output, and returns its status: the model's limit comes first.
template <class Real, class AnyModel, class AnyState, class Output>
Status judge_wave(const AnyModel& model, const AnyState& state, Output& out, uint32_t limits_met = 0U) {
  out.wave_height_m = wave_height<Real>(model, state);
  if (!is_finite(out.wave_height_m)) return Status::overflow;
  const uint32_t limits = limits_met |
                          (is_too_high(model, out.wave_height_m) ? limit_bit(Status::amplitude_high) : 0U) |
                          (reaches_a_ring<Real>(model, state) ? limit_bit(Status::near_ring) : 0U);
  out.limits = model.limits | limits;
  const Status status = static_cast<Status>(model.status);
  if (status != Status::ok || limits == 0U) return status;
  return (limits & limit_bit(Status::amplitude_high)) != 0U ? Status::amplitude_high : Status::near_ring;
}

template <class Real, class AnyModel>
Real modal_mass(const AnyModel& model) {
  return model.modal_mass_kg > Real{0} ? model.modal_mass_kg : model.liquid_mass_kg;
}

/// A mode is scaled to the liquid's mass M, so what draining leaves alone is q sqrt(M). This is the share by which q
/// has grown since the state's last step.
template <class Real, class AnyModel, class AnyState>
Real growth_by_draining(const AnyModel& model, const AnyState& state) {
  const Real before = state.modal_mass_kg;
  const Real now = modal_mass<Real>(model);
  if (!(before > Real{0} && now > Real{0} && magnitude(before - now) > Real{0})) return Real{0};
  return (before - now) / (now + root(before) * root(now));
}

template <class Real, class AnyOscillator>
MICROSLOSH_DETAIL_INLINE void grow(Real share, AnyOscillator& oscillator, AnyOscillator& carry) {
  accumulate(share * oscillator.position_m, oscillator.position_m, carry.position_m);
  accumulate(share * oscillator.rate_m_s, oscillator.rate_m_s, carry.rate_m_s);
}

/// Hands a state over to a model, which may have another mass, or fewer modes.
template <class Real, class AnyModel, class AnyState>
MICROSLOSH_DETAIL_INLINE void carry_over(const AnyModel& model, Real growth, AnyState& state) {
  if (magnitude(growth) > Real{0}) {
    for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
      grow(growth, state.lateral_x[n], state.carry_x[n]);
      grow(growth, state.lateral_y[n], state.carry_y[n]);
    }
    for (uint32_t n = 0U; n < model.axial_modes; ++n) grow(growth, state.axial[n], state.carry_axial[n]);
  }
  state.modal_mass_kg = modal_mass<Real>(model);
  const uint32_t lateral = model.lateral_modes;
  const uint32_t axial = model.axial_modes;
  for (uint32_t n = lateral; n < capacity(state.lateral_x); ++n)
    state.lateral_x[n] = state.lateral_y[n] = state.carry_x[n] = state.carry_y[n] = {Real{0}, Real{0}};
  for (uint32_t n = axial; n < capacity(state.axial); ++n) state.axial[n] = state.carry_axial[n] = {Real{0}, Real{0}};
}

template <class Real, class Oscillators>
void stop_at(Real share, Oscillators& oscillators) {
  for (auto& oscillator : oscillators) oscillator = {share * oscillator.position_m, Real{0}};
}

template <class Real, class AnyState>
void stop_wave(Real share, AnyState& state) {
  stop_at(share, state.lateral_x);
  stop_at(share, state.lateral_y);
  stop_at(share, state.axial);
  stop_at(Real{0}, state.carry_x);
  stop_at(Real{0}, state.carry_y);
  stop_at(Real{0}, state.carry_axial);
}

/// Expresses vectors in axes that have turned by an angle about z. That is a step of x'' + x = 0, with y as the rate.
template <class Real>
class Turn {
 public:
  explicit Turn(Real angle_rad)
      : sign_(angle_rad < Real{0} ? Real{-1} : Real{1}),
        step_(ModeEquation<Real>(Real{1}, Real{0}), magnitude(angle_rad)) {}

  void apply(Real& x, Real& y, Real& carry_x, Real& carry_y) const {
    Oscillator<Real> vector = {x, sign_ * y};
    Oscillator<Real> carry = {carry_x, sign_ * carry_y};
    step_.advance(Real{0}, Real{0}, vector, carry);
    x = vector.position_m;
    y = sign_ * vector.rate_m_s;
    carry_x = carry.position_m;
    carry_y = sign_ * carry.rate_m_s;
  }

  void apply(Real& x, Real& y) const {
    Real carry[2] = {};
    apply(x, y, carry[0], carry[1]);
  }

 private:
  Real sign_;
  ModeStep<Real> step_;
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
