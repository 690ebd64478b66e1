#pragma once

#include <Eigen/Core>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/modes/bessel/bessel_method.hpp"
#include "microslosh/numerics/lanczos.hpp"

// The boundary operators of Cassoni (2026), section 3, in a tank of unit radius. Nothing here allocates.
// Surface functions are J_m(k_p r), and bulk fields J_m(k_s r) cosh(k_s z) / cosh(k_s fill).

namespace microslosh::offline {

using BesselVector = BoundedVector<max_bessel_order>;
using BesselMatrix = BoundedMatrix<max_bessel_order>;

/// G = C' K C loses cond(A)^2 times the round-off of K, so K is kept in extended precision.
using WideMatrix =
    Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, max_bessel_order, max_bessel_order>;

/// Beyond the paper: what the mechanical model needs. See mechanics.hpp for chi.
struct BesselLoads {
  BesselVector radial;         ///< ModeIntegrals::radial of each surface function
  BesselVector height;         ///< ModeIntegrals::height of each
  BesselVector near_axis;      ///< the value of each close to the axis
  BesselVector rotation;       ///< the integral of grad chi . grad Phi_s
  BesselVector rotation_rest;  ///< the same, less that of the part of chi that decays from the floor
  double floor_energy = 0;     ///< what that part adds to the integral of |grad chi|^2
  BesselMatrix wetted;         ///< the form of |grad phi|^2 over wall and floor, in the bulk fields
};

struct BesselOperators {
  BesselVector wavenumbers;
  BesselVector mass;       ///< the diagonal of M
  BesselMatrix capillary;  ///< L
  BesselMatrix trace;      ///< A
  WideMatrix bulk;         ///< K
  BesselLoads loads;
};

/// Of the first `order` functions. Only the fill and the azimuthal order are taken from `problem`.
BesselOperators assemble_bessel_operators(const Meniscus& meniscus, const Case& problem, int order);

}  // namespace microslosh::offline
