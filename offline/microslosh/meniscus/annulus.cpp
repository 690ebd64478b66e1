#include "microslosh/meniscus/annulus.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/meniscus/meniscus.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
using Vector6 = Eigen::Matrix<double, 6, 1>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;

/// A meniscus decays like exp(-sqrt(Bo) distance). Beyond this many lengths from both walls the surface is flat.
constexpr double decay_lengths = 18;

/// Of the tangent of a wall that falls, rad: -pi / 2 on a post.
double falling_angle(const WallPoint& point) {
  const double angle = std::atan2(point.velocity.z, point.velocity.r);
  return angle > pi / 2 ? angle - 2 * pi : angle;
}

/// Appends the arcs over a length, which is negative toward the axis. Returns the end, or nothing if it runs wild.
std::optional<ProfileState> march_by(double bond, ProfileState state, double length, std::vector<ProfileArc>& arcs) {
  constexpr int max_steps = 60;
  for (int step = 0; step < max_steps && state.radius > 0 && std::abs(state.slope_angle) < 1.6 * pi; ++step) {
    if (length == 0) return state;
    const TaylorArc arc(bond, state, std::cos(state.slope_angle));
    const double size = std::abs(state.slope_angle) + std::abs(state.curvature) / std::sqrt(1 + std::abs(bond));
    const double reach = std::min(arc.reach(std::min(1e3 * size + 1e-30, 1.0)), 0.8 * state.radius);
    const double taken = std::copysign(std::min(std::abs(length), reach), length);
    arcs.push_back({arc, std::min(taken, 0.0), std::max(taken, 0.0)});
    state = arc.state(taken);
    length -= taken;
  }
  return std::nullopt;
}

/// The last equation: the fill, or the height of one line, has a value.
struct Closing {
  enum Kind { fill, outer_height, inner_height, outer_place, inner_place } kind;
  double value;
};

class Equations {
 public:
  Equations(const Wall& wall, double contact_angle_deg) : wall_(wall), angle_(contact_angle_deg * pi / 180) {}

  /// Thin layers about a flat level.
  [[nodiscard]] std::optional<AnnulusShot> layers_at(double level, double least_bond) const {
    const std::optional<WallPosition> inner = wall_.inner_at(level);
    if (!inner) return std::nullopt;
    AnnulusShot shot{{}, wall_.outer_at(level), *inner, 0};
    const auto radius = [&](const WallPosition& position) { return wall_.at(position).position.r; };
    const double gap = radius(shot.outer) - radius(shot.inner);
    const double depth = std::min(level, wall_.inner_top() - level);
    const double thin = std::max({12 / gap, 3 / radius(shot.inner), 4 / (depth + 1e-9)});
    shot.bond = std::max(least_bond, std::min(thin * thin, max_bond));
    const double root = std::sqrt(shot.bond);
    // A plane meniscus that ends at the slope beta rises by 2 sin(beta / 2) lengths, and is 2 - 2 cos(beta / 2) longer
    // than wide.
    std::array<double, 2> slopes{};
    for (int pass = 0; pass < 3; ++pass) {
      slopes = {wall_.at(shot.outer).angle() - angle_, -(falling_angle(wall_.at(shot.inner)) + angle_)};
      const auto line = [&](double slope) {
        return std::clamp(level + 2 * std::sin(slope / 2) / root, level - depth / 2, level + depth / 2);
      };
      shot.outer = wall_.outer_at(line(slopes[0]));
      shot.inner = wall_.inner_at(line(slopes[1])).value_or(shot.inner);
    }
    const double run = std::min(gap / 2, decay_lengths / root);
    const std::array spreading{radius(shot.outer) / (radius(shot.outer) - run),
                               radius(shot.inner) / (radius(shot.inner) + run)};
    for (std::size_t side = 0; side < 2; ++side) {
      shot.shape.at(2 + side) = 2 - 2 * std::cos(slopes.at(side) / 2);
      shot.shape.at(side) =
          4 * std::tan(slopes.at(side) / 4) * std::exp(-shot.shape.at(2 + side)) * std::sqrt(spreading.at(side));
    }
    return shot;
  }

