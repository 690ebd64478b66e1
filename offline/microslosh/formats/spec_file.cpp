#include "microslosh/formats/spec_file.hpp"

#include <fmt/format.h>

// A spec nests two deep. The parser recurses, so its own limit of 256 is brought down.
#define TOML_MAX_NESTED_VALUES 8
#define TOML_ENABLE_FORMATTERS 0
// Some of its assertions fail on bad input that it then goes on to report. Under NDEBUG they become assumptions.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <cmath>
#include <cstdint>
#include <map>

#include "microslosh/formats/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using Keys = std::vector<std::string_view>;

/// The keys of each section; "" is the top of the file.
const std::map<std::string_view, Keys>& schema() {
  static const std::map<std::string_view, Keys> sections{
      {"", {"name", "domain", "tank", "liquid", "envelope", "damping", "table"}},
      {"domain", {"contact_angle_deg", "bond", "fill"}},
      {"tank", {"radius_m", "contact_angle_deg"}},
      {"liquid", {"preset", "density_kg_m3", "surface_tension_n_m", "viscosity_pa_s"}},
      {"envelope", {"axial_acceleration_m_s2", "liquid_mass_kg"}},
      {"damping", {"multiplier", "floor"}},
      {"table",
       {"lateral_modes", "axial_modes", "other_orders", "other_modes", "contact_line", "tolerance", "max_bytes"}}};
  return sections;
}

/// An error that already says where it is.
class LocatedError : public InputError {
 public:
  LocatedError(const toml::source_region& source, std::string_view cause)
      : InputError(fmt::format("{}:{}: {}", source.path ? *source.path : "", source.begin.line, cause)) {}
};

std::string heading(std::string_view section) {
  return section.empty() ? "the top of the file" : fmt::format("[{}]", section);
}

class Section {
 public:
  /// Refuses keys that are not in the schema.
  Section(const toml::table& table, std::string_view name) : table_(&table), name_(name) {
    const Keys& known = schema().at(name);
    for (const auto& [key, value] : table) {
      if (std::count(known.begin(), known.end(), key.str()) > 0) continue;
      std::vector<std::string> homes;
      for (const auto& [section, keys] : schema()) {
        if (std::count(keys.begin(), keys.end(), key.str()) > 0) homes.push_back(heading(section));
      }
      throw LocatedError(key.source(),
                         fmt::format("unknown key {} in {}. {}", quoted_text(key.str()), heading(name),
                                     homes.empty() ? suggest(key.str(), known)
                                                   : fmt::format("It belongs in {}", fmt::join(homes, " or "))));
    }
  }

  [[nodiscard]] bool has(std::string_view key) const { return table_->contains(key); }

  [[nodiscard]] Section section(std::string_view key) const {
    if (!has(key))
      throw InputError(fmt::format("[{}] is missing: it holds {}", key, fmt::join(schema().at(key), ", ")));
    if (!at(key).is_table()) {
      throw mistyped(key, fmt::format("a section [{}] with {}", key, fmt::join(schema().at(key), ", ")));
    }
    return {*at(key).as_table(), key};
  }

  [[nodiscard]] std::string text(std::string_view key) const {
    if (!at(key).is_string()) throw mistyped(key, "text in quotes");
    return at(key).as_string()->get();
  }

  [[nodiscard]] double number(std::string_view key) const { return number_in(at(key), key, "a finite number"); }

  [[nodiscard]] Range range(std::string_view key) const {
    constexpr std::string_view allowed = "one finite number or [least, most], with decimal points";
    const toml::array* const ends = at(key).as_array();
    if (ends == nullptr) return {number_in(at(key), key, allowed), number_in(at(key), key, allowed)};
    if (ends->empty() || ends->size() > 2) throw mistyped(key, allowed);
    return {number_in(ends->front(), key, allowed), number_in(ends->back(), key, allowed)};
  }

  // These leave `value` as it is if the key is not there.
  void read(std::string_view key, double& value) const { value = has(key) ? number(key) : value; }
  void read(std::string_view key, int& value) const { value = has(key) ? to_integer(key, number(key)) : value; }
  void read(std::string_view key, std::vector<int>& values) const {
    constexpr std::string_view allowed = "a list of whole numbers, such as [2, 3]";
    if (!has(key)) return;
    if (!at(key).is_array()) throw mistyped(key, allowed);
    for (const toml::node& item : *at(key).as_array()) values.push_back(to_integer(key, number_in(item, key, allowed)));
  }

 private:
  [[nodiscard]] const toml::node& at(std::string_view key) const {
    if (!has(key)) throw LocatedError(table_->source(), fmt::format("{} is missing from {}", key, heading(name_)));
    return table_->at(key);
  }

  static std::string shown(const toml::node& node, bool is_item = false) {
    if (node.is_string()) return quoted_text(node.as_string()->get());
    if (node.is_boolean()) return fmt::format("{}", node.as_boolean()->get());
    if (node.is_integer()) return fmt::format("{}", node.as_integer()->get());
    if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
    if (node.is_table()) return "{...}";
    if (!node.is_array()) return "a date or time";
    if (is_item || node.as_array()->size() > 8) return "[...]";
    std::vector<std::string> items;
    for (const toml::node& item : *node.as_array()) items.push_back(shown(item, true));
    return fmt::format("[{}]", fmt::join(items, ", "));
  }

