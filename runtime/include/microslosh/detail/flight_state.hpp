#ifndef MICROSLOSH_DETAIL_FLIGHT_STATE_HPP
#define MICROSLOSH_DETAIL_FLIGHT_STATE_HPP

#include <stdint.h>

#include "pool.hpp"
#include "turning_wave.hpp"

// What a flight's state means, for the types of both C++ and C.
//
// The liquid is either the linear model's wave or the pool. To that comes an offset of the centroid and a swirl. They
// take up whatever a change of model would make the centroid, its velocity or the spin leap by, and then die away
// through the loads. So the loads are always the rates of the momenta.

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

enum InputIndex : uint32_t {
  input_force = 0U,
  input_turning = 3U,
  input_gain = 6U,
  input_mass = 9U,
  input_ripple = 10U,
  input_size = 11U
};

enum Regime : uint32_t { unplaced_regime, wave_regime, pool_regime };

/// It refers to a flight, which may be const.
template <class Real, class AnyFlight>
class FlightState {
 public:
  typedef decltype(static_cast<AnyFlight*>(nullptr)->bulk) AnyBulk;

  explicit FlightState(AnyFlight& flight) : flight_(flight) {}

  Pool<Real, AnyBulk> pool() const { return Pool<Real, AnyBulk>(flight_.bulk); }
  Vector3<Real> offset() const { return vector_at(flight_.offset); }
  Vector3<Real> offset_rate() const { return vector_at(flight_.offset + 3); }
  Vector3<Real> swirl() const { return vector_at(flight_.pool + pool_swirl); }

  /// The inputs as they stand, and a share of the way from there to those at the end of the step.
  TankMotion<Real> motion() const {
    return {vector_at(flight_.input + input_force), vector_at(flight_.input + input_turning),
            vector_at(flight_.input + input_gain)};
  }
  Real input_at(uint32_t index, Real share) const {
    return flight_.goal[index] + (Real{1} - share) * (flight_.input[index] - flight_.goal[index]);
  }
  TankMotion<Real> motion_at(Real share) const {
    const auto vector = [this, share](uint32_t first) {
      const Vector3<Real> goal = vector_at(flight_.goal + first);
      return sum(goal, scaled(difference(vector_at(flight_.input + first), goal), Real{1} - share));
    };
    return {vector(input_force), vector(input_turning), vector(input_gain)};
  }

  /// The motion of the point from which the pool counts.
  TankMotion<Real> about_centre(const TankMotion<Real>& motion) const {
    return {motion.force_at(sum(on_axis(flight_.bulk.centre_m), offset())), motion.turning, motion.gain};
  }

  /// The size of the specific force at a centroid, without the angular acceleration's part.
  static Real felt(const TankMotion<Real>& motion, const Vector3<Real>& centre) {
    return length(sum(motion.force, cross(motion.turning, cross(motion.turning, centre))));
  }

  /// Of the settled liquid's centroid. Where the linear model is for another load, the surface is taken as flat.
  Real rest_height() const {
    const bool is_own = !(magnitude(modal_mass<Real>(flight_.model) - flight_.model.liquid_mass_kg) > Real{0});
    return is_own ? flight_.model.centre_of_mass_m : flight_.bulk.lowest_m;
  }

  /// Of the wave or the pool alone, and with the offset and the swirl.
  Kinematics<Real> own_kinematics(const Vector3<Real>& turning) const {
    return flight_.regime == pool_regime ? pool().kinematics(flight_.pool, turning)
                                         : wave_kinematics(flight_.model, flight_.wave, rest_height(), turning);
  }
  Kinematics<Real> whole(const Kinematics<Real>& own) const {
    return {sum(own.centre, offset()), sum(own.velocity, offset_rate()), sum(own.spin, swirl())};
  }

  /// The length that counts as large for the centroid: the radius, or less in a tank that is nearly full.
  Real reach() const { return smaller(flight_.bulk.radius_m, Real{2} * flight_.bulk.half_height_m); }

  /// The offset is critically damped at about the first mode's pace. If the thrust ends while it moves, it keeps its
  /// own.
  Real easing_rate(Real force) const {
    return larger(static_cast<Real>(0.7F) * pool().pace(force + Real{3} * flight_.bulk.capillary_m_s2),
                  length(offset_rate()) / (length(offset()) + static_cast<Real>(0.03F) * reach()));
  }
  Real swirl_rate(Real force) const { return pool().ringing_rate(force) + pool().wall_rate(force); }

  /// Whether the offset and the swirl are too small to tell.
  bool is_at_ease(Real force) const {
    const Real radius = flight_.bulk.radius_m;
    return length(offset()) + (length(offset_rate()) + length(swirl()) / (Real{4} * radius)) / easing_rate(force) <
           static_cast<Real>(0.005F) * radius;
  }

  /// Whether the loads are those of `step`. Once the tank turns, the products of small terms count too, for over a
  /// long tumble they add up.
  bool is_plain(const TankMotion<Real>& motion) const {
    return flight_.regime != pool_regime && !motion.is_turning() && is_at_ease(length(motion.force));
  }

  Drive<Real> plain_drive(const TankMotion<Real>& motion) const {
    return {difference(motion.force, on_axis(flight_.model.axial_acceleration_m_s2)), motion.gain.y, -motion.gain.x};
  }

  /// What the liquid exerts on the tank under a motion, in tank axes, unless is_plain. The rates of damping are
  /// those of the inputs as they stand, so this is linear in the specific force and the angular acceleration.
  MICROSLOSH_DETAIL_APART Wrench<Real> loads(const TankMotion<Real>& under) const {
    const Kinematics<Real> own = own_kinematics(under.turning);
    const Kinematics<Real> all = whole(own);
    const Real force = felt(motion(), all.centre);
    MomentumRates<Real> rates;
    if (flight_.regime == pool_regime) {
      rates = pool_rates(about_centre(under), force);
      rates.acceleration = sum(rates.acceleration, scaled(cross(under.turning, offset_rate()), Real{2}));
    } else {
      rates = wave_momentum_rates(flight_.model, flight_.wave, under, carried_force(under, all, own), own.spin);
      rates.spin = difference(rates.spin, scaled(swirl(), swirl_rate(force)));
    }
    const Real rate = easing_rate(force);
    const Vector3<Real> easing = scaled(sum(scaled(offset(), rate), scaled(offset_rate(), Real{2})), rate);
    const Vector3<Real> on_tank = scaled(difference(easing, rates.acceleration), flight_.bulk.liquid_mass_kg);
    return {on_tank, difference(cross(all.centre, on_tank), scaled(rates.spin, flight_.bulk.liquid_mass_kg))};
  }

  /// Lets the offset and the swirl take up a change of the wave's or the pool's own kinematics.
  void absorb(const Kinematics<Real>& before, const Kinematics<Real>& after) const {
    store_at(flight_.offset, sum(offset(), difference(before.centre, after.centre)));
    store_at(flight_.offset + 3, sum(offset_rate(), difference(before.velocity, after.velocity)));
    store_at(flight_.pool + pool_swirl, sum(swirl(), difference(before.spin, after.spin)));
  }

 private:
  MICROSLOSH_DETAIL_APART MomentumRates<Real> pool_rates(const TankMotion<Real>& centred, Real force) const {
    Real rates[pool_size];
    pool().find_rates(flight_.pool, centred, force, rates);
    return pool().momentum_rates(flight_.pool, centred, rates);
  }

  AnyFlight& flight_;
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
