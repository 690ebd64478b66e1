#pragma once

#include <span>
#include <vector>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

inline constexpr int max_azimuthal_order = 8;
inline constexpr int max_modes = 8;
inline constexpr double max_fill = 20;
inline constexpr double least_clearance = 0.01;  ///< of the fill above min_fill

struct SolveOptions {
  int modes = 3;
  double tolerance = 1e-6;  ///< on ErrorEstimate::model, 1e-8 to 1e-2. Submerged rings widen it tenfold, up to 1e-5.
  double damping_tolerance = 1e-3;  ///< on ErrorEstimate::damping
  int shape_samples = 0;            ///< the size of Mode::shape: 0, or at least 2
};

/// These throw InputError for what the solver does not cover.
void require_valid(const SolveOptions& options);
void require_valid_contact_line(ContactLine contact_line, double contact_angle_deg);
void require_solvable(const Case& problem, const Meniscus& meniscus);

/// Solves a cylinder by spectral elements and a shaped tank by boundary elements, refining until two resolutions agree
/// within the tolerances. It returns the finer one, with their difference as its error estimate.
/// Throws InputError, for an unsettled liquid the UnsettledError of shaped.hpp, or ConvergenceError.
Solution solve(const Case& problem, const SolveOptions& options = {});

/// The same in a cylinder at each of `fills`, for little more than the cost of one. Only the contact line and the
/// azimuthal order are taken from `problem`. Fills may exceed max_fill.
std::vector<Solution> solve_fills(const Meniscus& meniscus, Case problem, std::span<const double> fills,
                                  const SolveOptions& options = {});

}  // namespace microslosh::offline
