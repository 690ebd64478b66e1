// Fits to seeded records, made by integrating the modes' equations in short steps.

#include "microslosh/study/fit/record_fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <functional>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("study");

namespace {

struct TrueMode {
  double hz;
  double zeta;
  double mass_kg;
  double height_m;
  double start_m = 0;
  double softening = 0;  ///< of the spring, at a displacement of 1 m
};

using Shaking = std::function<double(double)>;

/// With an offset, a drift, and noise as a share of the RMS.
SloshRecord recorded(const std::vector<TrueMode>& modes, const Shaking& drive, double duration_s, double step_s,
                     double noise, Seeded& random) {
  constexpr int parts = 40;
  SloshRecord record{0, step_s, 9.81};
  std::vector<std::array<double, 2>> states;
  states.reserve(modes.size());
  for (const TrueMode& mode : modes) states.push_back({mode.start_m, 0});
  double square = 0;
  for (int row = 0; row * step_s < duration_s; ++row) {
    const double a = drive ? drive(row * step_s) : 0;
    double force = -30 * a;
    double torque = -6 * a;
    for (std::size_t n = 0; n < modes.size(); ++n) {
      const TrueMode& mode = modes[n];
      const double omega = 2 * std::numbers::pi * mode.hz;
      const auto pull = [&](double x, double rate) {
        return omega * omega * x * (1 - mode.softening * x * x) + 2 * mode.zeta * omega * rate;
      };
      auto& [x, rate] = states[n];
      force += mode.mass_kg * pull(x, rate);
      torque += mode.mass_kg * (mode.height_m * pull(x, rate) + 9.81 * x);
      for (int part = 0; part < parts; ++part) {
        const double h = step_s / parts;
        x += h / 2 * rate;
        rate -=
            h * (pull(x, rate) + (drive ? drive(row * step_s + (part + 0.5) * h) : 0)) / (1 + mode.zeta * omega * h);
        x += h / 2 * rate;
      }
    }
    record.force_n.push_back(force);
    record.torque_n_m.push_back(torque);
    if (drive) record.acceleration_m_s2.push_back(a);
    square += force * force;
  }
  const auto rows = static_cast<double>(record.force_n.size());
  const double rms = std::sqrt(square / rows);
  for (std::size_t row = 0; row < record.force_n.size(); ++row) {
    record.force_n[row] +=
        rms * (3 + static_cast<double>(row) / rows + noise * std::numbers::sqrt3 * random.between(-1, 1));
    record.torque_n_m[row] += 0.3 * rms * noise * random.between(-1, 1);
    if (drive) record.acceleration_m_s2[row] += 0.05 * noise * random.between(-1, 1);
  }
  return record;
}

Shaking swept(double from_hz, double to_hz, double duration_s) {
  return [=](double t) {
    return 0.1 * std::sin(2 * std::numbers::pi * t * (from_hz + (to_hz - from_hz) * t / (2 * duration_s)));
  };
}

std::string warnings_in(const RecordFit& fit) { return fmt::format("{}", fmt::join(fit.warnings, "\n")); }

}  // namespace

