#ifndef MICROSLOSH_DISPERSION_HPP
#define MICROSLOSH_DISPERSION_HPP

#include <stdint.h>

#include "detail/equations.hpp"
#include "model.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// Factors on a mode's frequency, mass and damping ratio, and an offset to its height. An axial mode has no height.
template <class Real = float>
struct ModeDispersion {
  Real frequency = Real{1};
  Real mass = Real{1};
  Real damping = Real{1};  ///< on the rings' part too
  Real height_m = Real{0};
};

/// It starts as the nominal one.
template <class Real, uint32_t Lateral, uint32_t Axial>
struct Dispersion {
  Array<ModeDispersion<Real>, Lateral> lateral;
  Array<ModeDispersion<Real>, Axial> axial;
  /// In a sphere the fixed mass has no inertia to give up, so more slosh mass cannot stay at the same height. The
  /// heights then move toward the centre of mass as far as they must. Set this to 0 to have such a dispersion refused.
  uint32_t heights_yield = 1U;
};

/// For example DispersionFor<decltype(tables::capsule)>.
template <class AnyTable, class Real = float, class T = typename detail::Plain<AnyTable>::Type>
using DispersionFor = Dispersion<Real, T::lateral_modes, T::axial_modes>;

namespace detail {

template <class AnyFactors>
bool are_possible_factors(const AnyFactors& by) {
  const Range factors = {1e-6F, 1e6F};
  return is_within(by.frequency, factors) && is_within(by.mass, factors) && is_within(by.damping, Range{0.0F, 1e6F}) &&
         is_within(by.height_m, Range{-1e6F, 1e6F});
}

/// The fields that lateral and axial modes share. Each is scaled, so that factors of 1 change no bit.
template <class Real, class AnyFactors, class Slosh>
bool scale_mode(const AnyFactors& by, Slosh& slosh) {
  slosh.frequency_hz *= by.frequency;
  slosh.angular_frequency_rad_s *= by.frequency;
  slosh.damping_ratio *= by.damping;
  slosh.ring_damping_factor *= by.damping;
  slosh.design_damping_ratio *= by.damping;
  slosh.design_damping_factor *= by.damping;
  slosh.mass_kg *= by.mass;
  slosh.force_participation *= root(by.mass);
  slosh.stiffness_n_m *= by.mass * by.frequency * by.frequency;
  slosh.damper_n_s_m *= by.mass * by.frequency * by.damping;
  return are_possible_factors(by) && is_finite(slosh.stiffness_n_m + slosh.damper_n_s_m);
}

template <class Real, class Slosh>
void raise_mode(Real offset_m, Slosh& slosh) {
  slosh.height_m += offset_m;
  slosh.hinge_height_m += offset_m;
  slosh.torque_participation_m += slosh.force_participation * offset_m;
}

/// What the lateral modes leave to the fixed mass, as shares of the liquid's, with moments about its centre of mass.
template <class Real>
struct Leftover {
  template <class AnyModel>
  explicit Leftover(const AnyModel& model) {
    for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
      const Real a = model.lateral[n].force_participation;
      const Real arm = model.lateral[n].torque_participation_m - a * model.centre_of_mass_m;
      mass -= a * a;
      moment -= a * arm;
      taken_inertia += arm * arm;
    }
    taken_inertia += moment * moment / mass;
  }

  Real mass = Real{1};
  Real moment = Real{0};
  Real taken_inertia = Real{0};  ///< by the modes, and by the fixed mass's distance from the centre of mass
};

/// Returns false if the fixed mass would be left with no mass, or with less than no inertia.
template <class Real, class AnyModel>
bool take_up_the_rest(const Leftover<Real>& before, bool heights_yield, AnyModel& model) {
  const Real mass = model.liquid_mass_kg;
  const Leftover<Real> wanted(model);
  if (!(wanted.mass > Real{0})) return false;
  const Real available =
      before.taken_inertia + (mass > Real{0} ? model.fixed.inertia_kg_m2 / mass : wanted.taken_inertia);
  if (heights_yield && wanted.taken_inertia > available) {
    const Real closer = root(available / wanted.taken_inertia) - Real{1};
    for (uint32_t n = 0U; n < model.lateral_modes; ++n)
      raise_mode(closer * (model.lateral[n].height_m - model.centre_of_mass_m), model.lateral[n]);
  }
  const Leftover<Real> after(model);
  model.fixed.mass_kg += mass * (after.mass - before.mass);
  model.fixed.height_m += after.moment / after.mass - before.moment / before.mass;
  model.fixed.inertia_kg_m2 =
      larger(model.fixed.inertia_kg_m2 - mass * (after.taken_inertia - before.taken_inertia), Real{0});
  const Real rounding = static_cast<Real>(1e-5F) * (available + model.radius_m * model.radius_m);
  return after.taken_inertia <= available + rounding && model.fixed.mass_kg >= Real{0} &&
         is_finite(model.fixed.height_m + model.fixed.inertia_kg_m2);
}

/// In place. Sets all but the status.
template <class Real, class AnyDispersion, class AnyModel>
Status apply_dispersion(const AnyDispersion& dispersion, AnyModel& model) {
  const Status status = check_model(model);
  if (!is_usable(status)) return refuse(status, model);
  const Leftover<Real> before(model);
  bool is_possible = true;
  bool moves_mass = false;
  for (uint32_t n = 0U; n < model.lateral_modes; ++n) {
    const auto& by = dispersion.lateral[n];
    auto& slosh = model.lateral[n];
    const Real spring = slosh.stiffness_n_m * slosh.pendulum_length_m * slosh.pendulum_length_m;
    is_possible = scale_mode<Real>(by, slosh) && is_possible;
    // The pendulum keeps its length, and its hinge spring makes up the rest.
    slosh.hinge_stiffness_n_m_rad =
        by.mass * (slosh.hinge_stiffness_n_m_rad + spring * (by.frequency * by.frequency - Real{1}));
    slosh.torque_participation_m *= root(by.mass);
    raise_mode(by.height_m, slosh);
    is_possible = is_possible && is_finite(slosh.hinge_stiffness_n_m_rad);
    moves_mass = moves_mass || magnitude(by.mass - Real{1}) + magnitude(by.height_m) > Real{0};
  }
  for (uint32_t n = 0U; n < model.axial_modes; ++n) {
    model.fixed.axial_mass_kg -= model.axial[n].mass_kg * (dispersion.axial[n].mass - Real{1});
    is_possible = scale_mode<Real>(dispersion.axial[n], model.axial[n]) && is_possible;
  }
  is_possible = is_possible && model.fixed.axial_mass_kg >= Real{0} &&
                (!moves_mass || take_up_the_rest(before, dispersion.heights_yield != 0U, model));
  return is_possible ? status : refuse(Status::invalid_input, model);
}

}  // namespace detail

/// The model with its modes scaled and moved, and all that depends on them derived again. The fixed part takes up the
/// rest, so the liquid keeps its mass, centre of mass and inertia. If that would leave it a negative mass,
/// or a factor is not positive, the result is refused as invalid_input. The factor on damping may be zero.
template <class Real, uint32_t Lateral, uint32_t Axial, uint32_t Other>
Model<Real, Lateral, Axial, Other> disperse(const Model<Real, Lateral, Axial, Other>& model,
                                            const Dispersion<Real, Lateral, Axial>& dispersion) {
  Model<Real, Lateral, Axial, Other> dispersed = model;
  dispersed.status = detail::apply_dispersion<Real>(dispersion, dispersed);
  return dispersed;
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
