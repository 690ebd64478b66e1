#include "microslosh/meniscus/settling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>
#include <variant>

#include "microslosh/meniscus/annulus.hpp"
#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/numerics/roots.hpp"

// With a pinned line these surfaces are stable for m = 0, and a free line keeps that just where the fill rises with
// the contact point. So only rising roots of the fill are sought, and Surface::lateral_stability decides the rest.

namespace microslosh::offline {
namespace {

bool slides(const Surface& surface) {
  constexpr double neutral = 1e-10;  // a lateral stability within this of zero is that of a liquid free to roll
  return surface.lateral_stability() < -neutral;
}

using Outcome = std::variant<Surface, Unsettling>;

/// Looks along the wall for the contact point of a disc, for one load at one Bond number.
class Search {
 public:
  Search(const Load& load, double bond) : load_(load), wall_(*load.wall), bond_(bond) {}

  /// From the bottom up. The cause is that of the last surface that held the fill.
  Outcome lowest() {
    Unsettling cause = Unsettling::corner;
    for (std::size_t segment = wall_.first_rising(); segment < wall_.segments().size(); ++segment) {
      const int steps = rises_throughout(wall_.segments()[segment]) ? 1 : 16;
      std::optional<Trial> last;
      for (int i = 1; i <= steps; ++i) {
        const WallPosition to{segment, static_cast<double>(i) / steps};
        if (holds_too_little(to)) {
          last.reset();
          continue;
        }
        const Trial below = last ? *last : trial_at({segment, (i - 1.0) / steps});
        const Trial& above = last.emplace(trial_at(to));
        if (!below.excess || !above.excess || *below.excess > 0 || *above.excess < 0 || below.excess == above.excess)
          continue;
        Outcome outcome = root_in(segment, {(i - 1.0) / steps, *below.excess, to.t, *above.excess});
        if (std::holds_alternative<Surface>(outcome)) return outcome;
        cause = std::get<Unsettling>(outcome);
      }
    }
    return cause;
  }

  /// Walks from a nearby contact point, and fails where the line would have to pass an unstable place.
  Outcome near(WallPosition from) {
    constexpr double longest_step = 0.1;  // so as not to pass over a fold
    const std::optional<double> start = trial_at(from).excess;
    if (!start) return Unsettling::slides;
    double value = *start;
    const bool rises = value < 0;
    for (double step = 1e-3;;) {
      const WallPosition to{from.segment, std::clamp(from.t + (rises ? step : -step), 0.0, 1.0)};
      const std::optional<double> next = trial_at(to).excess;
      if (!next) return Unsettling::slides;
      if (to.t != from.t && (rises ? *next >= 0 : *next <= 0)) {
        return root_in(to.segment, rises ? Bracket{from.t, value, to.t, *next} : Bracket{to.t, *next, from.t, value});
      }
      if (std::abs(*next) > std::abs(value) + residual()) return floats_at(to) ? Unsettling::floats : Unsettling::jumps;
      // Half as far again as the secant says.
      step = std::clamp(1.5 * step * std::abs(*next) / (std::abs(*next - value) + 1e-300), step, longest_step);
      from = to;
      value = *next;
      if (to.t != (rises ? 1 : 0)) continue;

      // The line snaps across a hollow corner, and sticks on one that juts into the tank.
      from = rises ? WallPosition{to.segment + 1, 0} : WallPosition{to.segment - 1, 1};
      const double corner = wall_.corner_after(std::min(from.segment, to.segment));
      if (floats_at(from)) return Unsettling::floats;
      const std::optional<Surface> beyond = trial_at(from).surface;
      if (!beyond || corner < 0 || (corner > 0 && (beyond->fill() - load_.fill) * value <= 0))
        return Unsettling::corner;
      if (corner == 0 && slides(*beyond)) return Unsettling::slides;
      if (corner > 0) value = beyond->fill() - load_.fill;
    }
  }

 private:
  struct Trial {
    std::optional<Surface> surface;
    std::optional<double> excess;  // its fill less the load's, which at the ends of the wall needs no surface
  };

  [[nodiscard]] double residual() const { return 1e-13 * wall_.full_fill(); }

