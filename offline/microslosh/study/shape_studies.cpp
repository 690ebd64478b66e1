// The shapes of the surface: at rest, and in a mode.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/errors.hpp"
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

/// The section, and the same in 3-D, with the mode drawn at a size that shows and stays off the floor.
std::vector<Panel> shape_panels(const std::vector<PlotPoint>& profile, const std::vector<double>& shape, int order) {
  const double lowest = std::min(profile.front().y, profile.back().y);
  const double scale = std::min(0.2, 0.8 * lowest) / largest_magnitude(shape);
  const double wall_height = std::max(profile.front().y, profile.back().y) + 0.35;
  const auto displaced = [&](double sign) {
    std::vector<PlotPoint> curve = profile;
    for (std::size_t i = 0; i < curve.size(); ++i) curve[i].y += sign * scale * shape[i];
    return curve;
  };
  const double opposite = order % 2 == 0 ? 1 : -1;
  Panel section = tank_section(profile, wall_height, 1, "R");
  section.series.push_back({"rest + mode", 1, Stroke::solid, across_tank(displaced(opposite), displaced(1))});
  section.series.push_back({"rest − mode", 0, Stroke::dashed, across_tank(displaced(-opposite), displaced(-1))});

  TankView view{{}, {}, order, wall_height};
  for (std::size_t i = 0; i < profile.size(); i += 10) {
    view.profile.push_back(profile[i]);
    view.displacement.push_back(scale * shape[i]);
  }
  return {section, {"", {}, {}, {}, false, {}, view}};
}

}  // namespace

Study meniscus_study(StudyParameters parameters) {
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
      const Case& problem = groups[g].cases[i];
      const Stroke stroke = i < 7 ? Stroke::solid : i < 14 ? Stroke::dashed : Stroke::dotted;
      panel.series.push_back({fmt::format("{:g}°", problem.contact_angle_deg), i, stroke,
                              meniscus_profile(Meniscus(problem.contact_angle_deg, problem.bond), 0, samples)});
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
  complete(parameters, {{0, 90, 135}, {0.3}, {2}, {1}});
  const int n = parameters.mode.value();
  const std::vector<CaseGroup> groups = group_cases(parameters, {});
  Study study{"mode-shapes",
              {case_table("mode-shapes", {"radius", "height", "displacement"}),
               case_table("mode-shapes-coefficients", {"p", "coefficient", "relative_magnitude"})}};
  const auto shapes = evaluate(groups, parameters.jobs, study, [&](const Case& problem) {
    return solve(problem, {.modes = n, .shape_samples = samples}).modes.back().shape;
  });
  Figure figure{fmt::format("Mode {}: in section, in 3-D, and in the modes of a flat surface", n), 3};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Case& problem = groups[g].cases.front();
    const std::vector<double>& shape = shapes[g].front();
    if (shape.empty()) continue;
    const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
    const std::vector<PlotPoint> profile = meniscus_profile(meniscus, problem.fill, samples);
    for (int i = 0; i < samples; ++i) {
      study.tables[0].rows.push_back(case_row(problem, n, {profile[i].x, profile[i].y, shape[i]}));
    }
    const std::vector<double> coefficients = bessel_coefficients(meniscus, problem.azimuthal_order, shape);
    Series bars{"", 0, Stroke::bars};
    for (int p = 1; p <= coefficients_shown; ++p) {
      const double magnitude = std::abs(coefficients[p - 1]) / largest_magnitude(coefficients);
      bars.points.push_back({static_cast<double>(p), magnitude});
      study.tables[1].rows.push_back(case_row(problem, n, {static_cast<double>(p), coefficients[p - 1], magnitude}));
    }
    std::vector<Panel> panels = shape_panels(profile, shape, problem.azimuthal_order);
    panels.push_back({"",
                      {"radial order p", false, 0.3, coefficients_shown + 0.7, 1},
                      {"|coefficient| / largest", false, 0, 1.05},
                      {bars}});
    for (Panel& panel : panels) {
      panel.title = groups[g].title;
      figure.panels.push_back(panel);
    }
  }
  study.figure = figure;
  return study;
}

}  // namespace microslosh::offline
