#include "microslosh/table/slices.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace microslosh::offline {
namespace {

constexpr int first_samples = 9;
constexpr int max_bisections = 9;
constexpr std::size_t max_samples = 400;
constexpr double share_of_tolerance = 0.25;  // before the last bisection, which leaves a sixteenth of that

struct Row {
  Eigen::RowVectorXd values;
  Eigen::RowVectorXd sensitivities;
};

std::vector<Row> solve_rows(const Sampler& sampler, const ChannelEncoder& encoder, Axis axis, const Grid& grid) {
  const std::size_t lines = grid[0].size() * grid[1].size() * grid[2].size() / grid[axis].size();
  const Eigen::RowVectorXd blank(static_cast<Eigen::Index>(lines) * encoder.size());
  std::vector<Row> rows(grid[axis].size(), {blank, blank});
  sampler.solve_grid("placing knots", grid, [&](std::size_t i, std::size_t j, const std::vector<Sample>& samples) {
    for (std::size_t k = 0; k < samples.size(); ++k) {
      const PerAxis<std::size_t> index{i, j, k};
      std::size_t line = 0;
      for (const Axis other : all_axes) line = other == axis ? line : line * grid[other].size() + index[other];
      const auto columns = Eigen::seqN(static_cast<Eigen::Index>(line) * encoder.size(), encoder.size());
      rows[index[axis]].values(columns) = encoder.encode(samples[k]);
      rows[index[axis]].sensitivities(columns) = encoder.sensitivities(samples[k]);
    }
  });
  return rows;
}

Eigen::MatrixXd stack(const std::map<double, Row>& rows, Eigen::RowVectorXd Row::*member) {
  Eigen::MatrixXd matrix(std::ssize(rows), (rows.begin()->second.*member).size());
  Eigen::Index i = 0;
  for (const auto& [coordinate, row] : rows) matrix.row(i++) = row.*member;
  return matrix;
}

}  // namespace

Slices::Slices(const Sampler& sampler, const ChannelEncoder& encoder, Axis axis, const Grid& lines) {
  const Range& range = sampler.domain().coordinates(axis);
  Grid grid = lines;
  std::vector<double>& wanted = grid[axis];
  wanted.clear();
  for (int i = 0; i < first_samples; ++i) {
    wanted.push_back(
        std::lerp(range.least, range.most, (1 - std::cos(std::numbers::pi * i / (first_samples - 1))) / 2));
  }

  std::map<double, Row> known;
  for (int round = 0; round <= max_bisections && !wanted.empty() && known.size() < max_samples; ++round) {
    const std::vector<Row> rows = solve_rows(sampler, encoder, axis, grid);
    std::vector<double> missed;  // samples that the spline so far did not foresee
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (round == 0 ||
          errors({&wanted[i], 1}, rows[i].values)(0) > share_of_tolerance * sampler.domain().spec().tolerance) {
        missed.push_back(wanted[i]);
      }
      known.emplace(wanted[i], rows[i]);
    }

    std::vector<double> points;
    points.reserve(known.size());
    for (const auto& entry : known) points.push_back(entry.first);
    sampled_ = CubicSpline(points);
    sensitivities_ = stack(known, &Row::sensitivities);
    std::vector<double> knots = points;  // not-a-knot ends, so that the spline interpolates
    knots.erase(knots.end() - 2);
    knots.erase(knots.begin() + 1);
    spline_ = CubicSpline(knots);
    coefficients_ = spline_.fitter(points) * stack(known, &Row::values);

    wanted.clear();
    const auto was_missed = [&](double point) { return std::binary_search(missed.begin(), missed.end(), point); };
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (was_missed(points[i - 1]) || was_missed(points[i])) wanted.push_back((points[i - 1] + points[i]) / 2);
    }
  }
}

Eigen::MatrixXd Slices::values(std::span<const double> points) const { return spline_.evaluate(coefficients_, points); }

Eigen::VectorXd Slices::errors(std::span<const double> points, const Eigen::MatrixXd& approximation) const {
  const Eigen::MatrixXd gaps = (approximation - values(points)).cwiseAbs();
  Eigen::VectorXd largest(gaps.rows());
  for (Eigen::Index i = 0; i < gaps.rows(); ++i) {
    const Eigen::Index left = sampled_.interval_of(points[i]);
    largest(i) = gaps.row(i).cwiseProduct(sensitivities_.row(left).cwiseMax(sensitivities_.row(left + 1))).maxCoeff();
  }
  return largest;
}

}  // namespace microslosh::offline
