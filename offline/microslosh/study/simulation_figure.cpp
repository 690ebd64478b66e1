#include "microslosh/study/simulation_figure.hpp"

#include <algorithm>
#include <utility>

namespace microslosh::offline {

SimulationFigure::SimulationFigure(std::vector<std::string> columns, double first_time_s, double last_time_s)
    : columns_(std::move(columns)), first_time_s_(first_time_s), last_time_s_(last_time_s) {}

void SimulationFigure::add(const std::vector<double>& row) {
  constexpr double slots = 800;
  const double time_s = row.front();
  const auto slot =
      static_cast<long>(slots * (time_s - first_time_s_) / std::max(last_time_s_ - first_time_s_, 1e-300));
  if (std::exchange(last_slot_, slot) != slot) {
    slots_.emplace_back();
    for (const double value : row) slots_.back().push_back({{time_s, value}, {time_s, value}});
  }
  for (std::size_t i = 0; i < row.size(); ++i) {
    auto& [least, most] = slots_.back()[i];
    if (row[i] < least.y) least = {time_s, row[i]};
    if (row[i] > most.y) most = {time_s, row[i]};
  }
}

Series SimulationFigure::series(const std::string& column, const std::string& label, int colour) const {
  const auto index = static_cast<std::size_t>(std::find(columns_.begin(), columns_.end(), column) - columns_.begin());
  Series line{label, colour, colour == 1 ? Stroke::dashed : Stroke::solid};
  for (const auto& slot : slots_) {
    const auto& [least, most] = slot.at(index);
    line.points.push_back(least.x < most.x ? least : most);
    if (least.x != most.x) line.points.push_back(least.x < most.x ? most : least);
  }
  return line;
}

Figure SimulationFigure::figure(const std::string& title) const {
  PlotAxis time = axis_for("time [s]", {first_time_s_, last_time_s_});
  time.is_log = false;
  const auto lateral = [&](const std::string& heading, const std::string& label, const std::string& name,
                           const std::string& unit) {
    return Panel{heading, time, {label}, {series(name + "_x_" + unit, "x", 0), series(name + "_y_" + unit, "y", 1)}};
  };
  return {title,
          2,
          {lateral("Lateral force on the tank", "force [N]", "force", "n"),
           lateral("Torque about the tank's origin", "torque [N m]", "torque", "n_m"),
           lateral("First slosh mass", "displacement [m]", "slosh_1", "m"),
           {"Axial force on the tank", time, {"force [N]"}, {series("force_z_n", "", 2)}},
           {"Waves", time, {"RMS wave height [m]"}, {series("wave_height_m", "", 2)}},
           {"First lateral mode", time, {"frequency [Hz]"}, {series("first_frequency_hz", "", 2)}}}};
}

}  // namespace microslosh::offline
