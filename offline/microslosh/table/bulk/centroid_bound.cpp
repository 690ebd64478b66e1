#include "microslosh/table/bulk/centroid_bound.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace microslosh::offline {
namespace {

constexpr int shape_terms = MICROSLOSH_BULK_TERMS;
using ShapeTerms = Eigen::Matrix<double, shape_terms, 1>;

/// The coefficients of each Chebyshev polynomial, by rising power, as columns. The fit is in those, for its condition.
const Eigen::Matrix<double, shape_terms, shape_terms>& chebyshev_powers() {
  static const auto matrix = [] {
    Eigen::Matrix<double, shape_terms, shape_terms> powers =
        Eigen::Matrix<double, shape_terms, shape_terms>::Identity();
    for (int n = 2; n < shape_terms; ++n) {
      powers.col(n) = -powers.col(n - 2);
      powers.col(n).tail<shape_terms - 1>() += 2 * powers.col(n - 1).head<shape_terms - 1>();
    }
    return powers;
  }();
  return matrix;
}

/// The rows that give shape(u), and its derivative, from those coefficients.
std::array<ShapeTerms, 2> shape_rows(double u) {
  ShapeTerms value = ShapeTerms::Ones();
  ShapeTerms slope = ShapeTerms::Zero();
  for (int k = 1; k < shape_terms; ++k) {
    slope(k) = k * value(k - 1);
    value(k) = u * value(k - 1);
  }
  return {chebyshev_powers().transpose() * value, chebyshev_powers().transpose() * slope};
}

/// The bound's points by tilt, in the units of its half axes, and close enough in both place and direction.
std::map<double, Meridian> trace_bound(const TiltingTank& tank, double fill_fraction, CentroidBound& bound) {
  const auto centroid = [&](double tilt) {
    return tank.load(fill_fraction, tilt).centroid - Meridian{0, tank.centre()};
  };
  std::map<double, Meridian> points;
  for (const double tilt : {0.0, std::numbers::pi / 2, std::numbers::pi}) points[tilt] = centroid(tilt);
  bound.half_height = (points.rbegin()->second.z - points.begin()->second.z) / 2;
  bound.half_width = points.at(std::numbers::pi / 2).r;
  const auto in_units = [&](const Meridian& point) {
    return Meridian{point.r / bound.half_width, point.z / bound.half_height};
  };
  const auto direction = [&](double tilt) {
    return std::atan2(bound.half_width * std::sin(tilt), bound.half_height * std::cos(tilt));
  };
  for (auto& [tilt, point] : points) point = in_units(point);
  for (auto from = points.begin(); std::next(from) != points.end() && points.size() < 200;) {
    const auto to = std::next(from);
    const double first = direction(from->first);
    const double last = direction(to->first);
    if ((to->second - from->second).norm() < 0.2 && last - first < 0.4) {
      ++from;
      continue;
    }
    const double middle = (first + last) / 2;
    const double tilt = std::atan2(std::sin(middle) / bound.half_width, std::cos(middle) / bound.half_height);
    points[tilt] = in_units(centroid(tilt));
  }
  return points;
}

}  // namespace

Meridian CentroidBound::at(double angle_rad) const {
  double value = 0;
  for (auto term = shape.rbegin(); term != shape.rend(); ++term) value = *term - value * std::cos(angle_rad);
  return Meridian{half_width * std::sin(angle_rad), -half_height * std::cos(angle_rad)} * (1 / std::sqrt(value));
}

CentroidBound centroid_bound(const TiltingTank& tank, double fill_fraction) {
  CentroidBound bound{};
  const std::map<double, Meridian> points = trace_bound(tank, fill_fraction, bound);

  // Least squares, on each point's distance and on its normal, which is along the tilt. At an angle phi from the bottom
  // with the normal at psi, shape' sin(phi) = 2 shape tan(psi - phi).
  Eigen::Matrix<double, shape_terms, shape_terms> normal =
      1e-9 * Eigen::Matrix<double, shape_terms, shape_terms>::Identity();
  ShapeTerms side = ShapeTerms::Zero();
  const auto add = [&](const ShapeTerms& row, double value, double weight) {
    normal += weight * weight * row * row.transpose();
    side += weight * weight * value * row;
  };
  for (const auto& [tilt, point] : points) {
    const double radius = point.norm();
    const double shape = 1 / (radius * radius);
    const auto [value, slope] = shape_rows(point.z / radius);
    const bool is_pole = tilt == 0 || tilt == std::numbers::pi;
    add(value, shape, is_pole ? 100 : 1);
    if (!is_pole) {
      const double psi = std::atan2(bound.half_width * std::sin(tilt), bound.half_height * std::cos(tilt));
      add(slope * (point.r / radius), 2 * shape * std::tan(psi - std::atan2(point.r, -point.z)), 0.2);
      continue;
    }
    // There the radius of curvature is the surface's second moment over the volume. It sets a small wave's frequency.
    const double curved = tank.surface_moment(tilt == 0 ? fill_fraction : 1 - fill_fraction) /
                          (fill_fraction * tank.volume()) * bound.half_height / (bound.half_width * bound.half_width);
    add(slope, (tilt == 0 ? -2 : 2) * shape * (1 - radius / std::max(curved, 0.05)), 0.2 * std::max(curved, 1.0));
  }
  Eigen::Map<ShapeTerms>(bound.shape.data()) = chebyshev_powers() * normal.llt().solve(side);

  constexpr int steps = 90;
  const CentroidBound unit{1, 1, 0, bound.shape};
  bound.sharpness = 1;
  for (int i = 0; i <= steps; ++i) {
    const auto point = [&](int k) { return unit.at(std::numbers::pi * k / steps); };
    const Meridian before = point(i) - point(i - 1);
    const Meridian after = point(i + 1) - point(i);
    bound.sharpness =
        std::max(bound.sharpness, 2 * before.cross(after) / (before.norm() * after.norm() * (before + after).norm()));
  }
  return bound;
}

CentroidBound between(const CentroidBound& first, const CentroidBound& last, double share) {
  CentroidBound mixed{std::lerp(first.half_height, last.half_height, share),
                      std::lerp(first.half_width, last.half_width, share),
                      std::lerp(first.sharpness, last.sharpness, share),
                      {}};
  for (std::size_t k = 0; k < mixed.shape.size(); ++k)
    mixed.shape.at(k) = std::lerp(first.shape.at(k), last.shape.at(k), share);
  return mixed;
}

}  // namespace microslosh::offline
