#ifndef MICROSLOSH_DETAIL_POOL_HPP
#define MICROSLOSH_DETAIL_POOL_HPP

#include <stdint.h>

#include "../table_format.h"
#include "rings.hpp"
#include "turning.hpp"

// The liquid as one moving mass. docs/flight.md has the equations.
//
// Its place is the centroid c, over the half axes of its bound, and the spread w: 0 for a flat surface, and 1 for a
// liquid that is centred in the tank. They keep to gauge(place) + w^2 = 1, so the liquid lands as w passes through
// zero.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

enum PoolIndex : uint32_t {
  pool_place = 0U,
  pool_spread = 3U,
  pool_place_rate = 4U,
  pool_spread_rate = 7U,
  pool_swirl = 8U,  ///< the angular momentum that the losses have left in the liquid
  pool_size = 11U
};

/// A flat surface balances under reversed thrust too. A real one is never quite flat, and that starts its fall.
constexpr float least_spread = 0.01F;

/// |place|^2 shape(cosine): 1 on the bound, and of the second degree in the place.
template <class Real>
class Gauge {
 public:
  template <class AnyBulk>
  Gauge(const AnyBulk& bulk, const Vector3<Real>& place) : place_(place), radius_(length(place)) {
    direction_ = radius_ > static_cast<Real>(1e-12F) ? scaled(place, Real{1} / radius_) : on_axis(Real{-1});
    for (uint32_t k = 0U; k < MICROSLOSH_BULK_TERMS; ++k) {
      half_bend_ = half_bend_ * direction_.z + slope_;
      slope_ = slope_ * direction_.z + shape_;
      shape_ = shape_ * direction_.z + bulk.shape[MICROSLOSH_BULK_TERMS - 1U - k];
    }
  }

  Real value() const { return radius_ * radius_ * shape_; }
  Vector3<Real> gradient() const {
    return sum(scaled(place_, Real{2} * shape_ - direction_.z * slope_), on_axis(radius_ * slope_));
  }
  /// The second derivative along a straight path with this velocity.
  Real bend(const Vector3<Real>& velocity) const {
    const Real outward = dot(velocity, direction_);
    const Real upward = velocity.z - direction_.z * outward;
    const Real square = dot(velocity, velocity);
    return Real{2} * (square * shape_ + half_bend_ * upward * upward) +
           slope_ * (Real{2} * outward * upward - direction_.z * (square - outward * outward));
  }

 private:
  Vector3<Real> place_;
  Real radius_;
  Vector3<Real> direction_;
  Real shape_ = Real{0};
  Real slope_ = Real{0};
  Real half_bend_ = Real{0};
};

/// A matrix that is diagonal, and the same along x and y.
template <class Real>
struct Stretch {
  Real lateral;
  Real axial;

  MICROSLOSH_DETAIL_MERGED Vector3<Real> of(const Vector3<Real>& v) const {
    return {lateral * v.x, lateral * v.y, axial * v.z};
  }
  MICROSLOSH_DETAIL_MERGED Stretch inverse() const { return {Real{1} / lateral, Real{1} / axial}; }
};

/// exp(-x) for x from 0 up.
template <class Real>
Real decay_of(Real x) {
  return Real{1} - x * mean_decay(x);
}

/// The equations of a bulk model, to which it refers.
template <class Real, class AnyBulk>
class Pool {
 public:
  explicit Pool(const AnyBulk& bulk) : bulk_(bulk) {}

  MICROSLOSH_DETAIL_MERGED Stretch<Real> size() const { return {bulk_.half_width_m, bulk_.half_height_m}; }
  Vector3<Real> place_of(const Vector3<Real>& centre) const {
    return size().inverse().of(difference(centre, on_axis(bulk_.centre_m)));
  }
  Vector3<Real> centre_at(const Vector3<Real>& place) const { return sum(size().of(place), on_axis(bulk_.centre_m)); }
  Real spread_inertia() const { return bulk_.half_height_m * bulk_.radius_m / Real{2}; }

  /// About the first mode's angular frequency under a specific force of this size.
  Real pace(Real force) const { return root((force + bulk_.capillary_m_s2) / bulk_.radius_m); }

  /// At which the spread stops ringing, and the wall's layer takes a motion.
  Real ringing_rate(Real force) const { return static_cast<Real>(0.15F) * pace(force); }
  Real wall_rate(Real force) const {
    const Real omega = root(bulk_.flat_eigenvalue) * pace(force);
    return larger(bulk_.wall_damping * root(omega), Real{2} * bulk_.damping_floor * omega);
  }

