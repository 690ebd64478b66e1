#include "microslosh/modes/liquids.hpp"

#include <fmt/format.h>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/text/text_table.hpp"

namespace microslosh::cli {
namespace {

ExitStatus run_liquids(const Arguments& /*arguments*/) {
  std::vector<std::vector<std::string>> rows{{"preset", "temperature [K]", "density [kg/m^3]", "surface tension [N/m]",
                                              "viscosity [Pa s]", "range [K]", "source"}};
  const auto shown = [](double value) { return fmt::format("{:g}", value); };
  for (const auto& [name, temperature_k, liquid, source, coldest_k, warmest_k, saturated] : offline::liquid_presets()) {
    rows.push_back({std::string(name), shown(temperature_k), shown(liquid.density_kg_m3),
                    shown(liquid.surface_tension_n_m), shown(liquid.viscosity_pa_s),
                    warmest_k > 0 ? fmt::format("{:g} to {:g}", coldest_k, warmest_k) : "none", std::string(source)});
  }
  print_result(offline::aligned(rows) +
               "Nominal values. The cryogens are at their normal boiling points.\nWithin its range, a temperature sets "
               "all three from the saturation tables of RocketProps.\n");
  return done;
}

}  // namespace

Command liquids_command() { return {"liquids", "List the liquid presets", "  microslosh liquids\n", {}, run_liquids}; }

}  // namespace microslosh::cli