  /// On a line, a sphere or a prolate dome every surface is stable under a settling acceleration.
  [[nodiscard]] bool rises_throughout(const Segment& segment) const {
    const EllipticArc* const arc = std::get_if<EllipticArc>(&segment.shape());
    const bool is_prolate =
        arc != nullptr && arc->centre.r == 0 && arc->semi_axes.z >= arc->semi_axes.r && arc->to_rad > arc->from_rad;
    return bond_ >= 0 && (segment.is_straight() || is_prolate);
  }

  [[nodiscard]] bool floats_at(const WallPosition& position) const {
    return load_.contact_angle_deg == 0 && bond_ <= 0 && wall_.segments()[position.segment].is_spherical();
  }

  /// A concave surface holds less than a flat one through the same point, which spares a shot.
  [[nodiscard]] bool holds_too_little(const WallPosition& position) const {
    return wall_.at(position).angle() >= load_.contact_angle_deg * std::numbers::pi / 180 &&
           wall_.fill_below(position) < load_.fill;
  }

  Trial trial_at(const WallPosition& position) {
    if (wall_.segments()[position.segment].is_straight() && wall_.at(position).velocity.z <= 0) return {};
    if (position.segment == 0 && position.t == 0) return {{}, -load_.fill};
    if (position.segment + 1 == wall_.segments().size() && position.t == 1) return {{}, wall_.full_fill() - load_.fill};
    Trial trial{Surface::disc_through(wall_, position, load_.contact_angle_deg, bond_, guess_), {}};
    if (trial.surface) trial.excess = trial.surface->fill() - load_.fill;
    return trial;
  }

  Outcome root_in(std::size_t segment, const Bracket& bracket) {
    if (floats_at({segment, 0})) return Unsettling::floats;
    Trial last;
    const auto excess = [&](double t) { return (last = trial_at({segment, t})).excess.value_or(std::nan("")); };
    if (!root_by_secant(excess, bracket, residual()) || !last.surface)
      return bond_ < 0 ? Unsettling::slides : Unsettling::jumps;
    if (const std::optional<Unsettling> fault = fault_of(*last.surface, wall_)) return *fault;
    return std::move(*last.surface);
  }