  /// The speed at which the liquid crosses its bound, 1/s.
  Real stir(const Real* state) const {
    const Real rate = state[pool_spread_rate];
    return root(vigour(size().of(vector_at(state + pool_place_rate))) + spread_inertia() * rate * rate) /
           bulk_.half_height_m;
  }

  /// Without the swirl.
  Kinematics<Real> kinematics(const Real* state, const Vector3<Real>& turning) const {
    const Vector3<Real> arm = lever().of(size().of(vector_at(state + pool_place)));
    const Vector3<Real> velocity = size().of(vector_at(state + pool_place_rate));
    return {centre_at(vector_at(state + pool_place)), velocity,
            sum(cross(arm, added().of(sum(velocity, cross(turning, arm)))),
                scaled(lateral_part(turning), bulk_.fixed_inertia_m2))};
  }

  /// `motion` is that of the tank's centre. `force` is the size of the specific force that the liquid feels, and is
  /// apart so that the rates are linear in the motion.
  MICROSLOSH_DETAIL_APART void find_rates(const Real* state, const TankMotion<Real>& motion, Real force,
                                          Real* rates) const {
    const Vector3<Real> place = vector_at(state + pool_place);
    const Vector3<Real> place_rate = vector_at(state + pool_place_rate);
    const Real spread = state[pool_spread];
    const Real spread_rate = state[pool_spread_rate];
    const Vector3<Real> c = size().of(place);
    const Vector3<Real> velocity = size().of(place_rate);
    const Vector3<Real> arm = lever().of(c);
    const Vector3<Real>& turning = motion.turning;

    // 1. Inertia: (I + A) c'' = -[force at c + A (gain x Bc + turning x Bc') + B (turning x Au)], u = c' + turning x
    // Bc.
    Vector3<Real> push = sum(motion.force_at(c, velocity),
                             added().of(sum(cross(motion.gain, arm), cross(turning, lever().of(velocity)))));
    push = scaled(sum(push, lever().of(cross(turning, added().of(sum(velocity, cross(turning, arm)))))), Real{-1});

    // 2. Surface tension.
    const Real off_axis = Real{36} * (place.x * place.x + place.y * place.y);
    push = difference(
        push, scaled(lateral_part(c), bulk_.capillary_m_s2 * bulk_.centring / (bulk_.radius_m * (Real{1} + off_axis))));
    Real spreading = meniscus_pull(spread) + static_cast<Real>(least_spread) * force * bulk_.half_height_m;

    // 3. Losses. Those within the liquid leave their moment in the swirl. Smearing along the wall does no work.
    const Real speed = stir(state);
    const Real thinning = Real{4} * spread * spread * speed;
    const Real side =
        spread / root(spread * spread + static_cast<Real>(1e-3F));  // its sign, without a leap in the loads
    const Real smearing = static_cast<Real>(1.6F) * side * (Real{1} - spread * spread);
    const Real breaking = (static_cast<Real>(0.15F) + static_cast<Real>(2.4F) * bulk_.ring_area) * speed;
    const Real inner = breaking + thinning + smearing * spread_rate;
    const Real wall = wall_rate(force);
    const Real ringing = ringing_rate(force);
    const Vector3<Real> momentum = share().inverse().of(velocity);
    push = difference(push, scaled(momentum, inner + wall));
    spreading += smearing * vigour(velocity) - (wall + thinning + ringing) * spread_inertia() * spread_rate;
    const Vector3<Real> swirl = vector_at(state + pool_swirl);
    store_at(rates + pool_swirl, difference(scaled(cross(arm, momentum), inner),
                                            sum(scaled(swirl, ringing + wall), cross(turning, swirl))));

    // 4. The bound.
    const Gauge<Real> gauge(bulk_, place);
    store_at(rates + pool_place, place_rate);
    rates[pool_spread] = spread_rate;
    store_at(rates + pool_place_rate, size().inverse().of(share().of(push)));
    rates[pool_spread_rate] = spreading / spread_inertia();
    constrain(gauge.gradient(), spread, gauge.bend(place_rate) + Real{2} * spread_rate * spread_rate,
              rates + pool_place_rate);
  }

  /// From the rates that find_rates gives for the same motion.
  MomentumRates<Real> momentum_rates(const Real* state, const TankMotion<Real>& motion, const Real* rates) const {
    const Vector3<Real> c = size().of(vector_at(state + pool_place));
    const Vector3<Real> velocity = size().of(vector_at(state + pool_place_rate));
    const Vector3<Real> relative = size().of(vector_at(rates + pool_place_rate));
    const Vector3<Real> arm = lever().of(c);
    const Vector3<Real> flow = added().of(sum(velocity, cross(motion.turning, arm)));
    const Vector3<Real> flow_rate =
        added().of(sum(sum(relative, cross(motion.gain, arm)), cross(motion.turning, lever().of(velocity))));
    const Vector3<Real> spin = sum(kinematics(state, motion.turning).spin, vector_at(state + pool_swirl));
    const Vector3<Real> in_tank =
        sum(sum(cross(lever().of(velocity), flow), cross(arm, flow_rate)),
            sum(scaled(lateral_part(motion.gain), bulk_.fixed_inertia_m2), vector_at(rates + pool_swirl)));
    return {sum(motion.force_at(c, velocity), relative), sum(in_tank, cross(motion.turning, spin))};
  }