  [[nodiscard]] double value_of(Closing::Kind kind, const AnnulusShot& shot,
                                const std::vector<ProfileArc>& arcs) const {
    if (kind == Closing::fill) return wall_.fill_below(shot.outer) - wall_.fill_below(shot.inner) - gas_fill(arcs);
    const WallPosition& line = kind == Closing::outer_height || kind == Closing::outer_place ? shot.outer : shot.inner;
    return kind == Closing::outer_place || kind == Closing::inner_place ? line.t : wall_.at(line).position.z;
  }

  /// Sets the arcs, from the inner line to the outer. Lengths count in those of the layers.
  std::optional<Vector6> misses(const AnnulusShot& shot, const Closing& closing, std::vector<ProfileArc>& arcs) const {
    const WallPoint outer = wall_.at(shot.outer);
    const WallPoint inner = wall_.at(shot.inner);
    const double gap = outer.position.r - inner.position.r;
    if (!(gap > 1e-7 && inner.position.r > 0)) return std::nullopt;
    const double root = std::sqrt(std::max(shot.bond, 0.0));
    const double rate = std::hypot(root, 1);
    const bool has_core = root * gap > 2 * decay_lengths;
    const double run = has_core ? decay_lengths / root : gap / 2;
    const double outward = shot.shape[0] * std::exp(-root * run);
    const double inward = shot.shape[1] * std::exp(-root * run);
    const auto start = [&](double radius, double rising, double falling) {
      const double curvature = rate * (rising + falling);
      return ProfileState{radius, has_core ? curvature / shot.bond : 0, rising - falling, curvature};
    };
    const std::array lengths{run + shot.shape[2] / rate, run + shot.shape[3] / rate};
    if (!(lengths[0] > 0 && lengths[1] > 0)) return std::nullopt;
    arcs.clear();
    const auto in =
        march_by(shot.bond, start(inner.position.r + run, has_core ? 0 : outward, inward), -lengths[1], arcs);
    std::reverse(arcs.begin(), arcs.end());
    if (has_core) arcs.push_back({TaylorArc(shot.bond, {inner.position.r + run}, 1), 0, gap - 2 * run});
    const auto out =
        march_by(shot.bond, start(outer.position.r - run, outward, has_core ? 0 : inward), lengths[0], arcs);
    if (!in || !out) return std::nullopt;
    // In a thin layer tan(beta / 4) is proportional to the amplitude.
    return Vector6{rate * (out->radius - outer.position.r),
                   rate * (in->radius - inner.position.r),
                   4 * (std::tan(out->slope_angle / 4) - std::tan((outer.angle() - angle_) / 4)),
                   4 * (std::tan(in->slope_angle / 4) - std::tan((falling_angle(inner) + angle_) / 4)),
                   rate * (out->height - in->height - outer.position.z + inner.position.z),
                   rate * (value_of(closing.kind, shot, arcs) - closing.value)};
  }

