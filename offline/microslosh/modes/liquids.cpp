#include "microslosh/modes/liquids.hpp"

#include <array>

namespace microslosh::offline {

std::span<const LiquidPreset> liquid_presets() {
  static constexpr std::array<LiquidPreset, 10> presets{{
      {"hydrazine", 298.15, {1003.7, 66.45e-3, 0.913e-3}, "AFRPL-TR-69-149, as quoted by RocketProps"},
      {"MMH", 298, {870.2, 33.83e-3, 0.775e-3}, "AFRPL-TR-69-149, as quoted by RocketProps"},
      {"NTO", 298.15, {1433, 25.10e-3, 0.396e-3}, "AFRPL-TR-76-76, as quoted by RocketProps"},
      {"RP-1", 293.15, {810.0, 29.04e-3, 1.669e-3}, "RocketProps"},
      {"LOX", 90.19, {1141.2, 13.17e-3, 0.1947e-3}, "RocketProps (REFPROP)"},
      {"LH2", 20.27, {70.83, 1.926e-3, 0.01333e-3}, "RocketProps (REFPROP), para-hydrogen"},
      {"LCH4", 111.67, {422.36, 13.30e-3, 0.1168e-3}, "RocketProps (REFPROP)"},
      {"LN2", 77.36, {806.1, 8.880e-3, 0.1607e-3}, "CoolProp"},
      {"water", 293.15, {998.16, 72.74e-3, 1.0016e-3}, "RocketProps (REFPROP)"},
      {"ethanol", 293.15, {789.6, 22.41e-3, 1.195e-3}, "RocketProps (REFPROP)"},
  }};
  return presets;
}

}  // namespace microslosh::offline
