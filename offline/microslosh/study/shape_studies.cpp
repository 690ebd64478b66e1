// The shapes of the surface: at rest, and in a mode.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/modes/shaped.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "microslosh/study/sweep.hpp"
#include "microslosh/study/tank_section.hpp"

namespace microslosh::offline {
namespace {

constexpr int samples = 201;  // odd, for Simpson's rule
constexpr int coefficients_shown = 10;

double largest_magnitude(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return std::max(-*least, *most);
}

/// Of a shape in the flat surface's modes J_m(k_p r).
std::vector<double> bessel_coefficients(const Meniscus& meniscus, int order, const std::vector<double>& shape) {
  const double step = meniscus.length() / (samples - 1);
  std::vector<double> coefficients;
  for (int p = 1; p <= coefficients_shown; ++p) {
    const double wavenumber = bessel_wavenumber(order, p);
    double sum = 0;
    for (int i = 1; i < samples; ++i) {
      const MeniscusPoint point = meniscus.at(step * (samples - 1 - i));
      const int weight = i + 1 == samples ? 1 : 2 + 2 * (i % 2);
      sum += weight * shape[i] * bessel_j(order, wavenumber * point.radius) * point.radius * point.cos_slope;
    }
    coefficients.push_back(sum * step / 3 / bessel_norm(order, wavenumber));
  }
  return coefficients;
}

/// The section, and the same in 3-D, with the mode drawn at a size that shows and stays within the wall.
std::vector<Panel> shape_panels(const SectionView& section, const std::vector<double>& shape, int order) {
  double scale = 0.12 / largest_magnitude(shape);
  for (int i = 0; i < samples; ++i) {
    // Near a contact line it may seem to pass through, for the line slides along the wall.
    const Meridian& point = section.surface[i];
    const bool is_near_line = i > 0.8 * samples || (i < 0.2 * samples && section.surface[0].r > 0);
    for (std::size_t k = 1; k < section.wall.size() && !is_near_line; ++k) {
      const double gap = distance_from_chord(point, section.wall[k - 1], section.wall[k]);
      scale = std::min(scale, 0.9 * gap / (std::abs(shape[i]) + 1e-300));
    }
  }
  const auto displaced = [&](double sign) {
    std::vector<Meridian> curve = section.surface;
    for (int i = 0; i < samples; ++i) curve[i] = curve[i] + section.normals[i] * (sign * scale * shape[i]);
    return curve;
  };
  // Across the tank, a mode of odd order is up on one side while it is down on the other.
  const double opposite = order % 2 != 0 ? -1 : 1;
  Panel panel = tank_section(section, 1, "R");
  panel.series.push_back({"rest + mode", 1, Stroke::solid, across_tank(displaced(opposite), displaced(1))});
  panel.series.push_back({"rest − mode", 0, Stroke::dashed, across_tank(displaced(-opposite), displaced(-1))});
  TankView view{{}, {}, order, section.height, {}, plot_points(section.wall)};
  for (int i = 0; i < samples; i += 10) {
    view.profile.push_back({section.surface[i].r, section.surface[i].z});
    view.displacement.push_back(scale * shape[i]);
    view.directions.push_back({section.normals[i].r, section.normals[i].z});
  }
  return {panel, {"", {}, {}, {}, false, {}, view}};
}

std::vector<Meridian> surface_points(const Case& problem) {
  return vessel_of(problem.wall)->section(problem, samples).surface;
}

/// A panel for each angle and Bond number, with the surface at each fill.
Study shaped_meniscus_study(StudyParameters parameters) {
  complete(parameters, defaults_for(parameters, {{}, {0, 10, 100}, {}, {1}}, {0.1, 0.3, 0.5, 0.7, 0.9}));
  require_within("the number of fills", static_cast<double>(parameters.fills.size()), 1, 14);
  const std::vector<double> fills = std::exchange(parameters.fills, {parameters.fills.front()});
  std::vector<CaseGroup> groups = group_cases(parameters, {});
  for (CaseGroup& group : groups) {
    group.cases.resize(fills.size(), Case(group.cases.front()));
    for (std::size_t i = 0; i < fills.size(); ++i) group.cases[i].fill = fills[i];
  }
  Study study{"meniscus", {{"meniscus", {"contact_angle_deg", "bond", "fill", "fill_fraction", "radius", "height"}}}};
  const auto settled = evaluate(groups, parameters.jobs, study,
                                [](const Case& problem) { return std::vector{surface_of(problem).length()}; });
  Figure figure{"The liquid at rest", std::min(3, static_cast<int>(groups.size()))};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    Panel panel = tank_section(
        {.wall = parameters.wall->outline(), .rings = parameters.wall->rings(), .height = parameters.wall->height()}, 1,
        "R");
    for (int i = 0; i < std::ssize(fills); ++i) {
      const Case& problem = groups[g].cases[i];
      const double share = problem.fill / problem.wall->full_fill();
      panel.title = fmt::format("{:g}°, Bo = {:g}", problem.contact_angle_deg, problem.bond);
      if (settled[g][i].empty()) continue;
      const std::vector<Meridian> profile = surface_points(problem);
      panel.series.push_back({fmt::format("{:.3g}%", 100 * share), i, i < 7 ? Stroke::solid : Stroke::dashed,
                              across_tank(profile, profile)});
      for (const auto& [radius, height] : profile)
        study.tables[0].rows.push_back({problem.contact_angle_deg, problem.bond, problem.fill, share, radius, height});
    }
    figure.panels.push_back(panel);
  }
  study.figure = figure;
  return study;
}

/// The Bessel coefficients of a cylinder's mode, as rows of `table` and as bars.
Panel coefficient_panel(const Case& problem, int n, const std::vector<double>& shape, DataTable& table) {
  const std::vector<double> coefficients =
      bessel_coefficients(Meniscus(problem.contact_angle_deg, problem.bond), problem.azimuthal_order, shape);
  Series bars{"", 0, Stroke::bars};
  for (int p = 1; p <= coefficients_shown; ++p) {
    const double magnitude = std::abs(coefficients[p - 1]) / largest_magnitude(coefficients);
    bars.points.push_back({static_cast<double>(p), magnitude});
    table.rows.push_back(case_row(problem, n, {static_cast<double>(p), coefficients[p - 1], magnitude}));
  }
  return {"",
          {"radial order p", false, 0.3, coefficients_shown + 0.7, 1},
          {"|coefficient| / largest", false, 0, 1.05},
          {bars}};
}

}  // namespace

