#pragma once

namespace microslosh::offline {

/// J_m(x) and its derivative.
double bessel_j(int order, double x);
double bessel_j_prime(int order, double x);

/// The modified function I_1(x).
double bessel_i1(double x);

/// The n-th positive zero of J_m', n from 1: the wavenumber of a flat surface's mode in a tank of unit radius.
double bessel_wavenumber(int order, int n);

/// The integral of J_m(k r)^2 r dr over [0, 1], for a zero k of J_m'.
double bessel_norm(int order, double wavenumber);

}  // namespace microslosh::offline
