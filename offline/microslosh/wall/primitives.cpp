#include "microslosh/wall/primitives.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "microslosh/numerics/dense_kernels.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;

struct Candidate {
  CurveKind kind;
  int freedoms;
};
constexpr std::array<Candidate, 7> candidates{{{CurveKind::line, 1},
                                               {CurveKind::circle, 2},
                                               {CurveKind::ellipse, 4},
                                               {CurveKind::smooth, 6},
                                               {CurveKind::smooth, 9},
                                               {CurveKind::smooth, 13},
                                               {CurveKind::smooth, 18}}};
constexpr int joint_cost = 2;  // in freedoms

void add_point(double distance, const Meridian& tangent, Primitive& primitive) {
  const double angle = WallPoint{{}, tangent, 0}.angle();
  const double before = primitive.angles.empty() ? angle : primitive.angles.back();
  primitive.angles.push_back(before + std::remainder(angle - before, 2 * pi));
  const double size = std::isfinite(distance) ? std::abs(distance) : std::numeric_limits<double>::infinity();
  primitive.largest = std::max(primitive.largest, size);
  primitive.squares += size * size;
}

Meridian mean_of(std::span<const Meridian> points) {
  Meridian sum;
  for (const Meridian& point : points) sum = sum + point;
  return sum * (1 / static_cast<double>(points.size()));
}

/// Along the principal axis of the points.
void fit_line(std::span<const Meridian> points, Primitive& primitive) {
  const Meridian mean = mean_of(points);
  Meridian doubled;  // the sum of the offsets' squares, as complex numbers
  for (const Meridian& point : points) {
    const Meridian d = point - mean;
    doubled = doubled + Meridian{d.r * d.r - d.z * d.z, 2 * d.r * d.z};
  }
  const double angle = std::atan2(doubled.z, doubled.r) / 2;
  Meridian along{std::cos(angle), std::sin(angle)};
  if (along.dot(points.back() - points.front()) < 0) along = along * -1;
  for (const Meridian& point : points) add_point(along.cross(point - mean), along, primitive);
}

Eigen::MatrixXd least_squares(const Eigen::MatrixXd& design, const Eigen::MatrixXd& values) {
  const Eigen::MatrixXd normal = product(design.transpose(), design);
  return normal.llt().solve(product(design.transpose(), values));
}

/// (1 + e) r^2 + (1 - e) z^2 + c r + d z + f = 0 by least squares, with e = 0 for a circle.
void fit_conic(std::span<const Meridian> points, Primitive& primitive) {
  const Meridian mean = mean_of(points);
  const Eigen::Index unknowns = primitive.kind == CurveKind::circle ? 3 : 4;
  Eigen::MatrixXd design(std::ssize(points), 4);
  Eigen::MatrixXd values(std::ssize(points), 1);
  for (Eigen::Index i = 0; i < design.rows(); ++i) {
    const Meridian d = points[i] - mean;
    design.row(i) << d.r, d.z, 1, d.r * d.r - d.z * d.z;
    values(i) = -d.dot(d);
  }
  Eigen::Vector4d c = Eigen::Vector4d::Zero();
  c.head(unknowns) = least_squares(design.leftCols(unknowns), values);
  const Meridian weights{1 + c(3), 1 - c(3)};
  const double level = c(0) * c(0) / (4 * weights.r) + c(1) * c(1) / (4 * weights.z) - c(2);
  primitive.semi_axes = {std::sqrt(level / weights.r), std::sqrt(level / weights.z)};
  const double aspect = primitive.semi_axes.z / primitive.semi_axes.r;
  const bool is_sound = aspect > 0.03 && aspect < 30 && primitive.semi_axes.r < 300;
  double side = 0;
  for (Eigen::Index i = 0; i < design.rows(); ++i) {
    const Meridian d = points[i] - mean;
    const Meridian tangent{-(2 * weights.z * d.z + c(1)), 2 * weights.r * d.r + c(0)};
    if (i == 0) side = std::copysign(1.0, tangent.dot(points[1 + points.size() / 8] - points[0]));
    const double residual = design.row(i).dot(c) - values(i);
    add_point(is_sound ? residual / tangent.norm() : std::nan(""), is_sound ? tangent * side : Meridian{1, 0},
              primitive);
  }
}