Study meniscus_study(StudyParameters parameters) {
  if (parameters.wall) return shaped_meniscus_study(std::move(parameters));
  complete(parameters, {even_steps(0, 180, 7), {0, 10, 100}, {1}, {1}});
  require_within("the number of contact angles", static_cast<double>(parameters.contact_angles_deg.size()), 1, 21);
  const std::vector<CaseGroup> groups = group_cases(parameters, {.contact_angle = true});
  Study study{"meniscus", {{"meniscus", {"contact_angle_deg", "bond", "min_fill", "radius", "height_above_mean"}}}};
  const auto min_fills = evaluate(groups, parameters.jobs, study, [](const Case& problem) {
    return std::vector{Meniscus(problem.contact_angle_deg, problem.bond).min_fill()};
  });
  Figure figure{"The meniscus at rest", std::min(3, static_cast<int>(groups.size()))};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    Panel panel{fmt::format("Bo = {:g}", groups[g].cases.front().bond),
                {"radius [R]", false, 0, 1},
                {"height above the mean level [R]"}};
    for (int i = 0; i < std::ssize(groups[g].cases); ++i) {
      if (min_fills[g][i].empty()) continue;
      Case problem = groups[g].cases[i];
      problem.fill = 0;  // so that heights count from the mean level
      const Stroke stroke = i < 7 ? Stroke::solid : i < 14 ? Stroke::dashed : Stroke::dotted;
      panel.series.push_back(
          {fmt::format("{:g}°", problem.contact_angle_deg), i, stroke, plot_points(surface_points(problem))});
      for (const auto& [radius, height] : panel.series.back().points) {
        study.tables[0].rows.push_back({problem.contact_angle_deg, problem.bond, min_fills[g][i][0], radius, height});
      }
    }
    figure.panels.push_back(panel);
  }
  study.figure = figure;
  return study;
}

Study mode_shapes_study(StudyParameters parameters) {
  const bool has_wall = parameters.wall != nullptr;
  complete(parameters, defaults_for(parameters, {{0, 90, 135}, {has_wall ? 3 : 0.3}, {2}, {1}}, {0.2, 0.7}));
  const int n = parameters.mode.value();
  const std::vector<CaseGroup> groups = group_cases(parameters, {});
  Study study{
      "mode-shapes",
      {case_table("mode-shapes", {"radius", "height", "displacement", "normal_displacement", "vertical_displacement"},
                  has_wall)}};
  if (!has_wall)
    study.tables.push_back(case_table("mode-shapes-coefficients", {"p", "coefficient", "relative_magnitude"}));
  const auto shapes = evaluate(groups, parameters.jobs, study, [&](const Case& problem) {
    return solve(problem, {.modes = n, .shape_samples = samples}).modes.back().shape;
  });
  Figure figure{fmt::format("Mode {}: in section{}", n,
                            has_wall ? " and in 3-D" : ", in 3-D, and in the modes of a flat surface"),
                has_wall ? 2 : 3};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Case& problem = groups[g].cases.front();
    const std::vector<double>& shape = shapes[g].front();
    if (shape.empty()) continue;
    const SectionView section = vessel_of(problem.wall)->section(problem, samples);
    std::optional<Meniscus> meniscus;
    if (!has_wall) meniscus.emplace(problem.contact_angle_deg, problem.bond);
    for (int i = 0; i < samples; ++i) {
      // A cylinder's shape is vertical, and a shaped tank's is normal, for its surface may overhang.
      const double cosine = meniscus ? meniscus->at(meniscus->length() * (samples - 1 - i) / (samples - 1)).cos_slope
                                     : section.normals[i].z;
      const double vertical = meniscus ? shape[i] : cosine > 1e-6 ? shape[i] / cosine : NAN;
      study.tables[0].rows.push_back(case_row(
          problem, n,
          {section.surface[i].r, section.surface[i].z, shape[i], meniscus ? shape[i] * cosine : shape[i], vertical}));
    }
    std::vector<Panel> panels = shape_panels(section, shape, problem.azimuthal_order);
    if (!has_wall) panels.push_back(coefficient_panel(problem, n, shape, study.tables[1]));
    for (Panel& panel : panels) {
      panel.title = groups[g].title;
      figure.panels.push_back(panel);
    }
  }
  study.figure = figure;
  return study;
}

}  // namespace microslosh::offline
