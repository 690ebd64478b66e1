#include "microslosh/study/simulation.hpp"

#include "data/format-1/stored.hpp"
#include "hydrazine.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"

using namespace microslosh;
using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("study");

namespace {

struct Run {
  std::vector<std::vector<double>> rows;
  std::vector<std::string> warnings;
};

template <class AnyTable>
Run run(const AnyTable& table, const std::vector<MotionSample>& motion, const SimulationOptions& options = {}) {
  Run result;
  const TableView view(&table, sizeof table);
  result.warnings = simulate(view, motion, options, [&](const std::vector<double>& row, Status /*status*/) {
    CHECK(row.size() == simulation_columns(view).size());
    result.rows.push_back(row);
  });
  return result;
}

constexpr std::size_t first_slosh = 12;

}  // namespace

TEST_CASE("a push gives the analytic step response, however far apart the rows are") {
  const auto mode = slosh_model(tables::hydrazine, tank_of<double>(tables::hydrazine), 60, 0.1).lateral[0];
  const double omega = mode.angular_frequency_rad_s;
  const double decay = mode.damping_ratio * omega;
  const double damped = std::sqrt(omega * omega - decay * decay);
  const double settled = -1e-3 / (omega * omega);
  const std::vector<MotionSample> motion{{0, 0.1, 60, 1e-3}, {100, 0.1, 60, 1e-3}};
  for (const SimulationOptions& options : {SimulationOptions{}, {.output_step_s = 0.5}, {.in_float = true}}) {
    const Run result = run(tables::hydrazine, motion, options);
    CHECK(result.rows.size() == (options.output_step_s ? 201 : 2));
    CHECK(result.warnings.empty());
    for (const std::vector<double>& row : result.rows) {
      const double t = row[0];
      const double exact =
          settled * (1 - std::exp(-decay * t) * (std::cos(damped * t) + decay / damped * std::sin(damped * t)));
      CHECK(std::abs(row[first_slosh] - exact) < 1e-4 * std::abs(settled));
    }
  }
}

TEST_CASE("a ripple in the thrust drives the axial mode") {
  const auto axial_displacement = [](double ripple) {
    return run(tables::stored, {{0, 1e-3, 1.5, 0, 0, ripple}, {5, 1e-3, 1.5, 0, 0, ripple}}, {4.0})
        .rows.back()
        .at(first_slosh + 4);
  };
  CHECK(axial_displacement(0) == 0);
  CHECK(axial_displacement(1e-5) < -1e-7);
}

TEST_CASE("it warns where the waves grow large, and where the motion leaves the table") {
  const Run result = run(tables::hydrazine, {{0, 0, 60, 0.01}, {10, 0, 60, 0.01}, {20, 1, 60}});
  check_mentions(result.warnings.at(0), {"bond_high", "first at 15"});
  check_mentions(result.warnings.at(1), {"linear theory"});
}

TEST_CASE("what it cannot simulate is refused before the first row") {
  const std::vector<MotionSample> still{{0, 0, 1.5}, {1, 0, 1.5}};
  check_throws<InputError>([&] { run(tables::stored, still); }, {"3 to 6", "--contact-angle"});
  check_throws<InputError>([&] { run(tables::stored, still, {7.0}); }, {"contact angle = 7"});
  check_throws<InputError>([&] { run(tables::hydrazine, still, {.output_step_s = 0}); }, {"step = 0"});
  check_throws<InputError>([] { run(tables::hydrazine, {{0, 0.5, 60}, {1e11, 0.5, 60}}); }, {"in seconds"});
}
