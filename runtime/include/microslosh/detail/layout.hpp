#ifndef MICROSLOSH_DETAIL_LAYOUT_HPP
#define MICROSLOSH_DETAIL_LAYOUT_HPP

#include <stdint.h>

#include "../table_format.h"

// Where things lie among the floats of a table of format 1. The generator writes through these same definitions.
//
//   axes          for angle, Bond number and fill in turn, unless of size 1: the values of the inner knots, then for
//                 each interval the coordinate of its start and the 4 x 4 coefficients of its B-splines, by power
//   offsets       of each mode's eigenvalue: lateral, axial, other
//   labels        the azimuthal order and the number of each other mode
//   floor         [angle][bond][2]: min_fill is the first plus the magnitude of the second
//   coefficients  [angle][bond][fill][channel]

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {
namespace detail {

// The channels are scaled to be smooth and bounded, with w = fill + 1. Heights are not among them, for they have poles.
enum RigidChannel : uint32_t {
  centre_of_mass_channel,  ///< over fill
  inertia_channel,         ///< over w^2
  rigid_channels
};
enum ModeChannel : uint32_t {
  eigenvalue_channel,  ///< over Bo + offset
  force_channel,       ///< a sqrt(w)
  damping_channel,     ///< 1 / damping factor
  torque_channel,      ///< (b - a fill) sqrt(w)
  pendulum_channel     ///< 1 / pendulum length
};
/// With rings, these follow all others, for each lateral and then each axial mode.
enum RingChannel : uint32_t {
  ring_damping_channel,  ///< the factor plus ring_damping_shift
  crest_channel,         ///< the crest at the wall over the mode's amplitude, over sqrt(w)
  ring_channels
};
constexpr float ring_damping_shift = 0.01F;
constexpr uint32_t lateral_channels = 5U;
constexpr uint32_t axial_channels = 3U;
constexpr uint32_t floor_channels = 2U;
constexpr uint32_t interval_floats = 17U;

constexpr uint32_t channel_count(uint32_t lateral, uint32_t axial, uint32_t other) {
  return rigid_channels + lateral_channels * lateral + axial_channels * axial + other;
}
constexpr uint32_t support(uint32_t axis_size) { return axis_size > 1U ? 4U : 1U; }
constexpr uint32_t inner_knots(uint32_t axis_size) { return axis_size - 4U; }
constexpr uint32_t axis_floats(uint32_t size) {
  return size > 1U ? inner_knots(size) + (size - 3U) * interval_floats : 0U;
}

/// Counts known to the compiler, which then unrolls and vectorises the lookup.
template <uint32_t Angle, uint32_t Bond, uint32_t Fill, uint32_t Lateral, uint32_t Axial, uint32_t Other,
          bool Rings = false>
struct FixedCounts {
  static constexpr uint32_t max_channels =
      channel_count(Lateral, Axial, Other) + (Rings ? ring_channels * (Lateral + Axial) : 0U);
  static constexpr bool has_rings() { return Rings; }
  static constexpr uint32_t angle() { return Angle; }
  static constexpr uint32_t bond() { return Bond; }
  static constexpr uint32_t fill() { return Fill; }
  static constexpr uint32_t lateral() { return Lateral; }
  static constexpr uint32_t axial() { return Axial; }
  static constexpr uint32_t other() { return Other; }
};

/// Counts read from a header.
class StoredCounts {
 public:
  static constexpr uint32_t max_channels =
      channel_count(MICROSLOSH_MAX_LATERAL_MODES, MICROSLOSH_MAX_AXIAL_MODES, MICROSLOSH_MAX_OTHER_MODES);
  explicit constexpr StoredCounts(const microslosh_table_header& header) : header_(&header) {}
  constexpr uint32_t angle() const { return header_->contact_angle_deg.size; }
  constexpr uint32_t bond() const { return header_->bond.size; }
  constexpr uint32_t fill() const { return header_->fill.size; }
  constexpr uint32_t lateral() const { return header_->lateral_modes; }
  constexpr uint32_t axial() const { return header_->axial_modes; }
  constexpr uint32_t other() const { return header_->other_modes; }
  constexpr bool has_rings() const { return header_->format == MICROSLOSH_FEATURE_FORMAT; }  // its only feature so far

 private:
  const microslosh_table_header* header_;
};

template <class Counts>
struct Layout : Counts {
  explicit constexpr Layout(const Counts& counts) : Counts(counts) {}

  constexpr uint32_t channels() const { return channel_count(this->lateral(), this->axial(), this->other()); }
  constexpr uint32_t lateral_channel(uint32_t n) const { return channel_count(n, 0U, 0U); }
  constexpr uint32_t axial_channel(uint32_t n) const { return channel_count(this->lateral(), n, 0U); }
  constexpr uint32_t other_channel(uint32_t n) const { return channel_count(this->lateral(), this->axial(), n); }

  constexpr uint32_t ring_channel(uint32_t n) const { return channels() + ring_channels * n; }
  constexpr uint32_t all_channels() const {
    return ring_channel(this->has_rings() ? this->lateral() + this->axial() : 0U);
  }

  /// The lateral, axial and other modes, counted as one list.
  constexpr uint32_t modes() const { return this->lateral() + this->axial() + this->other(); }
  constexpr uint32_t mode_channel(uint32_t n) const {
    return n < this->lateral()                   ? lateral_channel(n)
           : n < this->lateral() + this->axial() ? axial_channel(n - this->lateral())
                                                 : other_channel(n - this->lateral() - this->axial());
  }

  constexpr uint32_t angle_axis() const { return 0U; }
  constexpr uint32_t bond_axis() const { return axis_floats(this->angle()); }
  constexpr uint32_t fill_axis() const { return bond_axis() + axis_floats(this->bond()); }
  constexpr uint32_t lateral_offsets() const { return fill_axis() + axis_floats(this->fill()); }
  constexpr uint32_t axial_offsets() const { return lateral_offsets() + this->lateral(); }
  constexpr uint32_t other_offsets() const { return axial_offsets() + this->axial(); }
  constexpr uint32_t labels() const { return other_offsets() + this->other(); }
  constexpr uint32_t floor_sheets() const { return labels() + 2U * this->other(); }
  constexpr uint32_t coefficients() const { return floor_sheets() + this->angle() * this->bond() * floor_channels; }
  constexpr uint32_t data_size() const {
    return coefficients() + this->angle() * this->bond() * this->fill() * channels();
  }
};

/// What the lookup reads from.
template <class Counts>
struct Source {
  Layout<Counts> layout;
  const microslosh_table_header& header;
  const float* data;
};

}  // namespace detail
}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
