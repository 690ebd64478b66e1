#include "microslosh/meniscus/settling_curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "microslosh/meniscus/meniscus.hpp"

namespace microslosh::offline {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr double faint_bond = 1e-4;   // Bo counts by its ratios above this, and by its differences below
constexpr double root_width = 0.005;  // of the levels: half a percent in Bo
constexpr double level_step = 0.03;   // between points of a held line, where they are more than a step of fill apart
constexpr int max_depth = 14;         // of the halving, which a jump of the curve would never end

double level_of_bond(double bond) { return std::asinh(std::clamp(bond, -max_bond, max_bond) / faint_bond); }
double bond_of_level(double level) { return std::min(faint_bond * std::sinh(level), max_bond); }

/// The least level between two at which a test no longer fails, rounded up; infinite if it lies beyond them.
/// The root is bracketed by growing steps from a guess, and then bisected.
double passing_level(double guess, double least, double most, const std::function<bool(double)>& fails) {
  double near = std::clamp(guess, least, most);
  const bool rises = fails(bond_of_level(near));
  double far = near;
  for (int tried = 0;; ++tried) {
    if (far == (rises ? most : least)) return rises ? never : -never;
    near = std::exchange(far, std::clamp(far + std::ldexp(rises ? root_width : -root_width, 2 * tried), least, most));
    if (fails(bond_of_level(far)) != rises) break;
  }
  double low = std::min(near, far);
  double high = std::max(near, far);
  // A root is never rounded across zero, which is coast.
  while (high - low > 1.01 * root_width || low * high < 0) {
    const double middle = low * high < 0 ? 0 : (low + high) / 2;
    (fails(bond_of_level(middle)) ? low : high) = middle;
  }
  return high;
}

double mean_level(const LimitPoint& a, const LimitPoint& b) {
  return (level_of_bond(a.bond) + level_of_bond(b.bond)) / 2;
}

class Tracer {
 public:
  Tracer(const Wall& wall, double contact_angle_deg, double fill_step)
      : wall_(wall), angle_(contact_angle_deg), fill_step_(fill_step) {}

  std::vector<LimitPoint> trace(const FilmTest* film) {
    film_ = film;
    is_hidden_ = false;
    last_.reset();
    walk(wall_.first_rising(), wall_.segments().size());
    curve_.insert(curve_.begin(), {0, curve_.front().bond, curve_.front().cause});
    if (!is_hidden_) curve_.push_back({wall_.full_fill(), curve_.back().bond, curve_.back().cause});
    // An inner line has bands of its own at its joints, which the outer line would step over.
    const auto falls = [](const Segment& segment) { return segment.end().z < segment.start().z - 1e-9; };
    if (std::count_if(wall_.segments().begin(),
                      wall_.segments().begin() + static_cast<std::ptrdiff_t>(wall_.first_rising()), falls) > 1) {
      last_.reset();
      is_hidden_ = true;
      walk(0, wall_.first_rising());
    }
    return std::exchange(curve_, {});
  }

 private:
  enum class Sought { any_fault, fold };

  struct Node {
    WallPosition position;
    LimitPoint point;
    LimitPoint critical;  // the same, unless a film raises it
    bool is_hidden;       // a lower contact line holds this fill too, and the lowest counts
  };

  void walk(std::size_t first, std::size_t end) {
    for (std::size_t segment = first; segment < end; ++segment) {
      constexpr int first_steps = 12;
      Node last = node_at({segment, 0}, {}, {}, false);
      add(last);
      for (int i = 1; i <= first_steps; ++i) {
        const Node next = node_at({segment, static_cast<double>(i) / first_steps}, last, last, false);
        add_up_to(last, next, 0);
        last = next;
      }
    }
  }

  std::optional<Surface> through(const WallPosition& position, double bond) {
    return Surface::through(wall_, wall_.off_axis(position), angle_, bond, guess_);
  }

  double fill_through(const WallPosition& position, double bond) {
    const std::optional<Surface> surface = through(position, std::min(bond, max_bond));
    return surface ? surface->fill() : wall_.flat_fill(wall_.at(position).position.z);
  }

  /// The free line of a disc is stable for m = 0 just where the fill rises with it.
  bool folds(const Surface& surface) {
    const auto [segment, t] = surface.contact();
    const double step = t < 0.5 ? 1e-5 : -1e-5;
    const std::optional<Surface> beside = surface.inner() ? std::nullopt : through({segment, t + step}, surface.bond());
    return beside && !beside->inner() && (beside->fill() - surface.fill()) * step < 0;
  }

