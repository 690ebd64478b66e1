#include "microslosh/table/measured/measured_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/audit.hpp"
#include "microslosh/table/measured/measured_tank.hpp"

namespace microslosh::offline {
namespace {

/// The angular frequency of an eigenvalue of 1.
double unit_omega(const PhysicalTank& tank) { return 2 * std::numbers::pi * tank.frequency_hz(1); }

/// Every value is linear between these: the envelope's ends, coast, and the accelerations of the tests.
std::vector<float> bond_nodes(const TableSpec& spec) {
  const double per_g = spec.envelope.value().tank.bond_per_acceleration();
  std::set<float> nodes{static_cast<float>(spec.bond.least), static_cast<float>(spec.bond.most), 0};
  for (const MeasuredLoad& load : spec.measured->loads) {
    for (const MeasuredPoint& point : load.points)
      nodes.insert(static_cast<float>(point.axial_acceleration_m_s2 * per_g));
    for (const double end : {load.accelerations_m_s2.least * per_g, load.accelerations_m_s2.most * per_g}) {
      if (std::isfinite(end) && (end < spec.bond.least || end > spec.bond.most)) nodes.insert(static_cast<float>(end));
    }
  }
  require_within("the number of accelerations in [measured]", static_cast<double>(nodes.size()), 1,
                 MICROSLOSH_MAX_AXIS_SIZE, "(with the envelope's ends and coast)");
  return {nodes.begin(), nodes.end()};
}

/// In the order of detail/row_layout.hpp.
TableImage row_image(const TableSpec& spec) {
  const PhysicalTank& tank = spec.envelope.value().tank;
  const double radius = tank.radius_m;
  const double per_g = tank.bond_per_acceleration();
  const double omega = unit_omega(tank);
  const std::vector<float> bonds = bond_nodes(spec);
  std::vector<float> data;
  const auto add = [&](std::initializer_list<double> values) {
    for (const double value : values) data.push_back(static_cast<float>(std::clamp(value, -1e30, 1e30)));
  };
  add({spec.measured->most_displacement_m / radius});
  data.insert(data.end(), bonds.begin(), bonds.end());
  for (const MeasuredLoad& load : spec.measured->loads) {
    add({load.liquid_mass_kg / tank.mass_per_fill(), load.accelerations_m_s2.least * per_g,
         load.accelerations_m_s2.most * per_g});
    for (const MeasuredMode& mode : load.at(0).modes)
      add({std::max(mode.stiffness_s2, 0.0) / (omega * omega), mode.slope_m / (omega * omega * per_g)});
    for (const float bond : bonds) {
      const MeasuredPoint point = load.at(bond / per_g);
      add({point.fixed_height_m / radius, point.fixed_inertia_kg_m2 / (tank.mass_per_fill() * radius * radius)});
      for (const MeasuredMode& mode : point.modes) {
        add({mode.stiffness_s2 / (omega * omega), mode.mass_kg / tank.mass_per_fill(), mode.height_m / radius,
             mode.length_m / radius, mode.damping_ratio, mode.damper_s / omega});
      }
    }
  }
  microslosh_table_header header = header_of(spec, MICROSLOSH_ROW_FORMAT);
  header.bond.size = static_cast<std::uint32_t>(bonds.size());
  header.fill.size = static_cast<std::uint32_t>(spec.measured->loads.size());
  const detail::RowLayout layout(header);
  header.data_size = layout.data_size();
  for (float* const end : {&header.fill.least, &header.fill.most})
    *end = std::clamp(*end, data[layout.fills_start()], data[layout.data_size() - layout.fill_floats()]);
  return {header, data};
}

std::vector<std::string> left_out_of(const TableSpec& spec, TableView table) {
  const Envelope& envelope = spec.envelope.value();
  const Tank<double> tank = tank_of<double>(table);
  const microslosh_axis& fills = table.source().header.fill;
  const Range masses{fills.least * envelope.tank.mass_per_fill(), fills.most * envelope.tank.mass_per_fill()};
  std::vector<std::string> lines;
  if (spec.fill.least < 0.9999 * fills.least || spec.fill.most > 1.0001 * fills.most)
    lines.push_back(fmt::format("outside {:.5g} to {:.5g} kg: there are no rows", masses.least, masses.most));
  // What is covered at every load, which changes at the rows and between them.
  Range covered = envelope.axial_acceleration_m_s2;
  std::uint32_t limits = 0;
  for (int step = 0; step <= 1000; ++step) {
    const double mass_kg = std::lerp(masses.least, masses.most, step / 1000.0);
    const auto low = slosh_model(table, tank, mass_kg, envelope.axial_acceleration_m_s2.least);
    const auto high = slosh_model(table, tank, mass_kg, envelope.axial_acceleration_m_s2.most);
    covered = {std::max(covered.least, low.axial_acceleration_m_s2),
               std::min(covered.most, high.axial_acceleration_m_s2)};
    limits |= low.limits | high.limits;
  }
  if ((limits & (limit_bit(Status::bond_low) | limit_bit(Status::unsettled))) != 0) {
    lines.push_back(fmt::format("at worst below {:.4g} m/s^2: {}", covered.least,
                                (limits & limit_bit(Status::bond_low)) != 0 ? "the rows do not speak for less thrust"
                                                                            : "reversed thrust outweighs the spring"));
  }
  if ((limits & limit_bit(Status::bond_high)) != 0)
    lines.push_back(fmt::format("at worst above {:.4g} m/s^2: the rows do not speak for more thrust", covered.most));
  return lines;
}

}  // namespace

void require_valid_measured(const TableSpec& spec) {
  require_tank(spec, "[measured]");
  const Envelope& envelope = spec.envelope.value();
  require_valid(envelope.tank);
  require_within("viscosity_pa_s", envelope.tank.liquid.viscosity_pa_s, 1e-9, 1e3, "with [measured]");
  require_within("contact_angle_deg", spec.contact_angle_deg.least, 0, 170);
  const double most = 1e12 / envelope.tank.bond_per_acceleration();
  for (const double end : {envelope.axial_acceleration_m_s2.least, envelope.axial_acceleration_m_s2.most})
    require_within("axial_acceleration_m_s2", end, -most, most);
  const Uncertainty causes = spec.uncertainty.value_or(Uncertainty());
  for (const auto& [is_asked, name] :
       {std::pair{spec.bulk_motion, "bulk_motion"},
        {spec.axial_modes > 0, "axial_modes"},
        {!spec.other_orders.empty(), "other_orders"},
        {!spec.contact_angle_deg.is_single(), "a range of contact angles"},
        {causes.temperature_k || causes.contact_angle_deg || !causes.contact_lines.empty(),
         "an uncertain temperature, contact angle or contact line; use the factors"}}) {
    if (is_asked)
      throw InputError(fmt::format("[measured] has lateral modes as they were tested, and cannot give {}", name));
  }
  const Range rows{spec.measured->loads.front().liquid_mass_kg, spec.measured->loads.back().liquid_mass_kg};
  if (envelope.liquid_mass_kg.least < 0 || envelope.liquid_mass_kg.least > rows.most * 1.0001 ||
      envelope.liquid_mass_kg.most < rows.least * 0.9999) {
    throw InputError(
        fmt::format("the envelope's liquid_mass_kg = [{:g}, {:g}] is negative, or misses the rows of [measured], which "
                    "are for {:g} to {:g} kg",
                    envelope.liquid_mass_kg.least, envelope.liquid_mass_kg.most, rows.least, rows.most));
  }
}

Sample measured_sample(const TableSpec& spec, const Point<float>& point) {
  const PhysicalTank& tank = spec.envelope.value().tank;
  const double radius = tank.radius_m;
  const double liquid_kg = point.fill * tank.mass_per_fill();
  const MeasuredPoint found = spec.measured->at(liquid_kg, point.bond / tank.bond_per_acceleration());
  Sample sample;
  Solution& whole = sample.lateral;
  whole.problem = {point.contact_angle_deg, point.bond, point.fill, spec.contact_line, 1, spec.wall};
  double fixed = 1;
  for (const MeasuredMode& mode : found.modes) {
    const double eigenvalue = mode.stiffness_s2 / std::pow(unit_omega(tank), 2);
    const double a = std::sqrt(mode.mass_kg / liquid_kg);
    const double layer =
        std::sqrt(tank.liquid.viscosity_pa_s / (8 * tank.liquid.density_kg_m3 * std::sqrt(mode.stiffness_s2))) / radius;
    whole.modes.push_back({eigenvalue, a, a * mode.height_m / radius, mode.length_m / radius,
                           std::max(mode.whole_damping_ratio() / layer, 1e-12)});
    fixed -= a * a;
    whole.centre_of_mass += a * a * mode.height_m / radius;
    whole.inertia += std::pow(a * mode.height_m / radius, 2);
  }
  whole.centre_of_mass += fixed * found.fixed_height_m / radius;
  whole.inertia +=
      (found.fixed_inertia_kg_m2 / liquid_kg + fixed * std::pow(found.fixed_height_m, 2)) / (radius * radius) -
      std::pow(whole.centre_of_mass, 2);
  return sample;
}

GeneratedTable measured_table(const TableSpec& spec, const GenerateOptions& options) {
  const TableImage image = row_image(spec);
  require_within("the size of the table", static_cast<double>(image.bytes().size()), 0,
                 static_cast<double>(spec.max_bytes), "bytes (max_bytes)");
  const TableErrors errors = audit(spec, image.view(), options).errors;
  if (errors.worst_share() > 1)
    throw ConvergenceError(fmt::format("a float does not resolve the rows to tolerance = {}: {}", spec.tolerance,
                                       describe(errors.worst(), 1)));
  return {spec, image, errors, left_out_of(spec, image.view()), spec.warnings};
}

}  // namespace microslosh::offline
