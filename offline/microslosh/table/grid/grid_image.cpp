#include "microslosh/table/grid/grid_image.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/channels.hpp"

namespace microslosh::offline {
namespace {

float as_stored(double value) {
  if (!std::isfinite(static_cast<float>(value))) throw ConvergenceError("the fit gave a number that is not finite");
  return static_cast<float>(value);
}

/// A B-spline's coefficient, of order one at most. What is less than round-off would only clutter the header.
float as_coefficient(double value) { return std::abs(value) < 1e-12 ? 0 : as_stored(value); }

void store_axis(const CubicSpline& spline, const std::function<double(double)>& value_at, float* out) {
  if (spline.intervals() == 0) return;
  const std::vector<double>& knots = spline.breakpoints();
  out = std::transform(knots.begin() + 1, knots.end() - 1, out, [&](double knot) { return as_stored(value_at(knot)); });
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

}  // namespace

TableImage grid_image(const TableSpec& spec, microslosh_table_header header, const RegionFit& fit,
                      const std::function<double(Axis, double)>& value_at) {
  const PerAxis<KnotAxis>& axes = fit.spline().axes;
  header.contact_angle_deg.size = static_cast<std::uint32_t>(axes[angle_axis].spline().size());
  header.bond.size = static_cast<std::uint32_t>(axes[bond_axis].spline().size());
  header.fill.size = static_cast<std::uint32_t>(axes[fill_axis].spline().size());
  const detail::Layout<detail::StoredCounts> layout{detail::StoredCounts(header)};
  header.data_size = layout.data_size();

  std::vector<float> data(header.data_size);
  const PerAxis<std::uint32_t> starts{layout.angle_axis(), layout.bond_axis(), layout.fill_axis()};
  for (const Axis axis : all_axes)
    store_axis(
        axes[axis].spline(), [&](double x) { return value_at(axis, x); }, &data[starts[axis]]);
  std::ranges::copy(flat_offsets(spec), &data[layout.lateral_offsets()]);
  std::ranges::copy(other_labels(spec), &data[layout.labels()]);

  // The floor does not depend on the fill, so its channels are averaged along that axis.
  const Eigen::MatrixXd& fitted = fit.spline().fit.coefficients();
  for (Eigen::Index line = 0; line * layout.fill() < fitted.cols(); ++line) {
    const Eigen::VectorXd floor = fitted.middleCols(line * layout.fill(), layout.fill()).bottomRows(2).rowwise().mean();
    std::transform(floor.begin(), floor.end(), &data[layout.floor_sheets() + 2 * line], as_coefficient);
  }
  const Eigen::VectorXd channels = fitted.topRows(layout.channels()).reshaped();
  std::transform(channels.begin(), channels.end(), &data[layout.coefficients()], as_coefficient);
  return {header, data};
}

}  // namespace microslosh::offline
