#include "microslosh/table/pieces/bounds.hpp"

#include <algorithm>
#include <utility>

#include "microslosh/meniscus/settling.hpp"
#include "microslosh/table/pieces/jumps.hpp"

namespace microslosh::offline {
namespace {

// Shares of the tank. A table's promise allows 0.002 beside a ring's band, and 0.001 beside a jump.
constexpr double band_widening = 1e-3;
constexpr double band_tolerance = 3e-4;
constexpr double widest_margin = 4e-4;

/// Of all pairs of an outer and an inner segment, those that some fill puts the lines on.
std::vector<Regime> stages_met(const TableSpec& spec, const Range& bonds) {
  std::vector<Regime> all = Jumps::stages_of(*spec.wall);
  if (!spec.wall->has_inner_wall()) return all;
  std::vector<bool> is_met(all.size());
  for (const double angle : scan_of(angle_knots(spec.contact_angle_deg), 3)) {
    for (const double bond : scan_of(bond_knots(bonds), 16)) {
      const std::vector<Range> ranges = Jumps(*spec.wall, angle, bond).of_stages(all);
      double reached = 0;
      for (std::size_t i = 0; i < all.size(); ++i) {
        is_met[i] = is_met[i] || std::max(ranges[i].least, reached) < ranges[i].most;
        reached = std::max(reached, ranges[i].most);
      }
    }
  }
  std::vector<Regime> met;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_met[i]) met.push_back(all[i]);
  }
  return met;
}

}  // namespace

KnotAxis angle_knots(const Range& angles) { return KnotAxis(angles, LogScale{3, 0}); }

KnotAxis bond_knots(const Range& bonds) {
  return KnotAxis(bonds, LogScale{static_cast<float>(0.1 - 2 * std::min(bonds.least, 0.0)), 0});
}

std::vector<double> scan_of(const KnotAxis& axis, int steps) {
  std::vector<double> values{axis.value_at(0)};
  for (int i = 1; i <= steps && axis.intervals() > 0; ++i)
    values.push_back(axis.value_at(static_cast<double>(i * axis.intervals()) / steps));
  return values;
}

Bounds::Bounds(const TableSpec& spec, const Range& bonds, const Coverage& coverage, const GenerateOptions& options)
    : spec_(spec),
      coverage_(coverage),
      bonds_(bonds),
      stages_(stages_met(spec, bonds)),
      // Beside a joint the model changes wholly within about 0.01 of the tank. A float resolves no better than 3e-7.
      tolerance_(std::clamp(3e-3 * spec.tolerance, 3e-7, 3e-5) * spec.wall->full_fill()),
      fit_(*this, 0.8 * tolerance_) {
  constexpr int max_rounds = 12;  // what is still amiss then, the margins take, or else the probes of the pieces find
  double least_error = HUGE_VAL;
  for (int round = 0, best_round = 0; round < max_rounds; ++round) {
    const std::vector<Line> lines = fit_.fresh_points();
    std::vector<FitSample> samples(lines.size());
    // A ring's band costs tens of surfaces. While only other places hold the fit up, its spline will do.
    constexpr int full_rounds = 3;
    const bool spares_bands = round >= full_rounds && !fit_.is_ready() && !spec.wall->rings().empty();
    const Points missed = spares_bands ? where_bands_miss() : Points();
    run_stage(options, "finding the jumps", lines.size(), [&](std::size_t i) {
      const auto is_beside = [&](const PerAxis<double>& point) {
        const auto apart = [&](Axis axis, double value) {
          return std::abs(spline().axes[axis].index_of(value) - spline().axes[axis].index_of(point[axis]));
        };
        return std::max(apart(angle_axis, lines[i].angle), apart(bond_axis, lines[i].bond)) < 1;
      };
      samples[i] = sample_at(lines[i].angle, lines[i].bond, !spares_bands || std::ranges::any_of(missed, is_beside));
    });
    if (fit_.is_ready() && std::ranges::all_of(samples, [&](auto& s) { return fit_.error_at(s) <= tolerance_; })) break;
    fit_.learn(std::move(samples));
    if (const double error = spline().errors.maxCoeff(); error < least_error) {
      least_error = error;
      best_round = round;
    }
    if (spares_bands && !fit_.is_ready() && round - best_round >= full_rounds)
      break;  // a leap, which no spline follows
  }
  find_margins();
}

