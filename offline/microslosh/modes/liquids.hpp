#pragma once

#include <span>
#include <string_view>

namespace microslosh::offline {

struct Liquid {
  double density_kg_m3 = 0;
  double surface_tension_n_m = 0;
  double viscosity_pa_s = 0;  ///< dynamic
};

struct LiquidPreset {
  std::string_view name;
  double temperature_k;
  Liquid liquid;
  std::string_view source;
};

/// Nominal values. The cryogens are at their normal boiling points.
std::span<const LiquidPreset> liquid_presets();

}  // namespace microslosh::offline
