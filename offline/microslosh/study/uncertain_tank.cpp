#include "microslosh/study/uncertain_tank.hpp"

#include <algorithm>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {
namespace {

/// Below this a pinned line becomes a free one, singularly, so it is bracketed by that and by its value here.
constexpr double least_pinned_angle_deg = 2;

void include(Range& range, double value) { range = {std::min(range.least, value), std::max(range.most, value)}; }

/// Dimensionless, and wide enough for every temperature and every error of the mass.
TableSpec widened(TableSpec spec, const Range& accelerations, const Range& masses) {
  const Envelope envelope = spec.envelope.value();
  const Uncertainty uncertainty = spec.uncertainty.value();
  const Range errors = uncertainty.liquid_mass_error_kg.value_or(Range());
  spec.uncertainty.reset();
  if (spec.measured) {  // its rows are for one tank, and it takes no time to make whole
    Envelope wider = envelope;
    wider.liquid_mass_kg = {std::max(envelope.liquid_mass_kg.least + errors.least, 0.0),
                            envelope.liquid_mass_kg.most + errors.most};
    spec.set_envelope(wider);
    return spec;
  }
  spec.bond = spec.fill = {HUGE_VAL, -HUGE_VAL};
  for (int step = 0; step <= 8; ++step) {
    PhysicalTank tank = envelope.tank;
    if (const auto& range = uncertainty.temperature_k)
      tank.liquid = envelope.liquid_at(std::lerp(range->least, range->most, step / 8.0));
    constexpr double slack = 1e-5;  // water is densest between two steps
    for (const double side : {1 - slack, 1 + slack}) {
      for (const double g : {accelerations.least, accelerations.most})
        include(spec.bond, side * g * tank.bond_per_acceleration());
      for (const double kg : {masses.least + errors.least, masses.most + errors.most})
        include(spec.fill, side * kg / tank.mass_per_fill());
    }
  }
  const double least_bond =
      spec.wall ? -max_bond
                : 0.999 * table_share_of_critical * critical_bond(most_curved_angle(spec.contact_angle_deg));
  const double most_fill = spec.wall ? spec.wall->full_fill() : max_fill;
  spec.bond = {std::clamp(spec.bond.least, least_bond, max_bond), std::clamp(spec.bond.most, least_bond, max_bond)};
  spec.fill = {std::clamp(spec.fill.least, 0.0, most_fill), std::clamp(spec.fill.most, 0.0, most_fill)};
  spec.envelope.reset();
  spec.bulk_motion = false;
  spec.fill_fraction.reset();
  spec.rival_walls.clear();
  spec.max_bytes = largest_table_bytes;
  return spec;
}

}  // namespace

UncertainTank::UncertainTank(const TableSpec& spec, double contact_angle_deg, const Range& accelerations_m_s2,
                             const Range& masses_kg, const GenerateOptions& options)
    : envelope_(spec.envelope.value()),
      uncertainty_(spec.uncertainty.value()),
      nominal_{
          spec.contact_line,
          {contact_angle_deg,
           envelope_.temperature_k.value_or(envelope_.preset() != nullptr ? envelope_.preset()->temperature_k : 0), 0}},
      capacity_(spec.wall ? spec.wall->full_fill() : max_fill) {
  for (const ContactLine line : lines_of(uncertainty_)) {
    TableSpec own = spec;
    own.contact_line = line;
    own.contact_angle_deg = range_of(angle_cause, uncertainty_, line);
    std::optional<TableImage>& table = tables_.at(static_cast<std::size_t>(line));
    try {
      table = generate_table(widened(own, accelerations_m_s2, masses_kg), options).image;
    } catch (const InputError&) {
      // At some angle nothing is settled in that part. The whole envelope has the nearest point that is.
      table = generate_table(widened(own, envelope_.axial_acceleration_m_s2, envelope_.liquid_mass_kg), options).image;
    }
  }
}