Points Bounds::where_bands_miss() const {
  Points missed;
  for (const FitSample& sample : fit_.samples()) {
    const Eigen::VectorXd errors = (spline().at(sample.point) - sample.values).cwiseProduct(sample.sensitivities);
    if (errors.tail(errors.size() - band_row(0)).lpNorm<Eigen::Infinity>() > tolerance_) missed.push_back(sample.point);
  }
  return missed;
}

void Bounds::find_margins() {
  const double widest = widest_margin * spec_.wall->full_fill();
  // A bound has a kink where two jumps change places, which no spline follows closely.
  margins_.setConstant(band_row(spec_.wall->rings().size()), tolerance_);
  for (const FitSample& sample : fit_.samples())
    margins_ = margins_.max((spline().at(sample.point) - sample.values).array().abs() * sample.sensitivities.array());
  margins_ = (4 * margins_).min(std::max(widest, 4 * tolerance_));
  // Where a bulkhead is uncovered the dry spot on it, or the layer over it, shrinks to nothing.
  for (std::size_t i = 0; i < stages_.size() && spec_.wall->has_inner_wall() && !spec_.wall->is_loop(); ++i) {
    if (!stages_[i].inner_segment && (i == 0 || stages_[i - 1].inner_segment)) margins_(stage_row(i)) = widest;
    if (stages_[i].inner_segment == 0) margins_(stage_row(i) + 1) = widest;
  }
}

PerAxis<KnotAxis> Bounds::box() const {
  const bool moves = stages_.size() > 1 || !spec_.wall->rings().empty();
  const auto range = [&](const Range& whole) { return moves ? whole : Range{whole.most, whole.most}; };
  return {angle_knots(range(spec_.contact_angle_deg)), bond_knots(range(bonds_)), KnotAxis({0, 0})};
}

FitSample Bounds::sample_at(double angle, double bond, bool finds_bands) const {
  const double full = spec_.wall->full_fill();
  Jumps jumps(*spec_.wall, angle, bond);
  Eigen::ArrayXd fills(band_row(spec_.wall->rings().size()));
  Eigen::Index row = 0;
  for (const auto& [start, end] : jumps.of_stages(stages_)) fills.segment<2>(std::exchange(row, row + 2)) << start, end;
  if (spec_.wall->has_inner_wall()) {
    // Far below the least fill, an annulus passes through the floor and leaps between branches. Such a bound would
    // scale its piece with a leap, so it is levelled off smoothly toward an empty tank.
    const double least = least_fill_fraction * full;
    const Eigen::ArrayXd below = (fills.head(row) - least).min(0.0);
    fills.head(row) += below / (1 + (below / least).square()).sqrt() - below;
  }
  if (!finds_bands) fills.tail(fills.size() - row) = at(angle, bond).tail(fills.size() - row);
  for (const auto& [dry, submerged] : finds_bands ? jumps.of_rings() : std::vector<Range>())
    fills.segment<2>(std::exchange(row, row + 2)) << dry - band_widening * full, submerged + band_widening * full;

  // A bound that lies outside what is covered only scales its piece. It may err by a small part of its distance.
  constexpr double share_of_distance = 0.02;
  Eigen::ArrayXd distances = Eigen::ArrayXd::Constant(fills.size(), full);
  for (const Range& span : coverage_.covered_fills(angle, bond))
    distances = distances.min((span.least - fills).max(fills - span.most).max(0.0));
  Eigen::ArrayXd allowed = tolerance_ + share_of_distance * distances;
  // A band that ends where nothing is settled has no smooth end to follow, and need only stay outside.
  constexpr double band_share_of_distance = 0.7;
  const Eigen::Index bands = fills.size() - band_row(0);
  allowed.tail(bands) = tolerance_ + band_tolerance * full + band_share_of_distance * distances.tail(bands);
  return {{angle, bond, 0}, fills, tolerance_ / allowed};
}

bool Bounds::exist_at(const TableSpec& spec, double bond) {
  return std::ranges::none_of(std::array{spec.contact_angle_deg.least, spec.contact_angle_deg.most}, [&](double angle) {
    Jumps jumps(*spec.wall, angle, bond);
    jumps.of_stages(Jumps::stages_of(*spec.wall));
    return jumps.has_stand_in();
  });
}

}  // namespace microslosh::offline
