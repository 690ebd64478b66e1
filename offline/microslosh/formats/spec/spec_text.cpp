#include "microslosh/formats/spec/spec_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "microslosh/formats/spec/tank_shape.hpp"
#include "microslosh/table/identifier.hpp"
#include "microslosh/table/measured/measured_tank.hpp"

namespace microslosh::offline {
namespace {

std::string toml_range(const Range& range) {
  return range.is_single() ? fmt::format("{}", range.least) : fmt::format("[{}, {}]", range.least, range.most);
}

std::string load_line(const TableSpec& spec, std::string_view key, const Range& range) {
  return fmt::format("{} = {}", spec.fill_fraction ? "fill_fraction" : key,
                     toml_range(spec.fill_fraction.value_or(range)));
}

std::string si_sections(const TableSpec& spec, const Envelope& envelope) {
  const PhysicalTank& tank = envelope.tank;
  return fmt::format(
      "[tank]\nradius_m = {}\ncontact_angle_deg = {}\n"
      "[liquid]\n{}density_kg_m3 = {}\nsurface_tension_n_m = {}\nviscosity_pa_s = {}\n"
      "[envelope]\naxial_acceleration_m_s2 = {}\n{}\n"
      "[damping]\nmultiplier = {}\nfloor = {}\n{}",
      tank.radius_m, toml_range(spec.contact_angle_deg),
      (envelope.liquid_preset.empty() ? "" : fmt::format("preset = {:?}\n", envelope.liquid_preset)) +
          (envelope.temperature_k ? fmt::format("temperature_k = {}\n", *envelope.temperature_k) : ""),
      tank.liquid.density_kg_m3, tank.liquid.surface_tension_n_m, tank.liquid.viscosity_pa_s,
      toml_range(envelope.axial_acceleration_m_s2), load_line(spec, "liquid_mass_kg", envelope.liquid_mass_kg),
      tank.damping_multiplier, tank.damping_floor,
      spec.has_rings() ? fmt::format("ring_multiplier = {}\n", tank.ring_damping_multiplier) : "");
}

constexpr std::string_view starting_domain = R"([domain]                      # each is one value or [least, most]
contact_angle_deg = 3         # through the liquid
bond = [0, 200]               # rho g R^2 / sigma, up to 1e8
{load}
)";

constexpr std::string_view starting_tank = R"([tank]                        # {kind}
radius_m = {radius}
contact_angle_deg = 2         # one value or [least, most]; propellants wet at 0 to 5

[liquid]
preset = "hydrazine"          # see `microslosh liquids`; or give all three below, which also override it
# temperature_k = 300
# density_kg_m3 = 1003.7
# surface_tension_n_m = 0.06645
# viscosity_pa_s = 0.000913

[envelope]                    # each is one value or [least, most]
axial_acceleration_m_s2 = [{adverse:.1g}, 0.5]  # positive settles the liquid; it holds against a little of the other sign
{load}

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
# bulk_motion = true          # with a [shape]: what fly needs for coast, cant, turns and resettling
# other_orders = [2, 3]       # frequencies alone of these azimuthal orders, for resonance checks
# other_modes = 1             # of each of them
)";

}  // namespace

std::string spec_text(const TableSpec& spec) {
  const std::string domain = spec.envelope ? si_sections(spec, *spec.envelope)
                                           : fmt::format("[domain]\ncontact_angle_deg = {}\nbond = {}\n{}\n",
                                                         toml_range(spec.contact_angle_deg), toml_range(spec.bond),
                                                         load_line(spec, "fill", spec.fill));
  const std::string shape =
      spec.wall ? "[shape]\n" + (spec.shape_text.empty() ? shape_text(*spec.wall) : spec.shape_text) : "";
  const std::string others = spec.other_orders.empty()
                                 ? ""
                                 : fmt::format("other_orders = [{}]\nother_modes = {}\n",
                                               fmt::join(spec.other_orders, ", "), spec.other_modes);
  return fmt::format(
      "name = {:?}\n{}{}{}[table]\nlateral_modes = {}\naxial_modes = {}\n{}contact_line = {:?}\ntolerance = {}\n"
      "max_bytes = {}\n{}",
      spec.name, shape, domain, spec.measured ? "[measured]\n" + spec.measured->text : "", spec.lateral_modes,
      spec.axial_modes, others, name_of(spec.contact_line), spec.tolerance, spec.max_bytes,
      spec.bulk_motion ? "bulk_motion = true\n" : "");
}

std::string starting_spec(const std::string& name, bool dimensionless, const TankShape* shape,
                          std::optional<double> radius_m) {
  require_usable_identifier(name);
  constexpr std::string_view shares = "fill_fraction = [0.03, 0.97]  # of the tank's volume";
  const std::string_view own_load = dimensionless
                                        ? "fill = [0.05, 10]             # mean depth over the radius, up to 20"
                                        : "liquid_mass_kg = [20, 100]";
  const double radius = radius_m.value_or(shape != nullptr ? shape->radius_m.value_or(0.25) : 0.25);
  // Bo = -0.5 or a little beyond once it is rounded, which a wetting meniscus on a barrel withstands.
  const double adverse = -0.45 / PhysicalTank{radius, liquid_presets().front().liquid}.bond_per_acceleration();
  const std::string domain =
      fmt::format(fmt::runtime(dimensionless ? starting_domain : starting_tank),
                  fmt::arg("load", shape != nullptr ? shares : own_load),
                  fmt::arg("kind", shape != nullptr ? "radius_m is the largest"
                                                    : "without a [shape], an upright cylinder with a flat floor"),
                  fmt::arg("radius", fmt::format("{:.7g}", radius)), fmt::arg("adverse", adverse));
  return fmt::format(
      "# A table for microslosh. Make its header with: microslosh generate THIS_FILE --out DIR\n"
      "name = {:?}  # a C++ identifier; it names the table and its header\n\n{}{}\n{}",
      name,
      shape != nullptr ? "[shape]                       # lengths of domes and barrel are over the radius: 0 is flat, "
                         "1 a hemisphere\n" +
                             shape->text + "\n"
                       : "",
      domain, starting_table);
}

std::string range_text(const Range& range) {
  return range.is_single() ? fmt::format("{:g}", range.least) : fmt::format("{:g} to {:g}", range.least, range.most);
}

}  // namespace microslosh::offline
