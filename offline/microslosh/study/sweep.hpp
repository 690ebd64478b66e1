#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/study/study.hpp"

// What the studies share.

namespace microslosh::offline {

inline constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// Fills in what `parameters` leaves empty, sorts the lists, and throws InputError for bad values.
void complete(StudyParameters& parameters, const StudyParameters& defaults);

/// For a shaped tank, `defaults` with a wetting liquid at these shares of its volume.
StudyParameters defaults_for(const StudyParameters& parameters, StudyParameters defaults,
                             const std::vector<double>& fill_fractions);

/// Throws InputError if the parameters have a wall.
void require_cylinder(const StudyParameters& parameters, std::string_view study);

/// Of the first modes, by flat-surface theory for the case's own tank; gaps where that has none.
std::vector<double> flat_eigenvalues(const Case& problem, int modes);

/// Which parameters run within one panel. The others make a panel for each of their combinations.
struct Swept {
  bool contact_angle = false;
  bool bond = false;
};

struct CaseGroup {
  std::string title;
  std::vector<Case> cases;  ///< [angle][bond]
};

/// Throws InputError if there are more groups than a figure can hold, or too many cases.
std::vector<CaseGroup> group_cases(const StudyParameters& parameters, Swept swept);

/// Evaluates every case, in parallel: values[group][case], empty for a case that is not covered.
/// Those are counted in a warning of `study`; if there are no others, it throws InputError.
std::vector<std::vector<std::vector<double>>> evaluate(
    const std::vector<CaseGroup>& groups, int jobs, Study& study,
    const std::function<std::vector<double>(const Case&)>& values_of);

inline double value_or_gap(const std::vector<double>& values, std::size_t index) {
  return index < values.size() ? values[index] : gap;
}

/// A table whose first columns name a case and a mode, and a row of it. With a wall, the fill fraction comes last.
DataTable case_table(std::string name, const std::vector<std::string>& further_columns, bool has_wall = false);
std::vector<double> case_row(const Case& problem, int n, const std::vector<double>& further_values);

PlotAxis contact_angle_axis(const std::vector<double>& angles);
PlotAxis bond_number_axis(const std::vector<double>& bonds);
inline constexpr const char* frequency_label = "frequency ω √(ρR³/σ)";

/// 100 (omega / omega_reference - 1), from two eigenvalues.
double shift_percent(double eigenvalue, double reference);

}  // namespace microslosh::offline