  /// With each line on its segment, or on that segment's continuation. Newton's method, with Broyden's updates.
  bool solve_on_segments(AnnulusShot& shot, const Closing& closing, bool is_rough) const {
    const double rate = std::sqrt(1 + std::max(shot.bond, 0.0));
    const double accepted = is_rough ? 1e-4 : 1e-14 * (30 + 10 * rate);
    const Vector6 units{1,
                        1,
                        1,
                        1,
                        1 / (rate * wall_.at(shot.outer).velocity.norm()),
                        1 / (rate * wall_.at(shot.inner).velocity.norm())};
    const auto moved = [&](const Vector6& step) {
      AnnulusShot next = shot;
      Eigen::Map<Eigen::Vector4d>(next.shape.data()) += step.head<4>();
      next.outer.t += step(4) * units(4);
      next.inner.t += step(5) * units(5);
      return next;
    };
    std::vector<ProfileArc> arcs;
    arcs.reserve(32);
    std::optional<Vector6> miss = misses(shot, closing, arcs);
    Matrix6 jacobian;
    for (int fresh = 0; miss && fresh < 8; ++fresh) {
      constexpr double nudge = 1e-6;
      for (int j = 0; j < 6 && miss->norm() > accepted; ++j) {
        const std::optional<Vector6> beside = misses(moved(nudge * Vector6::Unit(j)), closing, arcs);
        if (!beside) return false;
        jacobian.col(j) = (*beside - *miss) / nudge;
      }
      for (int update = 0; update < 12; ++update) {
        if (miss->norm() <= accepted) return true;
        Vector6 step = -jacobian.partialPivLu().solve(*miss);
        std::optional<Vector6> next = misses(moved(step), closing, arcs);
        const auto gains = [&] { return next && next->norm() < 0.9 * miss->norm(); };
        for (int halving = 0; update == 0 && halving < 2 && !gains(); ++halving)
          next = misses(moved(step /= 2), closing, arcs);
        if (!gains() && update == 0)
          return miss->norm() <= 1e3 * accepted && !is_rough;  // round-off, if it is that small
        if (!gains()) break;
        jacobian += (*next - *miss - jacobian * step) * step.transpose() / step.squaredNorm();
        shot = moved(step);
        miss = next;
      }
    }
    return false;
  }

  /// A line that runs off its segment goes on to the next. If it comes back, it is stuck on a corner.
  bool solve(AnnulusShot& shot, const Closing& closing, bool is_rough) const {
    const auto carry_on = [&](WallPosition& line, std::size_t first, std::size_t end) {
      const std::size_t next = line.t < 0 ? line.segment - 1 : line.segment + 1;
      if (line.t >= -1e-11 && line.t <= 1 + 1e-11) return true;
      if (next < first || next >= end) return false;
      const double beyond = (line.t < 0 ? line.t : line.t - 1) * wall_.at(line).velocity.norm();
      const double from = line.t < 0 ? 1 : 0;
      line = {next, std::clamp(from + beyond / wall_.at({next, from}).velocity.norm(), 0.0, 1.0)};
      return true;
    };
    for (int crossings = 0; crossings < 6 && solve_on_segments(shot, closing, is_rough); ++crossings) {
      const AnnulusShot before = shot;
      if (!carry_on(shot.outer, wall_.first_rising(), wall_.segments().size()) ||
          !carry_on(shot.inner, 0, wall_.first_rising()))
        return false;
      if (shot.outer.segment == before.outer.segment && shot.inner.segment == before.inner.segment) return true;
    }
    return false;
  }

  /// Follows a solution in steps that halve where it is lost, while Bo and the closing value go to new ones.
  bool follow(AnnulusShot& shot, double bond, const Closing& closing, double first_value) const {
    const double from = std::asinh(shot.bond);
    const double to = std::asinh(bond);
    constexpr double longest = 1.5;  // in asinh(Bo)
    const double most = std::min(longest / (std::abs(to - from) + 1e-300), 1.0);
    int failures = 0;
    for (double done = 0, step = most; done < 1;) {
      const double share = std::min(done + step, 1.0);
      AnnulusShot next = shot;
      next.bond = share == 1 ? bond : std::sinh(std::lerp(from, to, share));
      if (solve(next, {closing.kind, std::lerp(first_value, closing.value, share)}, true)) {
        shot = next;
        done = share;
        step = std::min(1.5 * step, most);
      } else if (++failures > 8) {
        return false;
      } else {
        step = (share - done) / 3;
      }
    }
    return true;
  }

  [[nodiscard]] std::optional<Surface> finished(AnnulusShot shot, const Hold& hold, ShotGuess& guess) const {
    Closing closing{Closing::fill, hold.fill};
    if (hold.line) {
      const bool is_inner = hold.line->segment < wall_.first_rising();
      (is_inner ? shot.inner : shot.outer) = *hold.line;
      closing = {is_inner ? Closing::inner_place : Closing::outer_place, hold.line->t};
    }
    if (!solve(shot, closing, false)) return std::nullopt;
    std::vector<ProfileArc> arcs;
    misses(shot, closing, arcs);
    guess.annulus = shot;
    if (wall_.at(shot.outer).velocity.z <= 0 || wall_.at(shot.inner).velocity.z >= 0) return std::nullopt;
    return Surface(wall_, shot, angle_, std::move(arcs));
  }

