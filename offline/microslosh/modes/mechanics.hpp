#pragma once

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/modes/solution.hpp"

// From the integrals that a discretisation yields to the equivalent mechanical model.
// Integrals are over the meridian plane, without the factor pi or 2 pi of the azimuth.
//
// The Stokes-Joukowski potential is split as psi = z r + chi. The first part is harmonic and meets the condition on
// the wall, so chi has only the normal derivative -2 r n_z, on the meniscus and the floor.

namespace microslosh::offline {

/// For one mode of any scale, with displacement eta and potential phi.
struct ModeIntegrals {
  double eigenvalue = 0;
  double kinetic = 0;          ///< of |grad phi|^2 over the liquid
  double wetted = 0;           ///< of |grad phi|^2 over wall and floor
  double square = 0;           ///< of eta^2 r dr
  double radial = 0;           ///< of eta r^2 dr
  double height = 0;           ///< of h eta r dr for m = 0, and of h eta r^2 dr otherwise; h is above the mean level
  double rotation = 0;         ///< of grad chi . grad phi over the liquid
  double near_axis_value = 0;  ///< eta close to the axis, for its sign
};

/// The factor that scales such a mode to the liquid's mass, and makes it positive near the axis.
double modal_scale(const Case& problem, const ModeIntegrals& integrals);

Mode mechanical_mode(const Case& problem, const ModeIntegrals& integrals);

/// A solution without modes. `rotation_energy` is the integral of |grad chi|^2.
Solution rigid_liquid(const Case& problem, const Meniscus& meniscus, double rotation_energy);

}  // namespace microslosh::offline
