#include "microslosh/study/grid_axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/figure.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t max_placed_nodes = 100;

/// What is interpolated, and the size against which the error of each counts.
struct Quantities {
  std::vector<double> values;
  std::vector<double> scales;
  std::size_t first_damping = 0;
};

Quantities quantities_of(const GridModel& model, double radius_m, double least_frequency_hz) {
  Quantities found;
  const auto add = [&](double value, double scale) {
    found.values.push_back(value);
    found.scales.push_back(scale + 1e-300);
  };
  const double slosh_kg = model.liquid_mass_kg - model.fixed.mass_kg;
  const double participation = std::sqrt(slosh_kg / (model.liquid_mass_kg + 1e-300));
  const double length_m = std::max(radius_m, model.centre_of_mass_m);
  for (std::uint32_t n = 0; n < model.lateral_modes; ++n) {
    const LateralSlosh<double>& mode = model.lateral[n];
    add(mode.frequency_hz, std::max(mode.frequency_hz, least_frequency_hz));
    add(mode.mass_kg, slosh_kg);
    add(mode.pendulum_length_m, mode.pendulum_length_m);
    add(mode.force_participation, participation);
    add(mode.torque_participation_m, participation * length_m);
  }
  for (std::uint32_t n = 0; n < model.axial_modes; ++n) {
    add(model.axial[n].frequency_hz, model.axial[n].frequency_hz);
    add(model.axial[n].mass_kg, slosh_kg);
  }
  add(model.fixed.mass_kg, model.liquid_mass_kg);
  add(model.centre_of_mass_m, length_m);
  add(model.inertia_kg_m2, model.inertia_kg_m2 + slosh_kg * radius_m * radius_m);
  for (std::uint32_t n = 0; n < model.other_modes; ++n) add(model.other[n].frequency_hz, model.other[n].frequency_hz);
  found.first_damping = found.values.size();
  const auto add_damping = [&](const auto& mode) {
    add(mode.damping_ratio, mode.damping_ratio);
    add(mode.damper_n_s_m,
        2 * mode.damping_ratio * mode.angular_frequency_rad_s * std::max(mode.mass_kg, 0.01 * slosh_kg));
  };
  std::for_each_n(model.lateral.begin(), model.lateral_modes, add_damping);
  std::for_each_n(model.axial.begin(), model.axial_modes, add_damping);
  return found;
}

/// With a node in coast, where a free mass's frequency starts like a square root.
std::vector<double> first_nodes(const Range& range) {
  if (range.is_single()) return {range.least};
  if (range.least >= 0 || range.most <= 0) return even_steps(range.least, range.most, 9);
  std::vector<double> nodes = even_steps(0, range.most, 9);
  nodes.insert(nodes.begin(), range.least);
  return nodes;
}

}  // namespace

GridAxes::GridAxes(const GeneratedTable& table, const Tank<double>& tank, const GridOptions& options)
    : table_(table),
      tank_(tank),
      wave_height_m_(options.wave_height_m),
      nodes_{options.axial_accelerations_m_s2, options.liquid_masses_kg} {
  const Envelope& envelope = table.spec.envelope.value();
  const std::array is_placed{nodes_[0].empty(), nodes_[1].empty()};
  if (is_placed[0]) nodes_[0] = first_nodes(envelope.axial_acceleration_m_s2);
  if (is_placed[1]) nodes_[1] = first_nodes(envelope.liquid_mass_kg);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const char* const name = axis == 0 ? "axial_acceleration_m_s2" : "liquid_mass_kg";
    for (const double node : nodes_.at(axis)) require_within(name, node, axis == 0 ? -1e12 : 0, 1e12);
    if (std::adjacent_find(nodes_.at(axis).begin(), nodes_.at(axis).end(), std::greater_equal()) !=
        nodes_.at(axis).end()) {
      throw InputError(fmt::format("the values of {} must rise, as a lookup block needs them to", name));
    }
  }
  const auto most_nodes = [&](std::size_t axis) {
    return static_cast<double>(is_placed.at(axis) ? max_placed_nodes : nodes_.at(axis).size());
  };
  require_within("the number of points of the grid", most_nodes(0) * most_nodes(1), 1, max_grid_points);
  const double goal = std::max(table.spec.tolerance, 1e-3) / 2;  // for each axis
  for (bool grows = true; grows;) {
    grows = is_placed[0] && refine(0, goal);
    grows = (is_placed[1] && refine(1, goal)) || grows;
  }
}