  /// Across a hollow corner a line has two places, and the lower one counts.
  void lower(AnnulusShot& shot, double fill) const {
    for (const bool is_inner : {false, true}) {
      AnnulusShot trial = shot;
      WallPosition& line = is_inner ? trial.inner : trial.outer;
      if (line.segment + (is_inner ? 1 : 0) == wall_.first_rising() ||
          wall_.corner_after(line.segment - (is_inner ? 0 : 1)) <= 0)
        continue;
      const double height = wall_.at(line).position.z;
      line = is_inner ? WallPosition{line.segment + 1, 0} : WallPosition{line.segment - 1, 1};
      const bool is_near = (height - wall_.at(line).position.z) * std::sqrt(std::max(shot.bond, 1.0)) < 3;
      if (is_near && solve_on_segments(trial, {Closing::fill, fill}, false) && line.t >= 0 && line.t <= 1) shot = trial;
    }
  }

 private:
  const Wall& wall_;
  double angle_;
};

}  // namespace

std::optional<Surface> annulus_near(const Wall& wall, const Hold& hold, double contact_angle_deg, double bond,
                                    ShotGuess& guess) {
  if (!guess.annulus) return std::nullopt;
  AnnulusShot shot = *guess.annulus;
  shot.bond = bond;
  return Equations(wall, contact_angle_deg).finished(shot, hold, guess);
}

std::optional<Surface> annulus(const Wall& wall, const Hold& hold, double contact_angle_deg, double bond,
                               ShotGuess& guess) {
  const bool holds_inner = hold.line && hold.line->segment < wall.first_rising();
  if (hold.line && guess.annulus) {
    const WallPosition& last = holds_inner ? guess.annulus->inner : guess.annulus->outer;
    const bool is_near = last.segment == hold.line->segment && std::abs(last.t - hold.line->t) < 0.02 &&
                         std::abs(std::asinh(guess.annulus->bond) - std::asinh(bond)) < 0.5;
    if (std::optional<Surface> found =
            is_near ? annulus_near(wall, hold, contact_angle_deg, bond, guess) : std::nullopt)
      return found;
  }
  const Equations equations(wall, contact_angle_deg);
  if (!hold.line && guess.annulus && guess.annulus->bond == bond) {
    if (AnnulusShot shot = *guess.annulus; equations.solve(shot, {Closing::fill, hold.fill}, true)) {
      equations.lower(shot, hold.fill);
      std::optional<Surface> found = equations.finished(shot, hold, guess);
      if (found && stability_of_annulus(*found).axial) return found;
    }
  }
  const double level = wall.at(hold.line ? *hold.line : wall.level_of(hold.fill)).position.z;
  const Closing closing = hold.line ? Closing{holds_inner ? Closing::inner_height : Closing::outer_height, level}
                                    : Closing{Closing::fill, hold.fill};
  // If the surface cannot be followed with that held, as over a bulkhead that only a meniscus uncovers, it is followed
  // at a lower level and then raised.
  for (const bool is_direct : {true, false}) {
    const double start = is_direct ? level : std::min(level, 0.75 * wall.inner_top());
    std::optional<AnnulusShot> shot = equations.layers_at(start, bond);
    const Closing first = is_direct ? closing : Closing{Closing::fill, wall.flat_fill(start)};
    if (!shot || (!is_direct && !hold.line && start == level) || !equations.solve(*shot, first, true) ||
        !equations.follow(*shot, bond, first, first.value))
      continue;
    if (!is_direct &&
        !equations.follow(*shot, bond, closing, hold.line ? equations.value_of(closing.kind, *shot, {}) : first.value))
      continue;
    if (!hold.line) equations.lower(*shot, hold.fill);
    return equations.finished(*shot, hold, guess);
  }
  return std::nullopt;
}

}  // namespace microslosh::offline
