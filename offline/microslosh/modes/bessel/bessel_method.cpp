#include "microslosh/modes/bessel/bessel_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "microslosh/modes/bessel/bessel_model.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

double eigenvalue_difference(const Solution& reference, const Solution& other) {
  double largest = 0;
  for (std::size_t n = 0; n < reference.modes.size(); ++n) {
    largest = std::max(largest, std::abs(other.modes[n].eigenvalue / reference.modes[n].eigenvalue - 1));
  }
  return largest;
}

BesselSolution solve_with(const BesselModel& model, const Solution& reference) {
  Solution solution = model.solve(static_cast<int>(reference.modes.size()));
  const ErrorEstimate gap = difference(reference, solution);
  solution.error = {gap.model + reference.error.model, gap.damping + reference.error.damping};
  return {solution, model.truncation(), eigenvalue_difference(reference, solution)};
}

BesselSolution choose_order(const Meniscus& meniscus, const Solution& reference) {
  constexpr double four_digits = 1e-4;
  std::vector<BesselSolution> tried;
  for (int order = std::max(4, static_cast<int>(reference.modes.size() + 1) / 2 * 2); order <= max_bessel_order;
       order += 2) {
    const BesselModel model(meniscus, reference.problem, order);
    if (model.truncation().effective_rank < order) break;
    tried.push_back(solve_with(model, reference));
    if (tried.size() < 3) continue;
    const auto candidate = tried.end() - 3;
    const auto agrees = [&](const BesselSolution& later) {
      return eigenvalue_difference(later.solution, candidate->solution) <= four_digits;
    };
    if (candidate->converged() && std::all_of(candidate, tried.end(), agrees)) return *candidate;
  }
  // On a steep meniscus the trace matrix loses its rank first.
  const auto best = std::min_element(
      tried.begin(), tried.end(), [](const auto& a, const auto& b) { return a.eigenvalue_error < b.eigenvalue_error; });
  if (best != tried.end() && best->converged()) return *best;
  throw ConvergenceError(
      fmt::format("no N brings its eigenvalues within {}% of the true ones", 100 * bessel_agreement));
}

}  // namespace

void require_free_contact_line(ContactLine contact_line) {
  if (contact_line == ContactLine::free) return;
  throw InputError("contact_line = pinned is not allowed with the Bessel method: use free, or the default method");
}

void require_valid_bessel_order(int order, int modes) {
  require_within("order", order, modes, max_bessel_order, "(at least the number of modes)");
}

BesselSolution solve_bessel(const Case& problem, int modes, std::optional<int> order) {
  require_free_contact_line(problem.contact_line);
  if (problem.wall)
    throw InputError(
        "method = bessel is not allowed with a shape, as it is for a flat-floored cylinder: use the default method");
  const Solution reference = solve(problem, {.modes = modes});
  if (order) require_valid_bessel_order(*order, modes);
  const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
  try {
    return order ? solve_with(BesselModel(meniscus, problem, *order), reference) : choose_order(meniscus, reference);
  } catch (const ConvergenceError& error) {
    throw ConvergenceError(fmt::format(
        "the Bessel method does not converge at contact_angle_deg = {}, bond = {}, fill = {}: {}. Use the default "
        "method, spectral",
        problem.contact_angle_deg, problem.bond, problem.fill, error.what()));
  }
}

}  // namespace microslosh::offline
