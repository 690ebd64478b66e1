#include "microslosh/table/pieces/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "microslosh/detail/piece_layout.hpp"
#include "microslosh/detail/settling_sheet.hpp"
#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

// The critical Bo as a share of the least that is covered: what the table aims at, and how far an interpolation
// between its nodes may stray to either side. The promise is 0.8, and the curve itself is up to 1.5% high.
constexpr double wanted_share = 0.85;
constexpr double safest_share = 0.815;
constexpr double boldest_share = 0.91;

// The margin in fill, in nodes of the grid, of which the promise allows ten. A node's cell and the interpolation to
// the next take one and a half. Over a range of angles a cliff of the curve may also move by three between rows.
constexpr int reach_at_one_angle = 8;
constexpr int reach_over_angles = 5;

/// A Bond number, moved up by a share whatever its sign. The margin of a tiny one still exceeds the curve's error.
double raised(double bond, double share) {
  constexpr double tiny = 2e-5;
  return std::min<double>(bond > 0 ? (bond + tiny) / share - tiny : bond * share, detail::never_settled);
}

/// A value at each node of the grid, and the least and the most that may stand in for it.
struct Tolerated {
  std::vector<double> value;
  std::vector<Range> allowed;

  void add(double wanted, double least, double most) {
    value.push_back(wanted);
    allowed.push_back({std::min(least, wanted), std::max(most, wanted)});
  }

  /// Whether a straight line between two nodes will do for those between them.
  [[nodiscard]] bool is_straight(std::size_t from, std::size_t to) const {
    for (std::size_t i = from + 1; i < to; ++i) {
      const double line =
          std::lerp(value[from], value[to], static_cast<double>(i - from) / static_cast<double>(to - from));
      if (line < allowed[i].least || line > allowed[i].most) return false;
    }
    return true;
  }
};

/// As few nodes as keep every list within what it allows.
std::vector<std::size_t> needed_nodes(const std::vector<Tolerated>& lists, const std::vector<bool>& is_kept) {
  std::vector<std::size_t> nodes{0};
  while (nodes.back() + 1 < is_kept.size()) {
    std::size_t to = nodes.back() + 1;
    const auto reaches_on = [&](const Tolerated& list) { return list.is_straight(nodes.back(), to + 1); };
    while (to + 1 < is_kept.size() && !is_kept[to] && std::ranges::all_of(lists, reaches_on)) ++to;
    nodes.push_back(to);
  }
  return nodes;
}

bool is_film(const TableSpec& spec, const std::shared_ptr<const Wall>& bare, const Surface& surface) {
  Case problem{
      surface.contact_angle_rad() * 180 / std::numbers::pi, surface.bond(), surface.fill(), spec.contact_line, 1, bare};
  const double share = surface.fill() / spec.wall->full_fill();
  if (share < least_fill_fraction || share > most_fill_fraction) return false;
  try {
    // At one angle a table can afford to follow a film somewhat further, which keeps a capsule whole at 2 degrees.
    const double most = (spec.contact_angle_deg.is_single() ? 1.3 : 1) * film_damping_factor;
    const auto has_film = [&](int order, int modes) {
      problem.azimuthal_order = order;
      return modes > 0 && std::ranges::any_of(solve_at_level(problem, surface, {.modes = modes}, 0).modes,
                                              [&](const Mode& mode) { return mode.damping_factor > most; });
    };
    return has_film(1, spec.lateral_modes) || has_film(0, spec.axial_modes);
  } catch (const ConvergenceError&) {
    return true;  // so thin that the coarsest mesh fails
  }
}

}  // namespace

Coverage::Coverage(const TableSpec& spec, const Range& fills, double least_bond, const GenerateOptions& options)
    : spec_(spec),
      grid_(*spec.wall, fills),
      least_bond_(least_bond),
      reach_(spec.contact_angle_deg.is_single() ? reach_at_one_angle : reach_over_angles),
      // The model is not singular beside a corner, so there the margin is only for the interpolation.
      corner_reach_(spec.contact_angle_deg.is_single() ? 1 : reach_over_angles) {
  const Range& angles = spec.contact_angle_deg;
  for (const double angle : {angles.least, std::clamp(guard_angle_deg, angles.least, angles.most), angles.most}) {
    if (!rows_.contains(angle)) rows_.emplace(angle, row_at(angle));
  }
  add_rows_between(options);
  make_block();
}

