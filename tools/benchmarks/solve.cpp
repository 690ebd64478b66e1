// One case against FreeFEM, how the cost varies over the range, and how a batch grows.

#include "microslosh/modes/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "freefem.hpp"
#include "microslosh/batch/batch.hpp"
#include "microslosh/numerics/heap.hpp"
#include "timings.hpp"

namespace {

using namespace microslosh::offline;
using namespace microslosh::benchmarks;

std::string name_of(const Case& problem) {
  return fmt::format("{} deg, Bo {}, fill {:.3g}", problem.contact_angle_deg, problem.bond, problem.fill);
}

std::pair<std::string, Work> solving(const Case& problem) {
  return {name_of(problem), [problem] { benchmark::DoNotOptimize(solve(problem)); }};
}

/// Returns the mean time of a solve.
double against_freefem() {
  const std::vector<Case> cases{{10, 0, 1},  {30, 0, 1},  {45, 0, 1},  {60, 0, 1}, {80, 0, 1},
                                {100, 0, 1}, {120, 0, 1}, {140, 0, 1}, {160, 0, 1}};
  std::vector<std::pair<std::string, Work>> pieces;
  for (const Case& problem : cases) {
    pieces.push_back(solving(problem));
    pieces.emplace_back("FreeFEM " + name_of(problem),
                        [problem] { freefem_eigenvalues(problem.contact_angle_deg, problem.fill); });
  }
  const auto times = time_each(pieces, 7);
  double sum = 0;
  double peer_sum = 0;
  for (const Case& problem : cases) {
    const Solution truth = solve(problem, {.tolerance = 1e-8});
    const std::array<double, 3> peer = freefem_eigenvalues(problem.contact_angle_deg, problem.fill);
    double peer_error = 0;
    for (std::size_t n = 0; n < peer.size(); ++n)
      peer_error = std::max(peer_error, std::abs(peer.at(n) / truth.modes[n].eigenvalue - 1));
    const double ours = times.at(name_of(problem));
    const double theirs = times.at("FreeFEM " + name_of(problem));
    fmt::print("  {:3} deg: {:.2f} ms to {:.0e}, {:.0f} times as fast as FreeFEM's {:.0f} ms to {:.0e}\n",
               problem.contact_angle_deg, 1e3 * ours, difference(truth, solve(problem)).model, theirs / ours,
               1e3 * theirs, peer_error);
    sum += ours;
    peer_sum += theirs;
  }
  fmt::print("  all nine: {:.0f} times as fast\n", peer_sum / sum);
  return sum / static_cast<double>(cases.size());
}

void over_the_range(double usual) {
  std::vector<std::pair<std::string, Work>> pieces;
  for (const double angle : {0, 1, 5, 20, 60, 120, 160, 175, 180}) {
    for (const double bond : {0.0, 1.0, 10.0, 100.0, 1e3, 1e4}) {
      for (const double fill : {Meniscus(angle, bond).min_fill() + least_clearance, 1.0})
        pieces.push_back(solving({angle, bond, fill}));
    }
  }
  const auto times = time_each(pieces, 3);
  const auto slowest =
      std::max_element(times.begin(), times.end(), [](auto& a, auto& b) { return a.second < b.second; });
  fmt::print("  slowest of {} cases up to Bo 1e4: {:.2f} ms, {:.1f} times the mean above, at {}\n", times.size(),
             1e3 * slowest->second, slowest->second / usual, slowest->first);
}

void batches() {
  const auto batch = [](int count) {
    TextFile file{"cases", "contact_angle_deg,bond,fill\n"};
    for (int i = 0; i < count; ++i) file.text += fmt::format("{},{},{}\n", i % 100, i % 50, 1 + i % 4);
    SolveSettings settings;
    settings.format = OutputFormat::csv;
    const auto drop = [](std::string_view text) { benchmark::DoNotOptimize(text); };
    return [=] { solve_batch(file, {}, settings, {drop, drop}); };
  };
  const auto times = time_each({{"small", batch(500)}, {"large", batch(5000)}}, 5);
  fmt::print("  a batch of 5000: {:.2f} s, {:.1f} times one of 500\n", times.at("large"),
             times.at("large") / times.at("small"));
}

}  // namespace

int main() {
  keep_freed_memory();
  over_the_range(against_freefem());
  batches();
  return 0;
}
