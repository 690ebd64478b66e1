#ifndef MICROSLOSH_DYNAMICS_HPP
#define MICROSLOSH_DYNAMICS_HPP

#include <stdint.h>

#include "detail/stepping.hpp"
#include "model.hpp"
#include "motion.hpp"

// Each call passes on the status of the model, unless it has a reason of its own to refuse.
// In place of `ok` it gives amplitude_high while the wave is higher than the model's limit, or was so within the step,
// or the thrust is far from the model's; and else near_ring if the wave reaches a ring.
// With rings, the damping follows the amplitude of each mode about the rest at which a steady drive holds it.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// Advances the state by `time_step_s`, and returns the loads at the end of the step.
///
/// `motion` is that at the end of the step. It varies linearly from that of the last call, and is held on the first
/// call. A step of zero gives the present loads, and lets the motion jump. The model may differ from call to call,
/// and the wave is carried through a change of the liquid's mass.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Loads<Real, Lateral, Axial> step(const Model<Real, Lateral, Axial, Other>& model, const Mounting<Real>& mounting,
                                 const Motion<Real>& motion, typename detail::Given<Real>::Type time_step_s,
                                 State<Real, Lateral, Axial>& state) {
  Loads<Real, Lateral, Axial> loads;
  loads.status = detail::fill_step(model, mounting, motion, time_step_s, state, loads);
  return loads;
}

/// The loads before the accelerations are known. Add the mass matrix to the vehicle's, and solve for them.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
SplitLoads<Real> split_loads(const Model<Real, Lateral, Axial, Other>& model, const Mounting<Real>& mounting,
                             const State<Real, Lateral, Axial>& state) {
  SplitLoads<Real> split;
  split.status = detail::fill_split(model, mounting, state, nullptr, split);
  return split;
}

/// The same for a state that `step` does not advance. With rings it needs a recent motion, to tell a trim from a wave.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
SplitLoads<Real> split_loads(const Model<Real, Lateral, Axial, Other>& model, const Mounting<Real>& mounting,
                             const State<Real, Lateral, Axial>& state, const Motion<Real>& recent) {
  SplitLoads<Real> split;
  split.status = detail::fill_split(model, mounting, state, &recent, split);
  return split;
}

/// The right-hand side for a simulator that integrates the slosh state along with its own. While the tank drains it
/// needs the rate of the liquid's mass, which is then negative.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
ModalAccelerations<Real, Lateral, Axial> modal_accelerations(const Model<Real, Lateral, Axial, Other>& model,
                                                             const Mounting<Real>& mounting, const Motion<Real>& motion,
                                                             const State<Real, Lateral, Axial>& state,
                                                             typename detail::Given<Real>::Type mass_rate_kg_s) {
  ModalAccelerations<Real, Lateral, Axial> accelerations;
  accelerations.status = detail::fill_accelerations(model, mounting, motion, state, mass_rate_kg_s, accelerations);
  return accelerations;
}

template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
ModalAccelerations<Real, Lateral, Axial> modal_accelerations(const Model<Real, Lateral, Axial, Other>& model,
                                                             const Mounting<Real>& mounting, const Motion<Real>& motion,
                                                             const State<Real, Lateral, Axial>& state) {
  return modal_accelerations(model, mounting, motion, state, Real{0});
}

/// If the wave is past the model's limit, shrinks it to that limit and stops it, as if it had broken on the wall.
/// Returns amplitude_high if it did so, and otherwise the model's status. This bounds the loads; it does not make them
/// right.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Status cap_wave(const Model<Real, Lateral, Axial, Other>& model, State<Real, Lateral, Axial>& state) {
  return detail::cap_state<Real>(model, state);
}

/// The state is in tank axes, and the liquid does not follow roll. After the tank has turned by `roll_rad` about its
/// own +z, up to 1000 either way, this puts the wave back where it was in space.
template <class Real, uint32_t Lateral, uint32_t Axial>
Status carry_through_roll(typename detail::Given<Real>::Type roll_rad, State<Real, Lateral, Axial>& state) {
  return detail::roll_state<Real>(roll_rad, state);
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