Coverage::Row Coverage::row_at(double angle) const {
  // The model is singular where a ring-shaped neck closes. Over a range of angles that place passes through coast,
  // where a share of Bo is no margin.
  constexpr double neck_margin = 0.07;
  const auto bare = std::make_shared<const Wall>(spec_.wall->with_rings({}));
  const FilmTest film{[&](const Surface& surface) { return is_film(spec_, bare, surface); },
                      std::max(spec_.bond.least, least_bond_), safest_share * most_film_bond,
                      spec_.contact_angle_deg.is_single() ? 0 : neck_margin};
  const auto [critical, above_films] = settling_curves(*spec_.wall, angle, grid_.step, film);
  Row row{{grid_, critical}, {grid_, above_films}, {grid_, critical}};
  // Where no held line ever gives way, the line shrinks to a point as the thrust ends, and the bubble floats free.
  for (std::ptrdiff_t node = 0; node < grid_.nodes; ++node) {
    if (row.critical.near(node, 0).bond <= -max_bond) row.reported.raise({grid_.at(node), 0, Unsettling::floats});
  }
  return row;
}

/// A slope of the curve hardly moves between rows, so it gets the whole margin.
LimitPoint Coverage::highest_near(const Limits& limits, std::ptrdiff_t node) const {
  constexpr double steepest_slope = 1.12;  // from node to node
  LimitPoint highest = limits.near(node, reach_, corner_reach_);
  for (int reach = reach_ + 1; reach <= reach_at_one_angle; ++reach) {
    const LimitPoint& further = limits.near(node, reach, corner_reach_);
    if (further.bond > steepest_slope * highest.bond) break;
    highest = further;
  }
  return highest;
}

double Coverage::wanted_bond(const Limits& limits, std::ptrdiff_t node) const {
  return std::max(raised(highest_near(limits, node).bond, wanted_share), least_bond_);
}

bool Coverage::interpolates(const Limits& first, const Limits& middle, const Limits& last) const {
  for (std::ptrdiff_t node = 0; node < grid_.nodes; ++node) {
    const double mean = (wanted_bond(first, node) + wanted_bond(last, node)) / 2;
    const double least = raised(middle.near(node, reach_ - 1).bond, boldest_share);
    const double most = raised(middle.near(node, reach_at_one_angle).bond, safest_share);
    // What lies outside the table's range of Bo does not matter.
    if (std::max(mean, spec_.bond.least) < least && mean <= spec_.bond.most) return false;
    if (mean > std::max({most, spec_.bond.least, 0.0}) && most <= spec_.bond.most) return false;
    // A film ends abruptly. A line from it may be out of range at the middle, and still leave out much before that.
    for (const Limits* const end : {&first, &last}) {
      const LimitPoint own = highest_near(*end, node);
      const bool is_film = own.cause == Unsettling::film && own.bond > std::max(spec_.bond.least, 0.0);
      if (is_film && mean > most && highest_near(middle, node).cause != Unsettling::film) return false;
    }
  }
  return true;
}

void Coverage::add_rows_between(const GenerateOptions& options) {
  constexpr double widest_deg = 20;  // over a wider span one row says too little
  constexpr double narrowest_deg = 0.1;
  constexpr double film_step_deg = 1.5;  // no promise rests on just where a film ends
  std::vector<Range> open;
  for (auto row = std::next(rows_.begin()); row != rows_.end(); ++row)
    open.push_back({std::prev(row)->first, row->first});
  while (!open.empty()) {
    std::vector<std::optional<Row>> middles(open.size());
    run_stage(options, "finding where it settles", open.size(),
              [&](std::size_t i) { middles[i] = row_at((open[i].least + open[i].most) / 2); });
    const bool has_room = rows_.size() + open.size() <= MICROSLOSH_MAX_AXIS_SIZE;
    std::vector<Range> next;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const auto [from, to] = open[i];
      const Row& middle = middles[i].value();
      const auto holds_for = [&, &first = rows_.at(from), &last = rows_.at(to)](Limits Row::*limits) {
        return interpolates(first.*limits, middle.*limits, last.*limits);
      };
      const bool fits = to - from <= widest_deg && holds_for(&Row::critical) &&
                        (to - from <= film_step_deg || holds_for(&Row::covered));
      if (!fits && has_room && to - from > narrowest_deg) {
        rows_.emplace((from + to) / 2, middle);
        next.insert(next.end(), {{from, (from + to) / 2}, {(from + to) / 2, to}});
        continue;
      }
      // The critical Bo is rounded up, and where halving does not end the coverage errs on the safe side too.
      for (std::ptrdiff_t node = 0; node < grid_.nodes; ++node) {
        for (Row* const side : {&rows_.at(from), &rows_.at(to)}) {
          side->reported.raise(middle.critical.near(node, 0));
          if (!fits) side->covered.raise(middle.covered.near(node, 0));
        }
      }
    }
    open = next;
  }
}

void Coverage::leave_out(std::span<const Point<float>> points) {
  for (const auto& [angle, bond, fill] : points) {
    const LimitPoint limit{fill, bond == 0 ? 1e-3 : bond, Unsettling::jumps};  // no share would raise a zero
    const auto above = rows_.lower_bound(angle);
    if (above != rows_.end()) above->second.covered.raise(limit);
    if (above != rows_.begin()) std::prev(above)->second.covered.raise(limit);
  }
  make_block();
}

