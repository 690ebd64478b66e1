#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/model.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// An array with its first index running fastest, as in MATLAB.
struct GridArray {
  std::string name;
  std::string unit;
  std::vector<std::string> dimensions;  ///< the name of each index
  std::vector<std::size_t> sizes;
  std::vector<double> values{};
};

/// A table's SI model over acceleration and mass. docs/export.md lists the arrays.
struct ModelGrid {
  std::string name;
  std::vector<GridArray> arrays;

  [[nodiscard]] const GridArray& operator[](std::string_view wanted) const;
};

struct GridOptions {
  std::optional<double> contact_angle_deg{};  ///< needed if the table has a range of them
  /// An axis that is left empty spans the envelope, with nodes placed for linear interpolation.
  std::vector<double> axial_accelerations_m_s2{};
  std::vector<double> liquid_masses_kg{};
  double wave_height_m = 0;      ///< the crest at the wall for which the damping includes the rings'
  GenerateOptions generation{};  ///< for the further tables that an uncertainty needs
};

inline constexpr std::size_t max_grid_points = 40'000;

/// With bands, if the spec has an uncertainty. Throws InputError for a dimensionless table or bad options.
ModelGrid model_grid(const GeneratedTable& table, const GridOptions& options);

/// Whole models drawn from a spec's uncertainty, at the one point of the options. Their arrays run over `sample`.
ModelGrid model_samples(const TableSpec& spec, const GridOptions& options, int count, std::uint32_t seed);

}  // namespace microslosh::offline
