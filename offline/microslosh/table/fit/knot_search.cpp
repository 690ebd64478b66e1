#include "microslosh/table/fit/knot_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

namespace microslosh::offline {
namespace {

using Eigen::Index;

/// Of two splines: one that meets the goal, then the smaller, then the more accurate.
bool is_better(const FittedSpline& trial, const FittedSpline& best) {
  const double error = trial.errors.maxCoeff();
  const double to_beat = best.errors.maxCoeff();
  if (error > 1 || to_beat > 1 || nodes_of(trial.axes) == nodes_of(best.axes)) return error < to_beat;
  return nodes_of(trial.axes) < nodes_of(best.axes);
}

PerAxis<KnotAxis> moved(PerAxis<KnotAxis> axes, const Eigen::VectorXd& steps) {
  for (Index first = 0; KnotAxis & axis : axes) {
    axis = axis.moved(steps.segment(first, axis.freedoms()));
    first += axis.freedoms();
  }
  return axes;
}

}  // namespace

PerAxis<double> coordinates_of(const PerAxis<KnotAxis>& axes, const PerAxis<double>& point) {
  return {axes[0].coordinate(point[0]), axes[1].coordinate(point[1]), axes[2].coordinate(point[2])};
}

Index nodes_of(const PerAxis<KnotAxis>& axes) {
  return axes[0].spline().size() * axes[1].spline().size() * axes[2].spline().size();
}

Eigen::VectorXd FittedSpline::at(const PerAxis<double>& point) const { return fit.at(coordinates_of(axes, point)); }

KnotSearch::KnotSearch(const std::vector<FitSample>& samples, Eigen::VectorXd& weights, double goal, int budget)
    : samples_(samples),
      weights_(weights),
      goal_(goal),
      budget_(budget),
      values_(samples.front().values.size(), std::ssize(samples)),
      sensitivities_(values_.rows(), values_.cols()),
      pulls_(samples.front().leeway.pulls.size(), values_.cols()) {
  for (Index i = 0; i < values_.cols(); ++i) {
    values_.col(i) = samples[i].values;
    sensitivities_.col(i) = samples[i].sensitivities / goal;
    pulls_.col(i) = samples[i].leeway.pulls;
  }
}

Eigen::ArrayXXd KnotSearch::errors_of(const Eigen::MatrixXd& residuals) const {
  if (pulls_.size() == 0) return residuals.array() * sensitivities_;
  Eigen::ArrayXXd errors(residuals.rows(), residuals.cols());
  for (Index i = 0; i < errors.cols(); ++i) errors.col(i) = samples_[i].errors(residuals.col(i)) / goal_;
  return errors;
}

FittedSpline KnotSearch::fit_on(const PerAxis<KnotAxis>& axes, bool has_cost) {
  --budget_;
  std::vector<ScatteredFit::Coordinates> points;
  for (const FitSample& sample : samples_) points.push_back(coordinates_of(axes, sample.point));
  // The cost is the logarithm of the errors' 8-norm, which stands for their largest and is smooth.
  const ScatteredFit::CostSlopes cost_slopes = [&](const Eigen::MatrixXd& residuals) -> Eigen::MatrixXd {
    const Eigen::ArrayXXd errors = errors_of(residuals);
    const Eigen::ArrayXXd seventh = errors.cube().square() * errors;
    return seventh * sensitivities_ / ((seventh * errors).sum() + 1e-300);
  };
  const double smoothing = 0.01 * std::sqrt(goal_);  // its bias, of the order of its square, is far below the goal
  const Eigen::MatrixXd weights =
      pulls_.size() == 0 ? Eigen::MatrixXd(weights_.transpose()) : pulls_ * weights_.asDiagonal();
  ScatteredFit fit({axes[0].spline(), axes[1].spline(), axes[2].spline()}, points, values_, weights, smoothing,
                   has_cost ? cost_slopes : nullptr);
  const Eigen::VectorXd errors = errors_of(fit.residuals()).abs().colwise().maxCoeff();
  return {axes, std::move(fit), errors};
}

Eigen::VectorXd KnotSearch::gradient_at(const FittedSpline& spline) const {
  constexpr double nudge = 2e-3;  // far above the rounding of a knot to a float
  std::vector<double> gradient;
  for (const Axis axis : all_axes) {
    const KnotAxis& own = spline.axes[axis];
    std::vector<KnotAxis> others;
    for (Index k = 0; k < own.freedoms(); ++k)
      others.push_back(own.moved(nudge * Eigen::VectorXd::Unit(own.freedoms(), k)));
    Eigen::VectorXd slopes = Eigen::VectorXd::Zero(own.freedoms());
    for (Index i = 0; i < std::ssize(samples_) && !others.empty(); ++i) {
      const double place = own.coordinate(samples_[i].point[axis]);
      const Index interval = own.spline().interval_of(place);
      const Eigen::RowVector4d before = own.spline().basis(interval, place);
      const auto add = [&](Index k, double new_place) {
        slopes(k) +=
            (others[k].spline().basis(interval, new_place) - before).dot(spline.fit.basis_slopes(axis).col(i)) / nudge;
      };
      // The B-splines of an interval depend on three knots to either side.
      for (Index k = std::max<Index>(interval - 3, 0); k < std::min(interval + 3, own.inner_knots()); ++k)
        add(k, place);
      for (Index k = own.inner_knots(); k < own.freedoms(); ++k) add(k, others[k].coordinate(samples_[i].point[axis]));
    }
    gradient.insert(gradient.end(), slopes.begin(), slopes.end());
  }
  return Eigen::Map<Eigen::VectorXd>(gradient.data(), std::ssize(gradient));
}

PerAxis<Eigen::ArrayXd> KnotSearch::needs_of(const FittedSpline& spline) const {
  PerAxis<Eigen::ArrayXd> largest;
  for (const Axis axis : all_axes) largest[axis].setZero(std::max<Index>(spline.axes[axis].intervals(), 1));
  const Eigen::ArrayXXd errors = errors_of(spline.fit.residuals()).abs();
  std::vector<Index> worst_first(samples_.size());
  std::iota(worst_first.begin(), worst_first.end(), 0);
  std::ranges::stable_sort(worst_first, std::greater(), [&](Index i) { return spline.errors(i); });
  for (const Index i : worst_first) {
    const ScatteredFit::Coordinates at = coordinates_of(spline.axes, samples_[i].point);
    const auto entry = [&](Axis axis) -> double& {
      return largest[axis](spline.axes[axis].spline().interval_of(at[axis]));
    };
    const auto could_raise = [&](Axis axis) {
      return spline.axes[axis].intervals() > 0 && spline.errors(i) > entry(axis);
    };
    if (std::ranges::none_of(all_axes, could_raise)) continue;
    // In each channel, the axis that causes most of the error answers for all of it, and the others for their part.
    Eigen::ArrayXXd causes(errors.rows(), 3);
    for (const Axis axis : all_axes) causes.col(static_cast<Index>(axis)) = spline.fit.error_along(axis, at);
    const Eigen::ArrayXd per_cause = errors.col(i) / (causes.rowwise().maxCoeff() + 1e-300);
    for (const Axis axis : all_axes)
      entry(axis) = std::max(entry(axis), (causes.col(static_cast<Index>(axis)) * per_cause).maxCoeff());
  }
  constexpr double aim = 0.95;  // of the goal, since the errors never come out quite even
  for (Eigen::ArrayXd& needs : largest) needs = (needs / aim).pow(0.25).max(0.5);
  return largest;
}

void KnotSearch::reweigh(const FittedSpline& spline) {
  // Lawson's iteration, which takes least squares toward the least maximum: weigh up the points that miss most.
  constexpr double heaviest = 10;
  const double typical = 0.55 * std::max(spline.errors.maxCoeff(), 1.0);
  weights_ = (weights_.array() * (spline.errors.array() / typical).max(0.8)).max(1.0).min(heaviest);
}

FittedSpline KnotSearch::polished(const PerAxis<KnotAxis>& axes) {
  // Each step reweighs the points and moves the knots, for as long as the goal seems within reach. The weights change
  // the cost, so the steps follow running means of the gradient and of its square (Adam: Kingma and Ba 2015).
  constexpr double first_step = 0.2;
  constexpr double steps_to_halve_it = 20;
  constexpr int steps_a_review = 5;
  FittedSpline spline = fit_on(axes, true);
  FittedSpline best = spline;
  Eigen::ArrayXd mean;
  Eigen::ArrayXd square;
  double before = best.errors.maxCoeff();
  for (int step = 1; budget_ > 0 && best.errors.maxCoeff() > 1; ++step) {
    const Eigen::ArrayXd gradient = gradient_at(spline);
    mean = step == 1 ? gradient : (0.6 * mean + 0.4 * gradient).eval();
    square = step == 1 ? gradient.square().eval() : (0.8 * square + 0.2 * gradient.square()).eval();
    const Eigen::ArrayXd scale = (square + square.mean() + 1e-300).sqrt();  // a knot that hardly matters hardly moves
    reweigh(spline);
    spline = fit_on(moved(spline.axes, -first_step / (1 + step / steps_to_halve_it) * mean / scale), true);
    if (is_better(spline, best)) best = spline;
    if (step % steps_a_review != 0) continue;
    const double error = best.errors.maxCoeff();
    if (error > 0.8 * before && error * std::pow(error / before, 3) > 1) break;  // three more such gains fall short
    before = error;
  }
  return best;
}

FittedSpline KnotSearch::from_guess(const PerAxis<KnotAxis>& axes) {
  // De Boor's iteration, damped, shares the errors out evenly and finds about how many intervals each axis needs.
  FittedSpline trial = fit_on(axes);
  FittedSpline best = trial;
  for (int step = 0; step < 7 && budget_ > 0; ++step) {
    const PerAxis<Eigen::ArrayXd> needs = needs_of(trial);
    PerAxis<KnotAxis> next = trial.axes;
    for (const Axis axis : all_axes) {
      const Index decided = 1 + 6 * axes[axis].intervals() / 5;  // by the samples
      const Index count = std::min(std::lround(needs[axis].min(2).sum()), decided);
      next[axis] = next[axis].shared_out(needs[axis].pow(0.65).max(0.8).min(2), count);
    }
    reweigh(trial);
    trial = fit_on(next);
    if (is_better(trial, best)) best = trial;
  }
  return best.errors.maxCoeff() <= 1 ? best : from_best(best.axes);
}

FittedSpline KnotSearch::resized(const FittedSpline& spline, Axis axis, int change) {
  PerAxis<KnotAxis> axes = spline.axes;
  // Only a short run of intervals gains or loses one, for the other knots are already where they should be.
  const Eigen::ArrayXd errors = needs_of(spline)[axis].pow(4);
  const Index run = std::min<Index>(change > 0 ? 2 : 4, errors.size());
  Index first = 0;
  for (Index i = 1; i + run <= errors.size(); ++i) {
    if (change * (errors.segment(i, run).sum() - errors.segment(first, run).sum()) > 0) first = i;
  }
  Eigen::VectorXd shares = Eigen::VectorXd::Ones(errors.size());
  shares.segment(first, run).array() += change / static_cast<double>(run);
  axes[axis] = axes[axis].shared_out(shares, axes[axis].intervals() + change);
  return polished(axes);
}

FittedSpline KnotSearch::from_best(const PerAxis<KnotAxis>& axes) {
  // If polishing does not do it, knots are added, for as long as the samples decide them and whatever it costs.
  constexpr int most_added = 6;
  constexpr int least_polish = 4;
  const int kept = budget_ / 2;
  budget_ -= kept;
  FittedSpline best = polished(axes);
  budget_ += kept;
  FittedSpline trial = best;
  for (int added = 0; added < most_added && best.errors.maxCoeff() > 1 && best.errors.maxCoeff() < far_off; ++added) {
    if (budget_ <= 0 && !decides(nodes_of(trial.axes))) break;
    budget_ = std::max(budget_, least_polish);
    trial = resized(trial, neediest_axis(trial), 1);
    if (is_better(trial, best)) best = trial;
  }
  return best;
}

Axis KnotSearch::neediest_axis(const FittedSpline& spline, std::optional<Axis> but) const {
  const PerAxis<Eigen::ArrayXd> needs = needs_of(spline);
  return std::ranges::max(all_axes, {}, [&](Axis axis) {
    const auto count = static_cast<double>(spline.axes[axis].intervals());
    return count == 0 || axis == but ? -HUGE_VAL : needs[axis].sum() - count;
  });
}

FittedSpline KnotSearch::leanest(FittedSpline best) {
  // An interval saves most on the shortest axis. It may be traded for one on a longer axis.
  constexpr double within_trade = 1.4;  // times the goal
  PerAxis<Axis> order = all_axes;
  std::ranges::stable_sort(order, {}, [&](Axis axis) { return best.axes[axis].intervals(); });
  for (const Axis axis : order) {
    while (budget_ > 0 && best.errors.maxCoeff() <= 1 && best.axes[axis].intervals() > 1) {
      const Eigen::VectorXd weights = weights_;
      FittedSpline trial = resized(best, axis, -1);
      if (trial.errors.maxCoeff() > 1 && trial.errors.maxCoeff() < within_trade) {
        const Axis other = neediest_axis(trial, axis);
        if (trial.axes[other].intervals() > best.axes[axis].intervals()) trial = resized(trial, other, 1);
      }
      if (!is_better(trial, best)) {
        weights_ = weights;
        break;
      }
      best = std::move(trial);
    }
  }
  return best;
}

}  // namespace microslosh::offline