void Coverage::make_block() {
  // The lists of the block: the section, which only scales the wave height; the covered Bo; and the critical.
  constexpr double section_error = 0.04;
  constexpr double critical_share = 0.98;
  constexpr double loosest_critical_share = 0.95;
  std::vector<Tolerated> lists(1 + 2 * rows_.size());
  std::vector<bool> is_kept(grid_.nodes);
  for (std::ptrdiff_t node = 0; node < grid_.nodes; ++node) {
    const double area = spec_.wall->section_at(grid_.at(node));
    lists[0].add(area, (1 - section_error) * area, (1 + section_error) * area);
    for (std::size_t k = 1; const auto& [angle, row] : rows_) {
      const double wanted = wanted_bond(row.covered, node);
      const double boldest = std::max(row.critical.near(node, reach_ - 1, corner_reach_).bond,
                                      row.covered.near(node, reach_ - 3, corner_reach_).bond);
      lists[k].add(wanted, std::max(raised(boldest, (wanted_share + boldest_share) / 2), least_bond_),
                   raised(highest_near(row.covered, node).bond, safest_share));
      lists[rows_.size() + k++].add(std::min(raised(row.reported.near(node, 1).bond, critical_share), wanted),
                                    row.reported.near(node, 1).bond,
                                    raised(row.reported.near(node, 3).bond, loosest_critical_share));
      // The runtime looks among the nodes for the nearest fill that the table's thrust can settle.
      for (const std::ptrdiff_t beside : {std::max<std::ptrdiff_t>(node - 1, 0), std::min(node + 1, grid_.nodes - 1)})
        is_kept[node] =
            is_kept[node] || (wanted <= spec_.bond.most && wanted_bond(row.covered, beside) > spec_.bond.most);
    }
  }
  const std::vector<std::size_t> nodes = needed_nodes(lists, is_kept);
  angles_.clear();
  fills_.clear();
  for (const auto& [angle, row] : rows_) angles_.push_back(angle);
  for (const std::size_t node : nodes)
    fills_.push_back(static_cast<float>(grid_.at(static_cast<std::ptrdiff_t>(node))));
  block_.clear();
  for (const std::vector<double>* const values : {&angles_, &fills_}) {
    for (const double value : *values) block_.push_back(static_cast<float>(value));
  }
  for (const Tolerated& list : lists) {
    for (const std::size_t node : nodes) block_.push_back(static_cast<float>(list.value[node]));
  }
}

double Coverage::covered_bond(double contact_angle_deg, double fill) const {
  // In float, as the runtime does: a huge value at one node must not leak past its neighbour.
  const detail::SettlingSheet<float> sheet(block_.data(), static_cast<std::uint32_t>(angles_.size()),
                                           static_cast<std::uint32_t>(fills_.size()),
                                           static_cast<float>(contact_angle_deg));
  return sheet.covered_bond(sheet.at(static_cast<float>(fill)));
}

double Coverage::least_covered_bond() const {
  double least = detail::never_settled;
  for (const double angle : angles_) {
    for (const double fill : fills_) least = std::min(least, covered_bond(angle, fill));
  }
  return least;
}

std::vector<Range> Coverage::covered_fills(double contact_angle_deg, double bond) const {
  std::vector<Range> spans;
  double last = covered_bond(contact_angle_deg, fills_.front());
  if (last <= bond) spans.push_back({fills_.front(), fills_.back()});
  for (std::size_t i = 1; i < fills_.size(); ++i) {
    const double before = std::exchange(last, covered_bond(contact_angle_deg, fills_[i]));
    if ((before <= bond) == (last <= bond)) continue;
    const double edge = std::lerp(fills_[i - 1], fills_[i], (bond - before) / (last - before));
    if (last <= bond) spans.push_back({edge, fills_.back()});
    if (last > bond) spans.back().most = edge;
  }
  return spans;
}

LimitPoint Coverage::limit_behind(std::ptrdiff_t node) const {
  const auto of_row = [&](const auto& entry) { return highest_near(entry.second.covered, node); };
  return of_row(*std::ranges::max_element(rows_, {}, [&](const auto& entry) { return of_row(entry).bond; }));
}

std::array<LimitPoint, 2> Coverage::limits_at(std::ptrdiff_t node) const {
  const auto worst = [&](Limits Row::*limits) {
    const auto of_row = [&](const auto& entry) { return (entry.second.*limits).near(node, 0); };
    return of_row(*std::ranges::max_element(rows_, {}, [&](const auto& entry) { return of_row(entry).bond; }));
  };
  return {worst(&Row::critical), worst(&Row::covered)};
}

}  // namespace microslosh::offline
