#include "microslosh/table/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "microslosh/table/pieces/generate_pieces.hpp"
#include "microslosh/table/planner.hpp"
#include "microslosh/table/verify.hpp"

namespace microslosh::offline {
namespace {

constexpr int max_attempts = 8;
constexpr double first_goal = 0.6;  // of the tolerance, for the error that the slices predict

TableErrors verify(const Sampler& sampler, const TableImage& image, const Splines& splines) {
  Grid grid;
  for (const Axis axis : all_axes) grid[axis] = check_points(splines[axis]);
  TableErrors errors = verify_on_grid(sampler, image.view(), grid);
  const std::size_t lines = 8 + grid[angle_axis].size() * grid[bond_axis].size() / 4;
  errors.include(verify_at_random(sampler, image.view(), grid, lines, 1));
  return errors;
}

[[noreturn]] void give_up(const TableSpec& spec, const Plan& plan, const std::string& finding) {
  offline::give_up(spec, plan.is_limited, max_attempts,
                   fmt::format("with {} x {} x {} knots {}", plan.splines[angle_axis].size(),
                               plan.splines[bond_axis].size(), plan.splines[fill_axis].size(), finding));
}

}  // namespace

GeneratedTable generate_table(const TableSpec& spec, const GenerateOptions& options) {
  require_valid(spec);
  if (spec.wall) return generate_pieces(spec, options);
  const Domain domain(spec);
  const Sampler sampler(domain, options);
  const ChannelEncoder encoder(domain);
  Planner planner(sampler, encoder);
  double goal = first_goal * spec.tolerance;
  for (int attempt = 1;; ++attempt) {
    const Plan plan = planner.plan(goal);
    if (const std::size_t bytes = table_bytes(domain, plan.splines); bytes > spec.max_bytes) {
      give_up(spec, plan, fmt::format("it already takes {} bytes", bytes));
    }
    TableImage image = fit_table(sampler, encoder, plan.splines);
    const TableErrors errors = verify(sampler, image, plan.splines);
    if (errors.worst_share() <= accepted_share) return {spec, std::move(image), errors};
    // At the size limit, one more try with better placed knots can mend only a near miss.
    const bool hopeless = plan.is_limited && (attempt > 1 || plan.error > spec.tolerance);
    if (hopeless || attempt == max_attempts) give_up(spec, plan, describe(errors.worst()));
    planner.watch(errors.worst().at);
    goal *= std::clamp(accepted_share / errors.worst_share(), 0.7, 0.95);
  }
}

}  // namespace microslosh::offline
