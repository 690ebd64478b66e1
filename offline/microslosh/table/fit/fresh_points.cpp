#include "microslosh/table/fit/fresh_points.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "microslosh/numerics/seeded.hpp"

namespace microslosh::offline {
namespace {

constexpr double near_end = 0.2;     // intervals
constexpr double end_shift = 0.004;  // of a point at the end of an axis, half of which fall on the end itself
constexpr std::array rungs{0.1, 0.033, 0.011};  // the intervals from an end at which a thin layer is sought

bool spans_three_axes(const PerAxis<KnotAxis>& axes) {
  return std::ranges::all_of(axes, [](const KnotAxis& axis) { return axis.intervals() > 0; });
}

/// Whether these are the axes of a piece. Beyond its rim the model is singular, so that is where most surprises lie.
bool has_close_rim(const PerAxis<KnotAxis>& axes) { return axes[fill_axis].scale() && axes[fill_axis].intervals() > 0; }

/// The places of an axis at which the error peaks: its ends, its knots and midpoints, and a place near each end, where
/// the peak moves once the end itself is held down. They count in intervals.
std::vector<double> peaks_along(const PerAxis<KnotAxis>& axes, Axis along) {
  const KnotAxis& axis = axes[along];
  if (axis.intervals() == 0) return {0};
  const auto last = static_cast<double>(axis.intervals());
  std::vector<double> peaks{0, near_end};
  for (Eigen::Index half = 1; half < 2 * axis.intervals(); ++half) peaks.push_back(static_cast<double>(half) / 2);
  peaks.insert(peaks.end(), {last - near_end, last});
  if (has_close_rim(axes)) peaks.insert(peaks.end(), {1.25 * near_end, last - 1.25 * near_end});
  std::ranges::sort(peaks);
  return peaks;
}

/// The places where the error peaks, as far as the region holds them, and points along its edges.
class Candidates {
 public:
  Candidates(const Region& region, const PerAxis<KnotAxis>& axes, std::uint32_t seed)
      : region_(region), axes_(axes), random_(seed) {
    const std::vector<double> angles = peaks_along(axes, angle_axis);
    const std::vector<double> bonds = peaks_along(axes, bond_axis);
    const std::vector<double> places = peaks_along(axes, fill_axis);
    // The errors at a knot and at a midpoint are opposite, so along one of three axes either kind meets every sum of
    // signs.
    const bool is_solid = spans_three_axes(axes);
    std::vector<Cut> before;
    for (std::size_t i = 0; i < angles.size(); ++i) {
      std::vector<Cut> cuts;
      for (std::size_t j = 0; j < bonds.size(); ++j) {
        const Cut& cut = cuts.emplace_back(cut_near(angles[i], bonds[j]));
        const bool is_on_face = i == 0 || i + 1 == angles.size() || j == 0 || j + 1 == bonds.size();
        const bool is_taken = !is_solid || is_on_face || (i + j / 2 + seed) % 2 == 0;
        for (std::size_t k = 0; is_taken && k < places.size(); ++k)
          add_peak(region.is_cheaper_by_lines() ? cut : cut_near(angles[i], bonds[j]), places[k], inner);
        add_ends(cut);
        if (!region.is_cheaper_by_lines() && (j == 0 || j + 1 == bonds.size()))
          add_corners(cut_at(cut.angle, bonds[j]));
        if (j > 0) follow_edges(cuts[j - 1], cut, 0);
        if (i > 0) follow_edges(before[j], cut, 0);
      }
      before = cuts;
    }
  }

  Points inner;
  Points on_edges;

  /// Where two edges meet. It is wanted unless a known point is within so many intervals.
  struct Corner {
    PerAxis<double> point;
    double reach;
  };
  std::vector<Corner> corners;

 private:
  /// What the region holds of one line. Its angle and its Bo count in intervals.
  struct Cut {
    double angle;
    double bond;
    std::vector<Range> spans;
  };

  [[nodiscard]] Cut cut_at(double angle, double bond) const {
    return {angle, bond, region_.spans(axes_[angle_axis].value_at(angle), axes_[bond_axis].value_at(bond))};
  }

  Cut cut_near(double angle, double bond) {
    angle = shifted(angle_axis, angle);
    return cut_at(angle, shifted(bond_axis, bond));
  }

  [[nodiscard]] PerAxis<double> point_of(const Cut& cut, double place) const {
    return {axes_[angle_axis].value_at(cut.angle), axes_[bond_axis].value_at(cut.bond), place};
  }

