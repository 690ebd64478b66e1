#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/status.hpp"
#include "microslosh/study/figure.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

/// Draws a simulation from its rows as they come. It keeps the extremes of each of a fixed number of time slots, so
/// that the figure of any run is small and still shows every peak.
class SimulationFigure {
 public:
  SimulationFigure(std::vector<std::string> columns, double first_time_s, double last_time_s);

  /// For rows that have the centroid: adds its path in the tank's section, and marks where that is an estimate.
  void draw_path_in(const Wall& wall, double radius_m);

  void add(const std::vector<double>& row, Status status = Status::ok);
  [[nodiscard]] Figure figure(const std::string& title) const;

 private:
  struct Extremes {
    PlotPoint least;
    PlotPoint most;
  };

  struct PathPoint {
    std::array<double, 3> centroid;
    bool is_estimate;
  };

  [[nodiscard]] std::size_t index_of(const std::string& column) const;
  [[nodiscard]] Panel path_panel() const;
  [[nodiscard]] Series estimates(const Panel& panel) const;
  [[nodiscard]] Series series(const std::string& column, const std::string& label, int colour) const;

  std::vector<std::string> columns_;
  double first_time_s_;
  double last_time_s_;
  long last_slot_ = -1;
  std::vector<std::vector<Extremes>> slots_;  // [slot][column]
  std::vector<bool> is_estimate_;             // of each slot
  std::optional<Panel> section_;
  std::vector<PathPoint> path_;  // of every stride_-th row
  std::size_t stride_ = 1;
  std::size_t rows_ = 0;
};

}  // namespace microslosh::offline
