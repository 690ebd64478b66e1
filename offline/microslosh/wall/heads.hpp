#pragma once

#include <optional>
#include <vector>

#include "microslosh/wall/segment.hpp"

// Segments as a drawing dimensions them. Each function throws InputError for dimensions that do not fit together.

namespace microslosh::offline {

/// The shorter way round; a half turn bulges outward. The end may be off the curve by its rounding, and is moved on to
/// it. Without semi-axes the two ends decide them.
Segment circular_arc(const Meridian& from, const Meridian& to, const Meridian& centre);
Segment elliptical_arc(const Meridian& from, const Meridian& to, const Meridian& centre,
                       std::optional<Meridian> semi_axes);

/// A positive radius bulges out of the tank, and a negative one into it.
Segment circular_arc(const Meridian& from, const Meridian& to, double radius);

// A head from a point of the axis is a bottom, which widens to `radius`. From any other it is a top, of that point's
// radius.
std::vector<Segment> torispherical_head(const Meridian& from, double radius, double crown_radius,
                                        double knuckle_radius);
Segment conical_head(const Meridian& from, double radius, double half_angle_deg);
Segment ellipsoidal_head(const Meridian& from, double radius, double height);

}  // namespace microslosh::offline
