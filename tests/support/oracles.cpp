#include "support/oracles.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "microslosh/lookup.hpp"
#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/bessel.hpp"
#include "support/checks.hpp"

namespace microslosh::testing {

using namespace offline;

Solution flat_solution(double bond, double fill, int modes) {
  const double h = fill;
  Solution flat{{90, bond, h}, {}, h / 2, h * h / 12 - 0.75, 0, {}};
  for (int n = 1; n <= 400; ++n) {
    const double e = bessel_wavenumber(1, n);
    flat.inertia += 16 * std::tanh(e * h / 2) / (h * e * e * e * (e * e - 1));
    if (n > modes) continue;
    const double a = std::sqrt(2 * std::tanh(e * h) / (e * h * (e * e - 1)));
    flat.modes.push_back({e * (bond + e * e) * std::tanh(e * h), a, a * (h - 2 / e * std::tanh(e * h / 2)),
                          1 / (e * std::tanh(e * h)),
                          (e * e + 1) / (e * e - 1) + 2 * e * (1 - h) / std::sinh(2 * e * h)});
  }
  return flat;
}

double static_shift(const Case& problem) {
  // load' K^-1 load, by eliminating node after node from the axis, where the displacement is zero.
  constexpr int elements = 20000;
  const Meniscus meniscus(problem.contact_angle_deg, problem.bond);
  const double length = meniscus.length() / elements;
  double pivot = 1e300;
  double load = 0;
  double work = 0;
  for (int i = elements - 1; i >= 0; --i) {
    const MeniscusPoint point = meniscus.at((i + 0.5) * length);
    const double r = point.radius;
    const double c = point.cos_slope;
    const double bending = c * c * r / length;
    const double support = (c * c / (r * r) + problem.bond * c) * r * length / 4;
    const double push = r * r * c * length / 2;
    pivot += bending + support;
    load += push;
    work += load * load / pivot;
    load = push - (support - bending) * load / pivot;
    pivot = bending + support - (support - bending) * (support - bending) / pivot;
  }
  return (work + (problem.contact_line == ContactLine::free ? load * load / pivot : 0)) / problem.fill;
}

namespace {

void check_point(TableView table, const TableSpec& spec, const Point<float>& point) {
  CAPTURE(point.contact_angle_deg);
  CAPTURE(point.bond);
  CAPTURE(point.fill);
  const auto found = lookup(table, point);
  REQUIRE(found.status == Status::ok);
  const auto solve_order = [&](int order, int modes) {
    return solve({point.contact_angle_deg, point.bond, point.fill, spec.contact_line, order}, {.modes = modes});
  };
  const Solution lateral = solve_order(1, spec.lateral_modes);
  double total = 0;
  for (const Mode& mode : lateral.modes) total += mode.mass();
  const auto check_frequency = [&](const auto& mode, const Mode& truth) {
    CHECK(relative_error(std::sqrt(mode.eigenvalue), std::sqrt(truth.eigenvalue)) <= spec.tolerance);
  };
  const auto check_mode = [&](const auto& mode, const Mode& truth) {
    check_frequency(mode, truth);
    CHECK(std::abs(mode.mass - truth.mass()) <= spec.tolerance * total);
    CHECK(relative_error(mode.damping_factor, truth.damping_factor) <= 10 * spec.tolerance);
  };
  for (int n = 0; n < spec.lateral_modes; ++n) {
    const auto& mode = found.lateral[n];
    const Mode& truth = lateral.modes[n];
    check_mode(mode, truth);
    CHECK(relative_error(mode.pendulum_length, truth.pendulum_length) <= spec.tolerance);
    CHECK(std::abs(mode.mass * (mode.height - point.fill) - truth.mass() * (truth.height() - point.fill)) <=
          spec.tolerance * total);
  }
  CHECK(relative_error(found.centre_of_mass, lateral.centre_of_mass) <= spec.tolerance);
  CHECK(relative_error(found.inertia, lateral.inertia) <= spec.tolerance);
  const FixedPart fixed = fixed_part(lateral);
  CHECK(std::abs(found.fixed.mass - fixed.mass) <= 3 * spec.tolerance);
  CHECK(fixed.mass * std::abs(found.fixed.height - fixed.height) <=
        3 * spec.tolerance * std::max(lateral.centre_of_mass, 1.0));
  CHECK(std::abs(found.fixed.inertia - fixed.inertia) <= 3 * spec.tolerance * (lateral.inertia + total));
  for (int n = 0; n < spec.axial_modes; ++n) check_mode(found.axial[n], solve_order(0, spec.axial_modes).modes[n]);
  int index = 0;
  for (const int order : spec.other_orders) {
    for (const Mode& truth : solve_order(order, spec.other_modes).modes) {
      CHECK(found.other[index].azimuthal_order == order);
      CHECK(found.other[index].number == index % spec.other_modes + 1);
      check_frequency(found.other[index++], truth);
    }
  }
}

}  // namespace

void check_promise(TableView table, const TableSpec& spec, int points) {
  std::mt19937 generator(2026);  // NOLINT(cert-msc32-c,cert-msc51-cpp): seeded on purpose
  int checked = 0;
  for (int i = 0; i < points; ++i) {
    // The first eight are the corners. The rest lean toward the low ends, where things change fastest.
    const auto share = [&](int axis) {
      return i < 8 ? (i >> axis) & 1 : std::ldexp(static_cast<double>(generator()), -32);
    };
    const auto spread = [&](int axis, double least, double most, double scale) {
      return static_cast<float>(
          std::min(least + scale * (std::pow(1 + (most - least) / scale, share(axis)) - 1), most));
    };
    const float angle = spread(0, spec.contact_angle_deg.least, spec.contact_angle_deg.most, i % 2 == 0 ? 1 : 1e3);
    const float bond = spread(
        1, spec.bond.least, i < 8 || i % 3 == 0 ? spec.bond.most : std::min(spec.bond.most, spec.bond.least + 1e3), 1);
    const double least_fill = std::max(spec.fill.least, Meniscus(angle, bond).min_fill() + 0.05);
    if (least_fill > spec.fill.most) continue;
    check_point(table, spec, {angle, bond, spread(2, least_fill, spec.fill.most, 0.1)});
    ++checked;
  }
  CHECK(checked > points / 4);
}

}  // namespace microslosh::testing
