#include "microslosh/table/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/shaped.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/channels.hpp"
#include "microslosh/table/identifier.hpp"
#include "microslosh/table/measured/measured_table.hpp"
#include "microslosh/table_format.h"

namespace microslosh::offline {
namespace {

void require_ordered(std::string_view field, const Range& range) {
  if (range.least > range.most) {
    throw InputError(fmt::format("{} = [{}, {}] is reversed: write [least, most]", field, range.least, range.most));
  }
}

void require_valid_contents(const TableSpec& spec) {
  require_within("lateral_modes", spec.lateral_modes, 1, MICROSLOSH_MAX_LATERAL_MODES);
  require_within("axial_modes", spec.axial_modes, 0, MICROSLOSH_MAX_AXIAL_MODES);
  require_within("other_modes", spec.other_modes, 1, max_modes);
  for (const int order : spec.other_orders) {
    require_within("other_orders", order, 0, max_azimuthal_order, "except 1");
    if (order == 1) throw InputError("other_orders holds 1: allowed is 0, and 2 to 8; order 1 is set by lateral_modes");
    if (std::count(spec.other_orders.begin(), spec.other_orders.end(), order) > 1) {
      throw InputError(fmt::format("other_orders holds {} twice: give each order once", order));
    }
  }
  require_within("other_modes times the number of other_orders",
                 static_cast<double>(spec.other_modes * std::ssize(spec.other_orders)), 0, MICROSLOSH_MAX_OTHER_MODES);
  require_within("tolerance", spec.tolerance, 1e-5, 0.1);
  require_valid_max_bytes(static_cast<double>(spec.max_bytes));
}

void require_valid_envelope(const Envelope& envelope, double angle) {
  require_valid(envelope.tank);
  require_ordered("axial_acceleration_m_s2", envelope.axial_acceleration_m_s2);
  require_ordered("liquid_mass_kg", envelope.liquid_mass_kg);
  for (const double g : {envelope.axial_acceleration_m_s2.least, envelope.axial_acceleration_m_s2.most}) {
    require_stable_acceleration(envelope.tank, angle, g, table_share_of_critical);
  }
  const double most = std::min<double>(max_fill * envelope.tank.mass_per_fill(), detail::liquid_mass_range().most);
  for (const double mass : {envelope.liquid_mass_kg.least, envelope.liquid_mass_kg.most}) {
    require_within("liquid_mass_kg", mass, 0, most, fmt::format("kg (a fill of at most {})", max_fill));
  }
}

void require_some_point_covered(const TableSpec& spec) {
  const double min_fill = min_fill_range(spec).least;
  const double least = min_fill + table_clearance;
  if (spec.fill.most >= least * (1 - rounding_of_limits)) return;
  const std::string reason = fmt::format(
      "the meniscus touches the floor at min_fill = {:g}, and a table starts {} above that", min_fill, table_clearance);
  if (!spec.envelope) {
    throw InputError(fmt::format("fill = {} is too low: the least fill is {:g} ({})", spec.fill.most, least, reason));
  }
  throw InputError(fmt::format("liquid_mass_kg = {} is too low: the least is {:g} kg, a fill of {:g} ({})",
                               spec.envelope->liquid_mass_kg.most, least * spec.envelope->tank.mass_per_fill(), least,
                               reason));
}

/// A shaped spec may reach where the liquid is not settled, and to an empty or a full tank.
void require_valid_shaped(const TableSpec& spec) {
  for (const double angle : {spec.contact_angle_deg.least, spec.contact_angle_deg.most}) {
    require_within("contact_angle_deg", angle, 0, max_shaped_contact_angle_deg, "in a shaped tank");
  }
  const auto require_range = [](std::string_view field, const Range& range, double least, double most,
                                const std::string& note) {
    require_ordered(field, range);
    for (const double end : {range.least, range.most}) {
      if (end < least || end > most * (1 + rounding_of_limits)) require_within(field, end, least, most, note);
    }
  };
  if (const ModeLayout layout(spec); layout.all_channels() > detail::StoredCounts::max_channels) {
    throw InputError(
        fmt::format("a table with rings has no room for {} lateral, {} axial and {} other modes: ask for fewer",
                    layout.lateral(), layout.axial(), layout.other()));
  }
  const double full = spec.wall->full_fill();
  if (spec.envelope) require_valid(spec.envelope->tank);
  if (spec.fill_fraction) require_range("fill_fraction", *spec.fill_fraction, 0, 1, "(a share of the tank's volume)");
  if (spec.envelope) {
    const PhysicalTank& tank = spec.envelope->tank;
    const double most = max_bond / tank.bond_per_acceleration();
    require_range("axial_acceleration_m_s2", spec.envelope->axial_acceleration_m_s2, -most, most,
                  "m/s^2 (Bo up to 1e8)");
    require_range("liquid_mass_kg", spec.envelope->liquid_mass_kg, 0,
                  std::min<double>(full * tank.mass_per_fill(), detail::liquid_mass_range().most),
                  "kg (what the tank holds)");
  }
  require_range("bond", spec.bond, -max_bond, max_bond, "");
  require_range("fill", spec.fill, 0, full, "(what the tank holds)");
  const double nearest = std::clamp(full / 2, spec.fill.least, spec.fill.most);
  require_solvable_load("fill_fraction", nearest / full, 1);
}

}  // namespace

const LiquidPreset* Envelope::preset() const {
  const auto found = std::ranges::find(liquid_presets(), liquid_preset, &LiquidPreset::name);
  return found == liquid_presets().end() ? nullptr : &*found;
}

Liquid Envelope::liquid_at(double temperature) const {
  const LiquidPreset& source = *preset();
  const Liquid nominal = source.at(temperature_k.value_or(source.temperature_k));
  Liquid found = source.at(temperature);
  for (const auto property : liquid_properties) {
    if (temperature_k || tank.liquid.*property != source.liquid.*property)
      found.*property *= tank.liquid.*property / nominal.*property;
  }
  return found;
}

bool TableSpec::has_rings() const { return wall && !measured && !wall->rings().empty(); }

void TableSpec::set_fill_fraction(const Range& shares) {
  fill_fraction = shares;
  const std::unique_ptr<const Vessel> vessel = vessel_of(wall);
  fill = {vessel->fill_at(shares.least), vessel->fill_at(shares.most)};
  if (envelope)
    envelope->liquid_mass_kg = {fill.least * envelope->tank.mass_per_fill(),
                                fill.most * envelope->tank.mass_per_fill()};
}

void TableSpec::set_envelope(const Envelope& si) {
  envelope = si;
  const double per_acceleration = si.tank.bond_per_acceleration();
  bond = {si.axial_acceleration_m_s2.least * per_acceleration, si.axial_acceleration_m_s2.most * per_acceleration};
  fill = {si.liquid_mass_kg.least / si.tank.mass_per_fill(), si.liquid_mass_kg.most / si.tank.mass_per_fill()};
}

void require_valid_max_bytes(double bytes) {
  constexpr double least = 256;
  if (bytes >= least && bytes <= largest_table_bytes) return;
  throw InputError(
      fmt::format("max_bytes = {} is out of range: allowed is {} to {}", bytes, least, largest_table_bytes));
}

void require_valid(const TableSpec& spec) {
  require_usable_identifier(spec.name);
  require_valid_contents(spec);
  require_ordered("contact_angle_deg", spec.contact_angle_deg);
  if (spec.measured) {
    require_valid_measured(spec);
    require_ordered("axial_acceleration_m_s2", spec.envelope.value().axial_acceleration_m_s2);
    require_ordered("liquid_mass_kg", spec.envelope.value().liquid_mass_kg);
  }
  if (spec.uncertainty) require_valid(*spec.uncertainty, spec);
  if (spec.measured) return;
  if (spec.wall) return require_valid_shaped(spec);
  if (spec.bulk_motion) {
    throw InputError(
        "bulk_motion needs a closed tank, and without a [shape] this is an open cylinder: give its shape, such as "
        "barrel = 3");
  }
  for (const double angle : {spec.contact_angle_deg.least, spec.contact_angle_deg.most}) {
    require_within("contact_angle_deg", angle, 0, 180);
    require_valid_contact_line(spec.contact_line, angle);
  }
  const double first_to_give_way = most_curved_angle(spec.contact_angle_deg);
  if (spec.envelope) require_valid_envelope(*spec.envelope, first_to_give_way);
  require_ordered("bond", spec.bond);
  require_ordered("fill", spec.fill);
  for (const double bond : {spec.bond.least, spec.bond.most}) {
    require_stable_meniscus(first_to_give_way, bond, table_share_of_critical);
  }
  for (const double fill : {spec.fill.least, spec.fill.most}) require_within("fill", fill, 0, max_fill);
  require_some_point_covered(spec);
}

void require_tank(const TableSpec& spec, std::string_view purpose) {
  if (spec.envelope) return;
  throw InputError(fmt::format("the spec {} is dimensionless, but {} needs [tank], [liquid] and [envelope] in SI units",
                               spec.name, purpose));
}

double most_curved_angle(const Range& contact_angle_deg) {
  return 90 - contact_angle_deg.least > contact_angle_deg.most - 90 ? contact_angle_deg.least : contact_angle_deg.most;
}

double least_curved_angle(const Range& contact_angle_deg) {
  return std::clamp(90.0, contact_angle_deg.least, contact_angle_deg.most);
}

Range min_fill_range(const TableSpec& spec) {
  // min_fill falls as Bo rises, and rises to either side of 90 degrees.
  return {Meniscus(least_curved_angle(spec.contact_angle_deg), spec.bond.most).min_fill(),
          std::max(Meniscus(spec.contact_angle_deg.least, spec.bond.least).min_fill(),
                   Meniscus(spec.contact_angle_deg.most, spec.bond.least).min_fill())};
}

}  // namespace microslosh::offline
