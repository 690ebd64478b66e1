#pragma once

#include <optional>
#include <string_view>

#include "microslosh/meniscus/surface.hpp"

// A liquid is settled if its surface stays clear of the wall and is stable with free lines: one on the outer wall,
// and one on an inner wall if that is uncovered.

namespace microslosh::offline {

inline constexpr double max_shaped_contact_angle_deg = 170;
inline constexpr double least_fill_fraction = 0.005;
inline constexpr double most_fill_fraction = 0.995;

/// What ends the settled state.
enum class Unsettling {
  touches_wall,  ///< the surface touches the bottom, or the wall
  slides,        ///< it is unstable sideways
  jumps,         ///< no nearby contact line holds the volume
  corner,        ///< the contact line sits on a sharp corner
  floats,        ///< a weightless bubble at 0 degrees has no contact line
  film,          ///< it is settled, but so thin that a table leaves it out
};

/// Why a surface is not settled, if it passes through the wall or is unstable. That of a disc in m = 0 is not seen.
std::optional<Unsettling> fault_of(const Surface& surface, const Wall& wall);

/// A clause for a message, such as "the surface touches the wall".
std::string_view reason_of(Unsettling cause);

struct SettlingLimit {
  double bond;  ///< infinite if the liquid is not settled at any
  Unsettling cause;
};

/// An amount of a liquid in a tank. It refers to the wall.
struct Load {
  const Wall* wall;
  double contact_angle_deg;
  double fill;  ///< V / (pi R^3)
};

/// The settled surface with the lowest contact line. A flat floor or lid holds none: a drop or bubble on it drifts.
std::optional<Surface> settled_surface(const Load& load, double bond);

/// The same by one scan of the wall, which can step over a surface that is about to vanish.
std::optional<Surface> lowest_surface(const Load& load, double bond);
/// One with two lines starts from the guess, if that is of a fill nearby at the same Bo.
std::optional<Surface> lowest_surface(const Load& load, double bond, ShotGuess& guess);

/// The critical Bond number: where the surface, followed down from max_bond, first stops being settled.
/// It is the last Bo at which the surface was found, within the relative `tolerance` of the limit.
SettlingLimit settling_limit(const Load& load, double tolerance = 1e-7);

}  // namespace microslosh::offline
