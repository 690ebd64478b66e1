// chains_about, of sketch.hpp.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/roots.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/sketch.hpp"

namespace microslosh::offline {
namespace {

/// With r from the axis toward one side, 1 or -1.
Segment about_axis(const Segment& segment, bool is_upright, double offset, double side) {
  const auto moved = [&](const Meridian& p) {
    return is_upright ? Meridian{side * (p.r - offset), p.z} : Meridian{side * (p.z - offset), p.r};
  };
  const auto* const arc = std::get_if<EllipticArc>(&segment.shape());
  if (arc == nullptr) return Segment(StraightLine{moved(segment.start()), moved(segment.end())});
  const auto turned = [&](double angle) { return side * (is_upright ? angle : -std::numbers::pi / 2 - angle); };
  const Meridian semi_axes = is_upright ? arc->semi_axes : Meridian{arc->semi_axes.z, arc->semi_axes.r};
  return Segment(EllipticArc{moved(arc->centre), semi_axes, turned(arc->from_rad), turned(arc->to_rad)});
}

/// The parts of the curves on one side of the axis.
std::vector<SketchCurve> half_of(const std::vector<SketchCurve>& curves, bool is_upright, double offset, double side,
                                 double gap) {
  std::vector<SketchCurve> half;
  for (const SketchCurve& curve : curves) {
    if (curve.is_centre_line) continue;
    const Segment segment = about_axis(curve.segment, is_upright, offset, side);
    const std::vector<Meridian>& points = segment.outline();
    const auto steps = static_cast<double>(points.size() - 1);
    std::vector<double> cuts{0};
    const bool crosses = std::ranges::min(points, {}, &Meridian::r).r < -gap;
    for (std::size_t i = 1; i < points.size() && crosses; ++i) {
      if ((points[i - 1].r > 0) != (points[i].r > 0))
        cuts.push_back(root_between([&](double t) { return segment.at(t).position.r; },
                                    static_cast<double>(i - 1) / steps, static_cast<double>(i) / steps));
    }
    cuts.push_back(1);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const Segment part = segment.part(cuts[i - 1], cuts[i]);
      if (std::ranges::max(part.outline(), {}, &Meridian::r).r > gap)
        half.push_back({part, curve.layer, false, curve.is_sampled});
    }
  }
  return half;
}

/// Curves as the edges between their ends, where ends within a gap of each other are one node.
class Graph {
 public:
  Graph(std::vector<SketchCurve> curves, double gap) : curves_(std::move(curves)), gap_(gap) {
    for (std::size_t edge = 0; edge < curves_.size(); ++edge) {
      const Segment& segment = curves_[edge].segment;
      const auto [from, to] = ends_.emplace_back(node_at(segment.start()), node_at(segment.end()));
      const auto repeats = [&, from = from, to = to](std::size_t other) {
        return across(other, from) == to &&
               (curves_[other].segment.at(0.5).position - segment.at(0.5).position).norm() < 10 * gap_;
      };
      if (from == to || std::ranges::any_of(nodes_[from].edges, repeats)) continue;
      for (const std::size_t node : {from, to}) nodes_[node].edges.push_back(edge);
    }
  }

  /// The loose end that is nearest to another, or to the axis.
  [[nodiscard]] std::optional<Meridian> nearest_miss() const {
    std::vector<Meridian> loose;
    for (const Node& node : nodes_) {
      if (is_loose(node) && loose.size() < 1000) loose.push_back(node.point);
    }
    const auto miss = [&](const Meridian& end) {
      double least = end.r;
      for (const Meridian& other : loose) least = &other == &end ? least : std::min(least, (other - end).norm());
      return least;
    };
    return loose.empty() ? std::nullopt : std::optional(*std::ranges::min_element(loose, {}, miss));
  }

  /// Takes out what hangs loose, and then the level lines that a view draws across the tank at its joints.
  void prune() {
    drop_loose();
    for (const Node& node : nodes_) {
      for (const std::size_t edge : std::vector(node.edges)) {
        const Segment& segment = curves_[edge].segment;
        const bool is_level = segment.is_straight() && std::abs(segment.end().z - segment.start().z) < gap_;
        if (node.edges.size() > 2 && is_level && std::min(segment.start().r, segment.end().r) < gap_) drop(edge);
      }
    }
    drop_loose();
  }

