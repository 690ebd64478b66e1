#pragma once

#include <span>
#include <string>

#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

/// "(r, z) = (0.5, 1.25)", for a message.
std::string point_text(const Meridian& point);

/// Throws InputError, naming the point, if a polyline crosses itself, or meets the axis between its ends.
void require_simple(std::span<const Meridian> points);

}  // namespace microslosh::offline
