#include "microslosh/formats/batch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "microslosh/formats/solved_case.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/parallel.hpp"

namespace microslosh::offline {
namespace {

struct Answer {
  std::string result;
  std::string message;
  std::size_t BatchOutcome::*count = nullptr;  // that a fault adds to
};

void require_valid(const SolveSettings& settings) {
  require_valid(settings.options);
  if (settings.tank) require_valid(*settings.tank);
  if (settings.bessel_order) require_valid_bessel_order(*settings.bessel_order, settings.options.modes);
}

Answer answer(const CaseRequest& request, const SolveSettings& settings) {
  const Case problem = resolve(request, settings.tank);
  SolvedCase solved{{}, settings.tank};
  std::string warning;
  if (settings.method == Method::spectral) {
    solved.solution = solve(problem, settings.options);
  } else {
    const BesselSolution found = solve_bessel(problem, settings.options.modes, settings.bessel_order);
    solved = {found.solution, settings.tank, found.truncation, found.converged()};
    if (!found.converged()) {
      warning = fmt::format(
          "warning: the Bessel method is not converged at N = {}: an eigenvalue is off by {:.2g}%. Use the default "
          "method, spectral",
          found.truncation.order, 100 * found.eigenvalue_error);
    }
  }
  if (settings.format == OutputFormat::text) return {solution_text(solved), warning};
  return {settings.format == OutputFormat::csv ? solution_csv_rows(solved) : solution_json(solved), warning};
}

Answer answer_or_fault(const CaseRow& row, const SolveSettings& settings) {
  if (!row.fault.empty()) return {{}, row.fault, &BatchOutcome::bad_rows};
  try {
    return answer(row.request, settings);
  } catch (const InputError& error) {
    return {{}, error.what(), &BatchOutcome::bad_rows};
  } catch (const ConvergenceError& error) {
    return {{}, error.what(), &BatchOutcome::failed_rows};
  }
}

/// What stands before, between and after the results.
struct Framing {
  std::string opening;
  std::string_view separator;
  std::string_view closing;
};

Framing framing(const SolveSettings& settings, bool is_batch) {
  if (settings.format == OutputFormat::text) return {"", "\n", ""};
  if (settings.format == OutputFormat::json) return is_batch ? Framing{"[\n", ",\n", "\n]\n"} : Framing{"", "", "\n"};
  return {solution_csv_header(settings.tank.has_value(), settings.method == Method::bessel), "", ""};
}

}  // namespace

void solve_one(const CaseRequest& request, const SolveSettings& settings, const Output& output) {
  require_valid(settings);
  const Answer found = answer(request, settings);
  const Framing frame = framing(settings, false);
  output.result(frame.opening + found.result + std::string(frame.closing));
  if (!found.message.empty()) output.message(found.message);
}

BatchOutcome solve_batch(const TextFile& cases, const Case& defaults, const SolveSettings& settings,
                         const Output& output) {
  constexpr std::size_t block = 512;
  require_valid(settings);
  const std::vector<CaseRow> rows = read_cases(cases, defaults);
  const Framing frame = framing(settings, true);
  output.result(frame.opening);
  BatchOutcome outcome;
  std::string_view separator;
  for (std::size_t first = 0; first < rows.size(); first += block) {
    std::vector<Answer> answers(std::min(block, rows.size() - first));
    parallel_for(answers.size(), settings.jobs,
                 [&](std::size_t i) { answers[i] = answer_or_fault(rows[first + i], settings); });
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const Answer& found = answers[i];
      if (!found.message.empty())
        output.message(fmt::format("{}:{}: {}", cases.name, rows[first + i].line, found.message));
      if (found.count != nullptr) {
        ++(outcome.*found.count);
        continue;
      }
      output.result(std::string(separator) + found.result);
      separator = frame.separator;
    }
  }
  output.result(frame.closing);
  return outcome;
}

}  // namespace microslosh::offline
