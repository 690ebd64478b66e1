#include "microslosh/report/measured_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <set>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/measured/measured_tank.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {
namespace {

using DrawnValues = std::array<double, 4>;
constexpr std::array drawn_labels{"frequency [Hz]", "slosh mass [kg]", "height [m]", "damping ratio [%]"};
constexpr DrawnValues not_drawn{NAN, NAN, NAN, NAN};

DrawnValues drawn_values(const LateralSlosh<double>& mode) {
  return {mode.frequency_hz, mode.mass_kg, mode.height_m, 100 * mode.damping_ratio};
}

/// Those of the tests, and for pendulums the envelope's ends; up to three.
std::vector<double> drawn_accelerations(const TableSpec& spec) {
  const Range& envelope = spec.envelope.value().axial_acceleration_m_s2;
  const MeasuredLoad& load = spec.measured->loads.front();
  std::set<double> found;
  for (const MeasuredPoint& point : load.points) found.insert(point.axial_acceleration_m_s2);
  found.insert({std::clamp(0.0, envelope.least, envelope.most), envelope.most});
  std::erase_if(found, [&](double g) { return g < load.accelerations_m_s2.least || g > load.accelerations_m_s2.most; });
  std::vector<double> all(found.begin(), found.end());
  return all.size() <= 3 ? all : std::vector{all.front(), all[all.size() / 2], all.back()};
}

DrawnValues bare_values(const TableSpec& spec, double mass_kg, double acceleration_m_s2, int n) {
  PhysicalTank tank{spec.envelope.value().tank.radius_m, spec.envelope.value().tank.liquid};
  const auto wall = spec.wall ? std::make_shared<const Wall>(spec.wall->with_rings({})) : nullptr;
  try {
    const Case problem{spec.contact_angle_deg.least,
                       acceleration_m_s2 * tank.bond_per_acceleration(),
                       mass_kg / tank.mass_per_fill(),
                       spec.contact_line,
                       1,
                       wall};
    return drawn_values(
        in_si_units(solve(problem, {.modes = n + 1, .tolerance = 1e-3, .damping_tolerance = 0.1}), tank).modes.at(n));
  } catch (const InputError&) {
    return not_drawn;  // it is not settled there
  } catch (const ConvergenceError&) {
    return not_drawn;
  }
}

Figure mode_figure(const GeneratedTable& table, int n) {
  const TableSpec& spec = table.spec;
  const TableView view = table.image.view();
  Figure figure{fmt::format("Lateral mode {}: the rows, the table between them, and dashed the bare tank", n + 1), 2};
  for (const char* const label : drawn_labels) figure.panels.push_back({"", {"liquid mass [kg]"}, {label}});
  const auto draw = [&](const Series& line, const std::vector<double>& masses,
                        const std::function<DrawnValues(double)>& values_at) {
    for (Panel& panel : figure.panels) panel.series.push_back(line);
    for (const double mass_kg : masses) {
      const DrawnValues values = values_at(mass_kg);
      for (std::size_t k = 0; k < values.size(); ++k)
        figure.panels[k].series.back().points.push_back({mass_kg, values.at(k)});
    }
    for (Panel& panel : figure.panels) {
      if (std::ranges::all_of(panel.series.back().points, [](const PlotPoint& point) { return std::isnan(point.y); }))
        panel.series.pop_back();
    }
  };
  std::vector<double> loads;
  for (const MeasuredLoad& load : spec.measured->loads) loads.push_back(load.liquid_mass_kg);
  std::vector<double> steps = even_steps(loads.front(), loads.back(), 41);
  steps.insert(steps.end(), loads.begin(), loads.end());
  std::ranges::sort(steps);
  for (int colour = 0; const double g : drawn_accelerations(spec)) {
    draw({fmt::format("{:.4g} m/s²", g), colour}, steps, [&](double mass_kg) {
      const auto model = slosh_model(view, tank_of<double>(view), mass_kg, g);
      return model.status == Status::ok ? drawn_values(model.lateral[n]) : not_drawn;
    });
    draw({"", colour, Stroke::markers}, loads, [&](double mass_kg) {
      const MeasuredMode mode = spec.measured->at(mass_kg, g).modes.at(n);
      return DrawnValues{std::sqrt(mode.stiffness_s2) / (2 * std::numbers::pi), mode.mass_kg, mode.height_m,
                         100 * mode.whole_damping_ratio()};
    });
    draw({fmt::format("bare, {:.4g} m/s²", g), colour++, Stroke::dashed},
         even_steps(0.95 * loads.front(), 1.02 * loads.back(), 21),
         [&](double mass_kg) { return bare_values(spec, mass_kg, g, n); });
  }
  return figure;
}

}  // namespace

MeasuredSurvey::MeasuredSurvey(const GeneratedTable& table)
    : values{"rows", {"liquid mass [kg]", "axial acceleration [m/s²]", "mode"}} {
  const TableSpec& spec = table.spec;
  for (int n = 0; n < std::min(spec.lateral_modes, 3); ++n) figures.push_back(mode_figure(table, n));
  values.columns.insert(values.columns.end(), drawn_labels.begin(), drawn_labels.end());
  values.columns.insert(values.columns.end(), {"pendulum length [m]", "hinge stiffness [N m/rad]", "fixed mass [kg]",
                                               "its height [m]", "its inertia [kg m²]"});
  const TableView view = table.image.view();
  for (const MeasuredLoad& load : spec.measured->loads) {
    for (const double g : drawn_accelerations(spec)) {
      const auto model = slosh_model(view, tank_of<double>(view), load.liquid_mass_kg, g);
      for (int n = 0; n < spec.lateral_modes && model.status == Status::ok; ++n) {
        const LateralSlosh<double>& mode = model.lateral[n];
        std::vector<double>& row = values.rows.emplace_back(std::vector{load.liquid_mass_kg, g, n + 1.0});
        std::ranges::copy(drawn_values(mode), std::back_inserter(row));
        row.insert(row.end(), {mode.pendulum_length_m, mode.hinge_stiffness_n_m_rad, model.fixed.mass_kg,
                               model.fixed.height_m, model.fixed.inertia_kg_m2});
      }
    }
  }
}

}  // namespace microslosh::offline
