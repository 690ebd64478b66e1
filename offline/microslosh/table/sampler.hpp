#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "microslosh/modes/solve.hpp"
#include "microslosh/table/domain.hpp"

namespace microslosh::offline {

/// All that the solver says about one point of a table.
struct Sample {
  Solution lateral;
  std::vector<Mode> axial;
  std::vector<Mode> other;  ///< by order, then by number
  FloorSheets floor{};      ///< of a cylinder
};

/// Called with a stage's name, and how many of its steps are done out of how many; never by two threads at once.
using ProgressHandler = std::function<void(std::string_view, std::size_t, std::size_t)>;

/// Called, from any thread, with each family of solves: the problem, its fills and the options.
using SolveObserver = std::function<void(const Case&, std::span<const double>, const SolveOptions&)>;

struct GenerateOptions {
  int jobs = 0;  ///< threads; 0 for all cores. The table does not depend on it.
  ProgressHandler on_progress{};
  SolveObserver on_solve{};
  bool bounds_fixed_part = true;  ///< false gives the table of a header that lists no errors of the fixed mass
};

/// Runs `count` tasks in parallel, and reports their progress.
void run_stage(const GenerateOptions& options, std::string_view stage, std::size_t count,
               const std::function<void(std::size_t)>& task);

/// Gathers the modes that a spec asks for. `solve_order` gives those of one azimuthal order, at each of some points.
std::vector<Sample> solve_samples(const TableSpec& spec,
                                  const std::function<std::vector<Solution>(int, const SolveOptions&)>& solve_order);

/// Runs the solver for a table. The fills at one angle and Bond number share one factorisation.
class Sampler {
 public:
  /// Keeps references to both.
  Sampler(const Domain& domain, const GenerateOptions& options) : domain_(&domain), options_(&options) {}

  [[nodiscard]] const Domain& domain() const { return *domain_; }
  [[nodiscard]] const GenerateOptions& options() const { return *options_; }
  [[nodiscard]] std::vector<Sample> solve(const Meniscus& meniscus, std::span<const double> fills) const;

  /// Solves on a grid, in parallel. `take` gets the indices of an angle and a Bond number, and their samples.
  void solve_grid(std::string_view stage, const Grid& grid,
                  const std::function<void(std::size_t, std::size_t, const std::vector<Sample>&)>& take) const;

 private:
  const Domain* domain_;
  const GenerateOptions* options_;
};

}  // namespace microslosh::offline
