// G. Cassoni, Curvature-corrected sloshing spectra for cylindrical tanks in microgravity, arXiv:2605.00168.
// The constants here are the values printed there, to be shown beside ours.

#include <array>
#include <cmath>

#include "microslosh/modes/bessel/bessel_method.hpp"
#include "microslosh/modes/flat_theory.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/study/sweep.hpp"

namespace microslosh::offline {
namespace {

DataTable flat_limit() {
  constexpr std::array printed{5.932, 151.83, 613.0, 1571.0, 3204.0, 5694.0};
  const Case flat{90, 0, 1};
  const Solution solution = solve_bessel(flat, static_cast<int>(printed.size()), 8).solution;
  DataTable table{"table-1", {"n", "paper", "bessel", "exact", "relative_error"}};
  for (int n = 1; n <= std::ssize(printed); ++n) {
    const double eigenvalue = solution.modes[n - 1].eigenvalue;
    const double exact = flat_eigenvalue(flat, n);
    table.rows.push_back(
        {static_cast<double>(n), printed.at(n - 1), eigenvalue, exact, std::abs(eigenvalue / exact - 1)});
  }
  return table;
}

DataTable benchmark() {
  struct Printed {
    double contact_angle_deg;
    int order;
    std::array<double, 2> paper;
    std::array<double, 2> benchmark;  // Kopachevskii (1973), as the paper quotes it
  };
  constexpr std::array<Printed, 11> printed{{{15, 8, {3.023, 51.047}, {3.006, 50.10}},
                                             {30, 12, {3.640, 76.181}, {3.638, 76.67}},
                                             {45, 16, {4.315, 104.646}, {4.332, 104.6}},
                                             {60, 20, {4.955, 129.186}, {4.952, 129.4}},
                                             {75, 20, {5.508, 145.651}, {5.505, 145.9}},
                                             {90, 20, {5.935, 151.535}, {5.932, 151.8}},
                                             {105, 20, {6.212, 146.430}, {6.209, 146.7}},
                                             {120, 20, {6.330, 132.070}, {6.328, 133.1}},
                                             {135, 16, {6.300, 112.313}, {6.309, 115.4}},
                                             {150, 12, {6.176, 93.492}, {6.203, 98.94}},
                                             {165, 8, {6.071, 83.391}, {6.089, 87.50}}}};
  DataTable table{"table-2", {"contact_angle_deg", "order", "n", "paper", "bessel", "converged", "benchmark_1973"}};
  for (const Printed& row : printed) {
    const Case problem{row.contact_angle_deg, 0, 1};
    const Solution bessel = solve_bessel(problem, 2, row.order).solution;
    const Solution converged = solve(problem, {.modes = 2});
    for (std::size_t i = 0; i < 2; ++i) {
      table.rows.push_back({row.contact_angle_deg, static_cast<double>(row.order), static_cast<double>(i + 1),
                            row.paper.at(i), bessel.modes[i].eigenvalue, converged.modes[i].eigenvalue,
                            row.benchmark.at(i)});
    }
  }
  return table;
}

DataTable conditioning() {
  struct Printed {
    int order;
    double condition;
    double eigenvalue;
  };
  constexpr std::array<Printed, 7> printed{{{4, 2.2e1, 4.316},
                                            {6, 1.4e2, 4.315},
                                            {8, 1.1e3, 4.315},
                                            {10, 1.0e4, 4.315},
                                            {12, 9.5e4, 4.315},
                                            {16, 9.3e6, 4.315},
                                            {20, 9.5e8, 4.315}}};
  const Case problem{45, 0, 1};
  const double converged = solve(problem, {.modes = 1}).modes[0].eigenvalue;
  DataTable table{"table-3",
                  {"order", "paper_condition", "condition", "effective_rank", "paper", "bessel", "converged"}};
  for (const Printed& row : printed) {
    const BesselSolution found = solve_bessel(problem, 1, row.order);
    table.rows.push_back({static_cast<double>(row.order), row.condition, found.truncation.condition,
                          static_cast<double>(found.truncation.effective_rank), row.eigenvalue,
                          found.solution.modes[0].eigenvalue, converged});
  }
  return table;
}

Study renamed(const std::string& name, Study study) {
  for (DataTable& table : study.tables) table.name.replace(0, study.name.size(), name);
  study.name = name;
  return study;
}

}  // namespace

std::vector<Study> paper_studies(int jobs) {
  // Where the paper says only "representative" angles, the choice is ours.
  const auto shapes = [jobs](const std::vector<double>& angles, const std::vector<double>& fills, int mode) {
    return mode_shapes_study(
        {.contact_angles_deg = angles, .bonds = {0.3}, .fills = fills, .mode = mode, .jobs = jobs});
  };
  return {{"tables", {flat_limit(), benchmark(), conditioning()}},
          renamed("figure-1-geometry", shapes({45}, {1}, 1)),
          renamed("figure-2-branches", branches_study({.contact_angles_deg = {15, 45, 135, 165}, .jobs = jobs})),
          renamed("figure-3-regime-map", regime_map_study({.azimuthal_orders = {1}, .jobs = jobs})),
          renamed("figure-4-operator-split", operator_split_study({.jobs = jobs})),
          renamed("figure-5-regime-maps", regime_map_study({.jobs = jobs})),
          renamed("figure-6-fill-levels", shapes({20}, {0.5, 1, 2}, 1)),
          renamed("figure-7-first-mode", shapes({45, 90, 135}, {2}, 1)),
          renamed("figure-8-second-mode", shapes({45, 90, 135}, {2}, 2))};
}

}  // namespace microslosh::offline
