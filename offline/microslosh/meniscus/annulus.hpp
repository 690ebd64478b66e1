#pragma once

#include <optional>

#include "microslosh/meniscus/surface.hpp"

// The Young-Laplace surface between an inner wall and an outer one.
//
// There is no apex to shoot from, and a shot from one wall to the other loses all its digits at high Bo. So two shots
// go out from the middle, each in the direction in which its own meniscus grows. Newton's method finds their two
// amplitudes and lengths and the two contact points. It starts where Bo is so high that each meniscus is a thin layer,
// known in closed form, and follows the surface down from there.

namespace microslosh::offline {

/// What singles out one surface: its fill, or else the place of either of its lines.
struct Hold {
  double fill = 0;
  std::optional<WallPosition> line{};
};

/// Nothing if there is none. It may be unstable, or pass through the wall.
/// It starts from `guess` if that is near, and leaves its own unknowns there.
std::optional<Surface> annulus(const Wall& wall, const Hold& hold, double contact_angle_deg, double bond,
                               ShotGuess& guess);

/// The same from the guess alone, which must be of a surface nearby.
std::optional<Surface> annulus_near(const Wall& wall, const Hold& hold, double contact_angle_deg, double bond,
                                    ShotGuess& guess);

/// With free lines: whether no displacement of order 1 lowers its energy, and none of order 0 that keeps its volume.
struct Stability {
  bool lateral;
  bool axial;
};
Stability stability_of_annulus(const Surface& surface);

}  // namespace microslosh::offline
