#include "microslosh/table/pieces/region_fit.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/knots.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t outside = ~std::size_t{0};  // in place of the index of a point that the region does not hold

Eigen::Index nodes_of(const PerAxis<KnotAxis>& axes) {
  return axes[0].spline().size() * axes[1].spline().size() * axes[2].spline().size();
}

int varying_axes(const PerAxis<KnotAxis>& axes) {
  return static_cast<int>(std::count_if(axes.begin(), axes.end(), [](auto& axis) { return axis.spline().size() > 1; }));
}

}  // namespace

RegionFit::RegionFit(Region region, double goal, Eigen::Index max_nodes)
    : region_(std::move(region)),
      smoothing_(0.01 * std::sqrt(goal)),
      axes_{KnotAxis(angle_axis, region_.extent[angle_axis]), KnotAxis(bond_axis, region_.extent[bond_axis]),
            KnotAxis(fill_axis, region_.extent[fill_axis])} {
  constexpr int max_rounds = 6;
  for (int round = 1;; ++round) {
    // The errors of the axes add, but seldom are all at their worst in one channel and place.
    const PerAxis<KnotAxis> placed = sample_and_place(goal / std::sqrt(std::max(varying_axes(axes_), 1)));
    if (nodes_of(placed) > 2 * max_nodes) break;
    // A grid of two points an interval still serves a few more knots than it was made for.
    const bool is_sampled = std::all_of(all_axes.begin(), all_axes.end(), [&](Axis axis) {
      return 4 * placed[axis].spline().intervals() <= 5 * axes_[axis].spline().intervals();
    });
    axes_ = placed;
    if ((is_sampled && round > 1) || round == max_rounds) break;
  }
  if (samples_.empty()) throw ConvergenceError("no point of one piece of the table could be solved");
  fit();
}

Eigen::Index RegionFit::nodes() const { return nodes_of(axes_); }

ScatteredFit::Coordinates RegionFit::coordinates_of(const PerAxis<double>& point) const {
  return {axes_[0].coordinate(point[0]), axes_[1].coordinate(point[1]), axes_[2].coordinate(point[2])};
}

void RegionFit::follow_line(Axis axis, PerAxis<double> point, const std::vector<double>& coordinates,
                            const std::vector<std::size_t>& indices, GridPoints& found) const {
  const auto holds = [&](double coordinate) {
    point[axis] = axes_[axis].value_at(coordinate);
    return region_.holds(point);
  };
  std::vector<std::vector<std::size_t>>& runs = found.runs[axis];
  const auto add_edge = [&](double start, double beyond) {
    if (holds(beyond)) return;
    const double spacing = std::abs(beyond - start);
    double inside = start;
    for (int halving = 0; halving < 14; ++halving) {
      const double middle = (inside + beyond) / 2;
      (holds(middle) ? inside : beyond) = middle;
    }
    if (inside == start) return;
    // Differences over a very short step would magnify the solver's error.
    if (std::abs(inside - start) > 0.2 * spacing) runs.back().push_back(found.points.size());
    point[axis] = axes_[axis].value_at(inside);
    found.points.push_back(point);
    // In a cell that the edge cuts, the error peaks short of the edge.
    for (const double share : {0.4, 0.75}) {
      if (std::abs(inside - start) > 0.2 * spacing && holds(std::lerp(start, inside, share)))
        found.points.push_back(point);
    }
  };
  const std::vector<double>& knots = axes_[axis].spline().breakpoints();
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if (indices[i] == outside) continue;
    if (i == 0 || indices[i - 1] == outside) {
      runs.emplace_back();
      add_edge(coordinates[i], i == 0 ? knots.front() : coordinates[i - 1]);
    }
    runs.back().push_back(indices[i]);
    const bool is_last = i + 1 == indices.size();
    if (is_last || indices[i + 1] == outside) add_edge(coordinates[i], is_last ? knots.back() : coordinates[i + 1]);
  }
}

RegionFit::GridPoints RegionFit::points_of(const Grid& coordinates) const {
  const PerAxis<std::size_t> strides{coordinates[1].size() * coordinates[2].size(), coordinates[2].size(), 1};
  const auto place = [&](std::size_t node, Axis axis) { return node / strides[axis] % coordinates[axis].size(); };
  const auto point_at = [&](std::size_t node) {
    PerAxis<double> point{};
    for (const Axis axis : all_axes) point[axis] = axes_[axis].value_at(coordinates[axis][place(node, axis)]);
    return point;
  };
  GridPoints found;
  std::vector<std::size_t> indices(strides[0] * coordinates[0].size(), outside);
  for (std::size_t node = 0; node < indices.size(); ++node) {
    if (!region_.holds(point_at(node))) continue;
    indices[node] = found.points.size();
    found.points.push_back(point_at(node));
  }
  for (const Axis axis : all_axes) {
    for (std::size_t node = 0; node < indices.size() && coordinates[axis].size() > 1; ++node) {
      if (place(node, axis) != 0) continue;
      std::vector<std::size_t> line;
      for (std::size_t i = 0; i < coordinates[axis].size(); ++i) line.push_back(indices[node + i * strides[axis]]);
      follow_line(axis, point_at(node), coordinates[axis], line, found);
    }
  }
  return found;
}

