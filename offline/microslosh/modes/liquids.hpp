#pragma once

#include <array>
#include <span>
#include <string_view>

namespace microslosh::offline {

struct Liquid {
  double density_kg_m3 = 0;
  double surface_tension_n_m = 0;
  double viscosity_pa_s = 0;  ///< dynamic
};

inline constexpr std::array liquid_properties{&Liquid::density_kg_m3, &Liquid::surface_tension_n_m,
                                              &Liquid::viscosity_pa_s};

struct LiquidPreset {
  std::string_view name;
  double temperature_k;
  Liquid liquid;
  std::string_view source;
  // The saturated liquid at even steps of temperature. The range is empty where there are no such data.
  double coldest_k = 0;
  double warmest_k = 0;
  std::array<Liquid, 5> saturated{};

  /// Throws InputError outside the range.
  [[nodiscard]] Liquid at(double temperature) const;
};

/// Nominal values. The cryogens are at their normal boiling points.
std::span<const LiquidPreset> liquid_presets();

}  // namespace microslosh::offline
