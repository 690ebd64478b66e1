#include "microslosh/modes/solution.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace microslosh::offline {
namespace {

/// Raises `worst` to |error|. NaN counts as the worst error there is.
void include(double& worst, double error) {
  worst = std::isnan(error) ? std::numeric_limits<double>::infinity() : std::max(worst, std::abs(error));
}

}  // namespace

std::string_view name_of(ContactLine contact_line) { return contact_line == ContactLine::free ? "free" : "pinned"; }

FixedPart fixed_part(const Solution& solution) {
  double mass = 1;
  double moment = 0;  // this and the inertia are about the centre of mass, where least cancels
  double inertia = solution.inertia;
  for (const Mode& mode : solution.modes) {
    const double arm = mode.torque_participation - mode.force_participation * solution.centre_of_mass;
    mass -= mode.mass();
    moment -= mode.force_participation * arm;
    inertia -= arm * arm;
  }
  return {mass, solution.centre_of_mass + moment / mass, std::max(inertia - moment * moment / mass, 0.0)};
}

ErrorEstimate difference(const Solution& reference, const Solution& other) {
  constexpr double least_slosh_mass = 1e-3;
  double slosh_mass = 0;
  for (const Mode& mode : reference.modes) slosh_mass += mode.mass();
  slosh_mass = std::max(slosh_mass, least_slosh_mass);
  const auto moment = [&](const Mode& mode) {
    return mode.force_participation * mode.torque_participation - mode.mass() * reference.problem.fill;
  };
  const double largest_ring_factor =
      std::ranges::max(reference.modes, {}, &Mode::ring_damping_factor).ring_damping_factor;
  const double ring_scale = std::clamp(largest_ring_factor, 1e-6, least_ring_damping_scale);
  const bool lateral = reference.problem.azimuthal_order == 1;

  ErrorEstimate error;
  for (std::size_t n = 0; n < reference.modes.size(); ++n) {
    const Mode& truth = reference.modes[n];
    const Mode& mode = other.modes.at(n);
    include(error.model, reference.problem.wall
                             ? (mode.eigenvalue - truth.eigenvalue) / std::max(truth.eigenvalue, least_eigenvalue_scale)
                             : mode.eigenvalue / truth.eigenvalue - 1);
    include(error.model, (mode.mass() - truth.mass()) / slosh_mass);
    include(error.damping, mode.damping_factor / truth.damping_factor - 1);
    include(error.damping,
            (mode.ring_damping_factor - truth.ring_damping_factor) / std::max(truth.ring_damping_factor, ring_scale));
    if (!lateral) continue;
    include(error.model, (moment(mode) - moment(truth)) / slosh_mass);
    include(error.model, mode.pendulum_length / truth.pendulum_length - 1);
  }
  if (lateral) include(error.model, other.inertia / reference.inertia - 1);
  return error;
}

}  // namespace microslosh::offline
