#include "microslosh/wall/crossing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// Where two edges cross, each strictly between its ends or at its first.
std::optional<Meridian> crossing(const StraightLine& a, const StraightLine& b) {
  const Meridian along_a = a.to - a.from;
  const Meridian along_b = b.to - b.from;
  const double area = along_a.cross(along_b);
  if (std::abs(area) <= 1e-12 * along_a.norm() * along_b.norm()) return std::nullopt;
  const double on_a = (b.from - a.from).cross(along_b) / area;
  const double on_b = (b.from - a.from).cross(along_a) / area;
  if (on_a < 0 || on_a >= 1 || on_b < 0 || on_b >= 1) return std::nullopt;
  return a.from + along_a * on_a;
}

}  // namespace

std::string point_text(const Meridian& point) { return fmt::format("(r, z) = ({:.7g}, {:.7g})", point.r, point.z); }

void require_simple(std::span<const Meridian> points) {
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (points[i].r <= 0) {
      throw InputError(fmt::format("the contour {} the axis at {}: only its two ends may meet it",
                                   points[i].r < 0 ? "crosses" : "meets", point_text(points[i])));
    }
  }
  // A sweep along a slanted direction, so that neither a barrel nor a floor has all its edges in view at once.
  const auto level = [&](std::size_t i) { return points[i].z + 0.37 * points[i].r; };
  const auto lowest = [&](std::size_t edge) { return std::min(level(edge), level(edge + 1)); };
  std::vector<std::size_t> edges(points.size() - 1);
  std::iota(edges.begin(), edges.end(), 0);
  std::sort(edges.begin(), edges.end(), [&](std::size_t a, std::size_t b) { return lowest(a) < lowest(b); });
  for (auto first = edges.begin(); first != edges.end(); ++first) {
    const std::size_t a = *first;
    for (auto other = first + 1; other != edges.end() && lowest(*other) <= std::max(level(a), level(a + 1)); ++other) {
      const std::size_t b = *other;
      if (a + 1 == b || b + 1 == a) continue;
      if (const auto point = crossing({points[a], points[a + 1]}, {points[b], points[b + 1]})) {
        throw InputError(fmt::format("the contour crosses itself at {}", point_text(*point)));
      }
    }
  }
}

}  // namespace microslosh::offline
