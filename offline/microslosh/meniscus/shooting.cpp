#include "microslosh/meniscus/shooting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/numerics/bessel.hpp"
#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

constexpr double residual = 1e-14;

/// The slope decays like exp(-sqrt(Bo) distance) away from the wall. Beyond this many lengths it is round-off.
constexpr double layer_lengths = 30;

/// A profile this wide, in tank radii, fits no tank.
constexpr double far_radius = 100;
constexpr int max_steps = 250;

/// Marches outward until the slope angle reaches `last_slope` or stops rising.
/// Outward is the stable direction: the solution that grows is the one sought.
Profile march(double bond, const ProfileState& start, double last_slope, double slope_scale) {
  Profile profile{{}, {}, start};
  profile.arcs.reserve(24);
  for (int step = 0; step < max_steps; ++step) {
    const TaylorArc& arc = profile.arcs.emplace_back(bond, profile.end, std::cos(profile.end.slope_angle));
    double length = arc.reach(slope_scale);
    const bool inflects = bond < 0 && arc.turning_rate(length) <= 0;
    if (inflects) length = root_between([&](double s) { return arc.turning_rate(s); }, 0, length);
    const bool arrives = arc.slope_angle(length) >= last_slope;
    if (arrives) length = root_between([&](double s) { return arc.slope_angle(s) - last_slope; }, 0, length);
    profile.lengths.push_back(length);
    profile.end = arc.state(length);
    if (inflects || arrives || profile.end.radius > far_radius) return profile;
  }
  return profile;  // it closes on the axis, short of the slope
}

/// A start close to that of the small-slope solution H ~ I0(sqrt(Bo) r).
ProfileState nominal_start(double bond, double wall_slope) {
  const double root = std::sqrt(std::abs(bond));
  if (root < 1.2 * layer_lengths) {
    const double flattening = bond > 1e-6 ? 2 * bessel_i1(root) / root : 1;
    return {0, 0, 0, 2 * std::sin(wall_slope) / flattening};
  }
  // The apex curvature would underflow, so start from the edge of a flat core.
  const double radius = 1 - layer_lengths / root;
  const double slope = std::sin(wall_slope) * std::exp(-layer_lengths) / std::sqrt(radius);
  return {radius, 0, slope, slope * (root + 0.5 / radius)};
}

/// The same for a rim of any radius, where the surface may overhang.
ProfileState nominal_start(double bond, double radius, double slope) {
  // Under a steep rim the apex curvature follows sin(slope) without gravity, and tan(slope / 4) in a thin layer.
  const double scaled_bond = bond * radius * radius;
  const double layered = std::sqrt(std::max(scaled_bond, 0.0));
  const double strength = (std::sin(slope) + layered * 4 * std::tan(slope / 4)) / (1 + layered);
  const ProfileState unit = nominal_start(scaled_bond, std::numbers::pi / 2);
  return {unit.radius * radius, 0, unit.slope_angle * strength, unit.curvature * strength / radius};
}

}  // namespace

std::optional<Profile> shoot_to_rim(double bond, double radius, double slope, double& log_amplitude) {
  // Even a nearly flat surface inflects at the first zero of J1'.
  static const double flat_wavenumber = bessel_wavenumber(1, 1);
  if (-bond * radius * radius >= flat_wavenumber * flat_wavenumber) return std::nullopt;
  const ProfileState unit = nominal_start(bond, radius, slope);
  // The miss rises with the logarithm of the amplitude at a rate near 1 / layers.
  const double layers = 1 + radius * std::sqrt(std::max(bond, 0.0));
  Profile profile;
  const auto miss = [&](double at) {
    const double amplitude = std::exp(std::clamp(at, -25.0, 25.0));
    profile = march(bond, {unit.radius, 0, amplitude * unit.slope_angle, amplitude * unit.curvature}, slope,
                    std::min(slope, 1.0));
    return std::log(radius / std::max(profile.end.radius, 1e-300));
  };
  const double accepted = residual / std::min(radius, 1.0);
  const std::optional<double> root = root_by_secant(miss, log_amplitude, 1 / layers, accepted);
  if (!root || profile.end.slope_angle < slope * (1 - 1e-12)) return std::nullopt;
  log_amplitude = *root;
  return profile;
}

Profile shoot_to_wall(double bond, double wall_slope) {
  const ProfileState unit = nominal_start(bond, wall_slope);
  const auto shoot = [&](double log_amplitude) {
    const double amplitude = std::exp(log_amplitude);
    return march(bond, {unit.radius, 0, amplitude * unit.slope_angle, amplitude * unit.curvature}, wall_slope,
                 wall_slope);
  };
  return shoot(root_near([&](double at) { return 1 - shoot(at).end.radius; }, 0, 0.25, residual));
}

double inflection_bond(double wall_slope) {
  // Profiles scale with 1/sqrt(-Bo): find the one for Bo = -1 that inflects at this slope, and read off its radius.
  const auto shoot = [&](double log_amplitude) {
    return march(-1, {0, 0, 0, 2 * wall_slope * std::exp(log_amplitude)}, 2 * wall_slope, wall_slope).end;
  };
  const double radius =
      shoot(root_near([&](double at) { return shoot(at).slope_angle / wall_slope - 1; }, 0, 0.2, residual)).radius;
  return -radius * radius;
}

}  // namespace microslosh::offline