TEST_CASE("fit: two modes come back from seeded sweeps, random drives and decays, within their standard errors") {
  Seeded random(7);
  for (int run = 0; run < 12; ++run) {
    const double hz = std::pow(10, random.between(-0.5, 0.5));
    const double zeta = std::pow(10, random.between(-2.2, -1.2));
    const bool is_free = run % 3 == 2;
    const std::vector<TrueMode> modes{{hz, zeta, 15, 0.3, is_free ? 0.01 : 0},
                                      {hz * random.between(1.5, 1.9), 1.3 * zeta, 3, 0.1, is_free ? 0.01 : 0}};
    std::vector<std::array<double, 2>> tones(40);
    for (auto& tone : tones) tone = {2 * std::numbers::pi * hz * random.between(0.3, 3), random.between(0, 6.3)};
    const Shaking rumble = [&](double t) {
      double sum = 0;
      for (const auto& [omega, phase] : tones) sum += 0.02 * std::sin(omega * t + phase);
      return sum;
    };
    const double duration_s = (is_free ? 0.6 / zeta : 100) / hz;
    const RecordFit fit = fit_record(recorded(modes,
                                              is_free        ? Shaking()
                                              : run % 3 == 0 ? swept(0.4 * hz, 3 * hz, duration_s)
                                                             : rumble,
                                              duration_s, 0.025 / hz, 0.03, random),
                                     2);
    CAPTURE(run);
    CHECK(warnings_in(fit) == "");
    REQUIRE(fit.modes.size() == 2);
    for (std::size_t n = 0; n < 2; ++n) {
      const auto check = [](const Estimate& found, double truth, double most) {
        CHECK(std::abs(found.value - truth) < std::min(most, 5 * found.error + 1e-4 * truth));
      };
      check(fit.modes[n].frequency_hz, modes[n].hz, 2e-3 * modes[n].hz);
      check(fit.modes[n].damping_ratio, modes[n].zeta, 0.05 * modes[n].zeta);
      check(fit.modes[n].height_m, modes[n].height_m, 0.05);
      if (!is_free) check(fit.modes[n].mass_kg, modes[n].mass_kg, 0.04 * modes[n].mass_kg);
      CHECK(std::isnan(fit.modes[n].mass_kg.value) == is_free);
    }
    if (!is_free) CHECK(relative_error(fit.total_mass_kg.value, 48) < 0.01);
  }
}

TEST_CASE("fit: it says what a record cannot carry, and what changes with the amplitude") {
  Seeded random(8);
  const TrueMode first{2, 0.01, 15, 0.3, 0.01};
  SloshRecord decay = recorded({first}, {}, 20, 0.01, 0.03, random);
  check_mentions(warnings_in(fit_record(decay, 3)), {"cannot carry 3 modes"});
  check_mentions(warnings_in(fit_record(recorded({first, {3.5, 0.01, 2, 0.1, 0.01}}, {}, 20, 0.01, 0.03, random), 1)),
                 {"further mode, at 3.5"});
  check_mentions(warnings_in(fit_record(recorded({{2, 0.01, 15, 0.3, 0.01, 400}}, {}, 20, 0.01, 0.01, random), 1)),
                 {"changes with the amplitude", "frequency from 1.9"});

  // A quiet time before the kick is left out.
  decay.force_n.insert(decay.force_n.begin(), 300, decay.force_n.back());
  decay.torque_n_m.clear();
  const RecordFit late = fit_record(decay, 1);
  check_mentions(warnings_in(late), {"--from"});
  CHECK(relative_error(late.modes.at(0).damping_ratio.value, 0.01) < 0.02);

  SloshRecord turned = recorded({{2, 0.02, 15, 0.3}}, swept(1, 3, 40), 40, 0.01, 0.03, random);
  for (double& force : turned.force_n) force = -force;
  turned.torque_n_m.clear();
  const RecordFit fit = fit_record(turned, 1);
  check_mentions(warnings_in(fit), {"other sign"});
  CHECK(relative_error(fit.modes.at(0).mass_kg.value, 15) < 0.01);

  check_throws<InputError>([&] { fit_record(recorded({first}, {}, 1, 0.01, 0.03, random), 1); }, {"too few periods"});
  check_throws<InputError>([&] { fit_record(recorded({}, swept(1, 3, 40), 40, 0.01, 0.03, random), 1); },
                           {"no oscillation"});
  check_throws<InputError>([&] { fit_record(recorded({first}, {}, 20, 0.01, 100, random), 1); }, {"no oscillation"});
  check_throws<InputError>([&] { fit_record({0, 0.01, 9.81, std::vector(500, 4.0)}, 1); }, {"no oscillation"});
}
