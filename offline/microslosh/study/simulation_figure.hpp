#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "microslosh/study/figure.hpp"

namespace microslosh::offline {

/// Draws a simulation from its rows as they come. It keeps the extremes of each of a fixed number of time slots, so
/// that the figure of any run is small and still shows every peak.
class SimulationFigure {
 public:
  SimulationFigure(std::vector<std::string> columns, double first_time_s, double last_time_s);

  void add(const std::vector<double>& row);
  [[nodiscard]] Figure figure(const std::string& title) const;

 private:
  struct Extremes {
    PlotPoint least;
    PlotPoint most;
  };

  [[nodiscard]] Series series(const std::string& column, const std::string& label, int colour) const;

  std::vector<std::string> columns_;
  double first_time_s_;
  double last_time_s_;
  long last_slot_ = -1;
  std::vector<std::vector<Extremes>> slots_;  // [slot][column]
};

}  // namespace microslosh::offline
