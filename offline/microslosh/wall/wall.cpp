#include "microslosh/wall/wall.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numbers>
#include <string>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/roots.hpp"
#include "microslosh/wall/crossing.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;
constexpr double negligible = 1e-9;  // of the radius, or rad

std::vector<Segment> chain_of(const Domes& domes) {
  constexpr std::string_view meaning = "(its height over the radius; 0 is flat and 1 a hemisphere)";
  require_within("bottom_dome", domes.bottom_dome, 0, max_dome, meaning);
  require_within("barrel", domes.barrel, 0, max_barrel, "(its length over the radius)");
  require_within("top_dome", domes.top_dome, 0, max_dome, meaning);
  require_within("bottom_dome + barrel + top_dome", domes.bottom_dome + domes.barrel + domes.top_dome, 0.01,
                 max_barrel + 2 * max_dome, "(the tank's height over its radius)");
  const double low = domes.bottom_dome > negligible ? domes.bottom_dome : 0;
  const double high = low + (domes.barrel > negligible ? domes.barrel : 0);
  std::vector<Segment> chain;
  chain.push_back(low > 0 ? Segment(EllipticArc{{0, low}, {1, low}, 0, pi / 2})
                          : Segment(StraightLine{{0, 0}, {1, 0}}));
  if (high > low) chain.emplace_back(StraightLine{{1, low}, {1, high}});
  chain.push_back(domes.top_dome > negligible ? Segment(EllipticArc{{0, high}, {1, domes.top_dome}, pi / 2, pi})
                                              : Segment(StraightLine{{1, high}, {0, high}}));
  return chain;
}

/// The greatest extent of a chain along a direction.
double extent(const std::vector<Segment>& chain, const Meridian& direction) {
  double most = -std::numeric_limits<double>::infinity();
  for (const Segment& segment : chain) {
    const auto rate = [&](double t) { return segment.at(t).velocity.dot(direction); };
    const auto steps = static_cast<double>(segment.outline().size() - 1);
    for (std::size_t i = 0; i < segment.outline().size(); ++i) {
      most = std::max(most, segment.outline()[i].dot(direction));
      const double from = static_cast<double>(i) / steps;
      const double to = static_cast<double>(i + 1) / steps;
      if (to <= 1 && rate(from) > 0 && rate(to) < 0) {
        most = std::max(most, segment.at(root_between(rate, from, to)).position.dot(direction));
      }
    }
  }
  return most;
}

void require_closed(const std::vector<Segment>& chain, double radius, bool is_loop) {
  const double slack = negligible * radius;
  for (const Meridian& end : {chain.front().start(), chain.back().end()}) {
    if (is_loop ? end.r <= slack : std::abs(end.r) > slack) {
      throw InputError(fmt::format(
          "the contour is open at {}: it must start and end on the axis, r = 0, or be a loop that stays off it",
          point_text(end)));
    }
  }
  std::vector<Meridian> points{chain.front().start()};
  for (const Segment& segment : chain) {
    if ((segment.start() - points.back()).norm() > slack) {
      throw InputError(fmt::format("the contour is open: a segment ends at {}, and the next starts at {}",
                                   point_text(points.back()), point_text(segment.start())));
    }
    if ((segment.end() - segment.start()).norm() <= slack) {
      throw InputError(fmt::format("the segment at {} ends where it starts", point_text(segment.start())));
    }
    points.insert(points.end(), segment.outline().begin() + 1, segment.outline().end());
  }
  if (is_loop) points.pop_back();
  require_simple(points);
  if (!is_loop && points.back().z <= points.front().z)
    throw InputError("the contour must run from the bottom of the axis up");
}

}  // namespace

Wall::Wall(const Domes& domes) : Wall(chain_of(domes)) { domes_ = domes; }

Wall::Wall(const std::vector<Segment>& chain) : radius_as_given_(extent(chain, {1, 0})), fills_{0} {
  if (chain.empty() || !(radius_as_given_ > 0)) throw InputError("the contour never leaves the axis");
  is_loop_ = (chain.front().start() - chain.back().end()).norm() <= negligible * radius_as_given_;
  require_closed(chain, radius_as_given_, is_loop_);
  const double floor = -extent(chain, {0, -1});
  height_ = (extent(chain, {0, 1}) - floor) / radius_as_given_;
  require_within("the contour's height over its radius", height_, 0.01 - negligible,
                 max_barrel + 2 * max_dome + negligible);
  for (const Segment& given : chain) {
    const Segment segment = given.rescaled(floor, radius_as_given_);
    const std::optional<Segment> both = segments_.empty() ? std::nullopt : segments_.back().joined(segment);
    if (both) segments_.pop_back();
    segments_.push_back(both.value_or(segment));
  }
  if (const auto both = is_loop_ ? segments_.back().joined(segments_.front()) : std::nullopt) {
    segments_.front() = *both;
    segments_.pop_back();
  }
  pool_ = arrange_about_pool(segments_, is_loop_);
  if (is_loop_ && pool_.has_second)
    throw InputError("the wall would hold two separate pools, and only one is modelled");
  require_within("the number of the contour's segments", static_cast<double>(segments_.size()), 1, max_segments);
  for (const Segment& segment : segments_) fills_.push_back(fills_.back() + segment.fill_to(1));
}

