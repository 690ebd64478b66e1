#include "microslosh/batch/doubts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "microslosh/design_wave.hpp"
#include "microslosh/meniscus/ring_state.hpp"
#include "microslosh/meniscus/settling_curve.hpp"
#include "microslosh/modes/shaped.hpp"

namespace microslosh::offline {

std::optional<std::string> doubt_of_wave(const SolvedCase& solved) {
  const Case& problem = solved.solution.problem;
  if (!solved.wave_height || !problem.wall || problem.wall->rings().empty()) return std::nullopt;
  const Wall& wall = *problem.wall;
  const auto length = [&](double over_radius) {
    return solved.tank ? fmt::format("{:.3g} m", over_radius * solved.tank->radius_m)
                       : fmt::format("{:.3g} R", over_radius);
  };
  std::vector<std::string> clauses;
  const Surface surface = surface_of(problem);
  const std::size_t submerged = solved.solution.regime.submerged_rings;
  if (submerged > 0) {
    const PlacedRing& ring = wall.rings()[submerged - 1];
    if (const double depth = submerged_margin(ring, surface) + ring.width / 2; *solved.wave_height > depth)
      clauses.push_back(
          fmt::format("uncovers ring {}, which is {} under the surface (near_ring)", ring.number, length(depth)));
  }
  if (submerged < wall.rings().size()) {
    const PlacedRing& ring = wall.rings()[submerged];
    if (const double gap = dry_margin(ring, surface); *solved.wave_height > gap)
      clauses.push_back(
          fmt::format("strikes ring {}, which is {} above the surface (near_ring)", ring.number, length(gap)));
  }

  // The runtime's own judgement, with lengths over the radius.
  const Mode& first = solved.solution.modes.front();
  const double section = wall.section_at(problem.fill);
  Model<double, 1, 0, 0> model{};
  model.amplitude_limit = Tank<double>().amplitude_limit;
  model.wave_scale_m = std::min(problem.fill / section, std::sqrt(section));
  model.headroom_m = (wall.full_fill() - problem.fill) / section;
  if (problem.azimuthal_order == 1) {
    model.lateral[0].mean_square_wave = problem.fill / section / first.pendulum_length;
    model.lateral[0].crest_per_amplitude = first.crest_per_amplitude;
  }
  if (detail::limits_of_crest(model, *solved.wave_height) != 0)
    clauses.emplace_back("is past linear theory (amplitude_high)");
  if (clauses.empty()) return std::nullopt;
  return fmt::format("a wave of {} {}, so the rings' damping is not to be relied on", length(*solved.wave_height),
                     fmt::join(clauses, ", and "));
}

std::optional<std::string> doubt_of_gauging(const SolvedCase& solved) {
  constexpr double margin = 0.02;  // of the tank, as in a table's promise
  const Case& problem = solved.solution.problem;
  if (!problem.wall || !solved.limit) return std::nullopt;
  const double full = problem.wall->full_fill();
  const double notable = 1.25 * std::max(solved.limit->bond, 0.0) + 0.01;
  const auto is_notable_at = [&](double side) {
    const double share = std::clamp(problem.fill / full + side, least_fill_fraction, most_fill_fraction);
    return settling_limit({problem.wall.get(), problem.contact_angle_deg, share * full}, 1e-2).bond > notable;
  };
  if (!is_notable_at(-margin) && !is_notable_at(margin)) return std::nullopt;  // the whole curve takes up to a second
  LimitPoint worst{problem.fill, solved.limit->bond, solved.limit->cause};
  for (const LimitPoint& point : critical_curve(*problem.wall, problem.contact_angle_deg, 0.002 * full)) {
    const bool is_near = std::abs(point.fill - problem.fill) <= margin * full &&
                         point.fill >= least_fill_fraction * full && point.fill <= most_fill_fraction * full;
    if (is_near && point.bond > worst.bond && std::isfinite(point.bond)) worst = point;
  }
  if (worst.bond < notable) return std::nullopt;
  return fmt::format(
      "within {:g} of this fill fraction, which gauging may not resolve, the critical Bo reaches {:.3g}{}, at {:.1f}% "
      "full",
      margin, worst.bond,
      solved.tank ? fmt::format(" ({:.3g} m/s^2)", worst.bond / solved.tank->bond_per_acceleration()) : "",
      100 * worst.fill / full);
}

}  // namespace microslosh::offline
