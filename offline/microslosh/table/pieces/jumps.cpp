#include "microslosh/table/pieces/jumps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/meniscus/ring_state.hpp"
#include "microslosh/meniscus/settling.hpp"
#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

/// The segments of the outer wall, or of the inner, on which a line can rest, from the bottom up.
std::vector<std::size_t> resting_segments(const Wall& wall, bool is_inner) {
  std::vector<std::size_t> found;
  for (std::size_t i = is_inner ? 0 : wall.first_rising();
       i < (is_inner ? wall.first_rising() : wall.segments().size()); ++i) {
    const std::vector<Meridian>& points = wall.segments()[i].outline();
    const auto slopes = [&](const Meridian& from, const Meridian& to) {
      return is_inner ? to.z < from.z : to.z > from.z;
    };
    if (std::ranges::adjacent_find(points, slopes) != points.end())
      found.insert(is_inner ? found.begin() : found.end(), i);
  }
  return found;
}

/// The least distance of a disc from the inner wall alone, and negative if it passes beneath that.
double height_over_bulkhead(const Wall& wall, const Surface& disc) {
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < wall.first_rising(); ++i) {
    const Segment& segment = wall.segments()[i];
    const auto height = [&](double from_wall) {
      const Meridian point = disc.at(from_wall).position;
      const WallPoint foot = segment.at(segment.nearest(point));
      const bool is_over_it = point.r >= segment.start().r && point.r <= segment.end().r;
      return (point - foot.position).norm() * (is_over_it && foot.velocity.cross(point - foot.position) < 0 ? -1 : 1);
    };
    least = std::min(least, least_between(height, 0, disc.length()).value);
  }
  return least;
}

}  // namespace

std::vector<Regime> Jumps::stages_of(const Wall& wall) {
  const std::vector<std::size_t> inner = resting_segments(wall, true);
  std::vector<Regime> stages;
  for (std::size_t i = 0; i < inner.size() + (wall.is_loop() ? 0 : 1); ++i) {
    for (const std::size_t outer : resting_segments(wall, false))
      stages.push_back({outer, i < inner.size() ? std::optional(inner[i]) : std::nullopt});
  }
  return stages;
}

/// Where there is no surface the liquid is not settled either, and any value nearby will do.
template <class Fill>
double Jumps::or_stand_in(double height, const Fill& fill_at_bond) {
  if (const std::optional<double> fill = fill_at_bond(bond_)) return *fill;
  has_stand_in_ = true;
  for (int doubling = 0; doubling < 8; ++doubling) {
    const double higher = std::sinh(std::asinh(bond_) + std::ldexp(0.1, doubling));
    if (const std::optional<double> fill = fill_at_bond(std::min(higher, max_bond))) return *fill;
  }
  return wall_.flat_fill(height);
}

double Jumps::fill_through(Finder find, const WallPosition& line) {
  return or_stand_in(wall_.at(line).position.z, [&](double bond) {
    const std::optional<Surface> surface = find(wall_, line, angle_, bond, guess_);
    return surface ? std::optional(surface->fill()) : std::nullopt;
  });
}

/// That of the disc which just touches a bulkhead. Past the top of the wall its clearance continues the fill.
double Jumps::fill_that_covers() {
  constexpr double end_gap = 1e-3;
  constexpr double residual = 1e-8;
  return or_stand_in(wall_.inner_top(), [&](double bond) -> std::optional<double> {
    std::optional<Surface> surface;
    const auto at = [&](double z) {
      surface = Surface::disc_through(wall_, wall_.outer_at(z), angle_, bond, guess_);
      return surface ? height_over_bulkhead(wall_, *surface) : 0;
    };
    double near = wall_.inner_top();
    double at_near = at(near);
    for (int doubling = 0; surface && std::abs(at_near) > residual; ++doubling) {
      const double step = std::min(std::ldexp(1.2 * std::abs(at_near), doubling), 0.25);
      const double far = std::clamp(near - std::copysign(step, at_near), end_gap, wall_.height() - end_gap);
      if (far == near) return surface->fill() - at_near;
      const double at_far = at(far);
      if (at_far * at_near < 0) {
        root_by_secant(at, at_near < 0 ? Bracket{near, at_near, far, at_far} : Bracket{far, at_far, near, at_near},
                       residual);
        break;
      }
      near = far;
      at_near = at_far;
    }
    return surface ? std::optional(surface->fill()) : std::nullopt;
  });
}

const std::optional<Surface>& Jumps::surface_at(double bond, double fill, ShotGuess& guess) {
  const auto [entry, is_new] = surfaces_.try_emplace({bond, fill});
  if (is_new) entry->second = lowest_surface({&wall_, angle_, fill}, bond, guess);
  return entry->second;
}

