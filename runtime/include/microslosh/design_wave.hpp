#ifndef MICROSLOSH_DESIGN_WAVE_HPP
#define MICROSLOSH_DESIGN_WAVE_HPP

#include <stdint.h>

#include "detail/equations.hpp"
#include "model.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

namespace detail {

/// Those that the first mode meets with this crest at the wall.
template <class Real, class AnyModel>
uint32_t limits_of_crest(const AnyModel& model, Real crest_m) {
  const auto& first = model.lateral[0];
  const Real flat_rms = static_cast<Real>(0.5937F);  // over the crest: sqrt((1 - 1 / 1.841^2) / 2)
  const Real rms =
      first.crest_per_amplitude > Real{0} ? root(first.mean_square_wave) / first.crest_per_amplitude : flat_rms;
  return (is_too_high(model, rms * crest_m) ? limit_bit(Status::amplitude_high) : 0U) |
         (model.ring_clearance_m > Real{0} && crest_m > model.ring_clearance_m ? limit_bit(Status::near_ring) : 0U);
}

template <class Real, class AnyModel>
Status fix_wave(Real crest_m, AnyModel& model) {
  const Status status = check_model(model);
  if (!is_usable(status)) return refuse(status, model);
  if (!is_within(crest_m, Range{0.0F, 1e6F})) return refuse(Status::invalid_input, model);
  bool finite = true;
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    fix_ring_damping(model, crest_m, model.lateral[n]);
    finite = finite && is_finite(model.lateral[n].damping_ratio + model.lateral[n].damper_n_s_m);
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    fix_ring_damping(model, crest_m, model.axial[n]);
    finite = finite && is_finite(model.axial[n].damping_ratio + model.axial[n].damper_n_s_m);
  }
  if (!finite) return refuse(Status::overflow, model);
  const bool has_own_limit = status != Status::ok && (model.design_limits & limit_bit(status)) == 0U;
  const uint32_t own = model.limits & ~model.design_limits;
  model.design_wave_m = crest_m;
  model.design_limits = limits_of_crest(model, crest_m) & ~own;
  model.limits = own | model.design_limits;
  return has_own_limit ? status : first_limit(model.design_limits);
}

}  // namespace detail

/// The linear model for a design wave. Each mode's damping_ratio and damper gain what the rings give when that mode
/// has a crest of `wave_height_m` at the wall, and no longer follow the wave. It takes the place of any
/// earlier design wave. The status is amplitude_high or near_ring, as in the dynamics, if the first mode's would be so.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Model<Real, Lateral, Axial, Other> at_wave_height(const Model<Real, Lateral, Axial, Other>& model,
                                                  typename detail::Given<Real>::Type wave_height_m) {
  Model<Real, Lateral, Axial, Other> linear = model;
  linear.status = detail::fix_wave(wave_height_m, linear);
  return linear;
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
