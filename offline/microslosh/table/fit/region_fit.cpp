#include "microslosh/table/fit/region_fit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/fit/fresh_points.hpp"

namespace microslosh::offline {
namespace {

constexpr double rounding = 1e-4;  // of a place on the third axis, on its way through the runtime

}  // namespace

double RegionFit::error_at(const FitSample& sample) const {
  return sample.errors(spline().at(sample.point) - sample.values).abs().maxCoeff();
}

std::vector<Line> RegionFit::fresh_points() {
  std::vector<KnownPoint> known;
  // Errors on knots that are about to be replaced say nothing of the new ones.
  for (const FitSample& sample : samples_)
    known.push_back({sample.point, is_ready_ ? spline().errors(std::ssize(known)) : 0});
  if (nodes_of(next_axes_) == 1) known.clear();
  if (!is_ready_ || known.empty()) {
    std::vector<Line> lines = samples_.empty() ? region_->tips() : std::vector<Line>();
    std::ranges::move(offline::fresh_points(*region_, next_axes_, known, {}, rounds_++), std::back_inserter(lines));
    return lines;
  }

  // A rival with its knots between this spline's errs the other way. Where the two part, one of them is wrong.
  PerAxis<KnotAxis> staggered = next_axes_;
  for (KnotAxis& axis : staggered) axis = axis.staggered();
  const FittedSpline rival = KnotSearch(samples_, weights_, goal_, 1).fit_on(staggered);
  std::vector<ScatteredFit::Coordinates> points;
  Eigen::MatrixXd logarithms(samples_.front().values.size(), std::ssize(samples_));
  for (const FitSample& sample : samples_) {
    logarithms.col(std::ssize(points)) = (sample.sensitivities.array() + 0.01 * sample.sensitivities.maxCoeff()).log();
    points.push_back(coordinates_of(staggered, sample.point));
  }
  const ScatteredFit sensitivity({staggered[0].spline(), staggered[1].spline(), staggered[2].spline()}, points,
                                 logarithms, Eigen::MatrixXd::Ones(1, logarithms.cols()), 0.3);
  const auto doubt = [&](const PerAxis<double>& point) {
    const Eigen::ArrayXd weights = sensitivity.at(coordinates_of(staggered, point)).array().exp();
    return ((spline().at(point) - rival.at(point)).array().abs() * weights).maxCoeff() / goal_;
  };
  return offline::fresh_points(*region_, next_axes_, known, doubt, rounds_++);
}

void RegionFit::plan_next_samples(const KnotSearch& search) {
  // If the goal is not met, they are for finer knots: at most twice as many along an axis.
  const PerAxis<KnotAxis>& axes = spline().axes;
  next_axes_ = axes;
  expected_nodes_ = static_cast<double>(nodes_of(axes));
  if (is_ready_) return;
  const PerAxis<Eigen::ArrayXd> needs = search.needs_of(spline());
  for (const Axis axis : all_axes) {
    const Eigen::Index count = axes[axis].intervals();
    if (count == 0) continue;
    const Eigen::VectorXd shares = needs[axis].pow(0.8).max(0.7).min(4);
    next_axes_[axis] = axes[axis].shared_out(shares, std::clamp(std::lround(shares.sum()), count, 2 * count));
    expected_nodes_ *= (needs[axis].sum() + 3) / static_cast<double>(count + 3);
  }
}

std::size_t RegionFit::suspicion_of(const Line& line) const {
  if (line.places.size() > 1) return 2;
  const auto apart = [&](Axis axis, double a, double b) {
    return std::abs(next_axes_[axis].index_of(a) - next_axes_[axis].index_of(b));
  };
  const double place = line.places.front();
  // A peak is often a ridge along the contact angle.
  const auto is_near = [&](const PerAxis<double>& failure) {
    return std::max(apart(bond_axis, line.bond, failure[bond_axis]), apart(fill_axis, place, failure[fill_axis])) < 0.7;
  };
  if (std::ranges::any_of(failures_, is_near)) return 0;
  const auto ends_near = [&](const Range& span) {
    return std::min(apart(fill_axis, place, span.least), apart(fill_axis, place, span.most)) < 0.4;
  };
  return failures_.empty() || std::ranges::any_of(region_->spans(line.angle, line.bond), ends_near) ? 1 : 2;
}

void RegionFit::add(std::vector<FitSample> samples) {
  failures_.clear();
  const KnotAxis& axis = next_axes_[fill_axis];
  for (FitSample& sample : samples) {
    if (is_ready_ && error_at(sample) > limit_) failures_.push_back(sample.point);
    // A rough spline may send the runtime to a point outside the box, whose values would spoil those on its face.
    const double place = sample.point[fill_axis];
    if (axis.intervals() == 0 || std::abs(axis.value_at(axis.index_of(place)) - place) <= rounding)
      samples_.push_back(std::move(sample));
  }
}

void RegionFit::drop_outside() {
  const auto is_gone = [&](const FitSample& sample) {
    const auto holds = [x = sample.point[fill_axis]](const Range& span) {
      return x > span.least - rounding && x < span.most + rounding;
    };
    return std::ranges::none_of(region_->spans(sample.point[angle_axis], sample.point[bond_axis]), holds);
  };
  if (std::erase_if(samples_, is_gone) > 0) weights_.resize(0);
}

void RegionFit::learn(std::vector<FitSample> samples, bool has_shrunk) {
  const bool is_squeezed = samples.empty() && !has_shrunk;
  add(std::move(samples));
  if (has_shrunk) drop_outside();
  if (samples_.empty()) throw ConvergenceError("no point of one piece of the table could be solved");
  weights_.conservativeResizeLike(Eigen::VectorXd::Ones(std::ssize(samples_)));
  move_knots(is_squeezed);
}

void RegionFit::move_knots(bool is_squeezed) {
  // On few samples a lean spline would only hide its errors between them. Once it has shrunk twice it is let off a
  // little, since to move its knots again costs another check, and it shrinks again only if it has had to grow.
  constexpr int shrinks_at_goal = 2;
  const Eigen::Index nodes = nodes_of(next_axes_);
  const double goal = shrinks_ < shrinks_at_goal ? goal_ : (goal_ + limit_) / 2;
  KnotSearch search(samples_, weights_, goal, region_->search_steps(nodes));
  const bool is_near = spline_ && spline().errors.maxCoeff() < KnotSearch::far_off;
  const Eigen::Index before = spline_ ? nodes_of(spline().axes) : 0;
  spline_ = is_near ? search.from_best(next_axes_) : search.from_guess(next_axes_);
  const int most_shrinks = nodes_of(spline().axes) > before ? 2 * shrinks_at_goal : shrinks_at_goal;
  if (is_lean_ && shrinks_ < most_shrinks && (is_squeezed || search.decides(nodes))) {
    spline_ = search.leanest(spline());
    ++shrinks_;
  }
  is_ready_ = spline().errors.maxCoeff() * goal <= std::lerp(goal, limit_, 0.7);
  plan_next_samples(search);
}

void RegionFit::aim_at(double goal, bool is_lean) {
  goal_ = goal;
  is_lean_ = is_lean;
  shrinks_ = 0;
}

}  // namespace microslosh::offline
