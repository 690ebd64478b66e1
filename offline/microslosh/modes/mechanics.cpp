#include "microslosh/modes/mechanics.hpp"

#include <cmath>

namespace microslosh::offline {

double modal_scale(const Case& problem, const ModeIntegrals& integrals) {
  const double azimuth_over_pi = problem.azimuthal_order == 0 ? 2 : 1;
  return std::copysign(std::sqrt(problem.fill / (azimuth_over_pi * integrals.kinetic)), integrals.near_axis_value);
}

Mode mechanical_mode(const Case& problem, const ModeIntegrals& integrals) {
  const double scale = modal_scale(problem, integrals);
  Mode mode{.eigenvalue = integrals.eigenvalue, .damping_factor = integrals.wetted / integrals.kinetic};
  if (problem.azimuthal_order == 0) mode.force_participation = 2 * scale * integrals.height / problem.fill;
  if (problem.azimuthal_order == 1) {
    mode.force_participation = scale * integrals.radial / problem.fill;
    mode.torque_participation = scale * (integrals.radial + (integrals.height + integrals.rotation) / problem.fill);
    mode.pendulum_length = integrals.kinetic / integrals.square;
  }
  return mode;
}

Solution rigid_liquid(const Case& problem, const Meniscus& meniscus, double rotation_energy) {
  const double fill = problem.fill;
  const MeniscusMoments& moments = meniscus.moments();
  Solution solution{problem, {}, fill / 2 + moments.square / fill, 0, meniscus.min_fill(), {}};
  solution.contact_height = fill + meniscus.wall_height();
  solution.apex_height = fill + meniscus.apex_height();
  if (problem.azimuthal_order == 1) {
    // |grad psi|^2 integrates to that of (2 H^3 / 3 - 3 r^2 H) r dr, plus the energy of chi.
    const double cube = fill * fill * fill / 2 + 3 * fill * moments.square + moments.cube;
    const double about_floor = (2 * cube / 3 - 3 * (fill / 4 + moments.radial) + rotation_energy) / fill;
    solution.inertia = about_floor - solution.centre_of_mass * solution.centre_of_mass;
  }
  return solution;
}

}  // namespace microslosh::offline
