#ifndef MICROSLOSH_STATE_SPACE_HPP
#define MICROSLOSH_STATE_SPACE_HPP

// Optional: the only header of the runtime that needs Eigen. microslosh.hpp does not include it.

#include <stdint.h>

#include <Eigen/Core>

#include "dynamics.hpp"
#include "variation.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// x' = a x + b u and y = c x + d u, about steady thrust with the liquid at rest.
///
///   x: q of each lateral mode along x, then along y, then of each axial mode; then their rates in the same order
///   u: the change of [specific force; angular acceleration], as in Motion
///   y: the change of [force; torque], as in Loads
template <class Real, uint32_t Lateral, uint32_t Axial>
struct StateSpace {
  static constexpr int modes = static_cast<int>(2U * Lateral + Axial);
  static constexpr int states = 2 * modes;

  Status status;
  Eigen::Matrix<Real, states, states> a;
  Eigen::Matrix<Real, states, 6> b;
  Eigen::Matrix<Real, 6, states> c;
  Eigen::Matrix<Real, 6, 6> d;
};

/// The same with just the modes that a model has. The sizes are set at run time, within fixed storage.
template <class Real, uint32_t Lateral, uint32_t Axial>
struct CompactStateSpace {
  static constexpr int max_states = StateSpace<Real, Lateral, Axial>::states;

  Status status;
  Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, max_states, max_states> a;
  Eigen::Matrix<Real, Eigen::Dynamic, 6, Eigen::ColMajor, max_states, 6> b;
  Eigen::Matrix<Real, 6, Eigen::Dynamic, Eigen::ColMajor, 6, max_states> c;
  Eigen::Matrix<Real, 6, 6> d;
};

namespace detail {

template <class Real, uint32_t Lateral, uint32_t Axial>
Oscillator<Real>& oscillator_at(State<Real, Lateral, Axial>& state, uint32_t index) {
  if (index < Lateral) return state.lateral_x[index];
  return index < 2U * Lateral ? state.lateral_y[index - Lateral] : state.axial[index - 2U * Lateral];
}

template <class Real, uint32_t Lateral, uint32_t Axial, class Column>
void store_accelerations(const ModalAccelerations<Real, Lateral, Axial>& accelerations, Column column) {
  Eigen::Index row = StateSpace<Real, Lateral, Axial>::modes;
  for (const Real value : accelerations.lateral_x) column(row++) = value;
  for (const Real value : accelerations.lateral_y) column(row++) = value;
  for (const Real value : accelerations.axial) column(row++) = value;
}

template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
void fill_state_space(const Model<Real, Lateral, Axial, Other>& model, const Mounting<Real>& mounting,
                      StateSpace<Real, Lateral, Axial>& system) {
  // The equations are linear, so each column is their answer to one unit state or input.
  // Without the steady thrust, nothing constant has to be subtracted from it.
  Model<Real, Lateral, Axial, Other> weightless = model;
  weightless.axial_acceleration_m_s2 = Real{0};
  constexpr int modes = StateSpace<Real, Lateral, Axial>::modes;
  for (int column = 0; column < 2 * modes; ++column) {
    State<Real, Lateral, Axial> state;
    Oscillator<Real>& oscillator = oscillator_at(state, static_cast<uint32_t>(column % modes));
    (column < modes ? oscillator.position_m : oscillator.rate_m_s) = Real{1};
    store_accelerations(modal_accelerations(weightless, mounting, Motion<Real>(), state), system.a.col(column));
    Wrench<Real> loads = elastic_loads<Real>(model, state, {});
    loads.force.z = elastic_loads<Real>(weightless, state, {}).force.z;
    loads = in_body_frame(squared_up(mounting), loads);
    system.c.col(column) << loads.force.x, loads.force.y, loads.force.z, loads.torque.x, loads.torque.y, loads.torque.z;
  }
  system.a.template topRightCorner<modes, modes>().setIdentity();
  for (uint32_t input = 0U; input < 6U; ++input) {
    store_accelerations(modal_accelerations(weightless, mounting, unit_motion<Real>(input), {}), system.b.col(input));
  }
}

}  // namespace detail

/// The continuous matrices, for filter and controller design. They are zero if the status is not usable.
/// Their sizes are those of the model's type, so for a TableView use compact_state_space.
/// With rings the damping is that of at_wave_height, so with no design wave, here or in the model, it is the wall's
/// alone.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
StateSpace<Real, Lateral, Axial> state_space(const Model<Real, Lateral, Axial, Other>& model,
                                             const Mounting<Real>& mounting = Mounting<Real>(),
                                             typename detail::Given<Real>::Type wave_height_m = Real{0}) {
  const Model<Real, Lateral, Axial, Other> linear =
      at_wave_height(model, detail::is_within(wave_height_m, Real{0}, Real{0}) ? model.design_wave_m : wave_height_m);
  const SplitLoads<Real> split = split_loads(linear, mounting, {});
  StateSpace<Real, Lateral, Axial> system;
  system.status = split.status;
  system.a.setZero();
  system.b.setZero();
  system.c.setZero();
  system.d = -Eigen::Map<const Eigen::Matrix<Real, 6, 6>>(&split.mass_matrix[0][0]);
  if (is_usable(split.status)) detail::fill_state_space(linear, mounting, system);
  return system;
}

/// The matrices with exactly the table's states, in the same order; with none if the status is not usable.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
CompactStateSpace<Real, Lateral, Axial> compact_state_space(const Model<Real, Lateral, Axial, Other>& model,
                                                            const Mounting<Real>& mounting = Mounting<Real>(),
                                                            typename detail::Given<Real>::Type wave_height_m = Real{
                                                                0}) {
  constexpr uint32_t room = 2U * Lateral + Axial;
  const StateSpace<Real, Lateral, Axial> full = state_space(model, mounting, wave_height_m);
  Eigen::Index kept[2U * room] = {};
  Eigen::Index states = 0;
  for (uint32_t i = 0U; i < 2U * room; ++i) {
    const uint32_t mode = i % room;
    const bool is_used =
        mode < 2U * Lateral ? mode % Lateral < model.lateral_modes : mode - 2U * Lateral < model.axial_modes;
    if (is_used && is_usable(full.status)) kept[states++] = static_cast<Eigen::Index>(i);
  }
  CompactStateSpace<Real, Lateral, Axial> system;
  system.status = full.status;
  system.a.resize(states, states);
  system.b.resize(states, 6);
  system.c.resize(6, states);
  system.d = full.d;
  for (Eigen::Index i = 0; i < states; ++i) {
    for (Eigen::Index j = 0; j < states; ++j) system.a(i, j) = full.a(kept[i], kept[j]);
    system.b.row(i) = full.b.row(kept[i]);
    system.c.col(i) = full.c.col(kept[i]);
  }
  return system;
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
