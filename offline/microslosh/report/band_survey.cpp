#include "microslosh/report/band_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "microslosh/study/bands.hpp"
#include "microslosh/study/sweep.hpp"

namespace microslosh::offline {
namespace {

std::array<ModelValue, 3> shown_values() {
  return {[](const GridModel& model) { return model.lateral[0].frequency_hz; },
          [](const GridModel& model) { return model.lateral[0].mass_kg; },
          [](const GridModel& model) { return 100 * model.lateral[0].damping_ratio; }};
}

std::vector<std::pair<std::string, Uncertainty>> causes_of(const Uncertainty& all) {
  std::vector<std::pair<std::string, Uncertainty>> causes;
  for (const auto& [name, member] : {std::pair{"temperature", &Uncertainty::temperature_k},
                                     {"contact angle", &Uncertainty::contact_angle_deg},
                                     {"gauged mass", &Uncertainty::liquid_mass_error_kg},
                                     {"the model's frequency", &Uncertainty::frequency_factor},
                                     {"the model's mass", &Uncertainty::mass_factor},
                                     {"the model's damping", &Uncertainty::damping_factor}}) {
    if (all.*member) causes.emplace_back(name, Uncertainty()).second.*member = all.*member;
  }
  if (all.contact_lines.size() > 1)
    causes.emplace_back("contact line, free or pinned", Uncertainty{.contact_lines = all.contact_lines});
  return causes;
}

std::vector<Panel> panels_at(const UncertainTank& tank, OperatingPoint at, const std::vector<double>& masses) {
  constexpr int sky_blue = 5;
  const std::array values = shown_values();
  std::vector<Panel> panels;
  for (const char* const label : {"frequency [Hz]", "slosh mass [kg]", "damping ratio [%]"})
    panels.push_back({fmt::format("At {:.3g} m/s²", at.axial_acceleration_m_s2),
                      {"gauged mass [kg]"},
                      {label},
                      {{"band", sky_blue, Stroke::area}, {"nominal", 0}, {"", 1, Stroke::markers, {}, 0.5}}});
  for (const double mass : masses) {
    at.liquid_mass_kg = mass;
    const Bands bands = bands_at(tank, tank.uncertainty(), at, values);
    const GridModel nominal = tank.looked_up(tank.nominal(), at);
    for (std::size_t k = 0; k < values.size(); ++k) {
      std::vector<Series>& series = panels[k].series;
      series[0].points.insert(series[0].points.begin(), {mass, bands.ranges[k].most});
      series[0].points.push_back({mass, bands.ranges[k].least});
      series[1].points.push_back({mass, nominal.status == Status::ok ? values.at(k)(nominal) : gap});
      if (bands.limits == 0) continue;
      series[2].label = "some cases not covered";
      series[2].points.push_back({mass, bands.ranges[k].least});
    }
  }
  for (Panel& panel : panels) std::erase_if(panel.series, [](const Series& series) { return series.points.empty(); });
  return panels;
}

/// For each shown value, the median over the masses of the band's width over its middle.
std::array<double, 3> usual_widths(const UncertainTank& tank, const Uncertainty& cause, OperatingPoint at,
                                   const std::vector<double>& masses) {
  std::array<std::vector<double>, 3> widths;
  for (const double mass : masses) {
    at.liquid_mass_kg = mass;
    for (std::size_t k = 0; const auto& [least, most] : bands_at(tank, cause, at, shown_values()).ranges)
      widths.at(k++).push_back(most > 0 ? 2 * (most - least) / (most + least) : 0);
  }
  std::array<double, 3> medians{};
  for (std::size_t k = 0; k < widths.size(); ++k) {
    std::ranges::sort(widths.at(k));
    medians.at(k) = widths.at(k)[masses.size() / 2];
  }
  return medians;
}

}  // namespace

BandSurvey::BandSurvey(const GeneratedTable& table, double wave_height_m, const GenerateOptions& options) {
  const Envelope& envelope = table.spec.envelope.value();
  const Range& thrusts = envelope.axial_acceleration_m_s2;
  const UncertainTank tank(table.spec, table.spec.contact_angle_deg.least, thrusts, envelope.liquid_mass_kg, options);
  const std::vector<double> masses = even_steps(envelope.liquid_mass_kg.least, envelope.liquid_mass_kg.most, 61);
  const std::set accelerations{std::clamp(0.0, thrusts.least, thrusts.most), thrusts.most};
  figure = {"The first lateral mode, over all that is uncertain", 3};
  ranking = {{"cause"}};
  for (const double acceleration : accelerations) {
    std::ranges::move(panels_at(tank, {acceleration, 0, wave_height_m}, masses), std::back_inserter(figure.panels));
    for (const char* const name : {"frequency", "slosh mass", "damping"})
      ranking[0].push_back(fmt::format("{} at {:.3g} m/s² [%]", name, acceleration));
  }
  std::vector<std::pair<double, std::vector<std::string>>> rows;
  for (const auto& [name, cause] : causes_of(tank.uncertainty())) {
    auto& [widest, cells] = rows.emplace_back(0, std::vector{name});
    for (const double acceleration : accelerations) {
      const std::array widths = usual_widths(tank, cause, {acceleration, 0, wave_height_m}, masses);
      widest = std::max(widest, widths[0]);
      for (const double width : widths) cells.push_back(fmt::format("{:.1f}", 100 * width));
    }
  }
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.first; });
  for (const auto& [widest, cells] : rows) ranking.push_back(cells);
}

}  // namespace microslosh::offline