  /// First those from the axis, and then the loops. It uses the graph up. A branch counts only where it joins the axis.
  std::vector<std::vector<SketchCurve>> chains() {
    std::vector<std::vector<SketchCurve>> found;
    for (const bool from_axis : {true, false}) {
      for (std::size_t start = 0; start < nodes_.size(); ++start) {
        while (!nodes_[start].edges.empty() && is_on_axis(nodes_[start]) == from_axis) {
          if (std::vector<SketchCurve> chain = walk(start, from_axis); !chain.empty())
            found.push_back(std::move(chain));
        }
      }
    }
    return found;
  }

 private:
  struct Node {
    Meridian point;
    std::vector<std::size_t> edges{};
  };

  [[nodiscard]] bool is_on_axis(const Node& node) const { return node.point.r < gap_; }
  [[nodiscard]] bool is_loose(const Node& node) const { return node.edges.size() == 1 && !is_on_axis(node); }
  [[nodiscard]] std::size_t across(std::size_t edge, std::size_t node) const {
    return ends_[edge].first + ends_[edge].second - node;
  }

  std::size_t node_at(const Meridian& point) {
    const double key = point.z + 0.37 * point.r;  // slanted, so that no barrel or floor has all its nodes at one key
    for (auto near = index_.lower_bound(key - 2 * gap_); near != index_.end() && near->first < key + 2 * gap_; ++near) {
      if ((nodes_[near->second].point - point).norm() < gap_) return near->second;
    }
    nodes_.push_back({point});
    return index_.emplace(key, nodes_.size() - 1)->second;
  }

  void drop(std::size_t edge) {
    for (const std::size_t node : {ends_[edge].first, ends_[edge].second}) std::erase(nodes_[node].edges, edge);
  }

  void drop_loose() {
    for (std::size_t start = 0; start < nodes_.size(); ++start) {
      for (std::size_t node = start; is_loose(nodes_[node]);) {
        const std::size_t edge = nodes_[node].edges.front();
        drop(edge);
        node = across(edge, node);
      }
    }
  }

  /// Nothing for a loop that branches, such as the cells of a title block.
  std::vector<SketchCurve> walk(std::size_t start, bool from_axis) {
    std::vector<SketchCurve> chain;
    std::size_t node = start;
    do {
      if (nodes_[node].edges.size() > 1 && node != start && from_axis)
        throw InputError(fmt::format("the wall branches at {}: name the layer that holds the tank's inside alone",
                                     point_text(nodes_[node].point)));
      if (nodes_[node].edges.empty() || (nodes_[node].edges.size() > 1 && node != start)) return {};
      const std::size_t edge = nodes_[node].edges.front();
      chain.push_back(curves_[edge]);
      if (ends_[edge].first != node) chain.back().segment = chain.back().segment.part(1, 0);
      drop(edge);
      node = across(edge, node);
    } while (node != start && !is_on_axis(nodes_[node]));
    return from_axis && node == start ? std::vector<SketchCurve>() : chain;
  }

  std::vector<SketchCurve> curves_;
  double gap_;
  std::vector<std::pair<std::size_t, std::size_t>> ends_;
  std::vector<Node> nodes_;
  std::multimap<double, std::size_t> index_;
};

}  // namespace

std::vector<std::vector<SketchCurve>> chains_about(const std::vector<SketchCurve>& curves, bool is_upright,
                                                   double offset, std::optional<Meridian>& loose_end) {
  double reach = 0;
  for (const SketchCurve& curve : curves) {
    for (const Meridian& point : curve.segment.outline())
      reach = std::max(reach, curve.is_centre_line ? 0 : std::abs((is_upright ? point.r : point.z) - offset));
  }
  // Ends that are meant to meet mostly do so exactly. Only if nothing closes are wider gaps bridged.
  for (const double gap : {1e-7 * reach, 1e-5 * reach, 5e-4 * reach}) {
    for (const double side : {1, -1}) {
      Graph graph(half_of(curves, is_upright, offset, side, gap), gap);
      if (side > 0 || !loose_end) loose_end = graph.nearest_miss();
      graph.prune();
      std::vector<std::vector<SketchCurve>> chains = graph.chains();
      for (std::vector<SketchCurve>& chain : chains) {
        double volume = 0;
        for (const SketchCurve& curve : chain) volume += curve.segment.fill_to(1);
        if (volume > 0) continue;
        std::ranges::reverse(chain);
        for (SketchCurve& curve : chain) curve.segment = curve.segment.part(1, 0);
      }
      if (!chains.empty()) return chains;
    }
  }
  return {};
}

}  // namespace microslosh::offline
