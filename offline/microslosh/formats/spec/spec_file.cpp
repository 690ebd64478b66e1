#include "microslosh/formats/spec/spec_file.hpp"

#include <fmt/format.h>

#include "microslosh/formats/spec/measured_section.hpp"
#include "microslosh/formats/spec/shape_section.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/table/identifier.hpp"
#include "microslosh/table/measured/measured_tank.hpp"

namespace microslosh::offline {
namespace {

/// Whether a section gives the load as a share of the tank, in place of `key`.
bool has_fill_fraction(const Section& section, std::string_view key) {
  if (section.has("fill_fraction") && section.has(key))
    throw InputError(fmt::format("give only one of {} and fill_fraction", key));
  return section.has("fill_fraction");
}

void read_liquid(const Section& section, Envelope& envelope) {
  Liquid& liquid = envelope.tank.liquid;
  const bool has_preset = section.has("preset");
  if (has_preset) {
    const LiquidPreset& preset = parse_liquid("preset", section.text("preset"));
    envelope.liquid_preset = preset.name;
    if (section.has("temperature_k")) envelope.temperature_k = section.number("temperature_k");
    section.located([&] { liquid = envelope.temperature_k ? preset.at(*envelope.temperature_k) : preset.liquid; });
  } else if (section.has("temperature_k")) {
    throw InputError("temperature_k needs a preset, which says how the properties change");
  }
  const auto read = [&](std::string_view key, double& value) {
    if (!has_preset || section.has(key)) value = section.number(key);
  };
  read("density_kg_m3", liquid.density_kg_m3);
  read("surface_tension_n_m", liquid.surface_tension_n_m);
  read("viscosity_pa_s", liquid.viscosity_pa_s);
}

void read_si_domain(const Section& top, std::optional<double> drawn_radius_m, TableSpec& spec) {
  Envelope envelope;
  const Section tank = top.section("tank");
  envelope.tank.radius_m = tank.has("radius_m") || !drawn_radius_m ? tank.number("radius_m") : *drawn_radius_m;
  // Measured rows need no angle, but for the bare tank that the report draws beside them.
  const bool is_measured = top.has("measured");
  spec.contact_angle_deg =
      is_measured && !tank.has("contact_angle_deg") ? Range{2, 2} : tank.range("contact_angle_deg");
  read_liquid(top.section("liquid"), envelope);
  const Section ranges = top.section("envelope");
  envelope.axial_acceleration_m_s2 = ranges.range("axial_acceleration_m_s2");
  const bool has_shares = has_fill_fraction(ranges, "liquid_mass_kg");
  if (!has_shares && (!is_measured || ranges.has("liquid_mass_kg")))
    envelope.liquid_mass_kg = ranges.range("liquid_mass_kg");
  if (top.has("damping")) {
    top.section("damping").read("multiplier", envelope.tank.damping_multiplier);
    top.section("damping").read("floor", envelope.tank.damping_floor);
    top.section("damping").read("ring_multiplier", envelope.tank.ring_damping_multiplier);
    if (top.section("damping").has("ring_multiplier") && (is_measured || !spec.has_rings()))
      throw InputError("ring_multiplier has no effect without a [[shape.ring]], or with [measured]");
  }
  spec.set_envelope(envelope);
  if (has_shares) spec.set_fill_fraction(ranges.range("fill_fraction"));
}

void read_table(const Section& table, TableSpec& spec) {
  table.read("lateral_modes", spec.lateral_modes);
  table.read("axial_modes", spec.axial_modes);
  table.read("other_orders", spec.other_orders);
  table.read("other_modes", spec.other_modes);
  table.read("tolerance", spec.tolerance);
  spec.bulk_motion = table.flag("bulk_motion");
  if (table.has("other_modes") && spec.other_orders.empty()) {
    throw InputError("other_modes has no effect without other_orders, such as other_orders = [2, 3]");
  }
  if (table.has("contact_line")) spec.contact_line = parse_contact_line("contact_line", table.text("contact_line"));
  if (table.has("max_bytes")) {
    const int bytes = to_integer("max_bytes", table.number("max_bytes"));
    require_valid_max_bytes(bytes);
    spec.max_bytes = static_cast<std::size_t>(bytes);
  }
}

Uncertainty read_uncertainty(const Section& section) {
  const auto range = [&](std::string_view key) {
    return section.has(key) ? std::optional(section.range(key)) : std::nullopt;
  };
  Uncertainty found{range("temperature_k"),        range("contact_angle_deg"), {},
                    range("liquid_mass_error_kg"), range("frequency_factor"),  range("mass_factor"),
                    range("damping_factor")};
  for (const std::string& text :
       section.has("contact_line") ? section.texts("contact_line") : std::vector<std::string>())
    found.contact_lines.push_back(parse_contact_line("[uncertainty] contact_line", text));
  // One value is an error to either side.
  if (auto& error = found.liquid_mass_error_kg; error && error->is_single() && error->most > 0)
    error->least = -error->most;
  return found;
}

/// The envelope's loads are the rows', unless it has its own.
void add_measured(const Section& top, const std::filesystem::path& folder, SpecFile& file) {
  TableSpec& spec = file.spec;
  require_tank(spec, "[measured]");
  const bool counts_modes = top.has("table") && top.section("table").has("lateral_modes");
  file.files.push_back(read_measured(top.section("measured"), folder,
                                     counts_modes ? std::optional(spec.lateral_modes) : std::nullopt, spec));
  for (const std::string& assumption : spec.measured->assumptions)
    file.remarks.push_back("in [measured], " + assumption);
  if (top.section("envelope").has("liquid_mass_kg") || spec.fill_fraction) return;
  Envelope envelope = spec.envelope.value();
  envelope.liquid_mass_kg = {spec.measured->loads.front().liquid_mass_kg, spec.measured->loads.back().liquid_mass_kg};
  spec.set_envelope(envelope);
}

SpecFile read_top(const Section& top, const std::filesystem::path& folder) {
  SpecFile file;
  TableSpec& spec = file.spec;
  spec.name = top.text("name");
  const bool is_si = top.has("tank") || top.has("liquid") || top.has("envelope") || top.has("damping");
  if (is_si == top.has("domain")) {
    throw InputError(
        "a spec has either [domain], or [tank], [liquid], [envelope] and optionally [damping] in SI units");
  }
  const bool has_radius = is_si && top.section("tank").has("radius_m");
  const TankShape shape =
      top.has("shape")
          ? read_shape(top, folder, has_radius ? std::optional(top.section("tank").number("radius_m")) : std::nullopt)
          : TankShape();
  spec.wall = shape.wall;
  spec.shape_text = shape.text;
  spec.warnings = shape.warnings;
  spec.rival_walls = shape.rivals;
  file.remarks = shape.remarks;
  file.files = shape.files;
  if (is_si) {
    read_si_domain(top, shape.radius_m, spec);
  } else {
    const Section domain = top.section("domain");
    spec.contact_angle_deg = domain.range("contact_angle_deg");
    spec.bond = domain.range("bond");
    if (has_fill_fraction(domain, "fill")) {
      spec.set_fill_fraction(domain.range("fill_fraction"));
    } else {
      spec.fill = domain.range("fill");
    }
  }
  if (top.has("table")) read_table(top.section("table"), spec);
  if (top.has("measured")) add_measured(top, folder, file);
  if (top.has("uncertainty")) spec.uncertainty = read_uncertainty(top.section("uncertainty"));
  require_valid(spec);
  return file;
}

}  // namespace

SpecFile parse_spec_file(const TextFile& file) {
  SpecFile found;
  Section::read_file(file, spec_schema(), [&](const Section& top) {
    found = read_top(top, std::filesystem::path(file.name).parent_path());
  });
  return found;
}

std::string spec_name(const TextFile& file) {
  std::string name;
  Section::read_file(file, spec_schema(),
                     [&](const Section& top) { require_usable_identifier(name = top.text("name")); });
  return name;
}

TableSpec parse_spec(const TextFile& file) { return parse_spec_file(file).spec; }

}  // namespace microslosh::offline
