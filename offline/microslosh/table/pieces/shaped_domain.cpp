#include "microslosh/table/pieces/shaped_domain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "microslosh/detail/piece_layout.hpp"
#include "microslosh/modes/shaped.hpp"

namespace microslosh::offline {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

Range solvable_fills(const TableSpec& spec, const Range& fills) {
  const double least = least_fill_fraction * spec.wall->full_fill();
  const double most = most_fill_fraction * spec.wall->full_fill();
  return {std::clamp(fills.least, least, most), std::clamp(fills.most, least, most)};
}

Range fitted_fills(const TableSpec& spec) {
  const Range fills = solvable_fills(spec, spec.fill);
  const double lacking = std::max(0.01 * spec.wall->full_fill() - (fills.most - fills.least), 0.0);
  return solvable_fills(spec, {fills.least - lacking / 2, fills.most + lacking / 2});
}

bool is_guarded(const TableSpec& spec, const Segment& segment) {
  return spec.contact_angle_deg.least < guard_angle_deg && !segment.is_straight();
}

/// A table reaches as far into adverse acceleration as a cylinder's would, if its jumps can be followed that far.
double least_bond(const TableSpec& spec) {
  const double critical = critical_bond(most_curved_angle(spec.contact_angle_deg));
  return Joints::exist_at(spec, solvable_share_of_critical * critical) ? table_share_of_critical * critical : 0;
}

Range fitted_bonds(const TableSpec& spec) {
  const std::vector<Segment>& segments = spec.wall->segments();
  const bool has_guard = std::any_of(segments.begin(), segments.end(), [&](auto& s) { return is_guarded(spec, s); });
  const double most = has_guard ? std::max(spec.bond.most, guard_bond) : spec.bond.most;
  return {std::max(spec.bond.least, least_bond(spec)), std::max(most, least_bond(spec))};
}

/// Both ends of an axis, and steps between them that are even in its first coordinate.
std::vector<double> scan_of(Axis axis, const Range& range, int steps) {
  const KnotAxis along(axis, range);
  const std::vector<double>& knots = along.spline().breakpoints();
  std::vector<double> values{range.least};
  for (int i = 1; i <= steps && knots.size() > 1; ++i) {
    values.push_back(along.value_at(std::lerp(knots.front(), knots.back(), static_cast<double>(i) / steps)));
  }
  return values;
}

void widen(Range& range, double least, double most) {
  range = {std::min(range.least, least), std::max(range.most, most)};
}

/// To the neighbours of a step of a scan, between which an edge may lie.
void widen_around(Range& range, const std::vector<double>& scan, std::size_t i) {
  widen(range, scan[i == 0 ? 0 : i - 1], scan[std::min(i + 1, scan.size() - 1)]);
}

}  // namespace

ShapedDomain::ShapedDomain(const TableSpec& spec, const GenerateOptions& options)
    : spec_(spec),
      fills_(fitted_fills(spec)),
      bonds_(fitted_bonds(spec)),
      coverage_(spec, fills_, least_bond(spec), options),
      joints_(spec, bonds_, fills_, options) {
  for (const std::size_t index : joints_.segments()) {
    const Segment& segment = spec.wall->segments()[index];
    pieces_.push_back({std::ssize(pieces_), index, is_guarded(spec, segment),
                       segment.is_spherical() && spec.contact_line == ContactLine::free});
  }
  for (const double angle : coverage_.angles()) require_covered(angle);
  std::vector<Piece> found;
  for (Piece piece : pieces_) {
    if (find_extent(piece)) found.push_back(piece);
  }
  pieces_ = found;
}

void ShapedDomain::require_covered(double contact_angle_deg) const {
  const Range asked = solvable_fills(spec_, spec_.fill);
  const Eigen::VectorXd bounds = joints_.at(contact_angle_deg, spec_.bond.most);
  double best_fill = asked.least;
  for (const double node : coverage_.fills()) {
    const double fill = std::clamp(node, asked.least, asked.most);
    const auto holds = [&](const Piece& piece) {
      const Range fills = fills_of(piece, bounds);
      return fill <= fills.most + joints_.margin() && fill >= fills.least - joints_.margin() &&
             covers(piece, contact_angle_deg, spec_.bond.most, fill);
    };
    if (std::any_of(pieces_.begin(), pieces_.end(), holds)) return;
    if (coverage_.covered_bond(contact_angle_deg, fill) < coverage_.covered_bond(contact_angle_deg, best_fill)) {
      best_fill = fill;
    }
  }
  double least = coverage_.covered_bond(contact_angle_deg, best_fill);
  if (least <= spec_.bond.most) least = guard_bond;
  throw InputError(
      fmt::format("no point of the envelope is safely settled at contact_angle_deg = {:g}: {}", contact_angle_deg,
                  least > max_bond ? "no acceleration settles these loads"
                  : spec_.envelope ? fmt::format("axial_acceleration_m_s2 must reach at least {:.3g}",
                                                 1.005 * least / spec_.envelope->tank.bond_per_acceleration())
                                   : fmt::format("bond must reach at least {:.3g}", least + 0.005 * std::abs(least))));
}

