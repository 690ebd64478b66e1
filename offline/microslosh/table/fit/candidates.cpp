#include "microslosh/table/fit/candidates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "microslosh/numerics/seeded.hpp"

namespace microslosh::offline {
namespace {

constexpr double near_end = 0.2;     // intervals
constexpr double end_shift = 0.004;  // of a point at the end of an axis, half of which fall on the end itself
constexpr std::array rungs{0.1, 0.033, 0.011};  // the intervals from an end at which a thin layer is sought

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

/// Walks over a grid of lines, and along the edges of the region between them.
class CandidateWalk {
 public:
  CandidateWalk(const Region& region, const PerAxis<KnotAxis>& axes, std::uint32_t seed)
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
          add_peak(region.is_cheaper_by_lines() ? cut : cut_near(angles[i], bonds[j]), places[k], found.inner);
        add_ends(cut);
        if (!region.is_cheaper_by_lines() && (j == 0 || j + 1 == bonds.size()))
          add_corners(cut_at(cut.angle, bonds[j]));
        if (j > 0) follow_edges(cuts[j - 1], cut, 0);
        if (i > 0) follow_edges(before[j], cut, 0);
      }
      before = cuts;
    }
  }

  Candidates found;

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
        if (is_inside(end)) found.on_edges.push_back(point_of(cut, end));
      }
    }
  }

  void add_corners(const Cut& cut) {
    constexpr double reach = 0.03;
    const bool is_on_face =
        std::min(cut.angle, static_cast<double>(axes_[angle_axis].intervals()) - cut.angle) <= end_shift;
    for (const Range& span : cut.spans) {
      for (const auto& [end, other] : {std::pair(span.least, span.most), std::pair(span.most, span.least)}) {
        found.corners.push_back({point_of(cut, end), reach});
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
      if (distance < std::abs(length)) found.corners.push_back({point_of(cut, place), distance / 3});
    }
  }

  /// The same along Bo, where coast is covered only from some angle on.
  void add_bond_ladders(const Cut& cut) {
    for (const double distance : rungs) {
      const Cut rung = cut_at(cut.angle, distance);
      Points points;
      for (const double index : peaks_along(axes_, fill_axis)) add_peak(rung, index, points);
      for (const PerAxis<double>& point : points) found.corners.push_back({point, distance / 3});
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
        for (const double index : peaks_along(axes_, fill_axis)) add_peak(*cut, index, found.on_edges);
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

}  // namespace

bool spans_three_axes(const PerAxis<KnotAxis>& axes) {
  return std::ranges::all_of(axes, [](const KnotAxis& axis) { return axis.intervals() > 0; });
}

bool has_close_rim(const PerAxis<KnotAxis>& axes) { return axes[fill_axis].scale() && axes[fill_axis].intervals() > 0; }

Candidates candidates_in(const Region& region, const PerAxis<KnotAxis>& axes, std::uint32_t seed) {
  return CandidateWalk(region, axes, seed).found;
}

}  // namespace microslosh::offline
