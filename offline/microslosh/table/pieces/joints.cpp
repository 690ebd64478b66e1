#include "microslosh/table/pieces/joints.hpp"

#include <algorithm>
#include <utility>

#include "microslosh/meniscus/surface.hpp"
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
std::optional<Eigen::RowVectorXd> exact_bounds(const Wall& wall, double angle, double bond) {
  constexpr double inside = 1e-9;  // a segment may end level, where it holds no contact line
  const std::vector<std::size_t> segments = rising_segments(wall);
  Eigen::RowVectorXd bounds(2 * std::ssize(segments));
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

RegionFit fit_bounds(const TableSpec& spec, const Range& bonds, const Range& fills, double tolerance,
                     const GenerateOptions& options) {
  const Wall& wall = *spec.wall;
  const auto sample = [&wall, &options, fills](const Points& points) {
    std::vector<std::optional<FitSample>> samples(points.size());
    run_stage(options, "finding the jumps", points.size(), [&](std::size_t i) {
      const auto bounds = exact_bounds(wall, points[i][angle_axis], points[i][bond_axis]);
      if (!bounds) throw ConvergenceError("no surface passes through a joint of the wall");
      // A bound outside the table only scales its piece.
      const Eigen::ArrayXd beyond = (fills.least - bounds->array()).max(bounds->array() - fills.most).max(0.0);
      samples[i] = {points[i], *bounds, (1 + 1e3 * beyond / wall.full_fill()).inverse()};
    });
    return samples;
  };
  const bool has_joints = rising_segments(wall).size() > 1;
  const auto range = [&](const Range& whole) { return has_joints ? whole : Range{whole.most, whole.most}; };
  RegionFit fit({{range(spec.contact_angle_deg), range(bonds), {}}, [](const auto&) { return true; }, sample},
                tolerance / 2, Eigen::Index{MICROSLOSH_MAX_AXIS_SIZE} * MICROSLOSH_MAX_AXIS_SIZE);
  for (std::uint32_t attempt = 1; attempt <= 6; ++attempt) {
    std::vector<FitSample> checks;
    for (std::optional<FitSample>& check : sample(fit.check_points(attempt)))
      checks.push_back(std::move(check).value());
    if (std::all_of(checks.begin(), checks.end(), [&](auto& check) { return fit.error_at(check) <= tolerance; })) break;
    fit.add(std::move(checks));
    fit.refine(0.7 * tolerance);
  }
  return fit;
}

}  // namespace

Joints::Joints(const TableSpec& spec, const Range& bonds, const Range& fills, const GenerateOptions& options)
    : segments_(rising_segments(*spec.wall)),
      // Beside a joint the model changes wholly within about 0.01 of the tank. A float resolves no better than 3e-7.
      tolerance_(std::clamp(3e-3 * spec.tolerance, 3e-7, 3e-5) * spec.wall->full_fill()),
      fit_(fit_bounds(spec, bonds, fills, tolerance_, options)) {}

Eigen::VectorXd Joints::at(double contact_angle_deg, double bond) const {
  return fit_.at({contact_angle_deg, bond, 0});
}

bool Joints::exist_at(const TableSpec& spec, double bond) {
  return exact_bounds(*spec.wall, spec.contact_angle_deg.least, bond) &&
         exact_bounds(*spec.wall, spec.contact_angle_deg.most, bond);
}

}  // namespace microslosh::offline
