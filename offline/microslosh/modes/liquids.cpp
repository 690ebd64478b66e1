#include "microslosh/modes/liquids.hpp"

#include <fmt/format.h>

#include <cmath>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

Liquid LiquidPreset::at(double temperature) const {
  if (warmest_k == 0)
    throw InputError(
        fmt::format("temperature_k is not allowed with {}, which is known at {} K alone: give its properties", name,
                    temperature_k));
  require_within("temperature_k", temperature, coldest_k, warmest_k, fmt::format("K for {}", name));
  // Lagrange's polynomial through the logarithms.
  const double place = (temperature - coldest_k) / (warmest_k - coldest_k) * static_cast<double>(saturated.size() - 1);
  Liquid found{1, 1, 1};
  for (int i = 0; i < std::ssize(saturated); ++i) {
    double weight = 1;
    for (int j = 0; j < std::ssize(saturated); ++j) weight *= i == j ? 1 : (place - j) / (i - j);
    for (const auto property : liquid_properties) found.*property *= std::pow(saturated.at(i).*property, weight);
  }
  return found;
}

namespace {

// The values against temperature are from the saturation tables of RocketProps, which are partly correlations.
constexpr std::array<LiquidPreset, 10> presets{{
    {"hydrazine",
     298.15,
     {1003.7, 66.45e-3, 0.913e-3},
     "AFRPL-TR-69-149, as quoted by RocketProps",
     275,
     335,
     {{{1025.6, 71.45e-3, 1.398e-3},
       {1012.8, 68.36e-3, 1.082e-3},
       {999.73, 64.78e-3, 0.852e-3},
       {986.41, 61.07e-3, 0.6803e-3},
       {972.82, 57.47e-3, 0.5502e-3}}}},
    {"MMH",
     298,
     {870.2, 33.83e-3, 0.775e-3},
     "AFRPL-TR-69-149, as quoted by RocketProps",
     253,
     343,
     {{{916.57, 38.26e-3, 2.334e-3},
       {896.22, 36.05e-3, 1.237e-3},
       {875.27, 33.82e-3, 0.7688e-3},
       {853.66, 31.56e-3, 0.5264e-3},
       {831.28, 29.28e-3, 0.3961e-3}}}},
    {"NTO",
     298.15,
     {1433, 25.10e-3, 0.396e-3},
     "AFRPL-TR-76-76, as quoted by RocketProps",
     263,
     333,
     {{{1510.8, 31.39e-3, 0.6147e-3},
       {1470.7, 28.51e-3, 0.4927e-3},
       {1430.5, 25.33e-3, 0.3952e-3},
       {1388.8, 22.13e-3, 0.3188e-3},
       {1344, 18.91e-3, 0.256e-3}}}},
    {"RP-1",
     293.15,
     {810.0, 29.04e-3, 1.669e-3},
     "RocketProps",
     253,
     333,
     {{{837.55, 32.8e-3, 3.814e-3},
       {823.94, 30.91e-3, 2.47e-3},
       {810.06, 29.05e-3, 1.673e-3},
       {795.89, 27.21e-3, 1.178e-3},
       {781.39, 25.39e-3, 0.8312e-3}}}},
    {"LOX",
     90.19,
     {1141.2, 13.17e-3, 0.1947e-3},
     "RocketProps (REFPROP)",
     60,
     110,
     {{{1282, 21.12e-3, 0.5781e-3},
       {1225.5, 17.75e-3, 0.3379e-3},
       {1166.6, 14.49e-3, 0.2246e-3},
       {1104, 11.36e-3, 0.1619e-3},
       {1035.5, 8.387e-3, 0.1215e-3}}}},
    {"LH2",
     20.27,
     {70.83, 1.926e-3, 0.01333e-3},
     "RocketProps (REFPROP), para-hydrogen",
     14,
     28,
     {{{76.822, 2.955e-3, 0.02522e-3},
       {73.745, 2.377e-3, 0.017e-3},
       {69.979, 1.808e-3, 0.01258e-3},
       {65.265, 1.249e-3, 0.00971e-3},
       {58.981, 0.7061e-3, 0.007533e-3}}}},
    {"LCH4",
     111.67,
     {422.36, 13.30e-3, 0.1168e-3},
     "RocketProps (REFPROP)",
     92,
     140,
     {{{449.74, 18.4e-3, 0.1861e-3},
       {433.32, 15.22e-3, 0.1377e-3},
       {415.96, 12.25e-3, 0.1069e-3},
       {397.3, 9.527e-3, 0.08446e-3},
       {376.87, 7.051e-3, 0.06735e-3}}}},
    {"LN2", 77.36, {806.1, 8.880e-3, 0.1607e-3}, "CoolProp"},
    {"water",
     293.15,
     {998.16, 72.74e-3, 1.0016e-3},
     "RocketProps (REFPROP)",
     274,
     344,
     {{{999.79, 75.53e-3, 1.742e-3},
       {998.39, 72.98e-3, 1.044e-3},
       {993.69, 70.27e-3, 0.7073e-3},
       {986.44, 67.38e-3, 0.5174e-3},
       {977.25, 64.33e-3, 0.3992e-3}}}},
    {"ethanol",
     293.15,
     {789.6, 22.41e-3, 1.195e-3},
     "RocketProps (REFPROP)",
     253,
     343,
     {{{822.66, 27.67e-3, 2.913e-3},
       {804.17, 24.7e-3, 1.723e-3},
       {785.51, 21.8e-3, 1.087e-3},
       {765.94, 18.97e-3, 0.7226e-3},
       {744.82, 16.24e-3, 0.5009e-3}}}},
}};

}  // namespace

std::span<const LiquidPreset> liquid_presets() { return presets; }

}  // namespace microslosh::offline
