#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "microslosh/modes/solve.hpp"
#include "microslosh/result.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// All that the solver says about one point of a table.
struct Sample {
  Solution lateral;
  std::vector<Mode> axial;
  std::vector<Mode> other;  ///< by order, then by number

  [[nodiscard]] Point<double> point() const {
    return {lateral.problem.contact_angle_deg, lateral.problem.bond, lateral.problem.fill};
  }
};

/// Called with a stage's name, and how many of its steps are done out of how many; never by two threads at once.
using ProgressHandler = std::function<void(std::string_view, std::size_t, std::size_t)>;

/// Called, from any thread, with each family of solves: the problem, its fills and the options.
using SolveObserver = std::function<void(const Case&, std::span<const double>, const SolveOptions&)>;

struct GenerateOptions {
  int jobs = 0;  ///< threads; 0 for all cores. The table does not depend on it.
  ProgressHandler on_progress{};
  SolveObserver on_solve{};
  bool bounds_fixed_part = true;  ///< has no effect: every new table bounds the errors of its fixed mass
  /// Called as on_progress is, with an estimate of the share of the whole work that is done. It never falls.
  std::function<void(double)> on_share_done{};
};

/// Runs `count` tasks in parallel, and reports their progress.
void run_stage(const GenerateOptions& options, std::string_view stage, std::size_t count,
               const std::function<void(std::size_t)>& task);

/// The samples at some points, in their order; nothing where the liquid is not settled, or a ring is near its surface.
/// Neighbours that differ in fill alone are solved together.
std::vector<std::optional<Sample>> solve_samples(const TableSpec& spec, std::span<const Point<float>> points,
                                                 const GenerateOptions& options);

/// The lateral modes of a tank without its rings, under a flat surface. Where that just touches an inner wall's top,
/// they are those of a load beside.
Solution flat_solution(const std::shared_ptr<const Wall>& wall, double fill, int modes);

/// Below this Bo a table may leave out a liquid that thins to a film, which is one with a damping factor above the
/// next.
inline constexpr double most_film_bond = 10;
inline constexpr double film_damping_factor = 100;

}  // namespace microslosh::offline
