#pragma once

#include <optional>
#include <string>

#include "microslosh/modes/bessel/bessel_method.hpp"
#include "microslosh/modes/physical.hpp"

namespace microslosh::offline {

/// A solution, with all else that its output shows.
struct SolvedCase {
  Solution solution;
  std::optional<PhysicalTank> tank{};
  std::optional<Truncation> truncation{};  ///< of the Bessel method
  bool converged = true;
};

/// For a person.
std::string solution_text(const SolvedCase& solved);

/// The line of column names, and a line for each mode. docs/commands.md lists the columns.
std::string solution_csv_header(bool has_tank, bool has_truncation);
std::string solution_csv_rows(const SolvedCase& solved);

/// One object with the same names. The values of the modes are in its array "modes".
std::string solution_json(const SolvedCase& solved);

}  // namespace microslosh::offline