/// r and z as polynomials in a parameter that starts as the chord length, and then moves to each point's foot.
void fit_smooth(std::span<const Meridian> points, Primitive& primitive) {
  const auto count = std::ssize(points);
  Eigen::MatrixXd values(count, 2);
  Eigen::VectorXd t = Eigen::VectorXd::Zero(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    values.row(i) << points[i].r, points[i].z;
    if (i > 0) t(i) = t(i - 1) + (points[i] - points[i - 1]).norm();
  }
  t /= t(count - 1);
  for (const bool is_last : {false, false, true}) {
    Eigen::MatrixXd design(count, primitive.freedoms + 1);
    design.col(0).setOnes();
    design.col(1) = 2 * t.array() - 1;
    for (Eigen::Index k = 2; k < design.cols(); ++k) {
      design.col(k) = 2 * design.col(1).cwiseProduct(design.col(k - 1)) - design.col(k - 2);
    }
    const Eigen::MatrixXd fitted = least_squares(design, values);
    SmoothCurve curve;
    for (Eigen::Index k = 0; k < fitted.rows(); ++k) curve.coefficients.push_back({fitted(k, 0), fitted(k, 1)});
    const Segment segment(curve);
    for (Eigen::Index i = 0; i < count; ++i) {
      const WallPoint foot = segment.at(t(i));
      const Meridian away = points[i] - foot.position;
      t(i) += away.dot(foot.velocity) / foot.velocity.dot(foot.velocity);
      if (is_last) add_point(foot.velocity.cross(away) / foot.velocity.norm(), foot.velocity, primitive);
    }
  }
}

class Search {
 public:
  Search(std::span<const Meridian> points, const PrimitiveRules& rules) : points_(points), rules_(rules) {}

  /// The longest run from `first` that a candidate fits, if that reaches past `beyond`.
  [[nodiscard]] std::optional<Primitive> longest(const Candidate& candidate, std::size_t first,
                                                 std::size_t beyond) const {
    // A free curve could bend through any few points.
    const int spare = candidate.kind == CurveKind::line     ? 0
                      : candidate.kind == CurveKind::smooth ? rules_.spare_points * candidate.freedoms
                                                            : rules_.spare_points;
    const std::size_t shortest = std::max(first + candidate.freedoms + spare, beyond + 1);
    const std::size_t limit = limit_from(first, candidate.kind);
    if (shortest > limit) return std::nullopt;
    // A short run may fit worse than a long one, as noise hides its curvature. So the search starts from the long end.
    std::optional<Primitive> best;
    std::size_t fails = limit + 1;
    for (std::size_t last = limit; !best; last = shortest + (last - shortest) / 2) {
      best = fit(candidate, first, last);
      if (!best && last == shortest) return std::nullopt;
      if (!best) fails = last;
    }
    while (best->last + 1 < fails) {
      const std::size_t last = (best->last + fails) / 2;
      std::optional<Primitive> longer = fit(candidate, first, last);
      if (longer)
        best = std::move(longer);
      else
        fails = last;
    }
    return best;
  }

 private:
  /// A curve stops at a corner, and does not span an edge that is far longer than its neighbour, for that is a line.
  [[nodiscard]] std::size_t limit_from(std::size_t first, CurveKind kind) const {
    for (std::size_t i = first + 1; i + 1 < points_.size(); ++i) {
      const double before = (points_[i] - points_[i - 1]).norm();
      const double after = (points_[i + 1] - points_[i]).norm();
      const double turn = std::abs(turn_at(points_, i));
      if (turn > rules_.largest_turn && turn * std::min(before, after) > 8 * rules_.tolerance) return i;
      const bool is_uneven = std::max(before, after) > std::max(8 * std::min(before, after), 0.3);
      if (kind != CurveKind::line && is_uneven) return i;
    }
    return points_.size() - 1;
  }

  [[nodiscard]] std::optional<Primitive> fit(const Candidate& candidate, std::size_t first, std::size_t last) const {
    Primitive primitive{candidate.kind, candidate.freedoms, first, last};
    const auto fitter = candidate.kind == CurveKind::line     ? fit_line
                        : candidate.kind == CurveKind::smooth ? fit_smooth
                                                              : fit_conic;
    fitter(points_.subspan(first, last - first + 1), primitive);
    return primitive.largest <= rules_.tolerance ? std::optional(std::move(primitive)) : std::nullopt;
  }

  std::span<const Meridian> points_;
  PrimitiveRules rules_;
};

}  // namespace

double turn_at(std::span<const Meridian> points, std::size_t i) {
  const Meridian before = points[i] - points[i - 1];
  const Meridian after = points[i + 1] - points[i];
  return std::atan2(before.cross(after), before.dot(after));
}

std::optional<std::vector<Primitive>> cover_with_primitives(std::span<const Meridian> points,
                                                            const PrimitiveRules& rules) {
  // Dynamic programming: of the chains of one cost, only that which reaches furthest can lead to the best.
  constexpr int max_cost = 180;
  const Search search(points, rules);
  std::vector<std::vector<Primitive>> chains(1);
  const auto reach = [](const std::vector<Primitive>& chain) { return chain.empty() ? 0 : chain.back().last; };
  for (int cost = 1; cost <= max_cost; ++cost) {
    chains.push_back(chains.back());
    for (const Candidate& candidate : candidates) {
      const int before = cost - candidate.freedoms - joint_cost;
      if (before < 0 || (before > 0 && reach(chains[before]) == reach(chains[before - 1]))) continue;
      if (auto next = search.longest(candidate, reach(chains[before]), reach(chains.back()))) {
        chains.back() = chains[before];
        chains.back().push_back(std::move(*next));
      }
    }
    if (reach(chains.back()) + 1 == points.size()) return chains.back();
  }
  return std::nullopt;
}

}  // namespace microslosh::offline