/// A ring's margin need not grow with the fill where the contact line jumps. So this comes from the side on which the
/// ring is surely dry, or submerged, and stops where it first is not. Past the solver's fills the margin continues the
/// fill.
double Jumps::end_of_band(const PlacedRing& ring, bool is_upper) {
  const double full = wall_.full_fill();
  const double outward = is_upper ? 1 : -1;
  constexpr double unsettled_step = 0.02;  // of the tank: a table covers no settled window that is narrower
  const auto solvable = [&](double fill) {
    return std::clamp(fill, least_fill_fraction * full, most_fill_fraction * full);
  };
  return or_stand_in(ring.height, [&](double bond) -> std::optional<double> {
    ShotGuess guess;
    bool is_bracketed = false;  // until then a guess could lead to a surface that is not the lowest
    const auto margin_at = [&](double fill) {
      if (!is_bracketed) guess = {};
      const std::optional<Surface>& surface = surface_at(bond, fill, guess);
      return surface ? std::optional(is_upper ? submerged_margin(ring, *surface) : dry_margin(ring, *surface))
                     : std::nullopt;
    };
    const double reach = ring.width / 2 + 2.5 / std::sqrt(1 + std::max(bond, 0.0));  // more than any meniscus is tall
    double fill = solvable(wall_.flat_fill(std::clamp(ring.height + outward * reach, 0.0, wall_.height())));
    std::optional<std::pair<double, double>> clear;  // the last fill with a positive margin, and that margin
    std::optional<double> gap;                       // the first fill after that one with no settled surface
    std::optional<double> margin = margin_at(fill);
    for (double next = fill; !margin || *margin > 0; margin = margin_at(fill = next)) {
      if (margin) clear = {fill, *margin};
      gap = margin ? std::nullopt : std::optional(gap.value_or(fill));
      next =
          solvable(fill - outward * std::clamp(margin ? 1.1 * *margin * wall_.section_at(fill) : unsettled_step * full,
                                               2e-4 * full, 0.05 * full));
      if (next == fill) return clear ? std::optional(clear->first - outward * clear->second) : std::nullopt;
    }
    if (!clear) return fill - outward * *margin;
    if (gap) {
      // If the margin lasts until the liquid leaves, any end within the gap is right, and its middle is the smoothest.
      double last = clear->first;
      double beyond = *gap;
      while (std::abs(beyond - last) > 1e-4 * full) {
        const double middle = (last + beyond) / 2;
        (margin_at(middle).value_or(0) > 0 ? last : beyond) = middle;
      }
      return margin_at(beyond) ? last : (beyond + fill) / 2;
    }
    is_bracketed = true;
    const Bracket bracket{outward * fill, *margin, outward * clear->first, clear->second};
    root_by_secant([&](double place) { return margin_at(fill = outward * place).value_or(bracket.at_low); }, bracket,
                   1e-6);
    return fill;
  });
}

/// By segment of the wall. The lowest starts at an empty tank, and the highest ends at a full one.
std::vector<Range> Jumps::along(Finder find, const std::vector<std::size_t>& segments, bool is_inner) {
  constexpr double inside = 1e-9;  // a segment may end level, where it holds no contact line
  std::vector<Range> ranges(wall_.segments().size(), {0, wall_.full_fill()});
  for (std::size_t k = 1; k < segments.size(); ++k) {
    const double end = fill_through(find, {segments[k - 1], is_inner ? inside : 1 - inside});
    // Above a hollow corner, a line takes over at the fill where the lower one ends.
    const auto [first, second] = std::minmax(segments[k - 1], segments[k]);
    const bool takes_over = second == first + 1 && wall_.corner_after(first) >= 0;
    ranges[segments[k - 1]].most = end;
    ranges[segments[k]].least = takes_over ? end : fill_through(find, {segments[k], is_inner ? 1 - inside : inside});
  }
  return ranges;
}

std::vector<Range> Jumps::of_stages(const std::vector<Regime>& stages) {
  const std::vector<std::size_t> outer = resting_segments(wall_, false);
  const bool has_annulus = wall_.has_inner_wall();
  const std::vector<Range> of_disc =
      wall_.is_loop() ? std::vector<Range>() : along(&Surface::disc_through, outer, false);
  const std::vector<Range> of_outer = has_annulus ? along(&Surface::through, outer, false) : of_disc;
  const std::vector<Range> of_inner = along(&Surface::through, resting_segments(wall_, true), true);
  // A bulkhead is covered for as long as the disc is clear of it.
  const double covered = !has_annulus ? 0 : wall_.is_loop() ? wall_.full_fill() : fill_that_covers();
  std::vector<Range> ranges;
  for (const Regime& stage : stages) {
    const std::optional<std::size_t> inner = stage.inner_segment;
    const Range& own = (inner ? of_outer : of_disc)[stage.segment];
    const Range other =
        inner ? Range{of_inner[*inner].least, std::min(of_inner[*inner].most, covered)} : Range{covered, own.most};
    // A start only scales its piece, so it follows the one jump that is the later under a flat surface, and has no
    // kink.
    const double own_height = wall_.segments()[stage.segment].start().z;
    const double other_height = inner ? wall_.segments()[*inner].end().z : wall_.inner_top();
    ranges.push_back(
        {!has_annulus || own_height >= other_height ? own.least : other.least, std::min(own.most, other.most)});
  }
  return ranges;
}

std::vector<Range> Jumps::of_rings() {
  std::vector<Range> bands;
  for (const PlacedRing& ring : wall_.rings()) {
    const double submerged = end_of_band(ring, true);
    bands.push_back({end_of_band(ring, false), bands.empty() ? submerged : std::max(submerged, bands.back().most)});
  }
  for (std::size_t above = bands.size(); above-- > 1;)
    bands[above - 1].least = std::min(bands[above - 1].least, bands[above].least);
  return bands;
}

}  // namespace microslosh::offline
