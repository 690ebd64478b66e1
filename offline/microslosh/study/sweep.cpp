#include "microslosh/study/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/modes/bessel/bessel_method.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/parallel.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t max_groups = 24;
constexpr std::size_t max_cases = 250'000;

void complete_list(std::string_view field, std::vector<double>& values, const std::vector<double>& defaults,
                   double least, double most) {
  if (values.empty()) values = defaults;
  for (const double value : values) require_within(field, value, least, most);
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

void require_whole(std::string_view field, const std::vector<double>& values) {
  for (const double value : values) {
    if (value != std::round(value)) throw InputError(fmt::format("{} = {} is not a whole number", field, value));
  }
}

std::string title_of(const Case& problem, Swept swept) {
  return fmt::format("{}{}{}, m = {}{}", swept.contact_angle ? "" : fmt::format("{:g}°, ", problem.contact_angle_deg),
                     swept.bond ? "" : fmt::format("Bo = {:g}, ", problem.bond),
                     vessel_of(problem.wall)->load_text(problem.fill), problem.azimuthal_order,
                     problem.contact_line == ContactLine::pinned ? ", pinned" : "");
}

}  // namespace

void complete(StudyParameters& parameters, const StudyParameters& defaults) {
  const Wall* const wall = parameters.wall.get();
  if (!parameters.fill_fractions.empty() && (wall == nullptr || !parameters.fills.empty())) {
    throw InputError("fill_fraction needs a shape, and takes the place of fill: give only one of the two");
  }
  for (const double share : std::exchange(parameters.fill_fractions, {})) {
    require_solvable_load("fill_fraction", share, 1);
    parameters.fills.push_back(share * wall->full_fill());
  }
  complete_list("contact_angle_deg", parameters.contact_angles_deg, defaults.contact_angles_deg, 0, 180);
  complete_list("bond", parameters.bonds, defaults.bonds, solvable_share_of_critical * critical_bond(90), max_bond);
  complete_list("fill", parameters.fills, defaults.fills, wall != nullptr ? 0 : least_clearance,
                wall != nullptr ? wall->full_fill() : max_fill);
  complete_list("m", parameters.azimuthal_orders, defaults.azimuthal_orders, 0, max_azimuthal_order);
  complete_list("order", parameters.bessel_orders, defaults.bessel_orders, 1, max_bessel_order);
  require_whole("m", parameters.azimuthal_orders);
  require_whole("order", parameters.bessel_orders);
  parameters.mode = parameters.mode.value_or(defaults.mode.value_or(1));
  require_within("mode", *parameters.mode, 1, max_modes);
}

StudyParameters defaults_for(const StudyParameters& parameters, StudyParameters defaults,
                             const std::vector<double>& fill_fractions) {
  if (!parameters.wall) return defaults;
  defaults.contact_angles_deg = {2};
  defaults.fills.clear();
  for (const double share : fill_fractions) defaults.fills.push_back(share * parameters.wall->full_fill());
  return defaults;
}

void require_cylinder(const StudyParameters& parameters, std::string_view study) {
  if (parameters.wall)
    throw InputError(
        fmt::format("the study {} takes no shape: it is about the methods for a flat-floored cylinder", study));
}

std::vector<double> flat_eigenvalues(const Case& problem, int modes) {
  return vessel_of(problem.wall)->flat_eigenvalues(problem, modes);
}

std::vector<CaseGroup> group_cases(const StudyParameters& parameters, Swept swept) {
  const std::size_t angles = parameters.contact_angles_deg.size();
  const std::size_t bonds = parameters.bonds.size();
  const std::size_t angle_groups = swept.contact_angle ? 1 : angles;
  const std::size_t bond_groups = swept.bond ? 1 : bonds;
  const std::size_t others = parameters.fills.size() * parameters.azimuthal_orders.size();
  require_within("the number of panels that these values ask for",
                 static_cast<double>(angle_groups * bond_groups * others), 1, max_groups);
  require_within("the number of cases", static_cast<double>(angles * bonds * others), 1, max_cases);

  std::vector<CaseGroup> groups;
  for (const double order : parameters.azimuthal_orders) {
    for (const double fill : parameters.fills) {
      const std::size_t first = groups.size();
      groups.resize(first + angle_groups * bond_groups);
      for (std::size_t i = 0; i < angles * bonds; ++i) {
        const Case problem{parameters.contact_angles_deg[i / bonds],
                           parameters.bonds[i % bonds],
                           fill,
                           parameters.contact_line,
                           static_cast<int>(order),
                           parameters.wall};
        CaseGroup& group = groups[first + i / bonds % angle_groups * bond_groups + i % bonds % bond_groups];
        if (group.cases.empty()) group.title = title_of(problem, swept);
        group.cases.push_back(problem);
      }
    }
  }
  return groups;
}

std::vector<std::vector<std::vector<double>>> evaluate(
    const std::vector<CaseGroup>& groups, int jobs, Study& study,
    const std::function<std::vector<double>(const Case&)>& values_of) {
  const std::size_t each = groups.front().cases.size();
  std::vector values(groups.size(), std::vector<std::vector<double>>(each));
  std::vector<std::string> refusals(groups.size() * each);
  parallel_for(refusals.size(), jobs, [&](std::size_t i) {
    const Case& problem = groups[i / each].cases[i % each];
    try {
      values[i / each][i % each] = values_of(problem);
    } catch (const InputError& error) {
      refusals[i] = fmt::format("at {:g} deg and Bo = {:g}, {}", problem.contact_angle_deg, problem.bond, error.what());
    }
  });
  const std::size_t total = refusals.size();
  std::erase(refusals, "");
  if (refusals.size() == total) throw InputError(refusals.front());
  if (!refusals.empty()) {
    study.warnings.push_back(
        fmt::format("{} of {} cases are left empty; the first: {}", refusals.size(), total, refusals.front()));
  }
  return values;
}

DataTable case_table(std::string name, const std::vector<std::string>& further_columns, bool has_wall) {
  DataTable table{std::move(name), {"contact_angle_deg", "bond", "fill", "pinned", "m", "n"}};
  table.columns.insert(table.columns.end(), further_columns.begin(), further_columns.end());
  if (has_wall) table.columns.emplace_back("fill_fraction");
  return table;
}

std::vector<double> case_row(const Case& problem, int n, const std::vector<double>& further_values) {
  std::vector<double> row{problem.contact_angle_deg,
                          problem.bond,
                          problem.fill,
                          problem.contact_line == ContactLine::pinned ? 1.0 : 0.0,
                          static_cast<double>(problem.azimuthal_order),
                          static_cast<double>(n)};
  row.insert(row.end(), further_values.begin(), further_values.end());
  if (problem.wall) row.push_back(problem.fill / problem.wall->full_fill());
  return row;
}

PlotAxis contact_angle_axis(const std::vector<double>& angles) {
  PlotAxis axis = axis_for("contact angle [deg]", angles);
  axis.is_log = false;
  if (axis.most.value_or(0) - axis.least.value_or(0) >= 90) axis.tick_step = 30;
  return axis;
}

PlotAxis bond_number_axis(const std::vector<double>& bonds) { return axis_for("Bond number ρgR²/σ", bonds); }

double shift_percent(double eigenvalue, double reference) { return 100 * (std::sqrt(eigenvalue / reference) - 1); }

}  // namespace microslosh::offline