Range UncertainTank::range_of(Cause cause, const Uncertainty& wanted, ContactLine line) const {
  const std::array given{wanted.contact_angle_deg, wanted.temperature_k, wanted.liquid_mass_error_kg};
  const Range range = given.at(cause).value_or(Range{nominal_.values.at(cause), nominal_.values.at(cause)});
  if (cause != angle_cause || line == ContactLine::free) return range;
  const double least = line == nominal_.contact_line ? std::min(least_pinned_angle_deg, nominal_.values[angle_cause])
                                                     : least_pinned_angle_deg;
  return {std::max(range.least, least), std::max(range.most, least)};
}

std::vector<ContactLine> UncertainTank::lines_of(const Uncertainty& wanted) const {
  std::vector<ContactLine> lines{nominal_.contact_line};
  for (const ContactLine line : wanted.contact_lines) {
    if (std::ranges::count(lines, line) == 0) lines.push_back(line);
  }
  return lines;
}

TankCase UncertainTank::draw(Seeded& random) const {
  // Every number is drawn in any case, so that to add one cause leaves the others' values as they were.
  const std::vector<ContactLine> lines = lines_of(uncertainty_);
  TankCase drawn{lines[static_cast<std::size_t>(random.share() * static_cast<double>(lines.size()))], {}};
  const auto within = [&](const Range& range) { return random.between(range.least, range.most); };
  for (const Cause cause : {angle_cause, temperature_cause, mass_cause})
    drawn.values.at(cause) = within(range_of(cause, uncertainty_, drawn.contact_line));
  drawn.frequency_factor = within(uncertainty_.frequency_factor.value_or(Range{1, 1}));
  drawn.mass_factor = within(uncertainty_.mass_factor.value_or(Range{1, 1}));
  drawn.damping_factor = within(uncertainty_.damping_factor.value_or(Range{1, 1}));
  return drawn;
}

GridModel UncertainTank::looked_up(const TankCase& tank_case, const OperatingPoint& at) const {
  PhysicalTank tank = envelope_.tank;
  const double temperature_k = tank_case.values[temperature_cause];
  if (uncertainty_.temperature_k && temperature_k != nominal_.values[temperature_cause])
    tank.liquid = envelope_.liquid_at(temperature_k);
  const double mass_kg =
      std::clamp(at.liquid_mass_kg + tank_case.values[mass_cause], 0.0, capacity_ * tank.mass_per_fill());
  const GridModel model =
      slosh_model(table_of(tank_case.contact_line).view(), tank.for_runtime(tank_case.values[angle_cause]), mass_kg,
                  at.axial_acceleration_m_s2);
  return at.wave_height_m > 0 ? at_wave_height(model, at.wave_height_m) : model;
}

double UncertainTank::most_mass_factor(const GridModel& model) {
  constexpr double most_share = 0.999;
  const double slosh_kg = model.liquid_mass_kg - std::min(model.fixed.mass_kg, model.fixed.axial_mass_kg);
  return slosh_kg > 0 ? std::max(most_share * model.liquid_mass_kg / slosh_kg, 1.0) : 1;
}

GridModel UncertainTank::with_factors(const GridModel& model, const TankCase& tank_case) {
  const ModeDispersion<double> each{tank_case.frequency_factor,
                                    std::min(tank_case.mass_factor, most_mass_factor(model)), tank_case.damping_factor};
  DispersionFor<TableView, double> dispersion;
  std::ranges::fill(dispersion.lateral, each);
  std::ranges::fill(dispersion.axial, each);
  GridModel dispersed = disperse(model, dispersion);
  for (OtherSlosh<double>& mode : dispersed.other) mode.frequency_hz *= each.frequency;
  return dispersed;
}

std::uint32_t UncertainTank::piece_of(const TankCase& tank_case, const GridModel& model) const {
  if (!is_modelled(model)) return 2 * MICROSLOSH_MAX_PIECES;
  return table_of(tank_case.contact_line).piece_at(model.point) +
         (table_limits(model) != 0 ? MICROSLOSH_MAX_PIECES : 0);
}

}  // namespace microslosh::offline
