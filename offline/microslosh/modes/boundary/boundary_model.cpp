#include "microslosh/modes/boundary/boundary_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microslosh/meniscus/ring_state.hpp"
#include "microslosh/modes/boundary/displacement_space.hpp"
#include "microslosh/modes/boundary/layer_potentials.hpp"
#include "microslosh/modes/boundary/ring_plates.hpp"
#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/modes/mechanics.hpp"
#include "microslosh/numerics/dense_kernels.hpp"
#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/roots.hpp"

namespace microslosh::offline {
namespace {

/// The potentials at all nodes, and then their jumps across the rings: a column for each displacement, and a last one
/// for the flux `pitching`.
Eigen::MatrixXd potentials_of(const BoundaryMesh& mesh, const DisplacementSpace& space, int order,
                              const Eigen::VectorXd& pitching) {
  const LayerPotentials layers(mesh, order);
  const RingPlates plates(mesh, order);
  const Eigen::Index on_surface = mesh.size() - mesh.wall_nodes();
  const Eigen::Index size = mesh.size() + plates.pitching.size();
  Eigen::MatrixXd system(size, size + space.size() + 1);
  system.topRows(mesh.size()) << layers.double_layer, plates.double_layer,
      space.on_coefficients(layers.single_layer.rightCols(on_surface)), product(layers.single_layer, pitching);
  if (!mesh.rings.empty()) {
    system.bottomRows(plates.pitching.size()) << plates.on_potentials,
        space.on_coefficients(plates.on_fluxes.rightCols(on_surface)),
        product(plates.on_fluxes, pitching) + plates.pitching;
  }
  // For m = 0 a constant is free. Adding the mean to each equation fixes it.
  if (order == 0)
    system.topLeftCorner(mesh.size(), mesh.size()).rowwise() += (mesh.weight / mesh.weight.sum()).matrix().transpose();
  solve_in_place(system);
  return system.rightCols(space.size() + 1);
}

/// The vortices that the rings shed, for a mode whose jumps are scaled to the liquid's mass. A flat plate in a small
/// oscillating flow has the drag coefficient A KC^(-1/3) (Graham 1980), which depends on the flow through K alone.
double ring_damping_factor(const BoundaryMesh& mesh, const Case& problem, const Eigen::VectorXd& jumps) {
  constexpr double drag_constant = 8.0;
  constexpr double cycle_mean = 1.0225;    // with the integral of |cos|^(8/3) around the ring
  constexpr double around_ring = 2.80063;  // which is this, and for m = 0 is 2 pi
  double sum = 0;
  for (const MeshedRing& ring : mesh.rings)
    sum += ring.edge_radius * std::pow(std::abs(edge_strength(mesh, ring, jumps)), 8.0 / 3);
  const double azimuth = problem.azimuthal_order == 0 ? 2 * std::numbers::pi / around_ring : 1;
  return cycle_mean * azimuth * drag_constant * sum / (std::numbers::pi * problem.fill);
}

/// The crest of mode n, from 0, at the outer wall. A meniscus or a pinned line takes the displacement to zero on the
/// wall itself, so this is its largest within about a quarter of a wave from there.
double crest_of(const DisplacementSpace& space, const Surface& surface, int n, const Eigen::VectorXd& coefficients) {
  const auto lowered = [&](double from_wall) { return -std::abs(space.at(from_wall, coefficients)); };
  const double quarter = surface.length() / (2 * n + (surface.inner() ? 2 : 1));
  // Within a thin meniscus the displacement is not that of the wave, and hardly bears on the mode.
  const double meniscus = 3 * std::abs(std::atan2(surface.at(0).tangent.z, surface.at(0).tangent.r)) /
                          std::sqrt(1 + std::max(surface.bond(), 0.0));
  return -least_between(lowered, 1 / (1 / meniscus + 4 / quarter), quarter).value;
}

/// The integral of |grad phi|^2 r ds over the wall, along which the liquid slips.
double wetted_energy(const BoundaryMesh& mesh, const Eigen::VectorXd& potential, int order) {
  const int nodes = mesh.nodes_per_panel;
  double sum = 0;
  for (Eigen::Index i = 0; i < mesh.wall_nodes(); ++i) {
    const double along =
        gauss_interpolation(nodes).to_slopes.row(i % nodes).dot(potential.segment(i - i % nodes, nodes)) /
        mesh.speed(i);
    const double around = order * potential(i) / mesh.r(i);
    sum += (along * along + around * around) * mesh.r(i) * mesh.weight(i);
  }
  return sum;
}

/// The value nearest to the axis that stands clear of the discretisation's error.
double near_axis_value(const Eigen::ArrayXd& displacement) {
  const double clear = 0.01 * displacement.abs().maxCoeff();
  Eigen::Index i = displacement.size() - 1;
  while (i > 0 && std::abs(displacement(i)) < clear) --i;
  return displacement(i);
}

}  // namespace

Solution solve_at_level(const Case& problem, const Surface& surface, const SolveOptions& options, int level,
                        std::vector<MeshFeature>* rough) {
  const int order = problem.azimuthal_order;
  const double fill = problem.fill;
  const Regime regime = regime_of(*problem.wall, surface);

  // 1. The mesh. As the contact angle goes to zero, chi grows until a free line has no normal displacement either.
  const bool is_fixed = problem.contact_line == ContactLine::pinned || surface.line_stiffness() > 1e14;
  const BoundaryMesh mesh(*problem.wall, surface,
                          {level, options.modes + (order == 0 ? 1 : 0.5 * order), is_fixed,
                           rough != nullptr ? *rough : std::vector<MeshFeature>(), regime.submerged_rings});
  const DisplacementSpace space(mesh, surface, order, is_fixed);
  const Eigen::Index on_surface = mesh.size() - mesh.wall_nodes();
  const Eigen::ArrayXd area = mesh.weight * mesh.r;

  // 2. The potentials of the displacements, and the Stokes-Joukowski potential of a pitch about the centre of mass.
  Solution solution{problem, {}, (area * mesh.r * mesh.normal_r * mesh.z).sum() / fill, 0, 0, {}};
  solution.contact_height = surface.rim().position.z;
  solution.apex_height = surface.at(surface.length()).position.z;
  solution.regime = regime;
  const Eigen::ArrayXd pitching = (mesh.z - solution.centre_of_mass) * mesh.normal_r - mesh.r * mesh.normal_z;
  const Eigen::MatrixXd potentials = potentials_of(mesh, space, order, pitching);
  const Eigen::Index jumps = potentials.rows() - mesh.size();
  const auto moment_of = [&](const Eigen::VectorXd& potential) {
    return (area * pitching * potential.head(mesh.size()).array()).sum() + plate_moment(mesh, potential.tail(jumps));
  };
  if (order == 1) solution.inertia = moment_of(potentials.col(space.size())) / fill;

  // 3. The inertia is the integral of phi xi over the surface. Collocation leaves it symmetric to its own error.
  const Eigen::MatrixXd collocated = space.on_coefficients(
      (area.tail(on_surface).matrix().asDiagonal() * potentials.block(mesh.wall_nodes(), 0, on_surface, space.size()))
          .transpose());
  const Eigen::MatrixXd inertia = (collocated + collocated.transpose()) / 2;

  // 4. A liquid that is free to roll has a singular stiffness, so the eigenvalues are shifted up.
  const double shift = 0.05 * std::min(fill, 1.0) * (1 + std::abs(problem.bond));
  const Eigenproblem<Eigen::Dynamic> eigenproblem(space.stiffness() + shift * inertia);
  const auto found = eigenproblem.lowest_modes_of(inertia, options.modes);
  const Eigen::MatrixXd modal = product(potentials.leftCols(space.size()), found.shapes);
  if (rough != nullptr) std::ranges::copy(mesh.roughest(modal), std::back_inserter(*rough));

  // 5. The mechanical model.
  for (int n = 0; n < options.modes; ++n) {
    const Eigen::VectorXd coefficients = found.shapes.col(n);
    const Eigen::ArrayXd displacement = space.at_nodes(coefficients);
    const Eigen::VectorXd potential = modal.col(n);
    const Eigen::ArrayXd flux = area.tail(on_surface) * displacement;
    ModeIntegrals integrals;
    integrals.eigenvalue = found.eigenvalues(n) - shift;
    integrals.kinetic = 1 / found.eigenvalues(n);
    integrals.wetted = wetted_energy(mesh, potential, order);
    integrals.square = (flux * displacement).sum();
    integrals.radial = (flux * mesh.r.tail(on_surface)).sum();
    integrals.near_axis_value = near_axis_value(displacement);
    if (order == 0) integrals.height = (flux * (mesh.z.tail(on_surface) - solution.contact_height)).sum();
    // mechanical_mode takes the moment about the height `fill`.
    integrals.rotation = moment_of(potential) + (solution.centre_of_mass - fill) * integrals.radial;
    Mode& mode = solution.modes.emplace_back(mechanical_mode(problem, integrals));
    const double scale = modal_scale(problem, integrals);
    mode.ring_damping_factor = ring_damping_factor(mesh, problem, scale * potential.tail(jumps));
    if (!problem.wall->rings().empty()) mode.crest_per_amplitude = crest_of(space, surface, n, scale * coefficients);
    for (int sample = options.shape_samples - 1; sample >= 0; --sample)
      mode.shape.push_back(scale * space.at(surface.length() * sample / (options.shape_samples - 1), coefficients));
  }
  return solution;
}

Regime regime_of(const Wall& wall, const Surface& surface) {
  const std::optional<Contact>& inner = surface.inner();
  return {surface.contact().segment, inner ? std::optional(inner->position.segment) : std::nullopt,
          wall.rings().empty() ? 0 : ring_states(wall, surface).submerged};
}

}  // namespace microslosh::offline
