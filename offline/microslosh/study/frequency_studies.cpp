// How curvature moves the frequencies: the branches, the regime map and the operator split.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/operator_split.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/study/sweep.hpp"

namespace microslosh::offline {
namespace {

/// The first eigenvalues, then those of flat-surface theory, then a number that changes where the model jumps.
std::vector<double> eigenvalues(const Case& problem, int modes) {
  std::vector<double> values;
  const Solution solution = solve(problem, {.modes = modes, .damping_tolerance = 1});
  for (const Mode& mode : solution.modes) values.push_back(mode.eigenvalue);
  for (const double flat : flat_eigenvalues(problem, modes)) values.push_back(flat);
  values.push_back(static_cast<double>(solution.regime.segment +
                                       max_segments * (solution.regime.inner_segment.value_or(max_segments) +
                                                       (max_segments + 1) * solution.regime.submerged_rings)));
  return values;
}

/// Flat-surface theory has a value even where the liquid is not settled.
double flat_among(const std::vector<double>& values, const Case& problem, int modes, int n) {
  return values.empty() ? flat_eigenvalues(problem, modes)[n - 1] : values[modes + n - 1];
}

int columns_for(std::size_t panels) { return panels == 4 ? 2 : std::min(3, static_cast<int>(panels)); }

}  // namespace

Study branches_study(StudyParameters parameters) {
  complete(parameters, defaults_for(parameters, {{0, 45, 135, 180}, even_ratios(0.01, 1000, 51), {2}, {1}, {}, 3},
                                    {0.1, 0.5, 0.9}));
  const int modes = parameters.mode.value();
  const std::vector<CaseGroup> groups = group_cases(parameters, {.bond = true});
  Study study{"branches",
              {case_table("branches", {"eigenvalue", "flat_eigenvalue", "shift_percent"}, parameters.wall != nullptr)}};
  const auto values = evaluate(groups, parameters.jobs, study, [&](const Case& c) { return eigenvalues(c, modes); });
  Figure figure{"Slosh frequencies against Bond number", columns_for(groups.size())};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    Panel panel{groups[g].title, bond_number_axis(parameters.bonds), {frequency_label, true}};
    for (int n = 1; n <= modes; ++n) {
      Series curved{fmt::format("mode {}", n), n - 1};
      Series flat{"", n - 1, Stroke::dashed};
      for (std::size_t i = 0; i < groups[g].cases.size(); ++i) {
        const Case& problem = groups[g].cases[i];
        const double eigenvalue = value_or_gap(values[g][i], n - 1);
        const double classical = flat_among(values[g][i], problem, modes, n);
        study.tables[0].rows.push_back(
            case_row(problem, n, {eigenvalue, classical, shift_percent(eigenvalue, classical)}));
        const bool jumps = i > 0 && !values[g][i].empty() && !values[g][i - 1].empty() &&
                           values[g][i].back() != values[g][i - 1].back();
        if (jumps) curved.points.push_back({problem.bond, gap});
        curved.points.push_back({problem.bond, std::sqrt(eigenvalue)});
        flat.points.push_back({problem.bond, std::sqrt(classical)});
      }
      panel.series.insert(panel.series.end(), {curved, flat});
    }
    panel.series.push_back({"flat theory", grey, Stroke::dashed});
    figure.panels.push_back(panel);
  }
  study.figure = figure;
  return study;
}

Study regime_map_study(StudyParameters parameters) {
  StudyParameters defaults = defaults_for(parameters, {{}, even_ratios(0.01, 1000, 26), {2}, {0, 1, 2}}, {0.5});
  defaults.contact_angles_deg = parameters.wall ? even_steps(0, 170, 35) : even_steps(0, 180, 37);
  complete(parameters, defaults);
  if (parameters.contact_angles_deg.size() < 2 || parameters.bonds.size() < 2) {
    throw InputError("a regime map needs at least two contact angles and two Bond numbers");
  }
  const int n = parameters.mode.value();
  const std::vector<CaseGroup> groups = group_cases(parameters, {true, true});
  Study study{
      "regime-map",
      {case_table("regime-map", {"eigenvalue", "flat_eigenvalue", "shift_percent"}, parameters.wall != nullptr)}};
  const auto values = evaluate(groups, parameters.jobs, study, [&](const Case& c) { return eigenvalues(c, n); });
  Figure figure{fmt::format("Shift of frequency {} from flat-surface theory", n), columns_for(groups.size())};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    ColourMap map{"frequency shift [%]", parameters.contact_angles_deg, parameters.bonds, {}, {1, 5, 10}, "%"};
    for (std::size_t i = 0; i < groups[g].cases.size(); ++i) {
      const double eigenvalue = value_or_gap(values[g][i], n - 1);
      const double classical = flat_among(values[g][i], groups[g].cases[i], n, n);
      map.values.push_back(shift_percent(eigenvalue, classical));
      study.tables[0].rows.push_back(case_row(groups[g].cases[i], n, {eigenvalue, classical, map.values.back()}));
    }
    figure.panels.push_back({groups[g].title, contact_angle_axis(map.x), bond_number_axis(map.y), {}, false, map});
  }
  study.figure = figure;
  return study;
}

Study operator_split_study(StudyParameters parameters) {
  require_cylinder(parameters, "operator-split");
  complete(parameters, {even_steps(0, 180, 37), {0.3}, {2}, {1}});
  const int n = parameters.mode.value();
  const std::vector<CaseGroup> groups = group_cases(parameters, {.contact_angle = true});
  Study study{
      "operator-split",
      {case_table("operator-split", {"flat_eigenvalue", "curved_g_eigenvalue", "curved_l_eigenvalue", "eigenvalue",
                                     "curved_g_shift_percent", "curved_l_shift_percent", "shift_percent"})}};
  const auto values = evaluate(groups, parameters.jobs, study, [&](const Case& problem) {
    const OperatorSplit split = split_operators(problem, n);
    return std::vector{split.flat, split.curved_inertia, split.curved_stiffness, split.both};
  });
  Figure figure{fmt::format("Mode {}: curvature in the inertia (G) and in the stiffness (L)", n), 2};
  const std::vector<Series> blank{{"flat", grey, Stroke::solid},
                                  {"curved G alone", 0, Stroke::dashed},
                                  {"curved L alone", 1, Stroke::dotted},
                                  {"both", black, Stroke::solid}};
  const PlotAxis angle = contact_angle_axis(parameters.contact_angles_deg);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    Panel frequencies{groups[g].title, angle, {frequency_label}, blank};
    Panel shifts{groups[g].title, angle, {"frequency shift [%]"}, blank};
    for (std::size_t i = 0; i < groups[g].cases.size(); ++i) {
      const Case& problem = groups[g].cases[i];
      std::vector<double> row = values[g][i];
      row.resize(blank.size(), gap);
      for (std::size_t k = 0; k < blank.size(); ++k) {
        const double shift = shift_percent(row[k], row[0]);
        frequencies.series[k].points.push_back({problem.contact_angle_deg, std::sqrt(row[k])});
        shifts.series[k].points.push_back({problem.contact_angle_deg, shift});
        if (k > 0) row.push_back(shift);
      }
      study.tables[0].rows.push_back(case_row(problem, n, row));
    }
    figure.panels.insert(figure.panels.end(), {frequencies, shifts});
  }
  study.figure = figure;
  return study;
}

}  // namespace microslosh::offline
