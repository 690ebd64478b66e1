#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/modes/solution.hpp"
#include "microslosh/study/figure.hpp"

namespace microslosh::offline {

struct DataTable {
  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows{};  ///< NaN where there is no value
};

struct Study {
  std::string name;
  std::vector<DataTable> tables;
  std::optional<Figure> figure{};
  std::vector<std::string> warnings{};
};

/// A study runs over every combination of these. Each has its own defaults for those left empty.
struct StudyParameters {
  std::vector<double> contact_angles_deg{};
  std::vector<double> bonds{};
  std::vector<double> fills{};
  std::vector<double> azimuthal_orders{};
  std::vector<double> bessel_orders{};  ///< for convergence_study
  std::optional<int> mode{};            ///< n, from 1; branches_study shows all up to it
  ContactLine contact_line = ContactLine::free;
  int jobs = 0;
  std::shared_ptr<const Wall> wall{};    ///< not for operator_split_study and convergence_study
  std::vector<double> fill_fractions{};  ///< with a wall, in place of the fills
};

// These throw InputError for bad parameters. A combination that the solver does not cover, such as a fill below the
// meniscus, leaves a gap and a warning. docs/commands.md describes each.
Study branches_study(StudyParameters parameters);
Study regime_map_study(StudyParameters parameters);
Study operator_split_study(StudyParameters parameters);
Study meniscus_study(StudyParameters parameters);
Study mode_shapes_study(StudyParameters parameters);
Study convergence_study(StudyParameters parameters);

/// The three tables and every computed figure of Cassoni (2026).
std::vector<Study> paper_studies(int jobs = 0);

}  // namespace microslosh::offline
