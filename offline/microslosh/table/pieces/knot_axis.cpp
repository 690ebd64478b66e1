#include "microslosh/table/pieces/knot_axis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "microslosh/table/knots.hpp"

namespace microslosh::offline {
namespace {

constexpr Eigen::Index max_intervals = MICROSLOSH_MAX_AXIS_SIZE - 3;
constexpr Eigen::Index density_bins = 96;

/// The largest fourth derivative of five samples' channels, as the tolerance counts it.
double fourth_derivative(const FitSample* const* samples, const double* x) {
  std::array<double, 5> factors{};
  for (int i = 0; i < 5; ++i) {
    factors.at(i) = 24;
    for (int k = 0; k < 5; ++k) factors.at(i) /= k == i ? 1 : x[i] - x[k];
  }
  double largest = 0;
  for (Eigen::Index channel = 0; channel < samples[2]->values.size(); ++channel) {
    double sum = 0;
    for (int i = 0; i < 5; ++i) sum += factors.at(i) * samples[i]->values(channel);
    largest = std::max(largest, std::abs(sum) * samples[2]->sensitivities(channel));
  }
  return largest;
}

}  // namespace

KnotAxis::KnotAxis(Axis axis, const Range& extent) : axis_(axis), extent_(extent) {
  // First guesses at the widths of the layers: near 0 degrees, near Bo = 0, and near both bounds of a piece.
  stored_.offset = static_cast<float>(PerAxis<double>{1, 0.1 - 2 * std::min(extent.least, 0.0), 0.02}[axis]);
  stored_.rate = axis == fill_axis ? -1 / 1.02F : 0;
  if (coordinate(extent.most) - coordinate(extent.least) < 1e-5) {
    spline_ = CubicSpline({coordinate(extent.least)});
    return;
  }
  *this = evenly(std::lround(std::clamp(0.6 * (coordinate(extent.most) - coordinate(extent.least)), 2.0, 10.0)));
}

double KnotAxis::coordinate(double value) const {
  return std::log((value + stored_.offset) / (1 + static_cast<double>(stored_.rate) * value));
}

double KnotAxis::value_at(double coordinate) const {
  if (coordinate <= spline_.breakpoints().front()) return extent_.least;
  if (coordinate >= spline_.breakpoints().back()) return extent_.most;
  const double ratio = std::exp(coordinate);
  return std::clamp((ratio - stored_.offset) / (1 - stored_.rate * ratio), extent_.least, extent_.most);
}

KnotAxis KnotAxis::evenly(Eigen::Index intervals) const {
  KnotAxis even = *this;
  std::vector<double> knots;
  for (Eigen::Index i = 0; i <= intervals; ++i) {
    knots.push_back(std::lerp(coordinate(extent_.least), coordinate(extent_.most),
                              static_cast<double>(i) / static_cast<double>(intervals)));
  }
  for (double* const end : {&knots.front(), &knots.back()}) *end = static_cast<float>(*end);
  even.spline_ = CubicSpline(knots);
  return even;
}

KnotAxis KnotAxis::shared_out(const Eigen::VectorXd& shares, Eigen::Index intervals) const {
  KnotAxis moved = *this;
  if (spline_.intervals() == 0) return moved;
  for (intervals = std::clamp<Eigen::Index>(intervals, 1, max_intervals); intervals > 0; --intervals) {
    if (const auto spline = equidistribute(spline_, shares, intervals)) {
      moved.spline_ = *spline;
      break;
    }
  }
  return moved;
}

std::vector<KnotAxis> KnotAxis::other_coordinates() const {
  // A layer may not be so thin that a float cannot resolve it, and the logarithm's poles stay outside the extent.
  const double pole = -std::min(extent_.least, 0.0);
  const double width = std::max(extent_.most - extent_.least, 1e-3);
  std::vector<KnotAxis> candidates;
  for (const double low : {1.0, 0.1, 0.3, 3.0, 10.0}) {
    for (const double high : {1.0, 0.1, 0.3, 3.0, 10.0}) {
      if (axis_ != fill_axis && high != 1) continue;
      KnotAxis candidate = *this;
      candidate.stored_.offset = static_cast<float>(pole + std::clamp(low * (stored_.offset - pole), 1e-3, 10 * width));
      if (axis_ == fill_axis) {
        candidate.stored_.rate =
            static_cast<float>(-1 / (1 + std::clamp(high * (-1.0 / stored_.rate - 1), 1e-3, 10.0)));
      }
      candidates.push_back(candidate.evenly(density_bins));
    }
  }
  return candidates;
}

Eigen::VectorXd KnotAxis::intervals_needed(const std::vector<SampleRun>& runs, double goal) const {
  // A least-squares cubic spline errs by h^4 f'''' / 720. So the number of intervals is the integral of 1 / h.
  const double bin = (spline_.breakpoints().back() - spline_.breakpoints().front()) / density_bins;
  Eigen::VectorXd derivatives = Eigen::VectorXd::Zero(density_bins);
  std::vector<double> x;
  for (const SampleRun& run : runs) {
    x.clear();
    for (const FitSample* const sample : run) x.push_back(coordinate(sample->point[axis_]));
    for (std::size_t i = 0; i + 5 <= run.size(); ++i) {
      const Eigen::Index first = spline_.interval_of(i == 0 ? x[0] : (x[i + 1] + x[i + 2]) / 2);
      const Eigen::Index last = spline_.interval_of(i + 5 == run.size() ? x[i + 4] : (x[i + 2] + x[i + 3]) / 2);
      auto covered = derivatives.segment(first, last - first + 1);
      covered = covered.cwiseMax(fourth_derivative(&run[i], &x[i]));
    }
  }
  // An interval's error spreads to its neighbours, so lengths may change only gradually.
  constexpr double steepest_growth = 0.6;
  Eigen::VectorXd lengths = (720 * goal / (derivatives.array() + 1e-30)).sqrt().sqrt().min(2 * bin * density_bins);
  for (int pass = 0; pass < 2; ++pass) {
    for (Eigen::Index i = 1; i < density_bins; ++i)
      lengths(i) = std::min(lengths(i), lengths(i - 1) + steepest_growth * bin);
    lengths.reverseInPlace();
  }
  return bin * lengths.cwiseInverse();
}

KnotAxis KnotAxis::placed_for(const std::vector<SampleRun>& runs, double goal) const {
  if (spline_.intervals() == 0) return *this;
  KnotAxis best = *this;
  double fewest = std::numeric_limits<double>::infinity();
  for (const KnotAxis& candidate : other_coordinates()) {
    const Eigen::VectorXd needed = candidate.intervals_needed(runs, goal);
    if (needed.sum() > 0.98 * fewest) continue;  // round-off must not decide
    fewest = needed.sum();
    best = candidate.shared_out(needed, std::min(std::lround(std::ceil(fewest)), 3 * spline_.intervals()));
  }
  return best;
}

microslosh_knots KnotAxis::store(std::vector<float>& reals) const {
  microslosh_knots stored = stored_;
  stored.size = static_cast<std::uint32_t>(spline_.size());
  stored.knots = static_cast<std::uint32_t>(reals.size());
  for (Eigen::Index i = -2; i <= spline_.intervals() + 2 && stored.size > 1; ++i) {
    reals.push_back(static_cast<float>(spline_.breakpoints()[std::clamp<Eigen::Index>(i, 0, spline_.intervals())]));
  }
  return stored;
}

}  // namespace microslosh::offline
