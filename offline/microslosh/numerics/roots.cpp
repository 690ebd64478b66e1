#include "microslosh/numerics/roots.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <limits>
#include <numbers>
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
  // To the last bits, but of a root at zero no further than the interval could tell.
  const auto is_found = [floor = 1e-20 * (right.at - left.at)](double a, double b) {
    return boost::math::tools::eps_tolerance<double>()(a, b) || std::abs(b - a) < floor;
  };
  const auto [low, high] = boost::math::tools::toms748_solve(std::cref(function), left.at, right.at, left.value,
                                                             right.value, is_found, calls);
  if (calls >= budget) throw ConvergenceError("a root search did not converge");
  return (low + high) / 2;
}

std::optional<double> secant(const ScalarFunction& function, double at, double rate, double low, double high,
                             double residual) {
  constexpr double longest_step = 3;
  constexpr double noise = 1e4;  // of the residual: a bracket that closes on more than this holds a jump, not a root
  Sample last{at, function(at)};
  double misses[2] = {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  for (int call = 0; call < 120 && std::isfinite(last.value); ++call) {
    const double miss = std::abs(last.value);
    (last.value < 0 ? low : high) = last.at;
    if (miss <= residual) return last.at;
    const bool is_bracketed = std::isfinite(high - low);
    if (!is_bracketed && call > 16) break;
    double next = last.at - std::clamp(last.value / rate, -longest_step, longest_step);
    const bool stalls = miss > misses[call % 2] / 2;
    if (miss <= noise * residual && (stalls || next == last.at)) return last.at;
    if (is_bracketed && (stalls || next <= low || next >= high)) next = (low + high) / 2;
    if (next <= low || next >= high) break;
    misses[call % 2] = miss;
    const Sample sample{next, function(next)};
    const double slope = (sample.value - last.value) / (sample.at - last.at);
    rate = slope > 0 ? slope : rate / 4;
    last = sample;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> root_by_secant(const ScalarFunction& function, double guess, double rate, double residual) {
  constexpr double far = std::numeric_limits<double>::infinity();
  return secant(function, guess, rate, -far, far, residual);
}

std::optional<double> root_by_secant(const ScalarFunction& function, const Bracket& bracket, double residual) {
  const double rate = (bracket.at_high - bracket.at_low) / (bracket.high - bracket.low);
  return secant(function, bracket.low - bracket.at_low / rate, rate, bracket.low, bracket.high, residual);
}

double root_between(const ScalarFunction& function, double left, double right) {
  return refine(function, {left, function(left)}, {right, function(right)});
}

Least least_between(const ScalarFunction& function, double left, double right) {
  constexpr int steps = 24;
  const auto at = [&](int i) {
    return std::lerp(left, right, (1 - std::cos(std::numbers::pi * std::clamp(i, 0, steps) / steps)) / 2);
  };
  int best = 0;
  Least least{left, function(left)};
  for (int i = 1; i <= steps; ++i) {
    if (const double value = function(at(i)); value < least.value) least = {at(best = i), value};
  }
  boost::uintmax_t calls = 40;
  const auto [place, value] =
      boost::math::tools::brent_find_minima(std::cref(function), at(best - 1), at(best + 1), 24, calls);
  return value < least.value ? Least{place, value} : least;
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
