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
constexpr double most_margin = 4e-4;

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

std::vector<bool> stages_with_neck(const TableSpec& spec, const Range& bonds, const std::vector<Regime>& stages) {
  Jumps deepest(*spec.wall, spec.contact_angle_deg.least, std::max(bonds.least, guard_bond));
  std::vector<bool> have_neck(stages.size());
  for (std::size_t i = 1; i < stages.size() && !spec.wall->has_inner_wall(); ++i)
    have_neck[i] = deepest.closes_neck(stages[i].segment);
  return have_neck;
}

/// The fills about one that no span covers, if those below `lowest` do not count. It has no width inside a span.
Range gap_around(double fill, const std::vector<Range>& spans, double lowest) {
  Range gap{-HUGE_VAL, HUGE_VAL};
  for (Range span : spans) {
    span.least = std::max(span.least, lowest);
    if (span.least > span.most) continue;
    if (span.least <= fill) gap.least = std::min(span.most, fill);
    if (span.most >= fill) gap.most = std::min(gap.most, std::max(span.least, fill));
  }
  return gap;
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
      starts_at_neck_(stages_with_neck(spec, bonds, stages_)),
      // Beside a joint the model changes wholly within about 0.01 of the tank. A float resolves no better than 3e-7.
      tolerance_(std::clamp(3e-3 * spec.tolerance, 3e-7, 3e-5) * spec.wall->full_fill()),
      fit_(*this, 0.8 * tolerance_, tolerance_) {
  constexpr int max_rounds = 12;  // what is still amiss then, the margins take, or else the probes of the pieces find
  for (int round = 0; round < max_rounds; ++round) {
    const std::vector<Line> lines = fit_.fresh_points();
    std::vector<FitSample> samples(lines.size());
    // A ring's band costs tens of surfaces, and is wanted to far fewer digits.
    const std::size_t stride = spec.contact_angle_deg.is_single() ? 3 : 2;
    run_stage(options, "finding the jumps", lines.size(), [&](std::size_t i) {
      samples[i] = sample_at(lines[i].angle, lines[i].bond, i % stride == 0 || i + 1 == lines.size());
    });
    if (fit_.is_ready() && std::ranges::all_of(samples, [&](auto& s) { return fit_.error_at(s) <= tolerance_; })) break;
    fit_.learn(std::move(samples));
  }
  find_margins();
}

void Bounds::find_margins() {
  const double widest = most_margin * spec_.wall->full_fill();
  // A bound has a kink where two jumps change places, which no spline follows closely.
  margins_.setConstant(band_row(spec_.wall->rings().size()), tolerance_);
  for (const FitSample& sample : fit_.samples())
    margins_ = margins_.max(sample.errors(spline().at(sample.point) - sample.values).abs());
  margins_ = (4 * margins_).min(std::max(widest, 4 * tolerance_));
  // Where a bulkhead is uncovered the dry spot on it, or the layer over it, shrinks to nothing.
  for (std::size_t i = 0; i < stages_.size() && spec_.wall->has_inner_wall() && !spec_.wall->is_loop(); ++i) {
    if (!stages_[i].inner_segment && (i == 0 || stages_[i - 1].inner_segment)) margins_(stage_row(i)) = widest;
    if (stages_[i].inner_segment == 0) margins_(stage_row(i) + 1) = widest;
  }
}

bool Bounds::widen_margins_to(const Point<float>& point) {
  const Eigen::ArrayXd wanted =
      2 * (at(point.contact_angle_deg, point.bond).head(band_row(0)).array() - point.fill).abs();
  const Eigen::ArrayX<bool> is_near = wanted <= most_margin * spec_.wall->full_fill();
  margins_.head(band_row(0)) = margins_.head(band_row(0)).max(is_near.select(wanted, 0));
  return is_near.any();
}

PerAxis<KnotAxis> Bounds::box() const {
  const bool moves = stages_.size() > 1 || !spec_.wall->rings().empty();
  const auto range = [&](const Range& whole) { return moves ? whole : Range{whole.most, whole.most}; };
  return {angle_knots(range(spec_.contact_angle_deg)), bond_knots(range(bonds_)), KnotAxis({0, 0})};
}

FitSample Bounds::sample_at(double angle, double bond, bool finds_bands) const {
  const double full = spec_.wall->full_fill();
  const std::vector<Range> spans = coverage_.covered_fills(angle, bond);
  Jumps jumps(*spec_.wall, angle, bond);
  std::vector<Range> ranges = jumps.of_stages(stages_);
  for (const auto& [dry, submerged] : jumps.of_rings(finds_bands ? spans : std::vector<Range>(), ranges))
    ranges.push_back({dry - band_widening * full, submerged + band_widening * full});

  // Where nothing is covered a bound may leap, and no spline need follow it: any fill in the same gap is right.
  // There its own value pulls as if it were good to a share of its distance, and the fit's smoothing outweighs that.
  constexpr double share_of_distance = 0.3;
  constexpr double share_at_neck = 0.01;  // which does not leap, and is worth following
  constexpr double firmest_pull = 0.03;
  const Eigen::Index rows = 2 * std::ssize(ranges);
  const Eigen::ArrayXd zero = Eigen::ArrayXd::Zero(rows);
  FitSample sample{{angle, bond, 0}, zero, zero, {zero, zero, zero}};
  double reached = -HUGE_VAL;  // by the stages so far, which hide the later ones below that fill
  for (Eigen::Index row = 0; row < rows; ++row) {
    double fill = row % 2 == 0 ? ranges[row / 2].least : ranges[row / 2].most;
    const bool is_band = row >= band_row(0);
    const auto gap_at = [&](double place) {
      return is_band ? gap_around(place, spans, finds_bands ? -HUGE_VAL : HUGE_VAL)
                     : gap_around(place, spans, reached - tolerance_);
    };
    // A piece needs far fewer knots if its start runs along the nearest singularity: where a neck closes, or else
    // somewhere beyond the edge of the gap.
    const bool is_later_start = !is_band && row % 2 == 0 && row > 0;
    const std::optional<double> neck =
        is_later_start && starts_at_neck_[row / 2] ? jumps.fill_at_neck(stages_[row / 2].segment) : std::nullopt;
    if (neck) fill = std::min(*neck, gap_at(fill).most);
    const Range gap = gap_at(fill);
    const double edge = std::min(gap.most, ranges[row / 2].most);
    if (const double depth = 0.1 * full; is_later_start && !neck && edge > fill)
      fill = edge - depth * std::tanh((edge - fill) / depth);
    if (row % 2 == 1) reached = std::max(reached, fill);
    const double allowed = tolerance_ + (is_band ? band_tolerance * full : 0);
    const double distance = std::min({fill - gap.least, gap.most - fill, full});
    sample.values(row) = fill;
    sample.sensitivities(row) = tolerance_ / allowed;
    sample.leeway.below(row) = fill - gap.least;
    sample.leeway.above(row) = gap.most - fill;
    sample.leeway.pulls(row) =
        is_band && !finds_bands
            ? 0
            : firmest_pull * tolerance_ / (allowed + (neck ? share_at_neck : share_of_distance) * distance);
  }
  return sample;
}

bool Bounds::exist_at(const TableSpec& spec, double bond) {
  return std::ranges::none_of(std::array{spec.contact_angle_deg.least, spec.contact_angle_deg.most}, [&](double angle) {
    Jumps jumps(*spec.wall, angle, bond);
    jumps.of_stages(Jumps::stages_of(*spec.wall));
    return jumps.has_stand_in();
  });
}

}  // namespace microslosh::offline
