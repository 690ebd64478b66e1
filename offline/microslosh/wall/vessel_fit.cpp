#include "microslosh/wall/vessel_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <numbers>

#include "microslosh/wall/chain_fit.hpp"

namespace microslosh::offline {
namespace {

using std::numbers::pi;

enum class Build { flat, hemisphere, ellipsoid, cone, dish, knuckled_flat, knuckled_cone, knuckled_dish };

/// Its sizes are over the radius: a depth, which a bulkhead has negative; or a knuckle's radius and the slope at its
/// start.
struct Head {
  Build build;
  std::vector<double> sizes{};

  /// As a bottom that ends at r = 1, z = 0.
  [[nodiscard]] std::vector<Segment> segments() const {
    if (build == Build::flat) return {Segment(StraightLine{{0, 0}, {1, 0}})};
    const double depth = build == Build::hemisphere ? 1 : std::copysign(std::max(std::abs(sizes[0]), 1e-3), sizes[0]);
    if (build <= Build::ellipsoid) return {Segment(EllipticArc{{0, 0}, {1, std::abs(depth)}, 0, pi / 2})};
    if (build == Build::cone) return {Segment(StraightLine{{0, -depth}, {1, 0}})};
    if (build == Build::dish) {
      const double slope = 2 * std::atan(std::clamp(depth, -0.99, 0.99));
      const double crown = 1 / std::sin(slope);
      const double pole = slope > 0 ? 0 : pi;
      return {
          Segment(EllipticArc{{0, crown * std::cos(slope)}, {std::abs(crown), std::abs(crown)}, pole, pole + slope})};
    }
    const double knuckle = std::clamp(sizes[0], 0.01, 0.99);
    const double slope = build == Build::knuckled_flat ? 0 : std::clamp(sizes[1], 0.02, 1.45);
    const Segment outer(EllipticArc{{1 - knuckle, 0}, {knuckle, knuckle}, slope, pi / 2});
    const Meridian joint = outer.start();
    if (build != Build::knuckled_dish)
      return {Segment(StraightLine{{0, joint.z - joint.r * std::tan(slope)}, joint}), outer};
    const double crown = joint.r / std::sin(slope);
    return {Segment(EllipticArc{{0, joint.z + crown * std::cos(slope)}, {crown, crown}, 0, slope}), outer};
  }
};

/// The mirror image in z = 0, run the other way.
Segment upside_down(const Segment& segment) {
  const auto flipped = [](const Meridian& point) { return Meridian{point.r, -point.z}; };
  const auto* const arc = std::get_if<EllipticArc>(&segment.shape());
  return arc != nullptr
             ? Segment(EllipticArc{flipped(arc->centre), arc->semi_axes, pi - arc->to_rad, pi - arc->from_rad})
             : Segment(StraightLine{flipped(segment.end()), flipped(segment.start())});
}

struct Assembly {
  double radius;
  double foot;                   ///< the height at which the bottom ends
  std::optional<double> barrel;  ///< its length
  Head bottom;
  std::optional<Head> top;  ///< none if it is like the bottom

  [[nodiscard]] std::vector<Segment> segments() const {
    const double size = std::max(radius, 0.1);
    const double neck = foot + (barrel ? std::max(*barrel, 1e-3) : 0);
    std::vector<Segment> chain;
    for (const Segment& segment : bottom.segments()) chain.push_back(segment.rescaled(-foot / size, 1 / size));
    if (barrel) chain.emplace_back(StraightLine{{size, foot}, {size, neck}});
    const std::vector<Segment> lid = top.value_or(bottom).segments();
    for (auto segment = lid.rbegin(); segment != lid.rend(); ++segment)
      chain.push_back(upside_down(*segment).rescaled(-neck / size, 1 / size));
    return chain;
  }