  [[nodiscard]] LocatedError mistyped(std::string_view key, std::string_view allowed) const {
    return {at(key).source(), fmt::format("{} = {} is not allowed: it takes {}", key, shown(at(key)), allowed)};
  }

  [[nodiscard]] double number_in(const toml::node& node, std::string_view key, std::string_view allowed) const {
    if (node.is_integer()) return static_cast<double>(node.as_integer()->get());
    if (!node.is_floating_point() || !std::isfinite(node.as_floating_point()->get())) throw mistyped(key, allowed);
    return node.as_floating_point()->get() + 0.0;  // no negative zero
  }

  const toml::table* table_;
  std::string_view name_;
};

void read_liquid(const Section& section, Envelope& envelope) {
  Liquid& liquid = envelope.tank.liquid;
  const bool has_preset = section.has("preset");
  if (has_preset) {
    const LiquidPreset& preset = parse_liquid("preset", section.text("preset"));
    envelope.liquid_preset = preset.name;
    liquid = preset.liquid;
  }
  const auto read = [&](std::string_view key, double& value) {
    if (!has_preset || section.has(key)) value = section.number(key);
  };
  read("density_kg_m3", liquid.density_kg_m3);
  read("surface_tension_n_m", liquid.surface_tension_n_m);
  read("viscosity_pa_s", liquid.viscosity_pa_s);
}

void read_si_domain(const Section& top, TableSpec& spec) {
  Envelope envelope;
  const Section tank = top.section("tank");
  envelope.tank.radius_m = tank.number("radius_m");
  spec.contact_angle_deg = tank.range("contact_angle_deg");
  read_liquid(top.section("liquid"), envelope);
  const Section ranges = top.section("envelope");
  envelope.axial_acceleration_m_s2 = ranges.range("axial_acceleration_m_s2");
  envelope.liquid_mass_kg = ranges.range("liquid_mass_kg");
  if (top.has("damping")) {
    top.section("damping").read("multiplier", envelope.tank.damping_multiplier);
    top.section("damping").read("floor", envelope.tank.damping_floor);
  }
  spec.set_envelope(envelope);
}

void read_table(const Section& table, TableSpec& spec) {
  table.read("lateral_modes", spec.lateral_modes);
  table.read("axial_modes", spec.axial_modes);
  table.read("other_orders", spec.other_orders);
  table.read("other_modes", spec.other_modes);
  table.read("tolerance", spec.tolerance);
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

TableSpec read_top(const Section& top) {
  TableSpec spec;
  spec.name = top.text("name");
  const bool is_si = top.has("tank") || top.has("liquid") || top.has("envelope") || top.has("damping");
  if (is_si == top.has("domain")) {
    throw InputError(
        "a spec has either [domain], or [tank], [liquid], [envelope] and optionally [damping] in SI units");
  }
  if (is_si) {
    read_si_domain(top, spec);
  } else {
    const Section domain = top.section("domain");
    spec.contact_angle_deg = domain.range("contact_angle_deg");
    spec.bond = domain.range("bond");
    spec.fill = domain.range("fill");
  }
  if (top.has("table")) read_table(top.section("table"), spec);
  require_valid(spec);
  return spec;
}

/// Dotted keys nest too, and the parser sets them no limit.
void require_shallow_keys(const TextFile& file) {
  constexpr int max_dots = 200;
  int line = 1;
  int dots = 0;
  for (const char c : file.text) {
    line += c == '\n' ? 1 : 0;
    dots = c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > max_dots)
      throw InputError(fmt::format("{}:{}: is over the limit of {} dots a line", file.name, line, max_dots));
  }
}

/// toml++ 3.3 has undefined behaviour on some characters beyond ASCII, and none of them has a meaning in a spec.
/// As escapes they are the same text within quotes, nothing in a comment, and an error anywhere else.
std::string in_ascii(std::string_view text) {
  constexpr char32_t no_break_space = 0xA0;
  std::string ascii;
  for (const char32_t code : boost::locale::conv::utf_to_utf<char32_t>(text.data(), text.data() + text.size())) {
    ascii += code < 0x80              ? std::string(1, static_cast<char>(code))
             : code == no_break_space ? " "
                                      : fmt::format("\\U{:08X}", static_cast<std::uint32_t>(code));
  }
  return ascii;
}

}  // namespace

TableSpec parse_spec(const TextFile& file) {
  require_shallow_keys(file);
  try {
    return read_top(Section(toml::parse(in_ascii(file.text), std::string_view(file.name)), ""));
  } catch (const toml::parse_error& error) {
    const std::vector<std::string_view> lines = split(file.text, "\n");
    const std::size_t index = error.source().begin.line - 1;
    throw LocatedError(error.source(),
                       fmt::format("{} is not valid TOML: {}. Numbers take a decimal point, and text straight quotes",
                                   quoted_text(index < lines.size() ? lines[index] : ""), error.description()));
  } catch (const LocatedError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.name, error.what()));
  }
}

}  // namespace microslosh::offline
