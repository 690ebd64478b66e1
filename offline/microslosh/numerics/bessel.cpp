#include "microslosh/numerics/bessel.hpp"

#include <boost/math/special_functions/bessel.hpp>

#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double zero_of_j(int order, int n) { return boost::math::cyl_bessel_j_zero(static_cast<double>(order), n, InDouble()); }

}  // namespace

double bessel_j(int order, double x) { return boost::math::cyl_bessel_j(order, x, InDouble()); }

double bessel_j_prime(int order, double x) { return (bessel_j(order - 1, x) - bessel_j(order + 1, x)) / 2; }

double bessel_i1(double x) { return boost::math::cyl_bessel_i(1, x, InDouble()); }

double bessel_wavenumber(int order, int n) {
  if (order == 0) return zero_of_j(1, n);
  // The zeros of J_m' lie between those of J_m, the first of them above m.
  const double left = n == 1 ? order : zero_of_j(order, n - 1);
  return root_between([order](double x) { return bessel_j_prime(order, x); }, left, zero_of_j(order, n));
}

double bessel_norm(int order, double wavenumber) {
  const double at_wall = bessel_j(order, wavenumber);
  return (1 - order * order / (wavenumber * wavenumber)) * at_wall * at_wall / 2;
}

}  // namespace microslosh::offline