  /// Each line has shifts of its own, so that every axis is sampled densely.
  double shifted(Axis axis, double index) {
    constexpr double shift = 0.15;
    const double room = std::min(index, static_cast<double>(axes_[axis].intervals()) - index);
    if (axes_[axis].scale() && room > 0 && room <= 1.01 * near_end) {
      // Beyond a logarithmic axis lies a singularity, and the layer at its end may be of any thickness.
      const double from_end = 1.75 * near_end * std::pow(random_.share(), 2);
      return index + (room == index ? 1 : -1) * (from_end - room);
    }
    return index + std::clamp(room / 2, end_shift, shift) * random_.between(-1, 1);
  }

  void add_peak(const Cut& cut, double index, Points& points) {
    const double place = axes_[fill_axis].value_at(shifted(fill_axis, index));
    if (std::ranges::any_of(cut.spans, [&](const Range& span) { return place >= span.least && place <= span.most; }))
      points.push_back(point_of(cut, place));
  }

  [[nodiscard]] bool is_inside(double place) const {
    const Range& extent = axes_[fill_axis].extent();
    return place > extent.least && place < extent.most;
  }

  void add_ends(const Cut& cut) {
    for (const Range& span : cut.spans) {
      for (const double end : {span.least, span.most}) {
        if (is_inside(end)) on_edges.push_back(point_of(cut, end));
      }
    }
  }

  void add_corners(const Cut& cut) {
    constexpr double reach = 0.03;
    const bool is_on_face =
        std::min(cut.angle, static_cast<double>(axes_[angle_axis].intervals()) - cut.angle) <= end_shift;
    for (const Range& span : cut.spans) {
      for (const auto& [end, other] : {std::pair(span.least, span.most), std::pair(span.most, span.least)}) {
        corners.push_back({point_of(cut, end), reach});
        if (has_close_rim(axes_) && is_on_face && !is_inside(end)) add_ladder(cut, end, other);
      }
    }
  }

  /// The layer at a bound is thinnest in a corner, so points go down to it in even ratios.
  void add_ladder(const Cut& cut, double end, double other) {
    const KnotAxis& axis = axes_[fill_axis];
    const double length = axis.index_of(other) - axis.index_of(end);
    for (const double distance : rungs) {
      const double place = axis.value_at(axis.index_of(end) + std::copysign(distance, length));
      if (distance < std::abs(length)) corners.push_back({point_of(cut, place), distance / 3});
    }
  }

  /// The same along Bo, where coast is covered only from some angle on.
  void add_bond_ladders(const Cut& cut) {
    for (const double distance : rungs) {
      Points points;
      for (const double index : peaks_along(axes_, fill_axis)) add_peak(cut_at(cut.angle, distance), index, points);
      for (const PerAxis<double>& point : points) corners.push_back({point, distance / 3});
    }
  }

  /// Halves the step between two lines until the ends of their spans move by less than half an interval.
  void follow_edges(const Cut& first, const Cut& last, int depth) {
    const auto is_near = [&](double a, double b) {
      return std::abs(axes_[fill_axis].index_of(a) - axes_[fill_axis].index_of(b)) < 0.5 &&
             is_inside(a) == is_inside(b);
    };
    const auto is_alike = [&](const Range& a, const Range& b) {
      return is_near(a.least, b.least) && is_near(a.most, b.most);
    };
    if (std::ranges::equal(first.spans, last.spans, is_alike)) return;
    constexpr int max_depth = 8;
    if (depth == max_depth) {  // the edge runs along these lines, or meets a face
      for (const Cut* const cut : {&first, &last}) {
        add_corners(*cut);
        for (const double index : peaks_along(axes_, fill_axis)) add_peak(*cut, index, on_edges);
        if (cut->bond <= end_shift && !cut->spans.empty() && (first.spans.empty() || last.spans.empty()))
          add_bond_ladders(*cut);
      }
      return;
    }
    const Cut middle = cut_at((first.angle + last.angle) / 2, (first.bond + last.bond) / 2);
    add_ends(middle);
    follow_edges(first, middle, depth + 1);
    follow_edges(middle, last, depth + 1);
  }

  const Region& region_;
  const PerAxis<KnotAxis>& axes_;
  Seeded random_;
};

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
  if (doubt && is_solid) choice.weigh(Candidates(region, axes, (2 * seed + 1) * draws).inner, doubt);
  for (std::uint32_t draw = 0; draw < draws && choice.size() < fewest; ++draw)
    choice.take_furthest(Candidates(region, axes, 2 * draws * seed + draw + seed % 2));
  for (std::uint32_t draw = 0; doubt && draw < (is_solid ? 2 : draws); ++draw) {
    const Candidates more(region, axes, (2 * seed + 1) * draws + draw + 1);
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