  std::vector<double*> unknowns() {
    std::vector<double*> all{&radius, &foot};
    if (barrel) all.push_back(&*barrel);
    for (double& size : bottom.sizes) all.push_back(&size);
    if (!top) return all;
    for (double& size : top->sizes) all.push_back(&size);
    return all;
  }
};

std::vector<ChainTarget> targets_of(std::span<const Meridian> points) {
  std::vector<ChainTarget> targets;
  for (const Meridian& point : points) targets.push_back({point});
  return targets;
}

/// The likelier bottoms under a long barrel, for the points of a tank's lower half.
std::vector<Assembly> fit_bottoms(const std::vector<Meridian>& points, double rounding) {
  constexpr double tall = 30;
  const double pole = points.front().z;
  const double rim =
      std::ranges::find_if(points, [&](const Meridian& p) { return p.r > 0.995 || &p == &points.back(); })->z;
  const double depth = std::max(rim - pole, 0.05);
  std::vector<Head> starts{{Build::flat},
                           {Build::hemisphere},
                           {Build::ellipsoid, {depth}},
                           {Build::cone, {rim - pole}},
                           {Build::dish, {rim - pole}},
                           {Build::knuckled_flat, {depth}}};
  for (const double knuckle : {0.15, 0.5}) {
    const double slope = std::atan(std::max(depth - knuckle, 0.05) / (1 - knuckle));
    starts.insert(starts.end(), {{Build::knuckled_cone, {knuckle, slope}},
                                 {Build::knuckled_dish, {knuckle, std::min(2 * slope, 1.3)}}});
  }
  const std::vector<ChainTarget> targets = targets_of(points);
  std::vector<std::pair<Explanation, Assembly>> found;
  for (const Head& head : starts) {
    Assembly vessel{1, pole - head.segments().front().start().z, tall, head, Head{Build::flat}};
    std::vector<double*> unknowns = vessel.unknowns();
    std::erase(unknowns, &*vessel.barrel);
    fit_chain(
        unknowns, [&] { return vessel.segments(); }, targets);
    std::vector<Segment> open = vessel.segments();
    open.pop_back();
    found.emplace_back(explain(open, static_cast<int>(unknowns.size()), points, rounding), vessel);
  }
  std::ranges::stable_sort(found, {}, [](const auto& entry) { return entry.first.length; });
  constexpr double far_behind = 15;
  constexpr std::size_t most = 4;
  std::vector<Assembly> best;
  for (const auto& [fit, vessel] : found) {
    const auto is_alike = [build = vessel.bottom.build](const Assembly& other) { return other.bottom.build == build; };
    if (best.empty() ||
        ((fit.length < found.front().first.length + far_behind || fits_as_well(fit, found.front().first)) &&
         best.size() < most && std::ranges::none_of(best, is_alike)))
      best.push_back(vessel);
  }
  return best;
}

Explanation fitted(Assembly vessel, const std::vector<Meridian>& points, double rounding) {
  const std::vector<double*> unknowns = vessel.unknowns();
  ChainFit fit = fit_chain(
      unknowns, [&] { return vessel.segments(); }, targets_of(points));
  Explanation found = explain(vessel.segments(), static_cast<int>(unknowns.size()), points, rounding);

  // Each dimension, two standard deviations to either side, with the others following it.
  constexpr double loosest = 0.1;  // for one that no point decides
  constexpr double negligible = 1e-3;
  fit.normal.diagonal().array() += std::pow(found.scatter / loosest, 2);
  const Eigen::MatrixXd covariance =
      fit.normal.llt().solve(Eigen::MatrixXd::Identity(fit.normal.rows(), fit.normal.cols()));
  for (Eigen::Index j = 0; j < covariance.cols(); ++j) {
    const Eigen::VectorXd step = 2 * found.scatter * covariance.col(j) / std::sqrt(covariance(j, j));
    for (const double side : {-1, 1}) {
      Assembly moved = vessel;
      for (Eigen::Index k = 0; double* const unknown : moved.unknowns()) *unknown += side * step(k++);
      const bool fits =
          explain(moved.segments(), static_cast<int>(unknowns.size()), points, rounding).length < found.length + 5;
      if (step(j) > negligible && fits) found.variants.push_back(moved.segments());
    }
  }
  return found;
}

}  // namespace

std::vector<Explanation> fit_vessels(const std::vector<Meridian>& points, double rounding) {
  // The halves part in the middle of the widest zone, and each takes the other's nearest point of the barrel too.
  const auto is_wide = [](const Meridian& point) { return point.r > 0.99; };
  const auto first = std::ranges::find_if(points, is_wide);
  if (first == points.end()) return {};
  const auto last = std::find_if(points.rbegin(), points.rend(), is_wide).base() - 1;
  const auto middle =
      std::find_if(first, last, [&](const Meridian& point) { return point.z >= (first->z + last->z) / 2; });
  std::vector<Meridian> upper;
  for (auto point = points.end(); point-- != (middle == first ? middle : middle - 1);)
    upper.push_back({point->r, -point->z});
  const std::vector<Assembly> tops = fit_bottoms(upper, rounding);

  std::vector<Explanation> found;
  for (const Assembly& lower : fit_bottoms({points.begin(), middle + 1}, rounding)) {
    for (const Assembly& top : tops) {
      constexpr double short_barrel = 0.2;
      const double barrel = -top.foot - lower.foot;
      std::vector<Assembly> builds{{lower.radius, lower.foot, std::max(barrel, 0.02), lower.bottom, top.bottom}};
      if (barrel < short_barrel)
        builds.push_back({lower.radius, lower.foot + barrel / 2, std::nullopt, lower.bottom, top.bottom});
      for (Assembly& build : builds) {
        found.push_back(fitted(build, points, rounding));
        build.top.reset();
        if (top.bottom.build == lower.bottom.build && !top.bottom.sizes.empty())
          found.push_back(fitted(build, points, rounding));
      }
    }
  }
  return found;
}

}  // namespace microslosh::offline
