#include "microslosh/table/sampler.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "microslosh/numerics/parallel.hpp"

namespace microslosh::offline {

std::vector<Sample> solve_samples(const TableSpec& spec,
                                  const std::function<std::vector<Solution>(int, const SolveOptions&)>& solve_order) {
  const auto solve_modes = [&](int order, int modes) {
    // A tenth of the table's bounds, on an estimate that is the error of the coarser of two resolutions.
    return solve_order(order, {.modes = modes,
                               .tolerance = std::min(spec.tolerance, 1e-3) / 10,
                               .damping_tolerance = std::min(spec.tolerance, 1e-2)});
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

std::vector<Sample> Sampler::solve(const Meniscus& meniscus, std::span<const double> fills) const {
  const TableSpec& spec = domain_->spec();
  std::vector<Sample> samples = solve_samples(spec, [&](int order, const SolveOptions& options) {
    const Case problem{meniscus.contact_angle_deg(), meniscus.bond(), fills.front(), spec.contact_line, order};
    if (options_->on_solve) options_->on_solve(problem, fills, options);
    return solve_fills(meniscus, problem, fills, options);
  });
  const FloorSheets floor = domain_->floor_sheets(meniscus);
  for (Sample& sample : samples) sample.floor = floor;
  return samples;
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

void Sampler::solve_grid(std::string_view stage, const Grid& grid,
                         const std::function<void(std::size_t, std::size_t, const std::vector<Sample>&)>& take) const {
  const std::size_t bonds = grid[bond_axis].size();
  run_stage(*options_, stage, grid[angle_axis].size() * bonds, [&](std::size_t index) {
    const Meniscus meniscus = domain_->meniscus_at(grid[angle_axis][index / bonds], grid[bond_axis][index % bonds]);
    std::vector<double> fills;
    for (const double coordinate : grid[fill_axis]) fills.push_back(domain_->fill_at(coordinate, meniscus));
    take(index / bonds, index % bonds, solve(meniscus, fills));
  });
}

}  // namespace microslosh::offline
