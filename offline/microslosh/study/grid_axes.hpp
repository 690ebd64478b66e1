#pragma once

#include <array>
#include <vector>

#include "microslosh/study/model_grid.hpp"
#include "microslosh/study/uncertain_tank.hpp"
#include "microslosh/tank.hpp"

namespace microslosh::offline {

/// Of linear interpolation against the table, in the cell from a node to the next along both axes.
struct CellError {
  double error;
  bool is_smooth;            ///< the table covers all of the cell, and has no jump in it
  double damping_error = 0;  ///< of the damping ratios and the dampers, which `error` leaves out
};

/// The nodes of a ModelGrid.
class GridAxes {
 public:
  /// Keeps a reference to the table. Throws InputError for bad options.
  GridAxes(const GeneratedTable& table, const Tank<double>& tank, const GridOptions& options);

  [[nodiscard]] const std::vector<double>& accelerations() const { return nodes_[0]; }
  [[nodiscard]] const std::vector<double>& masses() const { return nodes_[1]; }
  [[nodiscard]] GridModel model_at(double acceleration, double mass) const;

  /// One for each node, the acceleration running fastest.
  [[nodiscard]] std::vector<CellError> cell_errors() const;

 private:
  using Place = std::array<double, 2>;

  [[nodiscard]] CellError error_in(const Place& from, const Place& to) const;
  bool refine(std::size_t axis, double goal);

  const GeneratedTable& table_;
  Tank<double> tank_;
  double wave_height_m_;
  std::array<std::vector<double>, 2> nodes_;
};

}  // namespace microslosh::offline
