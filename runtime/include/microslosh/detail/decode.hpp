#ifndef MICROSLOSH_DETAIL_DECODE_HPP
#define MICROSLOSH_DETAIL_DECODE_HPP

#include <stdint.h>

#include "../result.hpp"
#include "reading.hpp"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

/// Keeps a force participation off zero, so that height = b / a is finite. The mass is then off by at most 1e-10,
/// its moment a b by 1e-5 b, and its inertia b^2 not at all.
template <class Real>
Real off_zero(Real participation) {
  const Real least = static_cast<Real>(1e-5F);
  return magnitude(participation) > least ? participation : (participation < Real{0} ? -least : least);
}

/// Undoes the scaling of the channels. It refers to the reading.
template <class Real, class Counts>
class Decoder {
 public:
  MICROSLOSH_DETAIL_INLINE Decoder(const Layout<Counts>& layout, const Reading<Real, Counts>& reading)
      : layout_(layout),
        labels_(reading.labels),
        values_(reading.values),
        fill_(reading.at.fill),
        participation_scale_(Real{1} / root(fill_ + Real{1})) {}

  Real centre_of_mass() const { return values_[centre_of_mass_channel] * fill_; }
  Real inertia() const { return values_[inertia_channel] * (fill_ + Real{1}) * (fill_ + Real{1}); }

  MICROSLOSH_DETAIL_INLINE LateralMode<Real> lateral(uint32_t n) const {
    const Real* const mode = values_ + layout_.lateral_channel(n);
    const Real a = off_zero(mode[force_channel] * participation_scale_);
    const Real about_surface = mode[torque_channel] * participation_scale_;
    return {mode[eigenvalue_channel],
            a * a,
            fill_ + about_surface / a,
            Real{1} / mode[pendulum_channel],
            Real{1} / mode[damping_channel],
            a,
            a * fill_ + about_surface,
            Real{0},
            Real{0}};
  }

  MICROSLOSH_DETAIL_INLINE AxialMode<Real> axial(uint32_t n) const {
    const Real* const mode = values_ + layout_.axial_channel(n);
    const Real a = off_zero(mode[force_channel] * participation_scale_);
    return {mode[eigenvalue_channel], a * a, Real{1} / mode[damping_channel], a, Real{0}, Real{0}};
  }

  /// Of the lateral and axial modes, counted as one list. What is within rounding of no damping is none.
  template <class Mode>
  MICROSLOSH_DETAIL_INLINE void rings(uint32_t n, Mode& mode) const {
    mode.ring_damping_factor = mode.crest_per_amplitude = Real{0};
    if (!layout_.has_rings()) return;
    const Real* const channels = values_ + layout_.ring_channel(n);
    const Real factor = channels[ring_damping_channel] - static_cast<Real>(ring_damping_shift);
    mode.ring_damping_factor = factor > static_cast<Real>(1e-4F * ring_damping_shift) ? factor : Real{0};
    mode.crest_per_amplitude = channels[crest_channel] / participation_scale_;
  }

  OtherMode<Real> other(uint32_t n) const {
    const float* const label = labels_ + size_t{2U} * n;
    // Clamped so that not even a corrupt label makes the conversion undefined.
    return {static_cast<uint32_t>(clamp(label[0], 0.0F, 255.0F)), static_cast<uint32_t>(clamp(label[1], 0.0F, 255.0F)),
            values_[layout_.other_channel(n)]};
  }

 private:
  Layout<Counts> layout_;
  const float* labels_;
  const Real* values_;
  Real fill_;
  Real participation_scale_;
};

/// Takes the lateral modes out of the whole liquid. Moments are about the centre of mass, where least cancels.
template <class Real>
class Remainder {
 public:
  Remainder(Real centre_of_mass, Real inertia) : centre_of_mass_(centre_of_mass), inertia_(inertia) {}

  void remove(const LateralMode<Real>& mode) {
    const Real arm = mode.torque_participation - mode.force_participation * centre_of_mass_;
    mass_ -= mode.mass;
    moment_ -= mode.force_participation * arm;
    inertia_ -= arm * arm;
  }

  /// The bounds only act where a true value is within the table's tolerance of zero.
  FixedMass<Real> fixed_mass() const {
    const Real mass = larger(mass_, static_cast<Real>(1e-6F));
    const Real arm = moment_ / mass;
    return {mass, centre_of_mass_ + arm, larger(inertia_ - moment_ * arm, Real{0})};
  }

 private:
  Real centre_of_mass_;
  Real mass_ = Real{1};
  Real moment_ = Real{0};
  Real inertia_;
};

/// Zeroes the items of an Array, or of a C array, from `used` on.
template <class Item, size_t Size>
void clear_from(uint32_t used, Item (&items)[Size]) {
  for (size_t n = used; n < Size; ++n) items[n] = Item();
}
template <class Item, uint32_t Size>
void clear_from(uint32_t used, Array<Item, Size>& array) {
  clear_from(used, array.items);
}

/// The parts that a result and a model, of C or of C++, have in common.
template <class Real, class Counts, class Output>
void begin_output(const Placement<Real>& at, const Counts& counts, Output& out) {
  out.limits = at.limits;
  out.point = {at.contact_angle_deg, at.bond, at.fill};
  out.min_fill = at.min_fill;
  clear_from(counts.lateral(), out.lateral);
  clear_from(counts.axial(), out.axial);
  clear_from(counts.other(), out.other);
}

/// Zeroes the outputs of a call that is refused.
template <class Output>
Status refuse(Status status, Output& out) {
  memset(static_cast<void*>(&out), 0, sizeof out);
  return status;
}

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
