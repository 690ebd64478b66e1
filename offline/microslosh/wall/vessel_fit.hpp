#pragma once

#include "microslosh/wall/evidence.hpp"

namespace microslosh::offline {

/// Fits the pressure vessels that are built, two heads with or without a barrel, to points that run from the bottom of
/// the axis to its top. A head is flat, spherical, ellipsoidal, conical or dished, and the last three may have a
/// knuckle. With so few freedoms it finds joints between the points, and is not misled by noise. The likelier builds
/// come back.
std::vector<Explanation> fit_vessels(const std::vector<Meridian>& points, double rounding);

}  // namespace microslosh::offline
