#include "microslosh/formats/spec_text.hpp"

#include <fmt/format.h>

#include "microslosh/table/identifier.hpp"

namespace microslosh::offline {
namespace {

std::string toml_range(const Range& range) {
  return range.is_single() ? fmt::format("{}", range.least) : fmt::format("[{}, {}]", range.least, range.most);
}

std::string si_sections(const TableSpec& spec, const Envelope& envelope) {
  const PhysicalTank& tank = envelope.tank;
  return fmt::format(
      "[tank]\nradius_m = {}\ncontact_angle_deg = {}\n"
      "[liquid]\n{}density_kg_m3 = {}\nsurface_tension_n_m = {}\nviscosity_pa_s = {}\n"
      "[envelope]\naxial_acceleration_m_s2 = {}\nliquid_mass_kg = {}\n"
      "[damping]\nmultiplier = {}\nfloor = {}\n",
      tank.radius_m, toml_range(spec.contact_angle_deg),
      envelope.liquid_preset.empty() ? "" : fmt::format("preset = {:?}\n", envelope.liquid_preset),
      tank.liquid.density_kg_m3, tank.liquid.surface_tension_n_m, tank.liquid.viscosity_pa_s,
      toml_range(envelope.axial_acceleration_m_s2), toml_range(envelope.liquid_mass_kg), tank.damping_multiplier,
      tank.damping_floor);
}

constexpr std::string_view starting_domain = R"([domain]                      # each is one value or [least, most]
contact_angle_deg = 3         # through the liquid, 0 to 180
bond = [0, 200]               # rho g R^2 / sigma, up to 1e8
fill = [0.05, 10]             # mean depth over the radius, up to 20
)";

constexpr std::string_view starting_tank = R"([tank]                        # an upright cylinder with a flat floor
radius_m = 0.25
contact_angle_deg = 2         # one value or [least, most]; propellants wet at 0 to 5

[liquid]
preset = "hydrazine"          # see `microslosh liquids`; or give all three below, which also override it
# density_kg_m3 = 1003.7
# surface_tension_n_m = 0.06645
# viscosity_pa_s = 0.000913

[envelope]                    # each is one value or [least, most]
axial_acceleration_m_s2 = [0, 0.5]  # positive settles the liquid on the floor
liquid_mass_kg = [20, 100]

[damping]                     # the computed ratio is a lower bound; raise it where you have test data
multiplier = 1
floor = 0
)";

constexpr std::string_view starting_table = R"([table]                       # optional; these are the defaults
lateral_modes = 2             # 1 to 8
axial_modes = 0               # 0 to 8
contact_line = "free"         # or "pinned", for a line that sticks
tolerance = 1e-3              # 1e-5 to 0.1; the generator places its own knots to meet it
max_bytes = 1048576           # it writes nothing rather than a larger table
# other_orders = [2, 3]       # frequencies alone of these azimuthal orders, for resonance checks
# other_modes = 1             # of each of them
)";

}  // namespace

std::string spec_text(const TableSpec& spec) {
  const std::string domain =
      spec.envelope ? si_sections(spec, *spec.envelope)
                    : fmt::format("[domain]\ncontact_angle_deg = {}\nbond = {}\nfill = {}\n",
                                  toml_range(spec.contact_angle_deg), toml_range(spec.bond), toml_range(spec.fill));
  const std::string others = spec.other_orders.empty()
                                 ? ""
                                 : fmt::format("other_orders = [{}]\nother_modes = {}\n",
                                               fmt::join(spec.other_orders, ", "), spec.other_modes);
  return fmt::format(
      "name = {:?}\n{}[table]\nlateral_modes = {}\naxial_modes = {}\n{}contact_line = {:?}\ntolerance = {}\n"
      "max_bytes = {}\n",
      spec.name, domain, spec.lateral_modes, spec.axial_modes, others, name_of(spec.contact_line), spec.tolerance,
      spec.max_bytes);
}

std::string starting_spec(const std::string& name, bool dimensionless) {
  require_usable_identifier(name);
  return fmt::format(
      "# A table for microslosh. Make its header with: microslosh generate THIS_FILE --out DIR\n"
      "name = {:?}  # a C++ identifier; it names the table and its header\n\n{}\n{}",
      name, dimensionless ? starting_domain : starting_tank, starting_table);
}

std::string range_text(const Range& range) {
  return range.is_single() ? fmt::format("{:g}", range.least) : fmt::format("{:g} to {:g}", range.least, range.most);
}

}  // namespace microslosh::offline