Range ShapedDomain::fills_of(const Piece& piece, const Eigen::VectorXd& bounds) const {
  // The lowest contact line wins, so a piece has only what those below it leave.
  double start = bounds(2 * piece.number);
  for (Eigen::Index below = 0; below < piece.number; ++below) start = std::max(start, bounds(2 * below + 1));
  return {std::max(start + joints_.margin(), fills_.least),
          std::min(bounds(2 * piece.number + 1) - joints_.margin(), fills_.most)};
}

bool ShapedDomain::covers(const Piece& piece, double contact_angle_deg, double bond, double fill) const {
  return bond >= coverage_.covered_bond(contact_angle_deg, fill) &&
         !(piece.is_guarded && contact_angle_deg < guard_angle_deg && bond < guard_bond);
}

bool ShapedDomain::find_extent(Piece& piece) const {
  constexpr int fill_steps = 250;
  const std::vector<double> angles = scan_of(angle_axis, spec_.contact_angle_deg, 24);
  const std::vector<double> bonds = scan_of(bond_axis, bonds_, 300);
  piece.extent.fill({infinity, -infinity});
  Points found;
  for (std::size_t i = 0; i < angles.size(); ++i) {
    for (std::size_t j = 0; j < bonds.size(); ++j) {
      const Eigen::VectorXd bounds = joints_.at(angles[i], bonds[j]);
      const Range fills = fills_of(piece, bounds);
      const auto fill = [&](int k) {
        return std::lerp(fills.least, fills.most, std::clamp(k, 0, fill_steps) / double{fill_steps});
      };
      const double start = bounds(2 * piece.number);
      const auto share = [&](int k) { return (fill(k) - start) / (bounds(2 * piece.number + 1) - start); };
      int first = 0;
      int last = fills.least < fills.most ? fill_steps : -1;
      while (first <= last && !covers(piece, angles[i], bonds[j], fill(first))) ++first;
      while (first <= last && !covers(piece, angles[i], bonds[j], fill(last))) --last;
      if (first > last) continue;
      widen_around(piece.extent[angle_axis], angles, i);
      widen_around(piece.extent[bond_axis], bonds, j);
      widen(piece.extent[fill_axis], share(first - 1), share(last + 1));
      found.push_back({angles[i], bonds[j], share(found.size() % 2 == 0 ? first : last)});
    }
  }
  if (found.empty()) return false;
  // Between the steps of the scan the shares may reach a little further.
  Range& shares = piece.extent[fill_axis];
  shares = {shares.least < 1e-3 ? 0 : 0.99 * shares.least, shares.most > 0.999 ? 1 : 1 - 0.99 * (1 - shares.most)};
  Range& own_bonds = piece.extent[bond_axis];
  if (piece.rolls) own_bonds.least = std::max(own_bonds.least, 0.0);
  if (piece.is_guarded && spec_.contact_angle_deg.most < guard_angle_deg)
    own_bonds.least = std::max(own_bonds.least, guard_bond);
  for (std::size_t i = 0; i < found.size(); i += 1 + found.size() / 16) piece.witnesses.push_back(found[i]);
  return true;
}

std::optional<double> ShapedDomain::fill_at(const Piece& piece, const PerAxis<double>& point) const {
  const Eigen::VectorXd bounds = joints_.at(point[angle_axis], point[bond_axis]);
  const double start = bounds(2 * piece.number);
  const double end = bounds(2 * piece.number + 1);
  const Range fills = fills_of(piece, bounds);
  // A share of 0 or 1 stands for the fill just inside the joint.
  const double fill = std::lerp(start, end, point[fill_axis]);
  const double inside = std::clamp(fill, fills.least, std::max(fills.least, fills.most));
  const bool holds = fills.least < fills.most && std::abs(inside - fill) <= 1.001 * joints_.margin() &&
                     covers(piece, point[angle_axis], point[bond_axis], inside);
  return holds ? std::optional(inside) : std::nullopt;
}

double ShapedDomain::share_at(const Piece& piece, double contact_angle_deg, double bond, double fill) const {
  const Eigen::VectorXd bounds = joints_.at(contact_angle_deg, bond);
  const double start = bounds(2 * piece.number);
  return std::clamp((fill - start) / (bounds(2 * piece.number + 1) - start), 0.0, 1.0);
}

