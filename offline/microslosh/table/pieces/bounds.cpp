#include "microslosh/table/pieces/bounds.hpp"

#include <algorithm>
#include <utility>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

std::vector<std::size_t> rising_segments(const Wall& wall) {
  std::vector<std::size_t> rising;
  for (std::size_t i = 0; i < wall.segments().size(); ++i) {
    const std::vector<Meridian>& points = wall.segments()[i].outline();
    const auto rises = [](const Meridian& from, const Meridian& to) { return to.z > from.z; };
    if (std::adjacent_find(points.begin(), points.end(), rises) != points.end()) rising.push_back(i);
  }
  return rising;
}

/// The lowest segment starts at an empty tank, and the highest ends at a full one. Nothing if a surface is missing.
std::optional<Eigen::VectorXd> exact_bounds(const Wall& wall, double angle, double bond) {
  constexpr double inside = 1e-9;  // a segment may end level, where it holds no contact line
  const std::vector<std::size_t> segments = rising_segments(wall);
  Eigen::VectorXd bounds(2 * std::ssize(segments));
  bounds(0) = 0;
  bounds(bounds.size() - 1) = wall.full_fill();
  for (Eigen::Index k = 1; k < std::ssize(segments); ++k) {
    double log_amplitude = 0;
    const auto end = Surface::through(wall, {segments[k - 1], 1 - inside}, angle, bond, log_amplitude);
    // Above a hollow corner, a line takes over at the fill where the lower one ends.
    const bool takes_over = segments[k] == segments[k - 1] + 1 && wall.corner_after(segments[k - 1]) >= 0;
    const auto start = takes_over ? end : Surface::through(wall, {segments[k], inside}, angle, bond, log_amplitude);
    if (!end || !start) return std::nullopt;
    bounds(2 * k - 1) = end->fill();
    bounds(2 * k) = start->fill();
  }
  return bounds;
}

}  // namespace

KnotAxis angle_knots(const Range& angles) { return KnotAxis(angles, LogScale{3, 0}); }

KnotAxis bond_knots(const Range& bonds) {
  return KnotAxis(bonds, LogScale{static_cast<float>(0.1 - 2 * std::min(bonds.least, 0.0)), 0});
}

Bounds::Bounds(const TableSpec& spec, const Range& bonds, const Coverage& coverage, const GenerateOptions& options)
    : spec_(spec),
      coverage_(coverage),
      bonds_(bonds),
      segments_(rising_segments(*spec.wall)),
      // Beside a joint the model changes wholly within about 0.01 of the tank. A float resolves no better than 3e-7.
      tolerance_(std::clamp(3e-3 * spec.tolerance, 3e-7, 3e-5) * spec.wall->full_fill()),
      fit_(*this, 0.8 * tolerance_) {
  constexpr int max_rounds = 12;  // what is still amiss then, the probes of the pieces find
  for (int round = 0; round < max_rounds; ++round) {
    const std::vector<Line> lines = fit_.fresh_points();
    std::vector<FitSample> samples(lines.size());
    run_stage(options, "finding the jumps", lines.size(),
              [&](std::size_t i) { samples[i] = sample_at(lines[i].angle, lines[i].bond); });
    if (fit_.is_ready() && std::ranges::all_of(samples, [&](auto& s) { return fit_.error_at(s) <= tolerance_; })) break;
    fit_.learn(std::move(samples));
  }
}

PerAxis<KnotAxis> Bounds::box() const {
  const auto range = [&](const Range& whole) { return segments_.size() > 1 ? whole : Range{whole.most, whole.most}; };
  return {angle_knots(range(spec_.contact_angle_deg)), bond_knots(range(bonds_)), KnotAxis({0, 0})};
}

FitSample Bounds::sample_at(double angle, double bond) const {
  const std::optional<Eigen::VectorXd> bounds = exact_bounds(*spec_.wall, angle, bond);
  if (!bounds) throw ConvergenceError("no surface passes through a joint of the wall");
  // A bound that lies outside what is covered only scales its piece. It may err by a small part of its distance.
  constexpr double share_of_distance = 0.02;
  Eigen::ArrayXd distances = Eigen::ArrayXd::Constant(bounds->size(), spec_.wall->full_fill());
  for (const Range& span : coverage_.covered_fills(angle, bond))
    distances = distances.min((span.least - bounds->array()).max(bounds->array() - span.most).max(0.0));
  return {{angle, bond, 0}, *bounds, (1 + share_of_distance * distances / tolerance_).inverse()};
}

bool Bounds::exist_at(const TableSpec& spec, double bond) {
  return exact_bounds(*spec.wall, spec.contact_angle_deg.least, bond) &&
         exact_bounds(*spec.wall, spec.contact_angle_deg.most, bond);
}

}  // namespace microslosh::offline
