#include "microslosh/modes/flat_theory.hpp"

#include <cmath>

#include "microslosh/numerics/bessel.hpp"

namespace microslosh::offline {

double flat_eigenvalue(const Case& problem, int n) {
  const double wavenumber = bessel_wavenumber(problem.azimuthal_order, n);
  return wavenumber * (problem.bond + wavenumber * wavenumber) * std::tanh(wavenumber * problem.fill);
}

double shift_from_flat(const Solution& solution, int n) {
  return std::sqrt(solution.modes.at(n - 1).eigenvalue / flat_eigenvalue(solution.problem, n)) - 1;
}

}  // namespace microslosh::offline
