#include "microslosh/table/fit/fresh_points.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "microslosh/table/fit/candidates.hpp"

namespace microslosh::offline {
namespace {

/// Points count in intervals here. A cell is shifted so that it holds a knot and a midpoint well inside it.
struct Cell {
  struct Candidate {
    PerAxis<double> point;
    Eigen::Vector3d index;
  };
  std::vector<Eigen::Vector3d> known;
  double error = 0;
  std::vector<Candidate> candidates;
  std::size_t inner = 0;  // how many of those are not on an edge
  Candidate most_doubted{};
  double doubt = 0;

  /// Zero, to within the rounding of a point to floats, for one that is known.
  [[nodiscard]] double gap_at(const Eigen::Vector3d& index) const {
    double least = HUGE_VAL;
    for (const Eigen::Vector3d& other : known) least = std::min(least, (index - other).squaredNorm());
    return least > 1e-7 ? least : 0;
  }

  /// How many new points it gets.
  [[nodiscard]] std::size_t quota(bool is_close) const {
    constexpr double high_error = 0.75;  // of the goal
    constexpr double fair_error = 0.45;
    constexpr double low_error = 0.3;
    constexpr std::size_t most_on_edge = 6;
    const std::size_t enough = std::min(candidates.size(), inner + most_on_edge);
    const std::size_t lacking = enough - std::min(enough, known.size());
    const bool is_calm = doubt > 0 && std::max(doubt, error) < low_error && inner == candidates.size();
    if (is_calm) return is_close ? (enough + 3) / 4 : 1;
    if (is_close) return std::max((2 * enough + 2) / 3, error > high_error ? enough : lacking);
    return std::max(lacking, error > high_error ? enough : error > fair_error ? (enough + 1) / 2 : (enough + 3) / 4);
  }
};

class Choice {
 public:
  Choice(const PerAxis<KnotAxis>& axes, std::span<const KnownPoint> known) : axes_(axes) {
    for (const auto& [point, error] : known) {
      Cell& cell = cell_of(index_of(point));
      cell.known.push_back(index_of(point));
      cell.error = std::max(cell.error, error);
    }
  }

  /// Each cell takes the candidate that is furthest from all known points, again and again.
  void take_furthest(const Candidates& candidates) {
    for (const auto& [point, reach] : candidates.corners) {
      if (Cell& cell = cell_of(index_of(point)); cell.gap_at(index_of(point)) > reach * reach)
        take({point, index_of(point)}, cell);
    }
    for (const Points* const points : {&candidates.inner, &candidates.on_edges}) {
      for (const PerAxis<double>& point : *points) {
        Cell& cell = cell_of(index_of(point));
        cell.candidates.push_back({point, index_of(point)});
        cell.inner += points == &candidates.inner ? 1 : 0;
      }
    }
    for (auto& [key, cell] : cells_) {
      std::vector<double> gaps;
      for (const Cell::Candidate& candidate : cell.candidates) gaps.push_back(cell.gap_at(candidate.index));
      const auto is_at_end = [&, &place = key](Axis axis) {
        return place[axis] == 0 || place[axis] + 1 == axes_[axis].intervals();
      };
      const bool is_at_rim = is_at_end(bond_axis) || is_at_end(fill_axis) || cell.inner < cell.candidates.size();
      for (std::size_t quota = cell.quota(is_at_rim && has_close_rim(axes_)); quota > 0 && std::ranges::max(gaps) > 0;
           --quota) {
        const Cell::Candidate furthest = cell.candidates[std::ranges::max_element(gaps) - gaps.begin()];
        take(furthest, cell);
        for (std::size_t i = 0; i < gaps.size(); ++i)
          gaps[i] = std::min(gaps[i], (cell.candidates[i].index - furthest.index).squaredNorm());
      }
      cell.candidates.clear();
      cell.inner = 0;
    }
  }

  void weigh(const Points& points, const std::function<double(const PerAxis<double>&)>& doubt) {
    for (const PerAxis<double>& point : points) {
      const Eigen::Vector3d index = index_of(point);
      Cell& cell = cell_of(index);
      const double own = doubt(point);
      if (own <= cell.doubt || cell.gap_at(index) == 0) continue;
      cell.doubt = own;
      cell.most_doubted = {point, index};
    }
  }

