#include <fmt/format.h>

#include <array>
#include <cmath>

#include "microslosh/modes/bessel/bessel_model.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/sweep.hpp"

namespace microslosh::offline {
namespace {

/// The converged eigenvalue, then for each order the Bessel eigenvalue, cond(A) and the effective rank.
std::vector<double> truncations_of(const Case& problem, int n, const std::vector<double>& orders) {
  std::vector<double> values{solve(problem, {.modes = n, .tolerance = 1e-7}).modes.back().eigenvalue};
  const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
  for (const double order : orders) {
    const BesselModel model(meniscus, problem, static_cast<int>(order));
    double eigenvalue = gap;
    try {
      eigenvalue = model.solve(n).modes.back().eigenvalue;
    } catch (const ConvergenceError&) {
      // A breakdown is a finding of this study, and shows as a gap.
    }
    const Truncation& truncation = model.truncation();
    values.insert(values.end(), {eigenvalue, truncation.condition, static_cast<double>(truncation.effective_rank)});
  }
  return values;
}

}  // namespace

Study convergence_study(StudyParameters parameters) {
  require_cylinder(parameters, "convergence");
  complete(parameters, {{0, 45, 150}, {0}, {1}, {1}, even_steps(4, 20, 9)});
  require_free_contact_line(parameters.contact_line);
  const int n = parameters.mode.value();
  const std::vector<double>& orders = parameters.bessel_orders;
  const std::vector<CaseGroup> groups = group_cases(parameters, {});
  Study study{"convergence",
              {case_table("convergence", {"order", "bessel_eigenvalue", "converged_eigenvalue", "relative_error",
                                          "condition", "effective_rank"})}};
  const auto values =
      evaluate(groups, parameters.jobs, study, [&](const Case& c) { return truncations_of(c, n, orders); });
  Figure figure{fmt::format("The Bessel method as its order grows, for mode {}", n), 3};
  const PlotAxis order_axis{"truncation order N", false, orders.front() - 1, orders.back() + 1};
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const std::vector<double>& found = values[g].front();
    if (found.empty()) continue;
    const double converged = found.front();
    const Series blank{"", 0, Stroke::linked_markers};
    std::array<Series, 3> series{blank, blank, blank};
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const double eigenvalue = found[1 + 3 * i];
      const double error = eigenvalue / converged - 1;
      study.tables[0].rows.push_back(case_row(
          groups[g].cases.front(), n, {orders[i], eigenvalue, converged, error, found[2 + 3 * i], found[3 + 3 * i]}));
      series[0].points.push_back({orders[i], std::abs(error) < 0.5 ? eigenvalue : gap});  // the next panel has the rest
      series[1].points.push_back({orders[i], std::abs(error)});
      series[2].points.push_back({orders[i], found[2 + 3 * i]});
    }
    series[0].label = "Bessel method";
    const Series limit{
        "converged", black, Stroke::dashed, {{orders.front() - 1, converged}, {orders.back() + 1, converged}}};
    figure.panels.push_back({groups[g].title, order_axis, {"eigenvalue ω²ρR³/σ"}, {series[0], limit}});
    figure.panels.push_back({groups[g].title, order_axis, {"relative error of the eigenvalue", true}, {series[1]}});
    figure.panels.push_back({groups[g].title, order_axis, {"condition number of A", true}, {series[2]}});
  }
  study.figure = figure;
  return study;
}

}  // namespace microslosh::offline
