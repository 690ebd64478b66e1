#ifndef MICROSLOSH_STATUS_HPP
#define MICROSLOSH_STATUS_HPP

#include <stdint.h>

#include "version.h"

namespace microslosh {
inline namespace MICROSLOSH_RELEASE_NAMESPACE {

/// 1 to 15 are limits: the outputs are those of the nearest covered point, or of linear theory past its range.
/// From 16 on the call was refused: the outputs are zero, and no state has changed.
enum class Status : int32_t {
  ok = 0,
  contact_angle_low = 1,   ///< below the table's range
  contact_angle_high = 2,  ///< above the table's range
  bond_low = 3,            ///< below the table's range: too little, or adverse, acceleration
  bond_high = 4,           ///< above the table's range
  fill_low = 5,            ///< below the table's range
  fill_high = 6,           ///< above the table's range
  near_floor = 7,          ///< the meniscus is too close to the floor, or touches it
  unsettled = 8,           ///< too little thrust to hold this load in place, or too near to that
  amplitude_high = 9,      ///< the wave, or the thrust's departure from the model's, is past linear theory
  near_ring = 10,          ///< a ring baffle is too near the surface, or the wave reaches it: an estimate
  bulk_motion = 11,        ///< from fly: the liquid moves as a whole, and the outputs are an estimate
  invalid_input = 16,      ///< NaN, or an impossible mass, motion, state or time step
  invalid_tank = 17,       ///< an impossible radius, liquid, damping setting or mounting
  invalid_table = 18,      ///< not a table of a known format, cut short, failing its CRC, or without the call's data
  overflow = 19            ///< finite inputs, but a result too large for the number type
};

/// True if the outputs describe a point of the table, be it the one asked for or the nearest.
constexpr bool is_usable(Status status) { return static_cast<uint32_t>(status) < 16U; }

/// The bit of one limit in a result's `limits`, which holds all that were hit. Its `status` is the first of them.
constexpr uint32_t limit_bit(Status limit) {
  return is_usable(limit) && limit != Status::ok ? 1U << static_cast<uint32_t>(limit) : 0U;
}

/// The lowest status among some limits, or `ok`.
inline Status first_limit(uint32_t limits) {
  for (int32_t code = 1; code < 16; ++code) {
    if ((limits & limit_bit(static_cast<Status>(code))) != 0U) return static_cast<Status>(code);
  }
  return Status::ok;
}

namespace detail {
/// With one of these, a model is not for the thrust that was asked for.
constexpr uint32_t thrust_limits =
    limit_bit(Status::bond_low) | limit_bit(Status::bond_high) | limit_bit(Status::unsettled);
}  // namespace detail

inline const char* name_of(Status status) {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::contact_angle_low:
      return "contact_angle_low";
    case Status::contact_angle_high:
      return "contact_angle_high";
    case Status::bond_low:
      return "bond_low";
    case Status::bond_high:
      return "bond_high";
    case Status::fill_low:
      return "fill_low";
    case Status::fill_high:
      return "fill_high";
    case Status::near_floor:
      return "near_floor";
    case Status::unsettled:
      return "unsettled";
    case Status::amplitude_high:
      return "amplitude_high";
    case Status::near_ring:
      return "near_ring";
    case Status::bulk_motion:
      return "bulk_motion";
    case Status::invalid_input:
      return "invalid_input";
    case Status::invalid_tank:
      return "invalid_tank";
    case Status::invalid_table:
      return "invalid_table";
    case Status::overflow:
      return "overflow";
  }
  return "unknown";
}

}  // namespace MICROSLOSH_RELEASE_NAMESPACE
}  // namespace microslosh

#endif