GridModel GridAxes::model_at(double acceleration, double mass) const {
  const GridModel model = slosh_model(table_.image.view(), tank_, mass, acceleration);
  return wave_height_m_ > 0 ? at_wave_height(model, wave_height_m_) : model;
}

CellError GridAxes::error_in(const Place& from, const Place& to) const {
  const double least_frequency_hz = table_.spec.envelope.value().tank.frequency_hz(least_eigenvalue_scale);
  const std::uint32_t piece = table_.image.piece_at(model_at(from[0], from[1]).point);
  CellError cell{0, true};
  const auto at = [&](double across, double along) {
    const GridModel model = model_at(std::lerp(from[0], to[0], across), std::lerp(from[1], to[1], along));
    cell.is_smooth = cell.is_smooth && is_usable(model.status) && table_limits(model) == 0 &&
                     table_.image.piece_at(model.point) == piece;
    return quantities_of(model, tank_.radius_m, least_frequency_hz);
  };
  const std::array corners{at(0, 0).values, at(1, 0).values, at(0, 1).values, at(1, 1).values};
  // The error of a parabola peaks half way, and that of a square root a quarter of the way.
  const auto shares = [](double first, double last) {
    return first == last ? std::vector{0.0} : std::vector{0.0, 0.25, 0.5, 0.75, 1.0};
  };
  for (const double across : shares(from[0], to[0])) {
    for (const double along : shares(from[1], to[1])) {
      const Quantities exact = at(across, along);
      for (std::size_t k = 0; k < exact.values.size(); ++k) {
        const double blend = std::lerp(std::lerp(corners[0][k], corners[1][k], across),
                                       std::lerp(corners[2][k], corners[3][k], across), along);
        double& error = k < exact.first_damping ? cell.error : cell.damping_error;
        error = std::max(error, std::min(std::abs(blend - exact.values[k]) / exact.scales[k], 1.0));
      }
    }
  }
  return cell;
}

/// Halves the intervals that are worst, along the lines through a few nodes of the other axis.
bool GridAxes::refine(std::size_t axis, double goal) {
  std::vector<double>& nodes = nodes_.at(axis);
  const std::vector<double>& others = nodes_.at(1 - axis);
  std::vector<std::pair<double, double>> splits;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    double worst = 0;
    for (std::size_t k = 0; k < others.size(); k += k + 4 < others.size() && others.size() > 20 ? 3 : 1) {
      const auto place = [&](double node) { return axis == 0 ? Place{node, others[k]} : Place{others[k], node}; };
      const CellError line = error_in(place(nodes[i - 1]), place(nodes[i]));
      // No grid resolves a jump or an edge, but the cells that hold one should be small.
      const double width = (nodes[i] - nodes[i - 1]) / (nodes.back() - nodes.front());
      worst = std::max(worst, line.is_smooth ? line.error : std::min(line.error, 40 * goal * width));
    }
    if (worst > goal) splits.emplace_back(worst, (nodes[i - 1] + nodes[i]) / 2);
  }
  std::sort(splits.rbegin(), splits.rend());
  std::erase_if(splits, [worst = splits.empty() ? 0 : splits.front().first](const auto& split) {
    return split.first < worst / 3;
  });
  splits.resize(std::min(splits.size(), max_placed_nodes - nodes.size()));
  for (const auto& [error, node] : splits) nodes.insert(std::lower_bound(nodes.begin(), nodes.end(), node), node);
  return !splits.empty();
}

std::vector<CellError> GridAxes::cell_errors() const {
  std::vector<CellError> cells;
  for (std::size_t j = 0; j < masses().size(); ++j) {
    for (std::size_t i = 0; i < accelerations().size(); ++i) {
      cells.push_back(
          error_in({accelerations()[i], masses()[j]}, {accelerations()[std::min(i + 1, accelerations().size() - 1)],
                                                       masses()[std::min(j + 1, masses().size() - 1)]}));
    }
  }
  return cells;
}

}  // namespace microslosh::offline
