#pragma once

#include <string>
#include <vector>

#include "microslosh/study/bands.hpp"
#include "microslosh/study/model_grid.hpp"

// The arrays of an export, for models at any set of points.

namespace microslosh::offline {

/// One array of a model's parameters: a value for each mode, or one alone if it has no index.
struct Parameter {
  std::string name;
  std::string unit;
  std::string index;
  std::vector<ModelValue> values{};
};

/// For the modes that a model has.
std::vector<Parameter> parameters_of(const GridModel& model);

/// Adds arrays whose first indices run over the points.
class ArrayWriter {
 public:
  /// Keeps references to the grid and the models, of which there is one for each point.
  ArrayWriter(ModelGrid& grid, const std::vector<GridModel>& models, std::vector<std::string> dimensions,
              std::vector<std::size_t> sizes)
      : grid_(grid), models_(models), dimensions_(std::move(dimensions)), sizes_(std::move(sizes)) {}

  /// From a value for each point, and for each mode if there is an index.
  void add(const std::string& name, const std::string& unit,
           const std::function<double(std::size_t point, std::size_t mode)>& value, const std::string& index = {},
           std::size_t modes = 1);
  void add(const Parameter& parameter);
  void add_scalar(const std::string& name, const std::string& unit, double value) {
    grid_.arrays.push_back({name, unit, {}, {}, {value}});
  }

  /// The status, the numbers of the modes, and the parameters.
  void add_model();

  /// With the matrix's own indices first, as an array of models has them in MATLAB.
  void add_state_space();

 private:
  void add_index(const std::string& name, const std::string& index, std::uint32_t count,
                 const std::function<double(std::uint32_t)>& value);

  ModelGrid& grid_;
  const std::vector<GridModel>& models_;
  std::vector<std::string> dimensions_;
  std::vector<std::size_t> sizes_;
};

}  // namespace microslosh::offline
