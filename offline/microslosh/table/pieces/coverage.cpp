#include "microslosh/table/pieces/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "microslosh/detail/piece_layout.hpp"
#include "microslosh/detail/settling_sheet.hpp"
#include "microslosh/meniscus/settling.hpp"

namespace microslosh::offline {
namespace {

using Values = std::vector<double>;

constexpr double never = detail::never_settled;
constexpr double spacing = 0.0039;  // of the fill fractions, so that five steps stay within the promised 0.02
constexpr int reach = 4;            // the most steps over which a node looks for a higher critical Bo

/// A Bond number, moved up by a factor whatever its sign.
double raised(double bond, double share) { return std::min(bond > 0 ? bond / share : bond * share, never); }

double highest_near(const Values& values, std::ptrdiff_t i, int steps) {
  return *std::max_element(values.begin() + std::max<std::ptrdiff_t>(i - steps, 0),
                           values.begin() + std::min(i + steps + 1, std::ssize(values)));
}

/// A value at each node, and the corridor that an interpolation of it must stay in.
struct Corridor {
  Values value;
  Values least;
  Values most;

  void add(double wanted, double lowest, double highest) {
    value.push_back(wanted);
    least.push_back(std::min(lowest, wanted));
    most.push_back(std::max(highest, wanted));
  }
  [[nodiscard]] bool admits(std::size_t i, double found) const { return found >= least[i] && found <= most[i]; }
};

/// At one contact angle.
struct Row {
  Corridor covered;
  Corridor critical;
};

/// The critical Bond numbers on a grid of fills. Where it is not positive, every fourth is enough.
Values critical_bonds(const Wall& wall, double angle, const Values& fills, const GenerateOptions& options) {
  constexpr std::size_t stride = 4;
  Values bonds(fills.size());
  const auto compute = [&](const std::vector<std::size_t>& nodes) {
    run_stage(options, "finding where it settles", nodes.size(), [&](std::size_t k) {
      bonds[nodes[k]] = std::min(settling_limit({&wall, angle, fills[nodes[k]]}, 2e-3).bond, never);
    });
  };
  std::vector<std::size_t> coarse;
  for (std::size_t i = 0; i < fills.size() + stride - 1; i += stride) coarse.push_back(std::min(i, fills.size() - 1));
  compute(coarse);
  std::vector<std::size_t> fine;
  for (std::size_t k = 1; k < coarse.size(); ++k) {
    const double first = bonds[coarse[k - 1]];
    const double last = bonds[coarse[k]];
    for (std::size_t i = coarse[k - 1] + 1; i < coarse[k]; ++i) {
      bonds[i] = std::max(first, last);
      if (bonds[i] > 0 || std::abs(first - last) > -0.03 * bonds[i]) fine.push_back(i);
    }
  }
  compute(fine);

  // A line sticks on a corner that juts into the tank. At high Bo that band is too narrow for the grid to find.
  for (std::size_t segment = 0; segment + 1 < wall.segments().size(); ++segment) {
    const double level = wall.fill_below({segment, 1});
    const auto above = std::lower_bound(fills.begin(), fills.end(), level);
    if (wall.corner_after(segment) < 0 && above != fills.begin() && above != fills.end()) {
      bonds[above - fills.begin()] = never;
    }
  }
  return bonds;
}

Row row_of(const Values& bonds, double angle, double least_bond) {
  Row row;
  for (std::ptrdiff_t i = 0; i < std::ssize(bonds); ++i) {
    const auto near = [&](int steps) { return highest_near(bonds, i, steps); };
    const double covered = std::max(raised(near(reach - 1), 0.86), least_bond);
    const double allowed = near(reach) < 0 ? raised(near(reach), 0.6) : raised(near(reach), 0.805);
    const bool is_guarded = angle < guard_angle_deg && near(reach) > 0;
    row.covered.add(covered, std::max(raised(near(1), 0.93), least_bond),
                    is_guarded ? std::max(allowed, 0.1) : allowed);
    const double critical = std::min(raised(near(1), 0.98), covered);
    row.critical.add(critical, near(1), raised(near(2), 0.95));
  }
  return row;
}

/// Rows at so many angles that the one half way between two is their mean, within its corridor.
std::map<double, Row> rows_over(const Range& angles, const std::function<Row(double)>& row_at) {
  constexpr int max_halvings = 5;
  std::map<double, Row> rows;
  for (const double angle : {angles.least, std::clamp(guard_angle_deg, angles.least, angles.most), angles.most}) {
    if (!rows.contains(angle)) rows.emplace(angle, row_at(angle));
  }
  std::vector<Range> open;
  for (auto row = std::next(rows.begin()); row != rows.end(); ++row)
    open.push_back({std::prev(row)->first, row->first});
  for (int halving = 0; !open.empty(); ++halving) {
    std::vector<Range> next;
    for (const auto& [from, to] : open) {
      const double angle = (from + to) / 2;
      const Row middle = row_at(angle);
      Corridor& first = rows.at(from).covered;
      Corridor& last = rows.at(to).covered;
      bool fits = to - from <= 20;  // over a wider span one row says too little
      for (std::size_t i = 0; i < first.value.size(); ++i) {
        const double mean = (first.value[i] + last.value[i]) / 2;
        fits = fits && middle.covered.admits(i, mean);
        if (halving < max_halvings || mean >= middle.covered.least[i]) continue;
        // Where halving does not end, as at a cliff, the sheet errs on the safe side.
        for (Corridor* const side : {&first, &last}) {
          for (Values* const values : {&side->value, &side->least, &side->most}) {
            (*values)[i] = std::max((*values)[i], middle.covered.value[i]);
          }
        }
      }
      if (fits || halving == max_halvings) continue;
      rows.emplace(angle, middle);
      next.insert(next.end(), {{from, angle}, {angle, to}});
    }
    open = next;
  }
  return rows;
}

/// As few nodes as keep every interpolation in its corridor. The edges of what `most_bond` reaches are always kept.
std::vector<std::size_t> needed_nodes(const std::vector<const Corridor*>& corridors, const std::map<double, Row>& rows,
                                      double most_bond) {
  const auto spans = [&](std::size_t from, std::size_t to) {
    for (std::size_t i = from + 1; i < to; ++i) {
      const double share = static_cast<double>(i - from) / static_cast<double>(to - from);
      for (const Corridor* const corridor : corridors) {
        if (!corridor->admits(i, std::lerp(corridor->value[from], corridor->value[to], share))) return false;
      }
      for (const auto& [angle, row] : rows) {
        const Values& bonds = row.covered.value;
        if (bonds[i] <= most_bond && std::max(bonds[i - 1], bonds[i + 1]) > most_bond) return false;
      }
    }
    return true;
  };
  const std::size_t count = corridors.front()->value.size();
  std::vector<std::size_t> nodes{0};
  while (nodes.back() + 1 < count) {
    std::size_t to = nodes.back() + 1;
    while (to + 1 < count && spans(nodes.back(), to + 1)) ++to;
    nodes.push_back(to);
  }
  return nodes;
}

}  // namespace

Coverage::Coverage(const TableSpec& spec, const Range& fills, double least_bond, const GenerateOptions& options) {
  // The grid has nodes on both ends of the fills, and runs on beyond them as far as the solver does.
  const Wall& wall = *spec.wall;
  const int steps = static_cast<int>(std::ceil((fills.most - fills.least) / (spacing * wall.full_fill())));
  Values grid;
  std::ptrdiff_t first = 0;
  for (int i = -reach; i <= steps + reach; ++i) {
    const double fill = std::lerp(fills.least, fills.most, static_cast<double>(i) / steps);
    const double fraction = fill / wall.full_fill();
    if (i == 0) first = std::ssize(grid);
    if ((i >= 0 && i <= steps) || (fraction > least_fill_fraction && fraction < most_fill_fraction))
      grid.push_back(fill);
  }
  const auto trimmed = [&](Corridor corridor) {
    for (Values* const values : {&corridor.value, &corridor.least, &corridor.most}) {
      *values = Values(values->begin() + first, values->begin() + first + steps + 1);
    }
    return corridor;
  };
  const std::map<double, Row> rows = rows_over(spec.contact_angle_deg, [&](double angle) {
    const Row row = row_of(critical_bonds(wall, angle, grid, options), angle, least_bond);
    return Row{trimmed(row.covered), trimmed(row.critical)};
  });

  Corridor section;  // it only scales the wave height, so a few percent will do
  for (int i = 0; i <= steps; ++i) {
    const double area = std::pow(wall.at(wall.level_of(grid[first + i])).position.r, 2);
    section.add(area, 0.96 * area, 1.04 * area);
  }
  std::vector<const Corridor*> corridors{&section};
  for (const auto member : {&Row::covered, &Row::critical}) {
    for (const auto& [angle, row] : rows) corridors.push_back(&(row.*member));
  }
  const std::vector<std::size_t> nodes = needed_nodes(corridors, rows, spec.bond.most);
  for (const auto& [angle, row] : rows) angles_.push_back(angle);
  for (const std::size_t node : nodes) fills_.push_back(grid[first + node]);
  for (const Values* const values : {&angles_, &fills_}) {
    for (const double value : *values) block_.push_back(static_cast<float>(value));
  }
  for (const Corridor* const corridor : corridors) {
    for (const std::size_t node : nodes) block_.push_back(static_cast<float>(corridor->value[node]));
  }
}

double Coverage::covered_bond(double contact_angle_deg, double fill) const {
  // In float, as the runtime does: a huge value at one node must not leak past its neighbour.
  const detail::SettlingSheet<float> sheet(block_.data(), static_cast<std::uint32_t>(angles_.size()),
                                           static_cast<std::uint32_t>(fills_.size()),
                                           static_cast<float>(contact_angle_deg));
  return sheet.covered_bond(sheet.at(static_cast<float>(fill)));
}

}  // namespace microslosh::offline