  /// One point each, from the cells in most doubt.
  void take_doubted(std::size_t most) {
    constexpr double least_doubt = 0.7;
    std::vector<Cell*> doubted;
    for (auto& [key, cell] : cells_) {
      if (cell.doubt > least_doubt) doubted.push_back(&cell);
    }
    std::ranges::stable_sort(doubted, std::greater(), &Cell::doubt);
    doubted.resize(std::min(doubted.size(), most));
    for (Cell* const cell : doubted) {
      take(cell->most_doubted, *cell);
      cell->doubt = 0;
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] std::vector<Line> lines() const {
    std::vector<Line> all;
    all.reserve(lines_.size());
    for (const auto& [at, places] : lines_) all.push_back({at.first, at.second, places});
    return all;
  }

 private:
  [[nodiscard]] Eigen::Vector3d index_of(const PerAxis<double>& point) const {
    return {axes_[0].index_of(point[0]), axes_[1].index_of(point[1]), axes_[2].index_of(point[2])};
  }

  Cell& cell_of(const Eigen::Vector3d& index) {
    PerAxis<Eigen::Index> key{};
    for (const Axis axis : all_axes)
      key[axis] = std::min(static_cast<Eigen::Index>(index(static_cast<Eigen::Index>(axis)) + 0.25),
                           axes_[axis].intervals() - 1);
    return cells_[key];
  }

  void take(const Cell::Candidate& candidate, Cell& cell) {
    lines_[{candidate.point[angle_axis], candidate.point[bond_axis]}].push_back(candidate.point[fill_axis]);
    cell.known.push_back(candidate.index);
    ++size_;
  }

  const PerAxis<KnotAxis>& axes_;
  std::map<PerAxis<Eigen::Index>, Cell> cells_;
  std::map<std::pair<double, double>, std::vector<double>> lines_;
  std::size_t size_ = 0;
};

}  // namespace

std::vector<Line> fresh_points(const Region& region, const PerAxis<KnotAxis>& axes, std::span<const KnownPoint> known,
                               const std::function<double(const PerAxis<double>&)>& doubt, std::uint32_t seed) {
  constexpr std::uint32_t draws = 8;
  const bool is_solid = spans_three_axes(axes);
  const std::size_t fewest = is_solid && doubt ? 1000 : 100;  // for a small spline has few peaks, and they are broad
  Choice choice(axes, known);
  if (doubt && is_solid) choice.weigh(candidates_in(region, axes, (2 * seed + 1) * draws).inner, doubt);
  for (std::uint32_t draw = 0; draw < draws && choice.size() < fewest; ++draw)
    choice.take_furthest(candidates_in(region, axes, 2 * draws * seed + draw + seed % 2));
  for (std::uint32_t draw = 0; doubt && draw < (is_solid ? 2 : draws); ++draw) {
    const Candidates more = candidates_in(region, axes, (2 * seed + 1) * draws + draw + 1);
    choice.weigh(more.inner, doubt);
    choice.weigh(more.on_edges, doubt);
    if (draw % 4 == 1) choice.take_doubted(std::min(choice.lines().size() / 3, choice.size() / 12) + 20);
  }
  return choice.lines();
}

std::vector<Line> points_around(const Region& region, const PerAxis<KnotAxis>& axes, const PerAxis<double>& point,
                                double reach) {
  std::vector<Line> lines;
  for (const Axis axis : all_axes) {
    for (const double step : {-reach, reach}) {
      PerAxis<double> next = point;
      next[axis] = axes[axis].value_at(axes[axis].index_of(point[axis]) + step);
      // One that leaves the region follows its edge.
      const auto held = [&](const Range& span) { return std::clamp(next[fill_axis], span.least, span.most); };
      const auto apart = [&](const Range& span) { return std::abs(held(span) - next[fill_axis]); };
      const std::vector<Range> spans = region.spans(next[angle_axis], next[bond_axis]);
      if (spans.empty() || axes[axis].intervals() == 0) continue;
      next[fill_axis] = held(std::ranges::min(spans, {}, apart));
      if (std::abs(axes[axis].index_of(next[axis]) - axes[axis].index_of(point[axis])) > reach / 100)
        lines.push_back({next[angle_axis], next[bond_axis], {next[fill_axis]}});
    }
  }
  return lines;
}

}  // namespace microslosh::offline
