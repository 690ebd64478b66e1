#include "microslosh/modes/boundary/ring_kernel.hpp"

#include <boost/math/special_functions/ellint_rd.hpp>
#include <boost/math/special_functions/ellint_rf.hpp>
#include <cmath>
#include <mutex>
#include <numbers>
#include <utility>

#include "microslosh/modes/solve.hpp"
#include "microslosh/numerics/interpolation.hpp"

namespace microslosh::offline {
namespace {

/// Q_{m-1/2}(chi) and x dQ/dx near the ring, from complete elliptic integrals of the modulus k^2 = 1 / (1 + x).
std::pair<double, double> by_recurrence(int order, double x) {
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const double chi = 1 + 2 * x;
  const double k = 1 / std::sqrt(1 + x);
  const double first_kind = boost::math::ellint_rf(0.0, x * k * k, 1.0, InDouble());
  const double second_kind = first_kind - k * k / 3 * boost::math::ellint_rd(0.0, x * k * k, 1.0, InDouble());
  double current = k * first_kind;
  double before = chi * current - 2 / k * second_kind;  // Q_{-3/2} = Q_{1/2}
  for (int m = 0; m < order; ++m) {
    before = std::exchange(current, (2 * m * chi * current - (m - 0.5) * before) / (m + 0.5));
  }
  return {current, (order - 0.5) * (chi * current - before) / (2 * (1 + x))};
}

/// Further away that recurrence is unstable. With chi = cosh eta, Q is a hypergeometric series in exp(-2 eta).
std::pair<double, double> by_series(int order, double x) {
  const double decay = 1 / (1 + 2 * x + 2 * std::sqrt(x * (1 + x)));  // exp(-eta)
  double term = std::numbers::pi * std::sqrt(decay);
  for (int m = 0; m < order; ++m) term *= decay * (m + 0.5) / (m + 1);
  double value = 0;
  double slope = 0;  // in eta
  for (int n = 0; term > 1e-18 * value; ++n) {
    value += term;
    slope -= (order + 0.5 + 2 * n) * term;
    term *= decay * decay * (n + 0.5) * (n + order + 0.5) / ((n + 1.0) * (n + order + 1));
  }
  return {value, slope * std::sqrt(x / (1 + x))};
}

std::pair<double, double> toroidal(int order, double x) {
  return x < 0.02 ? by_recurrence(order, x) : by_series(order, x);
}

}  // namespace

const RingKernel& RingKernel::of_order(int order) {
  static std::array<RingKernel, max_azimuthal_order + 1> kernels;
  static std::array<std::once_flag, max_azimuthal_order + 1> built;
  std::call_once(built.at(order), [order] {
    const Interpolation& rule = chebyshev_interpolation(terms);
    for (std::int64_t index = first_piece; index < first_piece + piece_count; ++index) {
      const auto from = std::bit_cast<double>(index << share_bits);
      const auto to = std::bit_cast<double>((index + 1) << share_bits);
      Eigen::Matrix<double, terms, 4> values;
      for (int i = 0; i < terms; ++i) {
        const double x = std::lerp(from, to, (1 + rule.nodes(i)) / 2);
        const auto [value, slope] = toroidal(order, x);
        const auto [value_0, slope_0] = toroidal(0, x);
        values.row(i) << value, slope, value_0, slope_0;
      }
      const Eigen::Matrix<double, terms, 4> powers = rule.to_powers.lazyProduct(values);
      Piece& piece = kernels.at(order).pieces_.emplace_back();
      for (int i = 0; i < terms; ++i) piece.powers[i] = Quartet{powers(i, 0), powers(i, 1), powers(i, 2), powers(i, 3)};
    }
  });
  return kernels.at(order);
}

}  // namespace microslosh::offline
