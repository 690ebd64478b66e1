#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

#include "microslosh/formats/cases/cases_reader.hpp"
#include "microslosh/modes/solve.hpp"

// From requests to formatted results: all of `microslosh solve` but its flags.

namespace microslosh::offline {

enum class OutputFormat { text, csv, json };

struct SolveSettings {
  SolveOptions options;
  Method method = Method::spectral;
  std::optional<int> bessel_order;
  std::optional<PhysicalTank> tank;  ///< for a request that has none; a CasesReader has its own defaults
  OutputFormat format = OutputFormat::text;
  int jobs = 0;                 ///< threads; 0 for all cores
  bool finds_critical = false;  ///< in a batch, for shaped tanks; it takes several times as long as the modes
};

struct Output {
  std::function<void(std::string_view)> result;   ///< takes the output piece by piece
  std::function<void(std::string_view)> message;  ///< takes each warning, and each fault of a row
};

/// Throws InputError or ConvergenceError.
void solve_one(CaseRequest request, SolveSettings settings, const Output& output);

struct BatchOutcome {
  std::size_t bad_rows = 0;
  std::size_t failed_rows = 0;  ///< sound, but not converged
};

/// Solves in parallel and writes in the file's order, a block at a time. Rows at fault are reported and left out.
/// Throws InputError, before any output, for bad settings.
BatchOutcome solve_batch(CasesReader& cases, const SolveSettings& settings, const Output& output);
BatchOutcome solve_batch(const TextFile& cases, const Case& defaults, const SolveSettings& settings,
                         const Output& output);

}  // namespace microslosh::offline
