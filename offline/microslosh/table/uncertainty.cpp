#include "microslosh/table/uncertainty.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "microslosh/meniscus/settling.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {
namespace {

void require_range(std::string_view name, const std::optional<Range>& range, const Range& allowed,
                   const Range& nominal) {
  if (!range) return;
  const std::string key = fmt::format("[uncertainty] {}", name);
  if (range->least > range->most)
    throw InputError(fmt::format("{} = [{}, {}] is reversed: write [least, most]", key, range->least, range->most));
  for (const double end : {range->least, range->most}) require_within(key, end, allowed.least, allowed.most);
  if (nominal.least < range->least || nominal.most > range->most) {
    throw InputError(fmt::format("{} = [{}, {}] does not hold the nominal value, {}", key, range->least, range->most,
                                 nominal.least < range->least ? nominal.least : nominal.most));
  }
}

}  // namespace

void require_valid(const Uncertainty& uncertainty, const TableSpec& spec) {
  require_tank(spec, "[uncertainty]");
  const Envelope& envelope = spec.envelope.value();
  if (uncertainty.temperature_k) {
    const LiquidPreset* const preset = envelope.preset();
    if (preset == nullptr)
      throw InputError("[uncertainty] temperature_k needs a preset in [liquid], which says how its properties change");
    const double nominal = envelope.temperature_k.value_or(preset->temperature_k);
    static_cast<void>(preset->at(nominal));
    require_range("temperature_k", uncertainty.temperature_k, {preset->coldest_k, preset->warmest_k},
                  {nominal, nominal});
  }
  const bool may_stick = spec.contact_line == ContactLine::pinned ||
                         std::ranges::count(uncertainty.contact_lines, ContactLine::pinned) > 0;
  require_range("contact_angle_deg", uncertainty.contact_angle_deg,
                {0, spec.wall || may_stick ? max_shaped_contact_angle_deg : 180}, spec.contact_angle_deg);
  if (!uncertainty.contact_lines.empty() && std::ranges::count(uncertainty.contact_lines, spec.contact_line) == 0)
    throw InputError(
        fmt::format("[uncertainty] contact_line does not hold the nominal value, \"{}\"", name_of(spec.contact_line)));
  const double half = envelope.liquid_mass_kg.most / 2;
  require_range("liquid_mass_error_kg", uncertainty.liquid_mass_error_kg, {-half, half}, {0, 0});
  require_range("frequency_factor", uncertainty.frequency_factor, {0.1, 10}, {1, 1});
  require_range("mass_factor", uncertainty.mass_factor, {0.1, 10}, {1, 1});
  require_range("damping_factor", uncertainty.damping_factor, {0, 100}, {1, 1});
}

}  // namespace microslosh::offline
