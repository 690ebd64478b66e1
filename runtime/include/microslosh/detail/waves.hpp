#ifndef MICROSLOSH_DETAIL_WAVES_HPP
#define MICROSLOSH_DETAIL_WAVES_HPP

#include <stdint.h>

#include "../motion.hpp"
#include "../status.hpp"
#include "oscillator.hpp"

// The size of the wave in a state, and what changes a state between steps.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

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

template <class Real, class AnyModel>
bool is_too_high(const AnyModel& model, Real height) {
  const Real limit = model.amplitude_limit * model.wave_scale_m;
  return limit > Real{0} && height > limit;
}

/// Sets the `limits` and the `wave_height_m` of an output, and returns its status: the model's limit comes first.
template <class Real, class AnyModel, class AnyState, class Output>
Status judge_wave(const AnyModel& model, const AnyState& state, Output& out, bool was_high = false) {
  out.wave_height_m = wave_height<Real>(model, state);
  if (!is_finite(out.wave_height_m)) return Status::overflow;
  const bool is_high = was_high || is_too_high(model, out.wave_height_m);
  out.limits = model.limits | (is_high ? limit_bit(Status::amplitude_high) : 0U);
  const Status status = static_cast<Status>(model.status);
  return status == Status::ok && is_high ? Status::amplitude_high : status;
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
