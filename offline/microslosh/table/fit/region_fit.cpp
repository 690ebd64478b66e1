#include "microslosh/table/fit/region_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/fit/fresh_points.hpp"

namespace microslosh::offline {
namespace {

using Eigen::Index;

ScatteredFit::Coordinates coordinates_of(const PerAxis<KnotAxis>& axes, const PerAxis<double>& point) {
  return {axes[0].coordinate(point[0]), axes[1].coordinate(point[1]), axes[2].coordinate(point[2])};
}

/// How many intervals each present one should become. The error goes like length^4, so `power` is at most 1 / 4.
Eigen::VectorXd shares_of(const Eigen::VectorXd& errors, double power, double least, double most) {
  constexpr double aim = 0.9;  // of the goal, since the errors never come out quite even
  return (errors / aim).array().pow(power).max(least).min(most);
}

/// Of two splines: one that meets the goal, then the smaller, then the more accurate.
bool is_better(const RegionFit::Spline& trial, const RegionFit::Spline& best) {
  const double error = trial.errors.maxCoeff();
  const double to_beat = best.errors.maxCoeff();
  if (error > 1 || to_beat > 1 || nodes_of(trial.axes) == nodes_of(best.axes)) return error < to_beat;
  return nodes_of(trial.axes) < nodes_of(best.axes);
}

}  // namespace

Index nodes_of(const PerAxis<KnotAxis>& axes) {
  return axes[0].spline().size() * axes[1].spline().size() * axes[2].spline().size();
}

Eigen::VectorXd RegionFit::Spline::at(const PerAxis<double>& point) const {
  return fit.at(coordinates_of(axes, point));
}

double RegionFit::error_at(const FitSample& sample) const {
  return (spline().at(sample.point) - sample.values).cwiseAbs().cwiseProduct(sample.sensitivities).maxCoeff();
}

std::vector<Line> RegionFit::fresh_points() {
  std::vector<KnownPoint> known;
  // Errors on knots that are about to be replaced say nothing of the new ones.
  for (const FitSample& sample : samples_)
    known.push_back({sample.point, is_ready_ ? spline().errors(std::ssize(known)) : 0});
  if (nodes_of(next_axes_) == 1) known.clear();
  if (!is_ready_ || known.empty()) return offline::fresh_points(*region_, next_axes_, known, {}, rounds_++);

  // A rival with its knots between this spline's errs the other way. Where the two part, one of them is wrong.
  PerAxis<KnotAxis> staggered = next_axes_;
  for (KnotAxis& axis : staggered) axis = axis.staggered();
  const Spline rival = fit_on(staggered);
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd logarithms(samples_.front().values.size(), std::ssize(samples_));
  for (const FitSample& sample : samples_) {
    logarithms.col(std::ssize(points)) = (sample.sensitivities.array() + 0.01 * sample.sensitivities.maxCoeff()).log();
    points.push_back(coordinates_of(staggered, sample.point));
  }
  const ScatteredFit sensitivity({staggered[0].spline(), staggered[1].spline(), staggered[2].spline()}, points,
                                 logarithms, Eigen::VectorXd::Ones(logarithms.cols()), 0.3);
  const auto doubt = [&](const PerAxis<double>& point) {
    const Eigen::ArrayXd weights = sensitivity.at(coordinates_of(staggered, point)).array().exp();
    return ((spline().at(point) - rival.at(point)).array().abs() * weights).maxCoeff() / goal_;
  };
  return offline::fresh_points(*region_, next_axes_, known, doubt, rounds_++);
}

RegionFit::Spline RegionFit::fit_on(const PerAxis<KnotAxis>& axes) const {
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd values(samples_.front().values.size(), std::ssize(samples_));
  for (const FitSample& sample : samples_) {
    values.col(std::ssize(points)) = sample.values;
    points.push_back(coordinates_of(axes, sample.point));
  }
  const double smoothing = 0.01 * std::sqrt(goal_);  // its bias, of the order of its square, is far below the goal
  Spline spline{axes,
                {{axes[0].spline(), axes[1].spline(), axes[2].spline()}, points, values, weights_, smoothing},
                Eigen::VectorXd(values.cols())};
  for (Index i = 0; i < values.cols(); ++i) {
    spline.errors(i) =
        (spline.fit.at(points[i]) - values.col(i)).cwiseAbs().cwiseProduct(samples_[i].sensitivities).maxCoeff() /
        goal_;
  }
  return spline;
}

PerAxis<Eigen::VectorXd> RegionFit::interval_errors(const Spline& spline) const {
  PerAxis<Eigen::VectorXd> largest;
  for (const Axis axis : all_axes) largest[axis].setZero(std::max<Index>(spline.axes[axis].intervals(), 1));
  std::vector<Index> worst_first(samples_.size());
  std::iota(worst_first.begin(), worst_first.end(), 0);
  std::stable_sort(worst_first.begin(), worst_first.end(),
                   [&](Index a, Index b) { return spline.errors(a) > spline.errors(b); });
  for (const Index i : worst_first) {
    const FitSample& sample = samples_[i];
    const ScatteredFit::Coordinates at = coordinates_of(spline.axes, sample.point);
    const auto entry = [&](Axis axis) -> double& {
      return largest[axis](spline.axes[axis].spline().interval_of(at[axis]));
    };
    const auto could_raise = [&](Axis axis) {
      return spline.axes[axis].intervals() > 0 && spline.errors(i) > entry(axis);
    };
    if (std::none_of(all_axes.begin(), all_axes.end(), could_raise)) continue;
    // In each channel, the axis that causes most of the error answers for all of it, and the others for their part.
    Eigen::ArrayXXd causes(sample.values.size(), 3);
    for (const Axis axis : all_axes) causes.col(static_cast<Index>(axis)) = spline.fit.error_along(axis, at);
    const Eigen::ArrayXd errors =
        (spline.fit.at(at) - sample.values).array().abs() * sample.sensitivities.array() / goal_;
    const Eigen::ArrayXd per_cause = errors / (causes.rowwise().maxCoeff() + 1e-300);
    for (const Axis axis : all_axes)
      entry(axis) = std::max(entry(axis), (causes.col(static_cast<Index>(axis)) * per_cause).maxCoeff());
  }
  return largest;
}

RegionFit::Spline RegionFit::with_best_scales(Spline spline) const {
  // A high power of the errors stands for their largest, and is steadier. Round-off must not decide.
  const auto size_of = [](const Spline& trial) { return trial.errors.lpNorm<8>(); };
  constexpr double gain = 0.98;
  for (const Axis axis : all_axes) {
    for (const KnotAxis::Pole pole : {KnotAxis::Pole::below, KnotAxis::Pole::above}) {
      // Nearer while that helps, or else further.
      bool has_moved = false;
      for (const double factor : {1 / 3.0, 3.0}) {
        for (bool goes_on = !has_moved; goes_on;) {
          PerAxis<KnotAxis> axes = spline.axes;
          if (!axes[axis].move_pole(pole, factor)) break;
          Spline trial = fit_on(axes);
          goes_on = size_of(trial) < gain * size_of(spline);
          if (goes_on) spline = std::move(trial);
          has_moved = has_moved || goes_on;
        }
      }
    }
  }
  return spline;
}

void RegionFit::reweigh(const Spline& spline) {
  // Lawson's iteration, which takes least squares toward the least maximum: weigh up the points that miss most.
  constexpr double heaviest = 3;
  const double typical = 0.55 * std::max(spline.errors.maxCoeff(), 1.0);
  weights_ = (weights_.array() * (spline.errors.array() / typical).sqrt().max(0.9)).max(1.0).min(heaviest);
}

RegionFit::Spline RegionFit::with_best_knots(Spline trial, bool may_shrink) {
  // De Boor's iteration shares the errors out evenly. Once an axis has about the intervals that it needs, the search
  // takes one away from a spline that meets the goal, and adds one where three steps in a row have not.
  constexpr double far_off = 6;  // times the goal: more samples are needed first
  Spline best = trial;
  int misses = 0;
  std::optional<Axis> last_shrunk;
  for (int step = 0; step < region_->search_steps(nodes_of(trial.axes)); ++step) {
    const double error = best.errors.maxCoeff();
    if (may_shrink ? step >= 3 && error > far_off : error <= 1) break;
    const PerAxis<Eigen::VectorXd> errors = interval_errors(trial);
    PerAxis<Index> counts{};
    PerAxis<double> lacking{};
    bool is_near = true;
    for (const Axis axis : all_axes) {
      const Index count = trial.axes[axis].intervals();
      lacking[axis] = count == 0 ? 0 : shares_of(errors[axis], 0.25, 0.5, 2).sum() - static_cast<double>(count);
      const bool jumps = lacking[axis] > 1.5 || (lacking[axis] < -1.5 && may_shrink);
      counts[axis] = count + (jumps ? std::lround(0.9 * lacking[axis]) : 0);
      is_near = is_near && !jumps;
    }
    const bool is_met = trial.errors.maxCoeff() <= 1;
    misses = is_met || !is_near ? 0 : misses + 1;
    if (is_near && is_met) {
      const auto need = [&](Axis axis) { return counts[axis] < 2 || axis == last_shrunk ? HUGE_VAL : lacking[axis]; };
      last_shrunk = std::ranges::min(all_axes, {}, need);
      --counts[*last_shrunk];
    } else if (misses % (may_shrink ? 3 : 5) == (may_shrink ? 2 : 4)) {
      ++counts[std::ranges::max(all_axes, {},
                                [&](Axis axis) { return counts[axis] == 0 ? -HUGE_VAL : lacking[axis]; })];
    }
    PerAxis<KnotAxis> axes = trial.axes;
    for (const Axis axis : all_axes) {
      const Index decided = 1 + 6 * next_axes_[axis].intervals() / 5;  // by the samples
      axes[axis] = axes[axis].shared_out(shares_of(errors[axis], 0.16, 0.8, 2), std::min(counts[axis], decided));
    }
    reweigh(trial);
    trial = fit_on(axes);
    if (is_better(trial, best)) best = trial;
  }
  return best;
}

void RegionFit::plan_next_samples() {
  // If the goal is not met, they are for finer knots: at most twice as many along an axis.
  const PerAxis<KnotAxis>& axes = spline().axes;
  next_axes_ = axes;
  expected_nodes_ = static_cast<double>(nodes_of(axes));
  if (is_ready_) return;
  const PerAxis<Eigen::VectorXd> errors = interval_errors(spline());
  for (const Axis axis : all_axes) {
    const Index count = axes[axis].intervals();
    if (count == 0) continue;
    const Eigen::VectorXd shares = shares_of(errors[axis], 0.2, 0.7, 4);
    next_axes_[axis] = axes[axis].shared_out(shares, std::clamp(std::lround(shares.sum()), count, 2 * count));
    expected_nodes_ *= (shares_of(errors[axis], 0.25, 0.5, HUGE_VAL).sum() + 3) / static_cast<double>(count + 3);
  }
}

void RegionFit::learn(std::vector<FitSample> samples, bool has_shrunk) {
  // Knots that all but foresaw the new samples are kept, if they can be. To seek fewer would only risk the next check.
  constexpr double near_miss = 3;
  const auto was_foreseen = [&](const FitSample& sample) { return error_at(sample) < near_miss * goal_; };
  const bool keeps_knots = is_ready_ && !samples.empty() && std::ranges::all_of(samples, was_foreseen);

  std::ranges::move(samples, std::back_inserter(samples_));
  const auto is_gone = [&](const FitSample& sample) {
    const auto holds = [x = sample.point[fill_axis]](const Range& span) {
      return x > span.least - 1e-4 && x < span.most + 1e-4;
    };
    return std::ranges::none_of(region_->spans(sample.point[angle_axis], sample.point[bond_axis]), holds);
  };
  if (has_shrunk && std::erase_if(samples_, is_gone) > 0) weights_.resize(0);
  if (samples_.empty()) throw ConvergenceError("no point of one piece of the table could be solved");
  weights_.conservativeResizeLike(Eigen::VectorXd::Ones(std::ssize(samples_)));

  constexpr Index cheap_nodes = 2500;
  Spline first = fit_on(next_axes_);
  if (!keeps_knots && nodes_of(first.axes) <= cheap_nodes) first = with_best_scales(std::move(first));
  spline_ = with_best_knots(std::move(first), !keeps_knots);
  is_ready_ = spline().errors.maxCoeff() <= 1;
  plan_next_samples();
}

}  // namespace microslosh::offline
