#include "microslosh/table/pieces/piece.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "microslosh/modes/shaped.hpp"
#include "microslosh/table/channels.hpp"

namespace microslosh::offline {
namespace {

/// Below this Bo, the ratio of a rolling mode's eigenvalue to Bo would be lost in the solver's error.
constexpr double least_rolling_bond = 1e-5;

/// The limit of that ratio at zero, from the same contact point under a slight thrust.
double rolling_slope(Case problem) {
  ShotGuess guess;
  const Surface surface = Surface::through(*problem.wall, surface_of(problem).contact(), problem.contact_angle_deg,
                                           least_rolling_bond, guess)
                              .value();
  problem.bond = least_rolling_bond;
  problem.fill = surface.fill();
  return solve_on(surface, problem, {.modes = 1}).modes[0].eigenvalue / least_rolling_bond;
}

void widen(Range& range, double least, double most) {
  range = {std::min(range.least, least), std::max(range.most, most)};
}

/// To the neighbours of a step of a scan, between which an edge may lie.
void widen_around(Range& range, const std::vector<double>& scan, std::size_t i) {
  widen(range, scan[i == 0 ? 0 : i - 1], scan[std::min(i + 1, scan.size() - 1)]);
}

}  // namespace

bool needs_guard(const TableSpec& spec, const Segment& segment) {
  return spec.contact_angle_deg.least < guard_angle_deg && !segment.is_straight();
}

Piece::Piece(const TableSpec& spec, const Coverage& coverage, const Bounds& bounds, const Range& bonds,
             std::size_t stage, std::size_t submerged_rings)
    : spec_(&spec),
      coverage_(&coverage),
      bounds_(&bounds),
      stage_(stage),
      regime_{bounds.stages()[stage].segment, bounds.stages()[stage].inner_segment, submerged_rings},
      rows_{Bounds::stage_row(stage), Bounds::stage_row(stage) + 1},
      is_guarded_(needs_guard(spec, spec.wall->segments()[regime_.segment])),
      rolls_(spec.wall->segments()[regime_.segment].is_spherical() && !regime_.inner_segment &&
             spec.contact_line == ContactLine::free),
      extent_{spec.contact_angle_deg, bonds, {0, 1}} {
  if (rolls_) extent_[bond_axis].least = std::max(bonds.least, 0.0);
  extent_[bond_axis].least = least_bond(spec.contact_angle_deg.most);
  if (!spec.wall->rings().empty()) choose_rows();
  find_extent();
}

void Piece::choose_rows() {
  std::array<bool, 2> is_ended_by_stage{regime_.submerged_rings == 0,
                                        regime_.submerged_rings == spec_->wall->rings().size()};
  for (const double angle : scan_of(angle_knots(extent_[angle_axis]), 8)) {
    for (const double bond : scan_of(bond_knots(extent_[bond_axis]), 60)) {
      for (const Range& span : spans(angle, bond)) {
        constexpr double near = 0.01;
        is_ended_by_stage = {is_ended_by_stage[0] || span.least < near, is_ended_by_stage[1] || span.most > 1 - near};
      }
    }
  }
  if (!is_ended_by_stage[0]) rows_[0] = bounds_->band_row(regime_.submerged_rings) - 1;
  if (!is_ended_by_stage[1]) rows_[1] = bounds_->band_row(regime_.submerged_rings);
}

double Piece::least_bond(double angle) const {
  return is_guarded_ && angle < guard_angle_deg ? std::max(extent_[bond_axis].least, guard_bond)
                                                : extent_[bond_axis].least;
}

double Piece::Reach::share_at(double fill) const {
  return std::clamp((fill - bounds.least) / (bounds.most - bounds.least), 0.0, 1.0);
}

Piece::Reach Piece::reach_at(double angle, double bond) const {
  const Eigen::VectorXd all = bounds_->at(angle, bond);
  const Eigen::Index first = Bounds::stage_row(stage_);
  const Eigen::Index next_band = bounds_->band_row(regime_.submerged_rings);
  const auto above = [&](Eigen::Index row) { return all(row) + bounds_->margin(row); };
  const auto below = [&](Eigen::Index row) { return all(row) - bounds_->margin(row); };
  Range own{above(first), below(first + 1)};
  for (Eigen::Index end = 1; end < first; end += 2) own.least = std::max(own.least, above(end));
  if (regime_.submerged_rings > 0) own.least = std::max(own.least, above(next_band - 1));
  if (next_band < all.size()) own.most = std::min(own.most, below(next_band));
  return {{all(rows_[0]), all(rows_[1])}, own};
}

std::vector<Range> Piece::spans(double angle, double bond) const {
  std::vector<Range> shares;
  if (bond < least_bond(angle)) return shares;
  const Reach reach = reach_at(angle, bond);
  for (const Range& covered : coverage_->covered_fills(angle, bond)) {
    if (std::max(covered.least, reach.own.least) > std::min(covered.most, reach.own.most)) continue;
    // A share of 0 or 1 stands for the fill just inside the bound, which its neighbour's spline may overlap a little.
    const double slack = 3 * bounds_->widest_margin();
    const bool is_at_start = covered.least <= reach.own.least && reach.own.least <= reach.bounds.least + slack;
    const bool is_at_end = covered.most >= reach.own.most && reach.own.most >= reach.bounds.most - slack;
    shares.push_back({is_at_start ? 0 : reach.share_at(std::max(covered.least, reach.own.least)),
                      is_at_end ? 1 : reach.share_at(std::min(covered.most, reach.own.most))});
  }
  return shares;
}

std::vector<Line> Piece::tips() const {
  // The nodes of the coverage that lie below the chord between their neighbours.
  constexpr double least_dip = 0.02;  // of Bo
  const std::vector<double>& fills = coverage_->fills();
  std::vector<Line> lines;
  for (const double angle : coverage_->angles()) {
    const auto edge = [&](std::size_t node) { return coverage_->covered_bond(angle, fills[node]); };
    for (std::size_t i = 1; i + 1 < fills.size(); ++i) {
      const double bond = edge(i);
      const double chord =
          std::lerp(edge(i - 1), edge(i + 1), (fills[i] - fills[i - 1]) / (fills[i + 1] - fills[i - 1]));
      if (bond <= least_bond(angle) || bond > extent_[bond_axis].most || chord < bond + least_dip * std::abs(bond))
        continue;
      const Reach reach = reach_at(angle, bond);
      if (fills[i] > reach.own.least && fills[i] < reach.own.most)
        lines.push_back({angle, bond, {reach.share_at(fills[i])}});
    }
  }
  return lines;
}

void Piece::find_extent() {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::vector<double> angles = scan_of(angle_knots(extent_[angle_axis]), 24);
  const std::vector<double> bonds = scan_of(bond_knots(extent_[bond_axis]), 300);
  PerAxis<Range> found;
  found.fill({infinity, -infinity});
  for (std::size_t i = 0; i < angles.size() && extent_[bond_axis].least <= extent_[bond_axis].most; ++i) {
    for (std::size_t j = 0; j < bonds.size(); ++j) {
      for (const Range& span : spans(angles[i], bonds[j])) {
        widen_around(found[angle_axis], angles, i);
        widen_around(found[bond_axis], bonds, j);
        widen(found[fill_axis], span.least, span.most);
      }
    }
  }
  // The shares reach furthest where the edge of the coverage bends, or meets a bound.
  const std::vector<double>& nodes = coverage_->fills();
  for (std::size_t i = 0; i < angles.size() && found[fill_axis].least <= found[fill_axis].most; ++i) {
    for (const double fill : nodes) {
      const double bond = std::max(coverage_->covered_bond(angles[i], fill), least_bond(angles[i]));
      for (const Range& span : spans(angles[i], std::min(bond, extent_[bond_axis].most)))
        widen(found[fill_axis], span.least, span.most);
    }
  }
  extent_ = found;
  if (is_empty()) return;
  // Between the steps of the scan the shares may reach a little further.
  constexpr double kept = 0.98;  // of the distance to each bound
  constexpr double slack = 0.002;
  const auto widened = [](double distance) { return std::max(kept * distance - slack, 0.0); };
  extent_[fill_axis] = {widened(extent_[fill_axis].least), 1 - widened(1 - extent_[fill_axis].most)};
}

PerAxis<KnotAxis> Piece::box() const {
  constexpr float layer = 0.05F;  // a first guess at the share within which the model changes beside a bound
  return {angle_knots(extent_[angle_axis]), bond_knots(extent_[bond_axis]),
          KnotAxis(extent_[fill_axis], LogScale{layer, -1 / (1 + layer)})};
}

std::vector<Point<float>> Piece::queries(const Line& line) const {
  const Reach reach = reach_at(line.angle, line.bond);
  std::vector<Point<float>> points;
  for (const double share : line.places) {
    const double fill =
        std::min(std::max(std::lerp(reach.bounds.least, reach.bounds.most, share), reach.own.least), reach.own.most);
    points.push_back({static_cast<float>(line.angle), static_cast<float>(line.bond),
                      static_cast<float>(std::clamp(fill, coverage_->fills().front(), coverage_->fills().back()))});
  }
  return points;
}

void Piece::scale_channels(std::span<const Findings::Entry> first) {
  const ModeLayout layout(*spec_);
  Eigen::VectorXd least = Eigen::VectorXd::Constant(layout.all_channels(), max_bond);
  for (const auto& [sample, share] : first) least = least.cwiseMin(model_channels(*spec_, sample));
  for (std::uint32_t n = 0; const float offset : flat_offsets(*spec_)) {
    // An eigenvalue passes through zero just beyond the coverage, where its root is steep. So it is shifted, as far as
    // 16 bits still resolve it and it stays proportional to a high Bo. It turns from surface tension to gravity later
    // than under a flat surface.
    constexpr double resolved = 3;  // times its least value
    const double lowest = std::max(least(layout.mode_channel(n) + detail::eigenvalue_channel), least_eigenvalue_scale);
    const float shift = std::min(static_cast<float>(resolved * lowest), offset);
    const bool is_rolling = n++ == 0 && rolls_;  // which is exactly zero in coast
    offsets_.insert(offsets_.end(), {is_rolling ? 0 : 2 * offset, is_rolling ? 0 : shift});
  }
}

std::optional<FitSample> Piece::encode(const Sample& sample) const {
  if (sample.lateral.regime != regime_) return std::nullopt;
  const auto [angle, bond, fill] = sample.point();
  const ModeLayout layout(*spec_);
  Eigen::VectorXd values = model_channels(*spec_, sample);
  Eigen::VectorXd sensitivities = channel_sensitivities(*spec_, values);
  for (std::uint32_t n = 0; n < layout.modes(); ++n) {
    const std::uint32_t channel = layout.mode_channel(n) + detail::eigenvalue_channel;
    const double scale = bond + offsets_[std::size_t{2} * n];
    sensitivities(channel) = scale / std::max(values(channel), least_eigenvalue_scale);
    values(channel) = (values(channel) + offsets_[std::size_t{2} * n + 1]) / scale;
  }
  if (rolls_ && bond < least_rolling_bond) values(layout.lateral_channel(0)) = rolling_slope(sample.lateral.problem);
  for (std::uint32_t channel = 0; channel < layout.all_channels(); ++channel) {
    if (!layout.is_positive(channel)) continue;
    const double root = std::pow(values(channel), 0.125);
    sensitivities(channel) *= 8 * values(channel) / root;
    values(channel) = root;
  }
  return FitSample{{angle, bond, reach_at(angle, bond).share_at(fill)}, values, sensitivities};
}

std::size_t Piece::node_bytes() const { return sizeof(std::uint16_t) * ModeLayout(*spec_).all_channels(); }

}  // namespace microslosh::offline
