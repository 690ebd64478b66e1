#include "microslosh/wall/pool.hpp"

#include <algorithm>

#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

/// 1 if a segment with no turning point rises, -1 if it falls, and 0 if it is level.
int trend_of(const Segment& segment) {
  const double rise = segment.end().z - segment.start().z;
  return std::abs(rise) < 1e-9 ? 0 : rise > 0 ? 1 : -1;
}

/// Parted wherever its height turns. A dip too slight to hold any liquid, as a fitted pole may have, does not count.
std::vector<Segment> monotone_parts(const std::vector<Segment>& chain) {
  constexpr double least_dip = 1e-4;
  std::vector<Segment> parts;
  for (const Segment& segment : chain) {
    const auto rate = [&](double t) { return segment.at(t).velocity.z; };
    const auto height = [&](double t) { return segment.at(t).position.z; };
    const auto steps = static_cast<double>(segment.outline().size() - 1);
    double from = 0;
    for (std::size_t i = 1; i < segment.outline().size(); ++i) {
      const double before = static_cast<double>(i - 1) / steps;
      const double after = static_cast<double>(i) / steps;
      if ((rate(before) > 0) == (rate(after) > 0)) continue;
      const double turn = root_between(rate, before, after);
      if (std::abs(height(turn) - height(from)) < least_dip || std::abs(height(turn) - height(1)) < least_dip) continue;
      parts.push_back(segment.part(from, turn));
      from = turn;
    }
    parts.push_back(from == 0 ? segment : segment.part(from, 1));
  }
  return parts;
}

}  // namespace

std::vector<Segment> reversed(const std::vector<Segment>& chain) {
  std::vector<Segment> back;
  back.reserve(chain.size());
  for (auto segment = chain.rbegin(); segment != chain.rend(); ++segment) back.push_back(segment->part(1, 0));
  return back;
}

Pool arrange_about_pool(std::vector<Segment>& chain, bool is_loop) {
  std::vector<Segment> parts = monotone_parts(chain);
  if (is_loop) {
    double volume = 0;
    for (const Segment& segment : parts) volume += segment.fill_to(1);
    if (volume < 0) parts = reversed(parts);
    const auto top_of = [](const Segment& segment) { return trend_of(segment) < 0 ? segment.start().z : -HUGE_VAL; };
    std::rotate(parts.begin(), std::ranges::max_element(parts, {}, top_of), parts.end());
  }
  // A pool lies where the wall turns from falling to rising on its way outward. On its way in, that is a low ceiling.
  Pool pool;
  int pools = 0;
  const Segment* fallen = nullptr;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (trend_of(parts[i]) < 0) fallen = &parts[i];
    if (trend_of(parts[i]) <= 0) continue;
    const bool is_first = pools == 0;
    if (is_first) pool = {i, fallen != nullptr};
    if (is_first || (fallen != nullptr && parts[i].at(0.1).position.r > fallen->at(0.9).position.r)) ++pools;
    fallen = nullptr;
  }
  if (pools > 1) return {0, false, true};
  if (!pool.has_inner_wall) return {};
  chain = parts;
  return pool;
}

}  // namespace microslosh::offline
