#include "microslosh/table/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "microslosh/lookup.hpp"
#include "microslosh/modes/rivals.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/table/audit.hpp"

namespace microslosh::offline {
namespace {

std::vector<Queries> coarse_grid(const TableSpec& spec, TableView table) {
  std::vector<Queries> groups;
  for (const double angle : std::set{spec.contact_angle_deg.least, spec.contact_angle_deg.most}) {
    for (const double bond :
         std::set{spec.bond.least, std::sinh((std::asinh(spec.bond.least) + std::asinh(spec.bond.most)) / 2),
                  spec.bond.most}) {
      Queries& group = groups.emplace_back();
      for (const double share : {0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98}) {
        const auto fill = static_cast<float>(std::lerp(spec.fill.least, spec.fill.most, share));
        const Point<float> point =
            lookup(table, Point<float>{static_cast<float>(angle), static_cast<float>(bond), fill}).point;
        if (!is_at_jump(spec, table, point)) group.push_back(point);
      }
    }
  }
  return groups;
}

std::optional<std::string> missed_mode(const TableSpec& spec, const std::vector<Queries>& grid,
                                       const GenerateOptions& options) {
  if (spec.lateral_modes == max_modes) return std::nullopt;
  TableSpec wider = spec;
  ++wider.lateral_modes;
  wider.axial_modes = 0;
  wider.other_orders.clear();
  wider.tolerance = 0.1;
  double worst = 0.05;
  std::optional<Point<double>> at;
  for (const Findings::Entry& entry : check_points(wider, std::nullopt, grid, "auditing", options).entries) {
    double mass = 0;
    for (const Mode& mode : entry.sample.lateral.modes) mass += mode.mass();
    const double share = entry.sample.lateral.modes.back().mass() / mass;
    if (share > worst) at = entry.sample.point();
    worst = std::max(worst, share);
  }
  if (!at) return std::nullopt;
  return fmt::format(
      "lateral mode {} is left out, but has {:.0f}% of the slosh mass at contact_angle_deg = {:g}, Bo = {:.3g}, {}: "
      "raise lateral_modes",
      wider.lateral_modes, 100 * worst, at->contact_angle_deg, at->bond, vessel_of(spec.wall)->load_text(at->fill));
}

}  // namespace

std::vector<std::string> warnings_of(const TableSpec& spec, TableView table, const GenerateOptions& options) {
  const std::vector<Queries> grid = coarse_grid(spec, table);
  std::vector<Case> problems;
  for (const Queries& group : grid) {
    for (const auto& [angle, bond, fill] : group)
      problems.push_back({angle, bond, fill, spec.contact_line, 1, spec.wall});
  }
  std::vector<std::string> warnings = spec.warnings;
  for (const std::optional<std::string>& warning :
       {undecided_wall(problems, spec.rival_walls), missed_mode(spec, grid, options)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace microslosh::offline
