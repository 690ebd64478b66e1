#include "microslosh/table/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "microslosh/modes/shaped.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/parallel.hpp"
#include "microslosh/table/measured/measured_table.hpp"

namespace microslosh::offline {
namespace {

/// So that the solver's own error takes a small part of the table's bounds.
SolveOptions options_for(const TableSpec& spec, const Vessel& vessel, int modes) {
  constexpr double usual = 1e-3;
  // About a ring the coarsest mesh is poor, yet the next is within a tenth of the usual bounds.
  if (spec.has_rings() && spec.tolerance >= usual)
    return {.modes = modes, .tolerance = usual / 4, .damping_tolerance = 12 * usual};
  const double tolerance = std::min(spec.tolerance, usual) * (vessel.refinement_gain() / 10);
  return {.modes = modes, .tolerance = tolerance / 4, .damping_tolerance = 4 * tolerance};
}

std::vector<Sample> solve_together(const TableSpec& spec, const Vessel& vessel, std::span<const Point<float>> points,
                                   const GenerateOptions& options) {
  std::vector<double> fills;
  for (const Point<float>& point : points) fills.push_back(point.fill);
  Case problem{points[0].contact_angle_deg, points[0].bond, fills[0], spec.contact_line, 1, spec.wall};
  const OrderSolver solver = vessel.at_rest(problem, fills);
  const auto solve_modes = [&](int order, int modes) {
    const SolveOptions wanted = options_for(spec, vessel, modes);
    problem.azimuthal_order = order;
    if (options.on_solve) options.on_solve(problem, fills, wanted);
    return solver(order, wanted);
  };

  std::vector<Sample> samples;
  for (Solution& solution : solve_modes(1, spec.lateral_modes)) samples.push_back({std::move(solution), {}, {}});
  const auto append = [&](std::vector<Mode> Sample::*member, const std::vector<Solution>& solutions) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      std::vector<Mode>& modes = samples[i].*member;
      modes.insert(modes.end(), solutions[i].modes.begin(), solutions[i].modes.end());
    }
  };
  if (spec.axial_modes > 0) append(&Sample::axial, solve_modes(0, spec.axial_modes));
  for (const int order : spec.other_orders) append(&Sample::other, solve_modes(order, spec.other_modes));
  return samples;
}

}  // namespace

std::vector<std::optional<Sample>> solve_samples(const TableSpec& spec, std::span<const Point<float>> points,
                                                 const GenerateOptions& options) {
  const std::unique_ptr<const Vessel> vessel = vessel_of(spec.wall);
  std::vector<std::optional<Sample>> samples(points.size());
  if (spec.measured) {
    std::ranges::transform(points, samples.begin(),
                           [&](const Point<float>& point) { return measured_sample(spec, point); });
    return samples;
  }
  for (std::size_t first = 0, end = 0; first < points.size(); first = end) {
    const auto shares_surface = [&](const Point<float>& point) {
      return !vessel->is_closed() && point.contact_angle_deg == points[first].contact_angle_deg &&
             point.bond == points[first].bond;
    };
    end = std::find_if_not(&points[first] + 1, points.data() + points.size(), shares_surface) - points.data();
    try {
      std::ranges::move(solve_together(spec, *vessel, points.subspan(first, end - first), options), &samples[first]);
    } catch (const UnsettledError&) {
      samples[first].reset();
    } catch (const NearRingError&) {
      samples[first].reset();
    }
  }
  return samples;
}

Solution flat_solution(const std::shared_ptr<const Wall>& wall, double fill, int modes) {
  if (!wall)
    return solve({90, max_bond, std::clamp(fill, 0.01, max_fill)},
                 {.modes = modes, .tolerance = 1e-4, .damping_tolerance = 0.1});
  const auto bare = wall->rings().empty() ? wall : std::make_shared<const Wall>(wall->with_rings({}));
  const double full = wall->full_fill();
  for (const double shift : {0.0, 0.003, -0.003, 0.01, -0.01, 0.03, -0.03}) {
    const double near = std::clamp(fill + shift * full, least_fill_fraction * full, most_fill_fraction * full);
    if (auto solution = solve_flat({90, max_bond, near, ContactLine::free, 1, bare}, modes))
      return std::move(*solution);
  }
  throw ConvergenceError(fmt::format("no flat surface can be solved near fill_fraction = {:g}", fill / full));
}

void run_stage(const GenerateOptions& options, std::string_view stage, std::size_t count,
               const std::function<void(std::size_t)>& task) {
  std::mutex progress_lock;
  std::size_t done = 0;
  parallel_for(count, options.jobs, [&](std::size_t index) {
    task(index);
    const std::scoped_lock lock(progress_lock);
    if (options.on_progress) options.on_progress(stage, ++done, count);
  });
}

}  // namespace microslosh::offline
