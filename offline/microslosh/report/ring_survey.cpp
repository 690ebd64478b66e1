#include "microslosh/report/ring_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "microslosh/microslosh.hpp"
#include "microslosh/study/sweep.hpp"
#include "microslosh/table/pieces/left_out.hpp"

namespace microslosh::offline {
namespace {

/// Of the first mode. Without a tank in SI units it is the rings' part alone. NaN where the table does not cover.
double damping_ratio(const GeneratedTable& table, const Point<double>& at, double crest) {
  const TableView view = table.image.view();
  if (const std::optional<Envelope>& envelope = table.spec.envelope) {
    const PhysicalTank& tank = envelope->tank;
    const auto model = slosh_model(view, tank.for_runtime(at.contact_angle_deg), at.fill * tank.mass_per_fill(),
                                   at.bond / tank.bond_per_acceleration());
    return model.status == Status::ok ? at_wave_height(model, crest * tank.radius_m).lateral[0].damping_ratio : gap;
  }
  const auto result = lookup(view, at);
  const Mode mode{.ring_damping_factor = result.lateral[0].ring_damping_factor,
                  .crest_per_amplitude = result.lateral[0].crest_per_amplitude};
  return result.status == Status::ok ? mode.ring_damping_ratio(crest) : gap;
}

/// Miles's formula (Dodge 2000, equation 2.16), summed over the rings. It is for a flat surface in a deep barrel.
double miles_ratio(const Wall& wall, const Point<double>& at, double crest) {
  constexpr double least_bond = 100;
  const WallPoint level = wall.at(wall.level_of(at.fill));
  if (at.bond < least_bond || level.position.r < 0.999 || wall.inner_at(level.position.z)) return gap;
  double sum = 0;
  for (const PlacedRing& ring : wall.rings()) {
    const double depth = level.position.z - ring.height;
    if (depth > 0)
      sum += 2.83 * std::exp(-4.6 * depth) * std::pow(ring.width * (2 - ring.width), 1.5) * std::sqrt(crest);
  }
  return sum > 0 ? sum : gap;
}

}  // namespace

RingSurvey::RingSurvey(const GeneratedTable& table, std::optional<double> wave_height) {
  constexpr double shown_wave = 0.1;
  const TableSpec& spec = table.spec;
  const double crest = wave_height.value_or(shown_wave);
  const double full = spec.wall->full_fill();
  const std::vector<double> fills = even_steps(spec.fill.least, spec.fill.most, 1001);
  const auto wave_text = [&] {
    return spec.envelope ? fmt::format("{:.3g} m", crest * spec.envelope->tank.radius_m)
                         : fmt::format("{:.3g} R", crest);
  };

  figure = {fmt::format("Mode 1, with a crest of {}", wave_text())};
  for (const double bond : std::set{spec.bond.least, spec.bond.most}) {
    Panel panel{"At " + thrust_text(spec, bond),
                {"fill fraction [%]"},
                {"damping ratio [%]", false, 0},
                {{spec.envelope ? "rings and wall" : "rings", 0}, {"Miles's formula", 1, Stroke::dashed}}};
    for (const double fill : fills) {
      const Point<double> at{spec.contact_angle_deg.least, bond, fill};
      const double own = damping_ratio(table, at, crest);
      panel.series[0].points.push_back({100 * fill / full, 100 * own});
      panel.series[1].points.push_back(
          {100 * fill / full, std::isnan(own) ? gap : 100 * miles_ratio(*spec.wall, at, crest)});
    }
    std::erase_if(panel.series, [](const Series& series) {
      return std::ranges::all_of(series.points, [](const PlotPoint& p) { return std::isnan(p.y); });
    });
    if (!panel.series.empty()) figure.panels.push_back(panel);
  }

  double least = HUGE_VAL;
  Point<double> where{};
  for (const double angle : std::set{spec.contact_angle_deg.least, spec.contact_angle_deg.most}) {
    for (const double level : even_steps(std::asinh(spec.bond.least), std::asinh(spec.bond.most), 17)) {
      for (const double fill : fills) {
        const Point<double> at{angle, std::clamp(std::sinh(level), spec.bond.least, spec.bond.most), fill};
        const double ratio = damping_ratio(table, at, wave_height.value_or(0));
        if (ratio < least) std::tie(least, where) = std::pair(ratio, at);
      }
    }
  }
  summary = fmt::format(
      "{} least damping ratio of the first mode in the envelope is {:.3g}%{}, at a fill fraction of {:.3f} under {}.",
      wave_height ? fmt::format("At the design wave of {}, the", wave_text())
                  : "No design wave was given, so the figure is only for scale. With no wave, the",
      100 * least, spec.envelope ? "" : " from the rings alone", where.fill / full, thrust_text(spec, where.bond));
}

}  // namespace microslosh::offline
