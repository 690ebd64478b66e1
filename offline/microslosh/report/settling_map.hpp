#pragma once

#include "microslosh/study/figure.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// Over load and acceleration, for a shaped table at one contact angle: where the liquid is settled, on which part of
/// the wall its contact line lies, and how far flat-surface theory for the same tank is off.
Figure settling_map(const GeneratedTable& table, double contact_angle_deg);

}  // namespace microslosh::offline