Points ShapedDomain::corners_of(const Piece& piece) const {
  Points corners;
  const Range& bonds = piece.extent[bond_axis];
  for (const double angle : scan_of(angle_axis, piece.extent[angle_axis], 4)) {
    const auto point_at = [&](double fill) {
      const double least = std::max(coverage_.covered_bond(angle, fill),
                                    piece.is_guarded && angle < guard_angle_deg ? guard_bond : bonds.least);
      const double bond = std::clamp(least + 1e-4 * std::abs(least), bonds.least, bonds.most);
      return PerAxis<double>{angle, bond, share_at(piece, angle, bond, fill)};
    };
    const auto holds = [&](double fill) {
      const std::optional<double> found = fill_at(piece, point_at(fill));
      return found && std::abs(*found - fill) < joints_.margin();
    };
    // Along the least Bo: the nodes of the sheet and the points half way, and where the piece starts or ends.
    const std::vector<double>& nodes = coverage_.fills();
    for (std::size_t i = 0; i + 1 < 2 * nodes.size(); ++i) {
      const auto fill = [&](std::size_t k) { return (nodes[k / 2] + nodes[(k + 1) / 2]) / 2; };
      if (holds(fill(i))) corners.push_back(point_at(fill(i)));
      if (i == 0 || holds(fill(i)) == holds(fill(i - 1))) continue;
      double inside = fill(holds(fill(i)) ? i : i - 1);
      double beyond = fill(i) + fill(i - 1) - inside;
      for (int halving = 0; halving < 12; ++halving) {
        const double middle = (inside + beyond) / 2;
        (holds(middle) ? inside : beyond) = middle;
      }
      corners.push_back(point_at(inside));
    }
  }
  return corners;
}

microslosh_table_header ShapedDomain::header() const {
  microslosh_table_header header = header_of(spec_, MICROSLOSH_PIECE_FORMAT);
  const Range fills = solvable_fills(spec_, spec_.fill);
  header.fill.least = static_cast<float>(fills.least);
  header.fill.most = static_cast<float>(fills.most);
  header.bond.most = static_cast<float>(bonds_.most);
  return header;
}

std::vector<std::string> ShapedDomain::left_out() const {
  const double full = spec_.wall->full_fill();
  const auto loads = [&](double from, double to) {
    const double scale = spec_.envelope ? spec_.envelope->tank.mass_per_fill() : 0;
    return fmt::format("fill_fraction {:.3f} to {:.3f}{}", from / full, to / full,
                       spec_.envelope ? fmt::format(" ({:.3g} to {:.3g} kg)", from * scale, to * scale) : "");
  };
  const auto thrust = [&](double bond) {
    if (bond >= bonds_.most) return std::string("the end of the table");
    return fmt::format(
        "Bo = {:.3g}{}", bond,
        spec_.envelope ? fmt::format(" ({:.3g} m/s^2)", bond / spec_.envelope->tank.bond_per_acceleration()) : "");
  };
  std::vector<std::string> lines;
  const Range asked = solvable_fills(spec_, spec_.fill);
  const std::vector<double>& nodes = coverage_.fills();
  std::optional<Range> run;
  double highest = -infinity;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    double bond = -infinity;
    for (const double angle : coverage_.angles()) bond = std::max(bond, coverage_.covered_bond(angle, nodes[i]));
    const bool is_cut = bond > static_cast<float>(spec_.bond.least);
    if (is_cut && !run) run = Range{nodes[i == 0 ? 0 : i - 1], 0};
    highest = std::max(highest, bond);
    if (!run || (is_cut && i + 1 < nodes.size())) continue;
    lines.push_back(fmt::format("at {}, below a limit that rises to {}: the liquid is not settled, or nearly so",
                                loads(std::max(run->least, asked.least), std::min(nodes[i], asked.most)),
                                thrust(highest)));
    run.reset();
    highest = -infinity;
  }
  if (spec_.bond.least < guard_bond &&
      std::any_of(pieces_.begin(), pieces_.end(), [](auto& p) { return p.is_guarded; })) {
    lines.push_back(
        fmt::format("under {} deg with the contact line on a dome, below Bo = {}: the bubble all but floats free",
                    guard_angle_deg, guard_bond));
  }
  for (const Range& end : {Range{spec_.fill.least, asked.least}, Range{asked.most, spec_.fill.most}}) {
    if (end.most - end.least > 1e-6 * full)
      lines.push_back(fmt::format("at {}: the solver does not go there", loads(end.least, end.most)));
  }
  return lines;
}

}  // namespace microslosh::offline