PerAxis<KnotAxis> RegionFit::sample_and_place(double goal) {
  Grid coordinates;
  for (const Axis axis : all_axes) {
    const KnotAxis& along = axes_[axis];
    // One interval has only four points, and a fourth difference takes five.
    coordinates[axis] = fit_points(
        along.spline().intervals() == 1 ? along.shared_out(Eigen::VectorXd::Ones(1), 2).spline() : along.spline());
  }
  GridPoints grid = points_of(coordinates);
  if (samples_.empty()) grid.points.insert(grid.points.end(), region_.witnesses.begin(), region_.witnesses.end());
  std::vector<std::optional<FitSample>> taken = region_.sample(grid.points);

  PerAxis<KnotAxis> placed = axes_;
  for (const Axis axis : all_axes) {
    std::vector<SampleRun> runs;
    for (const std::vector<std::size_t>& indices : grid.runs[axis]) {
      SampleRun& run = runs.emplace_back();
      for (const std::size_t index : indices) {
        if (const std::optional<FitSample>& sample = taken[index]) run.push_back(&*sample);
      }
    }
    placed[axis] = axes_[axis].placed_for(runs, goal);
  }
  for (std::optional<FitSample>& sample : taken) {
    if (sample) samples_.push_back(std::move(*sample));
  }
  return placed;
}

Points RegionFit::check_points(std::uint32_t seed) const {
  Grid coordinates;
  for (const Axis axis : all_axes) coordinates[axis] = offline::check_points(axes_[axis].spline());
  const Grid whole = coordinates;
  if (varying_axes(axes_) == 3) {
    // The errors at a knot and at a midpoint are opposite, so along one axis either kind meets every sum of signs.
    const std::vector<double>& knots = axes_[angle_axis].spline().breakpoints();
    std::erase_if(coordinates[angle_axis], [&](double x) { return std::count(knots.begin() + 1, knots.end() - 1, x); });
  }
  // Once a failed check has joined the fit it holds the ends down, and the error peaks a little way inside them.
  for (const Axis axis : {bond_axis, fill_axis}) {
    const CubicSpline& spline = axes_[axis].spline();
    if (spline.size() == 1) continue;
    const auto last = static_cast<double>(spline.intervals());
    for (const double index : {0.15, 0.3, last - 0.3, last - 0.15}) coordinates[axis].push_back(spline.position(index));
    std::sort(coordinates[axis].begin(), coordinates[axis].end());
  }
  Points points = points_of(coordinates).points;
  std::copy_if(region_.corners.begin(), region_.corners.end(), std::back_inserter(points), region_.holds);

  std::mt19937 generator(seed);  // its raw output is the same in every standard library; distributions are not
  const std::size_t cells = whole[0].size() * whole[1].size() * whole[2].size();
  const std::size_t draws = 100 + cells / (varying_axes(axes_) == 3 ? 8 : 2);
  for (std::size_t draw = 0; draw < draws; ++draw) {
    PerAxis<double> point{};
    for (const Axis axis : all_axes) {
      const CubicSpline& spline = axes_[axis].spline();
      const double index = std::ldexp(static_cast<double>(generator()), -32) * static_cast<double>(spline.intervals());
      point[axis] = axes_[axis].value_at(spline.position(index));
    }
    if (region_.holds(point) && cells > 1) points.push_back(point);
  }
  return points;
}

double RegionFit::error_at(const FitSample& sample) const {
  return (at(sample.point).transpose() - sample.values).cwiseAbs().cwiseProduct(sample.sensitivities).maxCoeff();
}

void RegionFit::add(std::vector<FitSample> samples) {
  std::move(samples.begin(), samples.end(), std::back_inserter(samples_));
}

void RegionFit::fit() {
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd values(std::ssize(samples_), samples_.front().values.size());
  for (const FitSample& sample : samples_) {
    values.row(std::ssize(points)) = sample.values;
    points.push_back(coordinates_of(sample.point));
  }
  spline_.emplace(std::array{axes_[0].spline(), axes_[1].spline(), axes_[2].spline()}, points, values, smoothing_);
}

PerAxis<Eigen::VectorXd> RegionFit::interval_errors() const {
  PerAxis<Eigen::VectorXd> errors;
  for (const Axis axis : all_axes) errors[axis].setZero(std::max<Eigen::Index>(axes_[axis].spline().intervals(), 1));
  for (const FitSample& sample : samples_) {
    const double error = error_at(sample);
    for (const Axis axis : all_axes) {
      // An error at a knot belongs to the intervals on both sides.
      const double x = axes_[axis].coordinate(sample.point[axis]);
      for (const double side : {-1e-6, 1e-6}) {
        double& largest = errors[axis](axes_[axis].spline().interval_of(x + side));
        largest = std::max(largest, error);
      }
    }
  }
  return errors;
}

void RegionFit::refine(double goal) {
  // De Boor's iteration on all axes at once: the fourth root of an interval's error is what to share out evenly.
  constexpr int max_steps = 12;
  const Eigen::Index most_nodes = nodes() * (1 << varying_axes(axes_));  // beyond which the samples are too few
  fit();
  for (int step = 0; step < max_steps; ++step) {
    const PerAxis<Eigen::VectorXd> errors = interval_errors();
    if (errors[0].maxCoeff() <= goal) return;
    PerAxis<KnotAxis> moved = axes_;
    for (const Axis axis : all_axes) {
      const Eigen::VectorXd shares = (errors[axis] / (0.9 * goal)).array().pow(0.2).max(0.93).min(1.6);
      const Eigen::Index intervals =
          std::max(axes_[axis].spline().intervals(), std::lround(shares.sum() + 0.04 * step));
      moved[axis] = axes_[axis].shared_out(shares, intervals);
    }
    if (nodes_of(moved) > most_nodes) return;
    axes_ = moved;
    fit();
  }
}

}  // namespace microslosh::offline