  std::optional<Unsettling> fault_at(const WallPosition& position, double bond, Sought sought) {
    const std::optional<Surface> surface = through(position, bond);
    if (sought == Sought::any_fault) {
      if (!surface) return bond < 0 ? Unsettling::slides : Unsettling::corner;
      if (const auto fault = fault_of(*surface, wall_)) return fault;
    }
    return surface && folds(*surface) ? std::optional(Unsettling::jumps) : std::nullopt;
  }

  LimitPoint limit_at(const WallPosition& position, double guess, Sought sought = Sought::any_fault) {
    Unsettling cause = Unsettling::slides;
    const auto fails = [&](double bond) {
      const std::optional<Unsettling> fault = fault_at(position, bond, sought);
      cause = fault.value_or(cause);
      return fault.has_value();
    };
    const double top = level_of_bond(max_bond);
    const double level = passing_level(guess, -top, top, fails);
    // A sphere's root is zero exactly. Under an oblate dome a small angle needs less than 1e-6, but more than coast.
    const bool is_zero = wall_.segments()[position.segment].is_spherical() && level > 0 && level < 2 * root_width;
    const double bond = is_zero ? 0 : std::isinf(level) ? level : bond_of_level(level);
    return {fill_through(position, bond == 0 ? bond_of_level(root_width) : std::max(bond, -max_bond)), bond, cause};
  }

  /// A held line may be stable again below a range of Bo in which it is not, as under the top of a torus.
  LimitPoint highest_limit_at(const WallPosition& position, double guess) {
    constexpr double highest_window = 3000;
    const LimitPoint found = limit_at(position, guess);
    for (int rung = 0; rung < 14; ++rung) {
      const double bond = std::ldexp(highest_window, -rung);
      if (bond > found.bond && fault_at(position, bond, Sought::any_fault))
        return limit_at(position, level_of_bond(bond));
    }
    return found;
  }

  /// Nothing if there is no film above the critical Bo.
  std::optional<LimitPoint> end_of_film(const WallPosition& position, const LimitPoint& critical, double guess) {
    // Just past a joint the wetted sliver of the segment would pass for a film on a coarse mesh.
    constexpr double past_joint = 1e-3;
    const auto is_film = [&](double bond) {
      const std::optional<Surface> surface = through({position.segment, std::max(position.t, past_joint)}, bond);
      return surface && film_->is_film(*surface);
    };
    // A bubble that floats free of a dome touches the wall too, but has no neck.
    const bool has_neck =
        critical.cause == Unsettling::touches_wall && wall_.segments()[position.segment].is_straight();
    const double margin = has_neck ? film_->neck_margin : 0;
    const double low =
        std::max(level_of_bond(critical.bond) + 3 * level_step, level_of_bond(film_->least_bond - margin));
    const double high = level_of_bond(film_->most_bond);
    const double level = low < high ? passing_level(guess, low, high, is_film) : -never;
    if (level == -never) return std::nullopt;
    const double bond = std::min(bond_of_level(level) + margin, film_->most_bond);
    return LimitPoint{fill_through(position, bond), bond, Unsettling::film};
  }

  /// Whether a lower contact line holds the same fill.
  [[nodiscard]] bool is_hidden(const WallPosition& position, const LimitPoint& point) const {
    const std::optional<Surface> lowest =
        lowest_surface({&wall_, angle_, point.fill}, std::clamp(point.bond, -max_bond, max_bond));
    if (!lowest) return false;
    // Over a bulkhead a disc hides an annulus. And a line below a hollow corner is another line, however near it is.
    const bool is_inner = position.segment < wall_.first_rising();
    const WallPosition line = is_inner ? lowest->first_wetted() : lowest->contact();
    const bool is_past_corner =
        line.segment != position.segment && wall_.corner_after(std::min(line.segment, position.segment)) > 0;
    const double lower_by = wall_.at(position).position.z - wall_.at(line).position.z;
    return (is_inner && !lowest->inner()) || lower_by > (is_past_corner ? 0 : 1e-3 * lowest->length());
  }

