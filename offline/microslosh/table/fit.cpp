#include "microslosh/table/fit.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/knots.hpp"

namespace microslosh::offline {
namespace {

using Layout = detail::Layout<detail::StoredCounts>;

microslosh_table_header header_for(const Domain& domain, const Splines& splines) {
  microslosh_table_header header = domain.header();
  header.contact_angle_deg.size = static_cast<std::uint32_t>(splines[angle_axis].size());
  header.bond.size = static_cast<std::uint32_t>(splines[bond_axis].size());
  header.fill.size = static_cast<std::uint32_t>(splines[fill_axis].size());
  header.data_size = Layout(detail::StoredCounts(header)).data_size();
  return header;
}

float as_stored(double value) {
  if (!std::isfinite(static_cast<float>(value))) throw ConvergenceError("the fit gave a number that is not finite");
  return static_cast<float>(value);
}

/// A B-spline's coefficient, of order one at most. What is less than round-off would differ from machine to machine.
float as_coefficient(double value) { return std::abs(value) < 1e-12 ? 0 : as_stored(value); }

void store_axis(const Domain& domain, Axis axis, const CubicSpline& spline, float* out) {
  if (spline.intervals() == 0) return;
  const std::vector<double>& knots = spline.breakpoints();
  out = std::transform(knots.begin() + 1, knots.end() - 1, out,
                       [&](double knot) { return as_stored(domain.value_at(axis, knot)); });
  for (Eigen::Index interval = 0; interval < spline.intervals(); ++interval) {
    *out++ = as_stored(knots[interval]);
    const double length = knots[interval + 1] - knots[interval];
    for (int power = 0; power < 4; ++power) {
      for (const double term : spline.piece(interval).row(power)) {
        *out++ = as_coefficient(term * std::pow(length, power)) == 0 ? 0 : as_stored(term);
      }
    }
  }
}

/// For each angle coefficient a column of [bond][fill][channel]. The axes are fitted one after the other.
Eigen::MatrixXd fit_channels(const Sampler& sampler, const ChannelEncoder& encoder, const Splines& splines) {
  Grid grid;
  PerAxis<Eigen::MatrixXd> fitters;  // transposed
  for (const Axis axis : all_axes) {
    grid[axis] = fit_points(splines[axis]);
    fitters[axis] = splines[axis].fitter(grid[axis]).transpose();
  }
  const Eigen::Index per_line = splines[fill_axis].size() * encoder.size();
  std::vector<Eigen::MatrixXd> lines(grid[angle_axis].size(), Eigen::MatrixXd(per_line, std::ssize(grid[bond_axis])));
  sampler.solve_grid("fitting", grid, [&](std::size_t i, std::size_t j, const std::vector<Sample>& samples) {
    Eigen::MatrixXd values(encoder.size(), std::ssize(samples));
    for (Eigen::Index k = 0; k < values.cols(); ++k) values.col(k) = encoder.encode(samples[k]).transpose();
    lines[i].col(static_cast<Eigen::Index>(j)) = (values * fitters[fill_axis]).reshaped();
  });
  Eigen::MatrixXd planes(per_line * splines[bond_axis].size(), std::ssize(lines));
  for (Eigen::Index i = 0; i < planes.cols(); ++i) planes.col(i) = (lines[i] * fitters[bond_axis]).reshaped();
  return planes * fitters[angle_axis];
}

}  // namespace

std::size_t table_bytes(const Domain& domain, const Splines& splines) {
  return sizeof(microslosh_table_header) + sizeof(float) * header_for(domain, splines).data_size;
}

TableImage fit_table(const Sampler& sampler, const ChannelEncoder& encoder, const Splines& splines) {
  const microslosh_table_header header = header_for(sampler.domain(), splines);
  const Layout layout{detail::StoredCounts(header)};
  std::vector<float> data(header.data_size);
  store_axis(sampler.domain(), angle_axis, splines[angle_axis], &data[layout.angle_axis()]);
  store_axis(sampler.domain(), bond_axis, splines[bond_axis], &data[layout.bond_axis()]);
  store_axis(sampler.domain(), fill_axis, splines[fill_axis], &data[layout.fill_axis()]);
  std::copy(encoder.eigenvalue_offsets().begin(), encoder.eigenvalue_offsets().end(), &data[layout.lateral_offsets()]);
  const std::vector<float> labels = other_labels(sampler.domain().spec());
  std::copy(labels.begin(), labels.end(), &data[layout.labels()]);

  const Eigen::MatrixXd fitted = fit_channels(sampler, encoder, splines);
  float* sheets = &data[layout.floor_sheets()];
  float* coefficients = &data[layout.coefficients()];
  for (Eigen::Index node = 0; node < fitted.size() / encoder.size(); ++node) {
    const double* const first = fitted.data() + node * encoder.size();
    const double* const floor = first + layout.channels();
    coefficients = std::transform(first, floor, coefficients, as_coefficient);
    if (node % layout.fill() == 0)
      sheets = std::transform(floor, floor + detail::floor_channels, sheets, as_coefficient);
  }
  return {header, data};
}

}  // namespace microslosh::offline
