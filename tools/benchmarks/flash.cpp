// The size of the wetting table against that of a trilinear one in the same coordinates and channels.
//
// The trilinear table is given every advantage: the fewest knots that hold the whole tolerance on the slices of
// each axis alone, with nothing set aside for the errors of the three axes adding up.

#include <fmt/format.h>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/study/figure.hpp"
#include "microslosh/table/slices.hpp"
#include "wetting.hpp"

namespace {

using namespace microslosh::offline;

double chord_error(const Slices& slices, double left, double right) {
  const std::vector<double> points = even_steps(left, right, 9);
  const Eigen::MatrixXd values = slices.values(points);
  const Eigen::VectorXd shares = Eigen::VectorXd::LinSpaced(values.rows(), 0, 1);
  const Eigen::MatrixXd chords = (1 - shares.array()).matrix() * values.topRows(1) + shares * values.bottomRows(1);
  return slices.errors(points, chords).maxCoeff();
}

/// Each interval is as long as the tolerance allows.
int linear_knots(const Slices& slices, const Range& range, double tolerance) {
  int knots = 2;
  for (double left = range.least; chord_error(slices, left, range.most) > tolerance; ++knots) {
    Range reach{left, range.most};
    for (int halving = 0; halving < 30; ++halving) {
      const double middle = (reach.least + reach.most) / 2;
      (chord_error(slices, left, middle) > tolerance ? reach.most : reach.least) = middle;
    }
    left = reach.least;
  }
  return knots;
}

}  // namespace

int main() {
  const Domain domain(read_spec(MICROSLOSH_SOURCE_DIR "/generated/wetting.toml"));
  const GenerateOptions options;
  const Sampler sampler(domain, options);
  const ChannelEncoder encoder(domain);
  Grid lines;
  for (const Axis axis : all_axes)
    lines[axis] = even_steps(domain.coordinates(axis).least, domain.coordinates(axis).most, 9);
  PerAxis<int> knots{};
  for (const Axis axis : all_axes) {
    knots[axis] =
        linear_knots(Slices(sampler, encoder, axis, lines), domain.coordinates(axis), domain.spec().tolerance);
  }
  const auto& cubic = microslosh::tables::wetting;
  const double bytes = 1.0 * knots[0] * knots[1] * knots[2] * cubic.source().layout.channels() * sizeof(float);
  fmt::print("  wetting: {} KiB, {:.0f} times smaller than {} x {} x {} trilinear nodes, {:.0f} KiB\n",
             sizeof cubic / 1024, bytes / sizeof cubic, knots[0], knots[1], knots[2], bytes / 1024);
  return 0;
}
