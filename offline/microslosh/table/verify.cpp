#include "microslosh/table/verify.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "microslosh/lookup.hpp"

namespace microslosh::offline {
namespace {

/// Along the fill, at one angle and Bond number.
struct Line {
  double angle;
  double bond;
  std::vector<double> fills;
};

TableErrors verify_line(const Sampler& sampler, TableView table, const Line& line) {
  const Domain& domain = sampler.domain();
  Point<float> query{static_cast<float>(domain.value_at(angle_axis, line.angle)),
                     static_cast<float>(domain.value_at(bond_axis, line.bond)), 0};
  const Meniscus meniscus(query.contact_angle_deg, query.bond);
  std::vector<ResultFor<TableView>> results;
  std::vector<double> fills;
  const auto look_up = [&](double fill) {
    query.fill = static_cast<float>(fill);
    const ResultFor<TableView> result = lookup(table, query);
    if (!fills.empty() && result.point.fill <= fills.back()) return;
    results.push_back(result);
    // A table that is wrong about the floor fails on min_fill. The solver must not be asked to go there.
    fills.push_back(std::max<double>(result.point.fill, meniscus.min_fill() + least_clearance));
  };
  for (const double coordinate : line.fills) look_up(domain.fill_at(coordinate, meniscus));

  TableErrors errors(domain.spec(), sampler.options().bounds_fixed_part);
  const std::vector<Sample> samples = sampler.solve(meniscus, fills);
  for (std::size_t i = 0; i < samples.size(); ++i) errors.include(results[i], samples[i]);
  return errors;
}

TableErrors verify_lines(const Sampler& sampler, TableView table, const std::vector<Line>& lines) {
  TableErrors total(sampler.domain().spec(), sampler.options().bounds_fixed_part);
  std::vector<TableErrors> errors(lines.size(), total);
  run_stage(sampler.options(), "verifying", lines.size(),
            [&](std::size_t i) { errors[i] = verify_line(sampler, table, lines[i]); });
  for (const TableErrors& line : errors) total.include(line);
  return total;
}

}  // namespace

TableErrors verify_on_grid(const Sampler& sampler, TableView table, const Grid& grid) {
  std::vector<Line> lines;
  for (const double angle : grid[angle_axis]) {
    for (const double bond : grid[bond_axis]) lines.push_back({angle, bond, grid[fill_axis]});
  }
  return verify_lines(sampler, table, lines);
}

TableErrors verify_at_random(const Sampler& sampler, TableView table, const Grid& grid, std::size_t lines,
                             std::uint32_t seed) {
  std::mt19937 generator(seed);  // its raw output is the same in every standard library; distributions are not
  const auto after = [&](const std::vector<double>& points, std::size_t i) {
    const double fraction = std::ldexp(static_cast<double>(generator()), -32);
    return std::lerp(points[i], points[std::min(i + 1, points.size() - 1)], fraction);
  };
  const auto gaps = [](const std::vector<double>& points) { return std::max<std::size_t>(points.size() - 1, 1); };
  std::vector<Line> drawn(lines);
  for (Line& line : drawn) {
    line.angle = after(grid[angle_axis], generator() % gaps(grid[angle_axis]));
    line.bond = after(grid[bond_axis], generator() % gaps(grid[bond_axis]));
    for (std::size_t i = 0; i < gaps(grid[fill_axis]); ++i) line.fills.push_back(after(grid[fill_axis], i));
  }
  return verify_lines(sampler, table, drawn);
}

}  // namespace microslosh::offline
