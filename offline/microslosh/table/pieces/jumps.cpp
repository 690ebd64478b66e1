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

constexpr double inside = 1e-9;  // of a segment, which may end level, where it holds no contact line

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

std::optional<Surface> Jumps::disc_at(std::size_t segment, double t) {
  return Surface::disc_through(wall_, {segment, t}, angle_, bond_, guess_);
}

/// Of the discs through a segment, from its first up. That one itself if it is clear.
Surface Jumps::last_to_cut_wall(Surface first) {
  constexpr int halvings = 12;
  Surface last = std::move(first);
  if (last.clearance(wall_) > 0) return last;
  for (int i = 1; i <= halvings; ++i) {
    std::optional<Surface> next = disc_at(last.contact().segment, last.contact().t + std::ldexp(1, -i));
    if (next && next->clearance(wall_) <= 0) last = std::move(*next);
  }
  return last;
}

bool Jumps::closes_neck(std::size_t segment) {
  constexpr double clear = 0.02;  // radii
  const std::optional<Surface> first = disc_at(segment, inside);
  if (!first || first->clearance(wall_) > 0) return false;
  const Surface last = last_to_cut_wall(*first);
  return wall_.clearance(last.at(last.length()).position) > clear;
}

std::optional<double> Jumps::fill_at_neck(std::size_t segment) {
  const std::optional<Surface> first = disc_at(segment, inside);
  if (!first) return std::nullopt;
  const double closed = last_to_cut_wall(*first).fill();
  // A kink between the two would cost knots. There is none past a deep hollow, where the first always cuts the wall.
  constexpr double widest_bend = 0.08;  // of the tank
  constexpr double deep_rad = 0.2;
  const double hollow = std::max(wall_.corner_after(segment - 1), 0.0);
  const double bend = widest_bend * wall_.full_fill() * std::exp(-hollow / deep_rad);
  return std::lerp(closed, first->fill(), std::exp(-std::pow((closed - first->fill()) / bend, 2)));
}

/// A ring's margin need not grow with the fill where the contact line jumps. So this comes from the side on which the
/// ring is surely dry, or submerged, and stops where it first is not.
double Jumps::end_of_band(const PlacedRing& ring, bool is_upper) {
  const double outward = is_upper ? 1 : -1;
  const auto margin_of = [&](const Surface& surface) {
    return is_upper ? submerged_margin(ring, surface) : dry_margin(ring, surface);
  };
  const double reach = ring.width / 2 + 2.5 / std::sqrt(1 + std::max(bond_, 0.0));  // more than any meniscus is tall
  const double sure = wall_.flat_fill(std::clamp(ring.height + outward * reach, 0.0, wall_.height()));
  const auto count = std::ssize(stations_);
  const auto station = [&](std::ptrdiff_t i) -> Station& { return stations_[is_upper ? count - 1 - i : i]; };
  const Station* clear = nullptr;  // the last with a positive margin
  double at_clear = 0;
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    if (i + 1 < count && outward * (station(i + 1).fill - sure) > 0) continue;
    Station& next = station(i);
    if (!next.guess) next.surface = lowest_surface({&wall_, angle_, next.fill}, bond_, next.guess.emplace());
    if (!next.surface) continue;
    const double margin = margin_of(*next.surface);
    if (margin > 0) {
      clear = &next;
      at_clear = margin;
      continue;
    }
    if (clear == nullptr) return next.fill - outward * margin;
    double fill = std::lerp(next.fill, clear->fill, margin / (margin - at_clear));
    if ((is_upper ? *clear : next).starts_stretch) return fill;
    const auto margin_at = [&, guess = *next.guess](double place) mutable {
      const std::optional<Surface> surface = lowest_surface({&wall_, angle_, fill = outward * place}, bond_, guess);
      return surface ? margin_of(*surface) : 0;
    };
    root_by_secant(margin_at, {outward * next.fill, margin, outward * clear->fill, at_clear}, 1e-5);
    return fill;
  }
  return clear != nullptr ? clear->fill - outward * at_clear : sure;
}

/// By segment of the wall. The lowest starts at an empty tank, and the highest ends at a full one.
std::vector<Range> Jumps::along(Finder find, const std::vector<std::size_t>& segments, bool is_inner) {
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

std::vector<Range> Jumps::of_rings(const std::vector<Range>& spans, const std::vector<Range>& stages) {
  const double longest_step = 0.06 * wall_.full_fill();
  const double beside_jump = 1e-5 * wall_.full_fill();
  const auto add_stretch = [&](double from, double to) {
    const long steps = std::lround(std::ceil((to - from) / longest_step));
    for (long i = 0; i <= steps && from < to; ++i)
      stations_.push_back({std::lerp(from, to, static_cast<double>(i) / static_cast<double>(steps)), i == 0});
  };
  for (auto [from, to] : spans) {
    for (const Range& stage : stages) {
      if (stage.most <= from || stage.most >= to) continue;
      add_stretch(from, stage.most - beside_jump);
      from = stage.most + beside_jump;
    }
    add_stretch(from, to);
  }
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
