#pragma once

#include <functional>

namespace microslosh::offline {

using ScalarFunction = std::function<double(double)>;

/// The root between two points at which `function` has opposite signs, to round-off.
double root_between(const ScalarFunction& function, double left, double right);

/// The root of a rising function, bracketed by doubling steps away from `guess`. Stops at |function| <= residual.
double root_near(const ScalarFunction& function, double guess, double first_step, double residual);

}  // namespace microslosh::offline