  /// Adds to four rates, of the place and the spread, what a reaction of the bound must so that
  /// gradient . place's + 2 spread spread's + rest = 0.
  void constrain(const Vector3<Real>& gradient, Real spread, Real rest, Real* rates) const {
    const Vector3<Real> yield = size().inverse().of(size().inverse().of(share().of(gradient)));
    const Real spread_yield = Real{2} * spread / spread_inertia();
    const Real reaction = (dot(gradient, vector_at(rates)) + Real{2} * spread * rates[3] + rest) /
                          (dot(gradient, yield) + Real{2} * spread * spread_yield);
    store_at(rates, difference(vector_at(rates), scaled(yield, reaction)));
    rates[3] -= reaction * spread_yield;
  }

 private:
  MICROSLOSH_DETAIL_MERGED Stretch<Real> share() const { return {bulk_.lateral_share, bulk_.axial_share}; }
  MICROSLOSH_DETAIL_MERGED Stretch<Real> added() const {
    return {Real{1} / bulk_.lateral_share - Real{1}, Real{1} / bulk_.axial_share - Real{1}};
  }
  MICROSLOSH_DETAIL_MERGED Stretch<Real> lever() const { return {Real{1}, bulk_.lever}; }
  /// Twice the kinetic energy of the centroid's motion.
  Real vigour(const Vector3<Real>& velocity) const { return dot(velocity, share().inverse().of(velocity)); }

  /// A spring toward the spread of the meniscus, which thrust flattens. A liquid that spreads further soon breaks free.
  Real meniscus_pull(Real spread) const {
    const Real beyond = magnitude(spread) - bulk_.rest_spread;
    const Real hold = beyond > Real{0} ? decay_of(Real{160} * beyond * beyond) : Real{1};
    return (spread < Real{0} ? Real{5} : Real{-5}) * bulk_.capillary_m_s2 * bulk_.half_height_m * beyond * hold;
  }

  const AnyBulk& bulk_;
};

/// One step of Heun's method of third order, which never lets a wave grow, into compensated sums.
/// `forcing(share, state, rates)` finds the rates at a share of the way through the step.
template <class Real, class Forcing>
MICROSLOSH_DETAIL_MERGED void runge_kutta(const Forcing& forcing, Real time_step, Real* state, Real* carry) {
  Real first[pool_size];
  Real trial[pool_size];
  Real rates[pool_size];
  forcing(Real{0}, state, first);
  for (uint32_t stage = 1U; stage < 3U; ++stage) {
    const Real share = static_cast<Real>(stage) / Real{3};
    const Real* const slope = stage == 1U ? first : rates;
    for (uint32_t i = 0U; i < pool_size; ++i) trial[i] = state[i] + share * time_step * slope[i];
    forcing(share, trial, rates);
  }
  for (uint32_t i = 0U; i < pool_size; ++i)
    accumulate(time_step / Real{4} * (first[i] + Real{3} * rates[i]), state[i], carry[i]);
}

/// Takes a state back onto its bound. A miss that is no more than rounding is taken out by a share only, or its noise
/// would shake the centroid. The sign of the spread means nothing, so it is kept positive.
template <class Real, class AnyBulk>
MICROSLOSH_DETAIL_APART void keep_to_bound(const AnyBulk& bulk, Real share, Real* state, Real* carry) {
  const Gauge<Real> gauge(bulk, vector_at(state + pool_place));
  const Real miss = Real{1} / root(gauge.value() + state[pool_spread] * state[pool_spread]) - Real{1};
  Pool<Real, AnyBulk>(bulk).constrain(gauge.gradient(), state[pool_spread], Real{0}, state + pool_place_rate);
  const Real growth = magnitude(miss) > static_cast<Real>(1e-4F) ? miss : share * miss;
  for (uint32_t i = 0U; i < pool_place_rate; ++i) accumulate(growth * state[i], state[i], carry[i]);
  if (!(state[pool_spread] < Real{0})) return;
  state[pool_spread] = -state[pool_spread];
  state[pool_spread_rate] = -state[pool_spread_rate];
  carry[pool_spread] = carry[pool_spread_rate] = Real{0};
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
