#include "microslosh/table/sampler.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "microslosh/numerics/parallel.hpp"

namespace microslosh::offline {

std::vector<Sample> Sampler::solve(const Meniscus& meniscus, std::span<const double> fills) const {
  const TableSpec& spec = domain_->spec();
  const auto solve_order = [&](int order, int modes) {
    // A tenth of the table's bounds, on an estimate that is the error of the coarser of two resolutions.
    const SolveOptions options{.modes = modes,
                               .tolerance = std::min(spec.tolerance, 1e-3) / 10,
                               .damping_tolerance = std::min(spec.tolerance, 1e-2)};
    const Case problem{meniscus.contact_angle_deg(), meniscus.bond(), fills.front(), spec.contact_line, order};
    if (options_->on_solve) options_->on_solve(problem, fills, options);
    return solve_fills(meniscus, problem, fills, options);
  };

  std::vector<Sample> samples;
  const FloorSheets floor = domain_->floor_sheets(meniscus);
  for (Solution& solution : solve_order(1, spec.lateral_modes)) samples.push_back({std::move(solution), {}, {}, floor});
  const auto append = [&](std::vector<Mode> Sample::*member, const std::vector<Solution>& solutions) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      std::vector<Mode>& modes = samples[i].*member;
      modes.insert(modes.end(), solutions[i].modes.begin(), solutions[i].modes.end());
    }
  };
  if (spec.axial_modes > 0) append(&Sample::axial, solve_order(0, spec.axial_modes));
  for (const int order : spec.other_orders) append(&Sample::other, solve_order(order, spec.other_modes));
  return samples;
}

void Sampler::run(std::string_view stage, std::size_t count, const std::function<void(std::size_t)>& task) const {
  std::mutex progress_lock;
  std::size_t done = 0;
  parallel_for(count, options_->jobs, [&](std::size_t index) {
    task(index);
    const std::scoped_lock lock(progress_lock);
    if (options_->on_progress) options_->on_progress(stage, ++done, count);
  });
}

void Sampler::solve_grid(std::string_view stage, const Grid& grid,
                         const std::function<void(std::size_t, std::size_t, const std::vector<Sample>&)>& take) const {
  const std::size_t bonds = grid[bond_axis].size();
  run(stage, grid[angle_axis].size() * bonds, [&](std::size_t index) {
    const Meniscus meniscus = domain_->meniscus_at(grid[angle_axis][index / bonds], grid[bond_axis][index % bonds]);
    std::vector<double> fills;
    for (const double coordinate : grid[fill_axis]) fills.push_back(domain_->fill_at(coordinate, meniscus));
    take(index / bonds, index % bonds, solve(meniscus, fills));
  });
}

}  // namespace microslosh::offline
