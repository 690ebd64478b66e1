#include "microslosh/numerics/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <utility>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

struct Sample {
  double at;
  double value;
};

double refine(const ScalarFunction& function, Sample left, Sample right) {
  constexpr boost::uintmax_t budget = 200;
  if (left.at > right.at) std::swap(left, right);
  boost::uintmax_t calls = budget;
  const auto [low, high] =
      boost::math::tools::toms748_solve(std::cref(function), left.at, right.at, left.value, right.value,
                                        boost::math::tools::eps_tolerance<double>(), calls);
  if (calls >= budget) throw ConvergenceError("a root search did not converge");
  return (low + high) / 2;
}

}  // namespace

double root_between(const ScalarFunction& function, double left, double right) {
  return refine(function, {left, function(left)}, {right, function(right)});
}

double root_near(const ScalarFunction& function, double guess, double first_step, double residual) {
  const ScalarFunction snapped = [&](double at) {
    const double value = function(at);
    return std::abs(value) <= residual ? 0 : value;
  };
  Sample near{guess, snapped(guess)};
  if (near.value == 0) return guess;
  for (int doubling = 0; doubling < 12; ++doubling) {
    const double step = std::ldexp(near.value > 0 ? -first_step : first_step, doubling);
    const Sample far{near.at + step, snapped(near.at + step)};
    if (far.value * near.value <= 0) return refine(snapped, near, far);
    near = far;
  }
  throw ConvergenceError("a root search found no change of sign");
}

}  // namespace microslosh::offline
