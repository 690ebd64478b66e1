#include "microslosh/study/simulation_figure.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/study/tank_section.hpp"

namespace microslosh::offline {
namespace {

constexpr int estimate_colour = 4;

}  // namespace

SimulationFigure::SimulationFigure(std::vector<std::string> columns, double first_time_s, double last_time_s)
    : columns_(std::move(columns)), first_time_s_(first_time_s), last_time_s_(last_time_s) {}

void SimulationFigure::draw_path_in(const Wall& wall, double radius_m) {
  section_ = tank_section({.wall = wall.outline(), .rings = wall.rings(), .height = wall.height()}, radius_m, "m");
  const double decade = std::pow(10, std::floor(std::log10(radius_m)));
  section_->x.tick_step = decade * std::floor(radius_m / decade + 1e-9);  // the panel is narrow
  std::erase_if(section_->series, [](const Series& series) { return series.points.empty(); });
}

std::size_t SimulationFigure::index_of(const std::string& column) const {
  return static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
}

void SimulationFigure::add(const std::vector<double>& row, Status status) {
  constexpr double slots = 800;
  const double time_s = row.front();
  const auto slot =
      static_cast<long>(slots * (time_s - first_time_s_) / std::max(last_time_s_ - first_time_s_, 1e-300));
  if (std::exchange(last_slot_, slot) != slot) {
    slots_.emplace_back();
    is_estimate_.push_back(false);
    for (const double value : row) slots_.back().push_back({{time_s, value}, {time_s, value}});
  }
  for (std::size_t i = 0; i < row.size(); ++i) {
    auto& [least, most] = slots_.back()[i];
    if (row[i] < least.y) least = {time_s, row[i]};
    if (row[i] > most.y) most = {time_s, row[i]};
  }
  if (status == Status::bulk_motion) is_estimate_.back() = true;
  if (!section_ || rows_++ % stride_ != 0) return;
  constexpr std::size_t most_points = 8000;
  const std::size_t x = index_of("centre_of_mass_x_m");
  path_.push_back({{row.at(x), row.at(x + 1), row.at(x + 2)}, status == Status::bulk_motion});
  if (path_.size() < most_points) return;
  for (std::size_t i = 0; i < most_points / 2; ++i) path_[i] = path_[2 * i];
  path_.resize(most_points / 2);
  stride_ *= 2;
}

/// In the plane, of x or of y, in which the centroid goes furthest.
Panel SimulationFigure::path_panel() const {
  const auto furthest = [&](std::size_t axis) {
    double most = 0;
    for (const PathPoint& point : path_) most = std::max(most, std::abs(point.centroid.at(axis)));
    return most;
  };
  const std::size_t across = furthest(1) > furthest(0) ? 1 : 0;
  Panel panel = section_.value();
  panel.title = "The centroid's path";
  panel.x.label = across == 0 ? "x [m]" : "y [m]";
  for (const bool is_estimate : {true, false}) {
    Series line{is_estimate ? "estimate" : "small wave", is_estimate ? estimate_colour : 0, Stroke::solid};
    for (std::size_t i = 0; i < path_.size(); ++i) {
      const bool is_drawn =
          path_[i].is_estimate == is_estimate || (i + 1 < path_.size() && path_[i + 1].is_estimate == is_estimate);
      if (is_drawn) line.points.push_back({path_[i].centroid.at(across), path_[i].centroid[2]});
      if (!is_drawn && !line.points.empty() && !std::isnan(line.points.back().x)) line.points.push_back({NAN, NAN});
    }
    if (!line.points.empty()) panel.series.push_back(line);
  }
  return panel;
}

/// A bar under a panel's curves, for the times of bulk motion.
Series SimulationFigure::estimates(const Panel& panel) const {
  PlotPoint span{HUGE_VAL, -HUGE_VAL};
  for (const Series& series : panel.series) {
    for (const PlotPoint& point : series.points) span = {std::min(span.x, point.y), std::max(span.y, point.y)};
  }
  Series bar{"estimate", estimate_colour, Stroke::markers, {}, 0.3};
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (is_estimate_[slot]) bar.points.push_back({slots_[slot].front().least.x, span.x - 0.08 * (span.y - span.x)});
  }
  return bar;
}

Series SimulationFigure::series(const std::string& column, const std::string& label, int colour) const {
  const auto index = index_of(column);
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
  Figure figure{title,
                2,
                {lateral("Lateral force on the tank", "force [N]", "force", "n"),
                 lateral("Torque about the origin", "torque [N m]", "torque", "n_m"),
                 lateral("First slosh mass", "displacement [m]", "slosh_1", "m"),
                 {"Axial force on the tank", time, {"force [N]"}, {series("force_z_n", "", 2)}},
                 {"Waves", time, {"RMS wave height [m]"}, {series("wave_height_m", "", 2)}},
                 {"First lateral mode", time, {"frequency [Hz]"}, {series("first_frequency_hz", "", 2)}}}};
  if (!section_) return figure;
  Panel centroid = lateral("The liquid's centroid", "from the tank's origin [m]", "centre_of_mass", "m");
  centroid.series.push_back(series("centre_of_mass_z_m", "z", 2));
  figure.panels.insert(figure.panels.begin(), centroid);
  for (Panel& panel : figure.panels) {
    if (Series bar = estimates(panel); !bar.points.empty()) panel.series.push_back(std::move(bar));
  }
  figure.panels.insert(figure.panels.begin(), path_panel());
  return figure;
}

}  // namespace microslosh::offline
