// What a wall may have inside it: a post, and ring baffles. And the torus.

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/roots.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {
namespace {

/// The part of a chain from where it first reaches a radius.
std::vector<Segment> from_radius(const std::vector<Segment>& chain, double radius) {
  for (auto segment = chain.begin(); segment != chain.end(); ++segment) {
    const std::vector<Meridian>& points = segment->outline();
    const auto beyond = std::ranges::find_if(points, [&](const Meridian& point) { return point.r > radius; });
    if (beyond == points.end()) continue;
    const auto excess = [&](double t) { return segment->at(t).position.r - radius; };
    const double end = static_cast<double>(beyond - points.begin()) / static_cast<double>(points.size() - 1);
    std::vector<Segment> rest{segment->part(excess(0) < 0 ? root_between(excess, 0, end) : 0, 1)};
    rest.insert(rest.end(), segment + 1, chain.end());
    return rest;
  }
  throw InputError("the post is as wide as the tank");
}

}  // namespace

Wall Wall::torus(double tube_radius) {
  require_within("torus", tube_radius, 0.02, 0.495,
                 tube_radius > 0.495 ? "(the tube's radius over the outermost: from 0.5 on, the tube crosses the axis)"
                                     : "(the tube's radius over the outermost)");
  Wall wall({Segment(EllipticArc{{1 - tube_radius, 0}, {tube_radius, tube_radius}, -std::numbers::pi, 0}),
             Segment(EllipticArc{{1 - tube_radius, 0}, {tube_radius, tube_radius}, 0, std::numbers::pi})});
  wall.tube_radius_ = tube_radius;
  return wall;
}

Wall Wall::with_post(double radius) const {
  if (is_loop_) throw InputError("inner_radius adds a post, but this tank already has an inner wall from end to end");
  require_within("inner_radius", radius, 0.005, 0.95,
                 radius > 0.95 ? "of the tank's radius: this post is all but as wide as the tank, or wider"
                               : "of the tank's radius");
  std::vector<Segment> chain = reversed(from_radius(reversed(from_radius(segments_, radius)), radius));
  for (const Segment& segment : chain) {
    for (const Meridian& point : segment.outline()) {
      if (point.r < radius - 1e-9)
        throw InputError(
            fmt::format("the post is wider than the tank is at {:.4g} of its radius above the bottom", point.z));
    }
  }
  chain.emplace_back(StraightLine{{radius, chain.back().end().z}, {radius, chain.front().start().z}});
  Wall wall(chain);
  wall.domes_ = domes_;
  wall.radius_as_given_ = radius_as_given_;
  wall.post_radius_ = radius;
  return wall;
}

Wall Wall::with_rings(const std::vector<Ring>& rings) const {
  if (rings.size() > max_rings)
    throw InputError(fmt::format("there are {} rings, and a tank may have up to {}", rings.size(), max_rings));
  Wall wall = *this;
  wall.rings_.clear();
  for (int number = 1; const Ring& ring : rings) {
    const std::string name = fmt::format("ring {} (height {:g}, width {:g})", number, ring.height * radius_as_given_,
                                         ring.width * radius_as_given_);
    const auto refusal = [&](const std::string& why) { return InputError(fmt::format("{} {}", name, why)); };
    constexpr double least_length = 1e-3;
    if (!(ring.height >= least_length && ring.height <= height_ - least_length))
      throw refusal(fmt::format("is outside the tank, which is {:g} high", height_ * radius_as_given_));
    if (!(ring.width >= least_length)) throw refusal("is too narrow: it must reach in by 0.001 of the tank's radius");
    const WallPosition root = outer_at(ring.height);
    const double root_radius = at(root).position.r;
    const std::optional<WallPosition> inner = inner_at(ring.height);
    const double room = root_radius - (inner ? at(*inner).position.r : 0);
    if (ring.width > 0.98 * room)
      throw refusal(fmt::format("is wider than the tank is there, or all but closes it: the wall is {:g} from {}",
                                room * radius_as_given_, inner ? "the inner wall" : "the axis"));
    for (const PlacedRing& other : wall.rings_) {
      if (std::abs(other.height - ring.height) < std::max(least_length, 0.02 * std::min(ring.width, other.width)))
        throw refusal(fmt::format("is on top of ring {}", other.number));
    }
    wall.rings_.push_back({ring, number++, root, root_radius - ring.width});
  }
  std::ranges::sort(wall.rings_, {}, &PlacedRing::height);
  return wall;
}

}  // namespace microslosh::offline