double Wall::fill_below(const WallPosition& position) const {
  return fills_[position.segment] + segments_[position.segment].fill_to(position.t);
}

WallPosition Wall::outer_at(double height) const {
  std::size_t segment = first_rising();
  while (segment + 1 < segments_.size() && segments_[segment].end().z < height &&
         segments_[segment].end().z < height_ - negligible)
    ++segment;
  const auto above = [&](double t) { return at({segment, t}).position.z - height; };
  double top = 1;  // a segment may rise, and then fall again
  if (above(1) < 0) top = least_between([&](double t) { return -above(t); }, 0, 1).at;
  return {segment, above(0) >= 0 ? 0 : above(top) <= 0 ? top : root_between(above, 0, top)};
}

std::optional<WallPosition> Wall::inner_at(double height) const {
  if (!has_inner_wall() || height >= inner_top()) return std::nullopt;
  std::size_t segment = first_rising() - 1;
  while (segments_[segment].start().z <= height && segment > 0) --segment;
  const auto above = [&](double t) { return at({segment, t}).position.z - height; };
  return WallPosition{segment, above(1) >= 0 ? 1 : root_between(above, 0, 1)};
}

double Wall::flat_fill(double height) const {
  return fill_below(outer_at(height)) - fill_below(inner_at(height).value_or(WallPosition()));
}

WallPosition Wall::level_of(double fill) const {
  if (has_inner_wall() && fill < flat_fill(inner_top()))
    return outer_at(flat_fill(0) >= fill
                        ? 0
                        : root_between([&](double height) { return flat_fill(height) - fill; }, 0, inner_top()));
  std::size_t segment = 0;
  while (segment + 1 < segments_.size() && fills_[segment + 1] < fill) ++segment;
  if (fill >= fills_[segment + 1]) return {segment, 1};
  return {segment, root_between([&](double t) { return fill_below({segment, t}) - fill; }, 0, 1)};
}

double Wall::section_at(double fill) const {
  const Meridian outer = at(level_of(fill)).position;
  const std::optional<WallPosition> inner = inner_at(outer.z);
  return outer.r * outer.r - (inner ? std::pow(at(*inner).position.r, 2) : 0);
}

WallPosition Wall::off_axis(const WallPosition& position) const {
  const WallPoint point = at(position);
  const double inside = point.position.r < negligible ? 1e-3 : std::abs(point.velocity.z) < negligible ? 1e-6 : 0;
  return {position.segment, std::clamp(position.t, inside, 1 - inside)};
}

std::vector<Meridian> Wall::outline(const WallPosition& from, const WallPosition& to) const {
  std::vector<Meridian> points;
  for (std::size_t i = from.segment; i <= to.segment; ++i) {
    const int steps = segments_[i].is_straight() ? 1 : 40;
    for (int k = 0; k <= steps; ++k) {
      const double t =
          std::lerp(i == from.segment ? from.t : 0, i == to.segment ? to.t : 1, static_cast<double>(k) / steps);
      points.push_back(at({i, t}).position);
    }
  }
  return points;
}

std::string Wall::description() const {
  std::string text = shell_description();
  if (post_radius_ > 0) text += fmt::format(", around a post of {:g} R", post_radius_);
  if (!rings_.empty()) text += fmt::format(", with {} ring baffle{}", rings_.size(), rings_.size() > 1 ? "s" : "");
  return text;
}

std::string Wall::shell_description() const {
  if (tube_radius_ > 0) return fmt::format("a torus whose tube has a radius of {:g} R", tube_radius_);
  if (segments_.size() == 1 && segments_.front().is_spherical()) return "a sphere";
  if (!domes_) return fmt::format("a tank of {} segment{}", segments_.size(), segments_.size() > 1 ? "s" : "");
  const auto end = [](double dome) {
    return dome == 0 ? std::string("flat") : dome == 1 ? "hemispherical" : fmt::format("domed by {:g} R", dome);
  };
  const std::string barrel = domes_->barrel > 0 ? fmt::format("a barrel {:g} R long", domes_->barrel) : "no barrel";
  if (domes_->bottom_dome == domes_->top_dome)
    return fmt::format("a tank with {}, whose ends are {}", barrel, end(domes_->top_dome));
  return fmt::format("a tank with {}, whose bottom is {} and whose top is {}", barrel, end(domes_->bottom_dome),
                     end(domes_->top_dome));
}

double Wall::corner_after(std::size_t segment) const {
  const Meridian before = segments_[segment].at(1).velocity;
  const Meridian after = segments_[segment + 1].at(0).velocity;
  const double turn = std::atan2(before.cross(after), before.dot(after));
  return std::abs(turn) > negligible ? turn : 0;
}

double Wall::clearance(const Meridian& point) const {
  double least = std::numeric_limits<double>::infinity();
  double inward = 0;
  for (const Segment& segment : segments_) {
    const WallPoint foot = segment.at(segment.nearest(point));
    const double distance = (point - foot.position).norm();
    const double along_normal = foot.velocity.cross(point - foot.position) / foot.velocity.norm();
    // At a corner two segments are as near, and the sum of their normals tells the side.
    if (distance < least * (1 - negligible)) inward = 0;
    if (distance <= least * (1 + negligible)) inward += along_normal;
    least = std::min(least, distance);
  }
  return std::copysign(least, inward);
}

}  // namespace microslosh::offline