  /// Between near neighbours that agree, a node is spared the costly tests: it is no film and not hidden if they are
  /// not.
  Node node_at(const WallPosition& position, const Node& first, const Node& last, bool are_near) {
    const auto node_of = [&](const LimitPoint& point) {
      const bool is_plain =
          are_near && !first.is_hidden && !last.is_hidden &&
          level_of_bond(point.bond) < level_of_bond(std::max(first.point.bond, last.point.bond)) + level_step;
      return Node{position, point, point, !is_plain && is_hidden(position, point)};
    };
    const auto [entry, is_new] = critical_nodes_.try_emplace({position.segment, position.t});
    if (is_new) {
      const double guess = mean_level(first.critical, last.critical);
      entry->second = node_of(are_near ? limit_at(position, guess) : highest_limit_at(position, guess));
    }
    const Node& critical = entry->second;
    const bool is_beside_film = first.point.cause == Unsettling::film || last.point.cause == Unsettling::film;
    if (film_ == nullptr || (are_near && !is_beside_film)) return critical;
    const std::optional<LimitPoint> raised =
        end_of_film(position, critical.point, is_beside_film ? mean_level(first.point, last.point) : -never);
    Node node = raised ? node_of(*raised) : critical;
    node.critical = critical.point;
    return node;
  }

  [[nodiscard]] bool are_close(const LimitPoint& a, const LimitPoint& b, double levels) const {
    const double apart = std::abs(a.fill - b.fill);
    constexpr double longest = 25;  // steps of fill, beyond which two equal roots say too little of those between
    return apart < fill_step_ / 2 ||
           (std::abs(level_of_bond(a.bond) - level_of_bond(b.bond)) < levels && apart < longest * fill_step_);
  }

  /// Whether three nodes lie so nearly on a straight line, in fill and level, that it can stand for the curve.
  [[nodiscard]] bool is_straight(const Node& first, const Node& middle, const Node& last) const {
    constexpr double level_room = 4 * root_width;  // the lines to the middle then miss by a quarter of this
    const auto place = [&](const Node& node) {
      return Meridian{node.point.fill / (fill_step_ / 2), level_of_bond(node.point.bond) / level_room};
    };
    const auto is_alike = [&](const Node& node) {
      return !node.is_hidden && node.point.cause == middle.point.cause && node.point.bond * middle.point.bond > 0 &&
             std::isfinite(node.point.bond);
    };
    // A middle that lies near an end says nothing of the rest.
    const Meridian third = (place(last) - place(first)) * (1.0 / 3);
    return is_alike(first) && is_alike(middle) && is_alike(last) &&
           distance_from_chord(place(middle), place(first) + third, place(last) - third) < 1;
  }

  /// Adds `last`, and before it the points of a straight line from `first`.
  void add_line(const Node& first, const Node& last) {
    const auto steps = std::lround(std::ceil(2 * std::abs(last.point.fill - first.point.fill) / fill_step_));
    for (long i = 1; i < steps; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(steps);
      const double level = std::lerp(level_of_bond(first.point.bond), level_of_bond(last.point.bond), share);
      const double bond = bond_of_level(level < 0 ? std::min(level + root_width, 0.0) : level + root_width);
      curve_.push_back({std::lerp(first.point.fill, last.point.fill, share), bond, last.point.cause});
    }
    add(last);
  }

  /// Adds `last`, and before it as many points from `first` on as the curve needs.
  void add_up_to(const Node& first, const Node& last, int depth) {
    const bool is_resolved =
        first.is_hidden == last.is_hidden && (last.is_hidden || are_close(first.point, last.point, root_width));
    if (!is_resolved && depth == max_depth && !first.is_hidden && !last.is_hidden) {
      // The root leaps, as at a joint.
      const Node& higher = first.point.bond > last.point.bond ? first : last;
      add_held(higher.position, first.point, {last.point.fill, last.point.bond, higher.point.cause}, false);
    }
    if (is_resolved || depth == max_depth) return add(last);
    const Node middle =
        node_at({last.position.segment, (first.position.t + last.position.t) / 2}, first, last, depth >= 2);
    if (is_straight(first, middle, last)) {
      add_line(first, middle);
      add_line(middle, last);
    } else {
      add_up_to(first, middle, depth + 1);
      add_up_to(middle, last, depth + 1);
    }
  }

  /// The settled surface with just more than a fill.
  [[nodiscard]] std::optional<Surface> surface_past(double fill, double bond) const {
    return lowest_surface({&wall_, angle_, fill + 1e-3 * fill_step_}, std::clamp(bond, -max_bond, max_bond));
  }

  /// Whether a line at the end of a segment leaps over the next. A convex surface falls as Bo does, so one that is
  /// followed down from high gravity never makes that leap: it is a jump of the model, and no limit.
  [[nodiscard]] bool is_leapt(const WallPosition& position, const LimitPoint& point) const {
    if (position.t < 1 || point.fill <= wall_.fill_below(position) || wall_.has_inner_wall()) return false;
    const std::optional<Surface> next = surface_past(point.fill, point.bond);
    return next && next->contact().segment > position.segment + 1;
  }

