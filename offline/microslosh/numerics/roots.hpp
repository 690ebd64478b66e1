#pragma once

#include <functional>
#include <optional>

namespace microslosh::offline {

using ScalarFunction = std::function<double(double)>;

/// The root between two points at which `function` has opposite signs, to round-off.
double root_between(const ScalarFunction& function, double left, double right);

/// The root of a rising function, bracketed by doubling steps away from `guess`. Stops at |function| <= residual.
double root_near(const ScalarFunction& function, double guess, double first_step, double residual);

/// The root of a rising function by secants, kept within the bracket that they find. `rate` is a guess at the slope.
/// The last call of `function` is at the root. Nothing if there is no sign of one.
std::optional<double> root_by_secant(const ScalarFunction& function, double guess, double rate, double residual);

/// The same between two points at which the function's values are known, the first negative and the second positive.
struct Bracket {
  double low;
  double at_low;
  double high;
  double at_high;
};
std::optional<double> root_by_secant(const ScalarFunction& function, const Bracket& bracket, double residual);

struct Least {
  double at;
  double value;
};

/// Of a function with a few broad dips: from a scan that is finest at the ends, and then by Brent's method.
Least least_between(const ScalarFunction& function, double left, double right);

}  // namespace microslosh::offline
