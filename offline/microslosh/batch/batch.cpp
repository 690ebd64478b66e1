#include "microslosh/batch/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "microslosh/batch/doubts.hpp"
#include "microslosh/formats/cases/solved_case.hpp"
#include "microslosh/modes/rivals.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/modes/vessel.hpp"
#include "microslosh/numerics/parallel.hpp"

namespace microslosh::offline {
namespace {

struct Answer {
  std::string result;
  std::string message;
  std::size_t BatchOutcome::*count = nullptr;  // that a fault adds to
};

/// The settings, with what a request says for itself.
SolveSettings settings_for(const CaseRequest& request, SolveSettings settings) {
  settings.options.modes = request.modes.value_or(settings.options.modes);
  settings.options.tolerance = request.tolerance.value_or(settings.options.tolerance);
  settings.method = request.method.value_or(settings.method);
  if (request.bessel_order) settings.bessel_order = request.bessel_order;
  require_valid(settings.options);
  if (settings.bessel_order) require_valid_bessel_order(*settings.bessel_order, settings.options.modes);
  if (request.tank) require_valid(*request.tank);
  return settings;
}

void solve_by_default(const Case& problem, const SolveSettings& settings, SolvedCase& solved) {
  try {
    solved.solution = solve(problem, settings.options);
  } catch (const UnsettledError& error) {
    throw UnsettledError(problem, error.limit(), solved.tank ? solved.tank->bond_per_acceleration() : 0);
  }
}

/// Flat-surface theory and the critical Bo. Returns a warning, or nothing.
std::string add_comparisons(const Case& problem, const SolveSettings& settings, SolvedCase& solved) {
  const std::unique_ptr<const Vessel> vessel = vessel_of(problem.wall);
  solved.flat_eigenvalues = vessel->flat_eigenvalues(problem, settings.options.modes);
  if (settings.finds_critical || !vessel->is_closed()) solved.limit = vessel->limit(problem);
  if (!solved.limit || solved.limit->bond <= problem.bond + 1e-6 * std::abs(problem.bond)) return {};
  return fmt::format("warning: this surface is stable, but a falling thrust does not lead to it: at Bo = {:.6g} {}",
                     solved.limit->bond, reason_of(solved.limit->cause));
}

std::string solve_by_bessel(const Case& problem, const SolveSettings& settings, SolvedCase& solved) {
  const BesselSolution found = solve_bessel(problem, settings.options.modes, settings.bessel_order);
  solved.solution = found.solution;
  solved.truncation = found.truncation;
  solved.converged = found.converged();
  if (found.converged()) return {};
  return fmt::format(
      "warning: the Bessel method is not converged at N = {}: an eigenvalue is off by {:.2g}%. Use the default "
      "method, spectral",
      found.truncation.order, 100 * found.eigenvalue_error);
}

/// The loads beside a case take far longer than the case, so they are looked at only for one that is alone.
Answer answer(const CaseRequest& request, const SolveSettings& common, const SolutionCsv& csv, bool is_alone) {
  const SolveSettings settings = settings_for(request, common);
  const Case problem = resolve(request, {});
  SolvedCase solved;
  solved.tank = request.tank;
  solved.profile = request.profile;
  solved.rings = problem.wall ? rings_text(*problem.wall) : "";
  solved.wave_height = wave_height_over_radius(request.wave_height, request.wave_height_m,
                                               request.tank ? std::optional(request.tank->radius_m) : std::nullopt);
  std::string warning;
  if (settings.method == Method::bessel) {
    warning = solve_by_bessel(problem, settings, solved);
  } else {
    solve_by_default(problem, settings, solved);
  }
  warning += add_comparisons(problem, settings, solved);
  for (const std::optional<std::string>& doubt :
       {undecided_wall({&problem, 1}, request.rival_walls), doubt_of_wave(solved),
        is_alone ? doubt_of_gauging(solved) : std::nullopt}) {
    if (doubt) warning += (warning.empty() ? "warning: " : "; and ") + *doubt;
  }
  if (settings.format == OutputFormat::text) return {solution_text(solved), warning};
  return {settings.format == OutputFormat::csv ? csv.rows(solved) : solution_json(solved), warning};
}

Answer answer_or_fault(const CaseRow& row, const SolveSettings& settings, const SolutionCsv& csv) {
  if (!row.fault.empty()) return {{}, row.fault, &BatchOutcome::bad_rows};
  try {
    return answer(row.request, settings, csv, false);
  } catch (const InputError& error) {
    return {{}, error.what(), &BatchOutcome::bad_rows};
  } catch (const ConvergenceError& error) {
    return {{}, error.what(), &BatchOutcome::failed_rows};
  }
}

void make_room_for(const CaseRequest& request, const SolveSettings& settings, CsvContents& contents) {
  contents.has_tank = contents.has_tank || request.tank;
  contents.has_truncation = contents.has_truncation || request.method.value_or(settings.method) == Method::bessel;
  const Wall* const wall = request.problem.wall.get();
  if (wall == nullptr) return;
  contents.has_shape = true;
  contents.has_rings = contents.has_rings || !wall->rings().empty();
  contents.has_post_or_torus = contents.has_post_or_torus || wall->post_radius() > 0 || wall->tube_radius() > 0;
}

/// What stands before, between and after the results.
struct Framing {
  std::string opening;
  std::string_view separator;
  std::string_view closing;
};

Framing framing(const SolveSettings& settings, const SolutionCsv& csv, bool is_batch) {
  if (settings.format == OutputFormat::text) return {"", "\n", ""};
  if (settings.format == OutputFormat::json) return is_batch ? Framing{"[\n", ",\n", "\n]\n"} : Framing{"", "", "\n"};
  return {csv.header(), "", ""};
}

}  // namespace

void solve_one(CaseRequest request, SolveSettings settings, const Output& output) {
  if (!request.tank) request.tank = settings.tank;
  settings.finds_critical = true;
  CsvContents contents;
  make_room_for(request, settings, contents);
  const SolutionCsv csv(contents);
  const Answer found = answer(request, settings, csv, true);
  const Framing frame = framing(settings, csv, false);
  output.result(frame.opening + found.result + std::string(frame.closing));
  if (!found.message.empty()) output.message(found.message);
}

BatchOutcome solve_batch(CasesReader& cases, const SolveSettings& settings, const Output& output) {
  constexpr std::size_t block_size = 512;
  settings_for(CaseRequest(), settings);
  CsvContents contents;
  cases.for_each_case([&](const CaseRow& row) { make_room_for(row.request, settings, contents); });
  for (const std::string& warning : cases.warnings()) output.message(warning);
  const SolutionCsv csv(contents);
  const Framing frame = framing(settings, csv, true);
  output.result(frame.opening);

  BatchOutcome outcome;
  std::string_view separator;
  std::vector<CaseRow> block;
  const auto solve_block = [&] {
    std::vector<Answer> answers(block.size());
    parallel_for(block.size(), settings.jobs,
                 [&](std::size_t i) { answers[i] = answer_or_fault(block[i], settings, csv); });
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const Answer& found = answers[i];
      if (!found.message.empty()) output.message(fmt::format("{}:{}: {}", cases.name(), block[i].line, found.message));
      if (found.count != nullptr) {
        ++(outcome.*found.count);
        continue;
      }
      output.result(std::string(separator) + found.result);
      separator = frame.separator;
    }
    block.clear();
  };
  cases.for_each_case([&](const CaseRow& row) {
    block.push_back(row);
    if (block.size() == block_size) solve_block();
  });
  solve_block();
  output.result(frame.closing);
  return outcome;
}

BatchOutcome solve_batch(const TextFile& cases, const Case& defaults, const SolveSettings& settings,
                         const Output& output) {
  CaseDefaults whole{.problem = defaults, .method = settings.method};
  if (const std::optional<PhysicalTank>& tank = settings.tank) {
    whole.tank = {.radius_m = tank->radius_m,
                  .damping_multiplier = tank->damping_multiplier,
                  .damping_floor = tank->damping_floor,
                  .ring_damping_multiplier = tank->ring_damping_multiplier};
    whole.tank.set_liquid(tank->liquid);
  }
  CasesReader reader(csv_lines(cases), whole);
  return solve_batch(reader, settings, output);
}

}  // namespace microslosh::offline
