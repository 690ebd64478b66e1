#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/meniscus/settling.hpp"
#include "microslosh/modes/bessel/bessel_method.hpp"
#include "microslosh/modes/physical.hpp"

namespace microslosh::offline {

/// A solution, with all else that its output shows.
struct SolvedCase {
  Solution solution;
  std::optional<PhysicalTank> tank{};
  std::optional<Truncation> truncation{};  ///< of the Bessel method
  bool converged = true;
  std::optional<SettlingLimit> limit{};
  std::vector<double> flat_eigenvalues{};  ///< of flat-surface theory; NaN, or none, where that has no value
  std::string profile{};                   ///< the file that the wall came from
  std::string rings{};                     ///< as a cases file gives them
  std::optional<double> wave_height{};     ///< the crest at the wall, over the radius
};

/// For a person.
std::string solution_text(const SolvedCase& solved);

/// The kinds of case that a CSV file has columns for.
struct CsvContents {
  bool has_tank = false;
  bool has_truncation = false;
  bool has_shape = false;
  bool has_rings = false;
  bool has_post_or_torus = false;
};

/// docs/commands.md lists the columns. A case leaves those empty that it has no value for.
class SolutionCsv {
 public:
  explicit SolutionCsv(const CsvContents& contents);

  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::string rows(const SolvedCase& solved) const;  ///< a line for each mode

 private:
  std::vector<std::string_view> columns_;
};

/// One object with the same names. The values of the modes are in its array "modes".
std::string solution_json(const SolvedCase& solved);

}  // namespace microslosh::offline