  /// The same for a line that is held at one point while Bo changes. If it `may_hide`, its hidden points are left out.
  void add_held(const WallPosition& position, const LimitPoint& first, const LimitPoint& last, bool may_hide) {
    const double from = level_of_bond(first.bond);
    const double to = level_of_bond(last.bond);
    if (std::abs(to - from) < root_width || are_close(first, last, level_step))
      return append(last, (may_hide && is_hidden(position, last)) || is_leapt(position, last));
    const double bond = bond_of_level((from + to) / 2);
    const LimitPoint middle{fill_through(position, bond), bond, last.cause};
    add_held(position, first, middle, may_hide);
    add_held(position, middle, last, may_hide);
  }

  /// From the root below a joint to that above it: up with the line on one side, and down with it on the other.
  void cross_joint(const Node& below, const Node& above) {
    LimitPoint peak = below.point.bond > above.point.bond ? below.point : above.point;
    const double corner = wall_.corner_after(below.position.segment);
    if (corner < 0) peak = {0, never, Unsettling::corner};
    // A line that snaps across a hollow corner lands where it left off. It must find the fill rising on the way.
    const bool snaps = snaps_after(below);
    if (snaps) {
      const LimitPoint fold =
          limit_at({below.position.segment + 1, 0}, level_of_bond(std::max(peak.bond, 0.0)), Sought::fold);
      if (fold.bond > peak.bond) peak = fold;
    }
    const auto held = [&](const Node& side, double bond) {
      return LimitPoint{side.point.bond == bond ? side.point.fill : fill_through(side.position, bond), bond,
                        peak.cause};
    };
    const bool may_hide = corner == 0 && (below.is_hidden || above.is_hidden);
    const Node& side = snaps ? below : above;
    is_hidden_ = below.is_hidden;
    append(held(below, below.point.bond), below.is_hidden);
    add_held(below.position, below.point, held(below, peak.bond), may_hide);
    add_held(side.position, held(side, peak.bond), held(side, peak.bond), may_hide);
    add_held(side.position, held(side, peak.bond), held(side, above.point.bond), may_hide);
  }

  /// A line may snap across all of a short segment. Then it needs the Bo at which it finds a place on a later one.
  Node landing_beyond(Node below) {
    const auto finds_none = [&](double bond) { return !surface_past(fill_through(below.position, bond), bond); };
    const double least = level_of_bond(below.point.bond) + level_step;
    const double most = level_of_bond(max_bond);
    const double level = least < most && snaps_after(below) ? passing_level(least, least, most, finds_none) : never;
    if (std::isfinite(level)) below.point = {below.point.fill, bond_of_level(level), Unsettling::touches_wall};
    return below;
  }

  bool snaps_after(const Node& below) {
    return wall_.corner_after(below.position.segment) > 0 && below.position.segment >= wall_.first_rising() &&
           through(below.position, max_bond);
  }

  void append(LimitPoint point, bool is_hidden) {
    point.is_joined = !std::exchange(is_hidden_, is_hidden);
    if (!is_hidden) curve_.push_back(point);
  }

  void add(const Node& node) {
    // Past a hollow corner the first lines are always hidden, so the crossing waits for one that is not.
    const bool is_past_joint = last_ && last_->position.segment != node.position.segment;
    const bool is_hollow = is_past_joint && wall_.corner_after(last_->position.segment) > 0;
    if (is_hollow && !last_->is_hidden) {
      if (node.is_hidden && node.position.t < 1) return append(node.point, true);
      cross_joint(*last_, node.is_hidden ? landing_beyond(*last_) : node);
      is_hidden_ = true;
    } else if (is_past_joint && !is_hollow) {
      cross_joint(*last_, node);
    }
    append(node.point, node.is_hidden);
    last_ = node;
  }

  const Wall& wall_;
  double angle_;
  double fill_step_;
  const FilmTest* film_ = nullptr;
  std::map<std::pair<std::size_t, double>, Node> critical_nodes_;  // by position, for a second trace
  ShotGuess guess_;
  bool is_hidden_ = false;  // of the last node
  std::optional<Node> last_;
  std::vector<LimitPoint> curve_;
};

}  // namespace

std::vector<LimitPoint> critical_curve(const Wall& wall, double contact_angle_deg, double fill_step) {
  return Tracer(wall, contact_angle_deg, fill_step).trace(nullptr);
}

SettlingCurves settling_curves(const Wall& wall, double contact_angle_deg, double fill_step, const FilmTest& film) {
  Tracer tracer(wall, contact_angle_deg, fill_step);
  return {tracer.trace(nullptr), tracer.trace(&film)};
}

}  // namespace microslosh::offline
