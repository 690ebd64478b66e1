#include "microslosh/meniscus/taylor_arc.hpp"

#include <algorithm>
#include <cmath>

namespace microslosh::offline {
namespace {

/// Horner's rule on the even and the odd terms, side by side.
template <std::size_t Size>
double sum(const std::array<double, Size>& series, double s) {
  static_assert(Size % 2 == 1);
  double even = series.back();
  double odd = 0;
  for (std::size_t n = Size - 1; n > 0; n -= 2) {
    even = even * (s * s) + series[n - 2];
    odd = odd * (s * s) + series[n - 1];
  }
  return even + s * odd;
}

}  // namespace

TaylorArc::TaylorArc(double bond, const ProfileState& start, double cos_slope) : bond_(bond), start_(start) {
  Series hoop{};  // sin beta / r
  const bool is_on_axis = start.radius <= 0;
  const double* const radius_terms = radius_gain_.data() + (is_on_axis ? 1 : 0);
  const double inverse_radius = is_on_axis ? 0 : 1 / start.radius;
  angle_[0] = start.slope_angle;
  cos_[0] = cos_slope;
  sin_[0] = std::sin(start.slope_angle);
#pragma GCC unroll 20
  for (int n = 0; n < order; ++n) {
    const double share = 1.0 / (n + 1);
    radius_gain_[n + 1] = cos_[n] * share;
    height_gain_[n + 1] = sin_[n] * share;
    const double curvature = n == 0 ? start.curvature : bond * height_gain_[n];
    // Coefficient n of beta' cos beta and of beta' sin beta, short of their last terms, and that of hoop * r.
    // The sums run from the middle outward, so that the processor need not wait for the newest coefficients.
    double turning_cos = 0;
    double turning_sin = 0;
    double hoop_radius = 0;
#pragma GCC unroll 20
    for (int k = 0; k < n; ++k) {
      const int j = (n - 1) / 2 + (k % 2 == 0 ? -k / 2 : (k + 1) / 2);
      turning_cos += turning_[j] * cos_[n - j];
      turning_sin += turning_[j] * sin_[n - j];
      hoop_radius += hoop[j] * radius_terms[n - j];
    }
    // On the axis the quotient is 0/0, and its coefficient n holds the unknown coefficient of beta'.
    hoop[n] = is_on_axis ? (turning_cos + curvature - (n + 1) * hoop_radius) * (1.0 / (n + 2))
                         : (sin_[n] - hoop_radius) * inverse_radius;
    turning_[n] = curvature - hoop[n];
    angle_[n + 1] = turning_[n] * share;
    sin_[n + 1] = (turning_cos + turning_[n] * cos_[0]) * share;
    cos_[n + 1] = -(turning_sin + turning_[n] * sin_[0]) * share;
  }
}

double TaylorArc::reach(double slope_scale) const {
  constexpr double round_off = 1e-15;
  double length = 0.5;                      // short enough to hold at most one inflection point
  for (const int n : {order - 1, order}) {  // on the axis every other coefficient is zero
    const double term = std::max({std::abs(angle_[n]), std::abs(sin_[n]), std::abs(cos_[n])});
    if (term > 0) length = std::min(length, std::pow(round_off * slope_scale / term, 1.0 / n));
  }
  return length;
}

ProfileState TaylorArc::state(double s) const {
  const double rise = sum(height_gain_, s);
  return {start_.radius + radius_gain(s), start_.height + rise, slope_angle(s), start_.curvature + bond_ * rise};
}

double TaylorArc::radius_gain(double s) const { return sum(radius_gain_, s); }
double TaylorArc::slope_angle(double s) const { return sum(angle_, s); }
double TaylorArc::turning_rate(double s) const { return sum(turning_, s); }
double TaylorArc::cos_slope(double s) const { return sum(cos_, s); }
double TaylorArc::sin_slope(double s) const { return sum(sin_, s); }
double TaylorArc::height(double s) const { return start_.height + sum(height_gain_, s); }

}  // namespace microslosh::offline