  Load load_;
  const Wall& wall_;
  double bond_;
  ShotGuess guess_;
};

Outcome judged(std::optional<Surface> surface, const Wall& wall, Unsettling if_none) {
  if (!surface) return if_none;
  if (const std::optional<Unsettling> fault = fault_of(*surface, wall)) return *fault;
  return std::move(*surface);
}

/// The disc while that is settled, as in a tank that drains, and then the annulus.
Outcome lowest_outcome(const Load& load, double bond, ShotGuess& guess) {
  const Wall& wall = *load.wall;
  Outcome disc = wall.is_loop() ? Outcome(Unsettling::touches_wall) : Search(load, bond).lowest();
  if (std::holds_alternative<Surface>(disc) || !wall.has_inner_wall()) return disc;
  return judged(annulus(wall, {load.fill}, load.contact_angle_deg, bond, guess), wall,
                bond == max_bond ? Unsettling::corner : std::get<Unsettling>(disc));
}

/// The surface that another becomes at a Bond number nearby.
Outcome next_outcome(const Load& load, const Surface& last, double bond, ShotGuess& guess) {
  const Wall& wall = *load.wall;
  if (!last.inner()) {
    Outcome disc = Search(load, bond).near(last.contact());
    const Unsettling* const cause = std::get_if<Unsettling>(&disc);
    if (cause == nullptr || *cause != Unsettling::touches_wall || !wall.has_inner_wall()) return disc;
    return judged(annulus(wall, {load.fill}, load.contact_angle_deg, bond, guess), wall, *cause);
  }
  std::optional<Surface> next = annulus_near(wall, {load.fill}, load.contact_angle_deg, bond, guess);
  if (!next && !wall.is_loop()) {
    if (Outcome disc = Search(load, bond).lowest(); std::holds_alternative<Surface>(disc)) return disc;
  }
  for (const auto line : {&Surface::first_wetted, &Surface::last_wetted}) {
    const auto [low, high] = std::minmax({(last.*line)().segment, ((next ? *next : last).*line)().segment});
    for (std::size_t joint = low; joint < high; ++joint) {
      if (wall.corner_after(joint) < 0) return Unsettling::corner;
    }
  }
  return judged(std::move(next), wall, Unsettling::jumps);
}

/// A narrow band of instability can lie between two surfaces if the wall turns much between their lines. It lies
/// most often just before a joint.
bool is_leap(const Surface& from, const Surface& to) {
  constexpr double largest_turn = 0.1;  // rad
  return to.contact().segment != from.contact().segment || to.first_wetted().segment != from.first_wetted().segment ||
         std::abs(to.rim().angle() - from.rim().angle()) > largest_turn;
}

struct Descent {
  std::optional<Surface> surface;  ///< the last that was settled
  Unsettling cause = Unsettling::jumps;
};

/// Follows the surface from max_bond down to `last_bond`, in steps of asinh(Bo) that halve where it is lost.
Descent descend(const Load& load, double last_bond, double tolerance) {
  ShotGuess guess;
  Outcome start = lowest_outcome(load, max_bond, guess);
  if (const auto* cause = std::get_if<Unsettling>(&start)) return {std::nullopt, *cause};
  Surface surface = std::get<Surface>(std::move(start));
  Unsettling cause = Unsettling::jumps;
  int successes = 2;
  for (double step = 4;
       step > tolerance * std::min(std::abs(surface.bond()), 1.0) + 1e-9 && surface.bond() > last_bond;) {
    const double from = std::asinh(surface.bond());
    const double bond = std::max({std::sinh(from - step), last_bond, from > 0 ? 0 : last_bond});
    ShotGuess next_guess = guess;
    Outcome outcome = next_outcome(load, surface, bond, next_guess);
    Surface* const next = std::get_if<Surface>(&outcome);
    const bool leaps = next != nullptr && step > std::max(4 * tolerance, 1e-4) && is_leap(surface, *next);
    if (next == nullptr || leaps) {
      if (next == nullptr) cause = std::get<Unsettling>(outcome);
      // What is lost at once below zero, as on a sphere, needs no bisection.
      const bool ends_at_zero =
          from == 0 && !surface.inner() && load.wall->segments()[surface.contact().segment].is_spherical();
      step = ends_at_zero ? 0 : (from - std::asinh(bond)) / 2;
      successes = 0;
      continue;
    }
    surface = std::move(*next);
    guess = next_guess;
    if (++successes >= 2) step = std::min(2 * step, bond > 1e3 ? 4.0 : 1.0);
  }
  return {std::move(surface), cause};
}

}  // namespace

std::string_view reason_of(Unsettling cause) {
  constexpr std::array<std::string_view, 6> reasons{
      "the surface touches the bottom or the wall", "the surface is unstable, and the liquid slides to one side",
      "the contact line jumps along the wall",      "the contact line sits on a sharp corner of the wall",
      "the bubble floats free of the dome",         "the liquid thins to a film"};
  return reasons.at(static_cast<std::size_t>(cause));
}

std::optional<Unsettling> fault_of(const Surface& surface, const Wall& wall) {
  if (surface.clearance(wall) <= 0) return Unsettling::touches_wall;
  const Stability stability = surface.inner() ? stability_of_annulus(surface) : Stability{!slides(surface), true};
  if (!stability.lateral) return Unsettling::slides;
  return stability.axial ? std::nullopt : std::optional(Unsettling::jumps);
}

std::optional<Surface> lowest_surface(const Load& load, double bond) {
  ShotGuess guess;
  return lowest_surface(load, bond, guess);
}

std::optional<Surface> lowest_surface(const Load& load, double bond, ShotGuess& guess) {
  Outcome outcome = lowest_outcome(load, bond, guess);
  Surface* const surface = std::get_if<Surface>(&outcome);
  return surface != nullptr ? std::optional(std::move(*surface)) : std::nullopt;
}

std::optional<Surface> settled_surface(const Load& load, double bond) {
  if (std::optional<Surface> surface = lowest_surface(load, bond)) return surface;
  Descent descent = descend(load, bond, 1e-7);
  if (descent.surface && descent.surface->bond() == bond) return std::move(descent.surface);
  return std::nullopt;
}

SettlingLimit settling_limit(const Load& load, double tolerance) {
  const Descent descent = descend(load, -max_bond, tolerance);
  if (!descent.surface) return {std::numeric_limits<double>::infinity(), descent.cause};
  // At 0 degrees a line under a dome shrinks to a point as Bo goes to zero, and is lost just before.
  const double bond = descent.surface->bond();
  if (load.contact_angle_deg == 0 && bond > 0 && bond < 1e-6) return {0, Unsettling::floats};
  return {bond, descent.cause};
}

}  // namespace microslosh::offline
