#include "microslosh/modes/boundary/boundary_model.hpp"

#include <algorithm>
#include <cmath>

#include "microslosh/modes/boundary/displacement_space.hpp"
#include "microslosh/modes/boundary/layer_potentials.hpp"
#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/modes/mechanics.hpp"
#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/dense_kernels.hpp"

namespace microslosh::offline {
namespace {

/// The potentials at all nodes: a column for each displacement, and a last one for the flux `pitching`.
Eigen::MatrixXd potentials_of(const BoundaryMesh& mesh, const DisplacementSpace& space, int order,
                              const Eigen::VectorXd& pitching) {
  const LayerPotentials layers(mesh, order);
  const Eigen::Index size = mesh.size();
  Eigen::MatrixXd system(size, size + space.size() + 1);
  system << layers.double_layer, space.on_coefficients(layers.single_layer.rightCols(size - mesh.wall_nodes())), layers.single_layer * pitching;
  // For m = 0 a constant is free. Adding the mean to each equation fixes it.
  if (order == 0) system.leftCols(size).rowwise() += (mesh.weight / mesh.weight.sum()).matrix().transpose();
  solve_in_place(system);
  return system.rightCols(space.size() + 1);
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

  // 1. The mesh. As the contact angle goes to zero, chi grows until a free line has no normal displacement either.
  const bool is_fixed = problem.contact_line == ContactLine::pinned || surface.line_stiffness() > 1e14;
  const BoundaryMesh mesh(*problem.wall, surface,
                          {level, options.modes + (order == 0 ? 1 : 0.5 * order), is_fixed,
                           rough != nullptr ? *rough : std::vector<MeshFeature>()});
  const DisplacementSpace space(mesh, surface, order, is_fixed);
  const Eigen::Index on_surface = mesh.size() - mesh.wall_nodes();
  const Eigen::ArrayXd area = mesh.weight * mesh.r;

  // 2. The potentials of the displacements, and the Stokes-Joukowski potential of a pitch about the centre of mass.
  Solution solution{problem, {}, (area * mesh.r * mesh.normal_r * mesh.z).sum() / fill, 0, 0, {}};
  solution.contact_height = surface.rim().position.z;
  solution.apex_height = surface.at(surface.length()).position.z;
  solution.contact_segment = surface.contact().segment;
  const Eigen::ArrayXd pitching = (mesh.z - solution.centre_of_mass) * mesh.normal_r - mesh.r * mesh.normal_z;
  const Eigen::MatrixXd potentials = potentials_of(mesh, space, order, pitching);
  if (order == 1) solution.inertia = (area * pitching * potentials.col(space.size()).array()).sum() / fill;

  // 3. The inertia is the integral of phi xi over the surface. Collocation leaves it symmetric to its own error.
  const Eigen::MatrixXd product = space.on_coefficients(
      (area.tail(on_surface).matrix().asDiagonal() * potentials.bottomLeftCorner(on_surface, space.size()))
          .transpose());
  const Eigen::MatrixXd inertia = (product + product.transpose()) / 2;

  // 4. A liquid that is free to roll has a singular stiffness, so the eigenvalues are shifted up.
  const double shift = 0.05 * std::min(fill, 1.0) * (1 + std::abs(problem.bond));
  const Eigenproblem<Eigen::Dynamic> eigenproblem(space.stiffness() + shift * inertia);
  const auto found = eigenproblem.lowest_modes_of(inertia, options.modes);
  const Eigen::MatrixXd modal = potentials.leftCols(space.size()) * found.shapes;
  if (rough != nullptr) {
    for (const MeshFeature& feature : mesh.roughest(modal)) rough->push_back(feature);
  }

  // 5. The mechanical model.
  const bool rolls = order == 1 && problem.contact_line == ContactLine::free && problem.bond == 0 &&
                     surface.line_stiffness() != 0 &&
                     problem.wall->segments()[surface.contact().segment].is_spherical();
  for (int n = 0; n < options.modes; ++n) {
    const Eigen::VectorXd coefficients = found.shapes.col(n);
    const Eigen::ArrayXd displacement = space.at_nodes(coefficients);
    const Eigen::VectorXd potential = modal.col(n);
    const Eigen::ArrayXd flux = area.tail(on_surface) * displacement;
    ModeIntegrals integrals;
    integrals.eigenvalue = rolls && n == 0 ? 0 : std::max(found.eigenvalues(n) - shift, 0.0);
    integrals.kinetic = 1 / found.eigenvalues(n);
    integrals.wetted = wetted_energy(mesh, potential, order);
    integrals.square = (flux * displacement).sum();
    integrals.radial = (flux * mesh.r.tail(on_surface)).sum();
    integrals.near_axis_value = near_axis_value(displacement);
    if (order == 0) integrals.height = (flux * (mesh.z.tail(on_surface) - solution.contact_height)).sum();
    // mechanical_mode takes the moment about the height `fill`.
    integrals.rotation =
        (area * pitching * potential.array()).sum() + (solution.centre_of_mass - fill) * integrals.radial;
    Mode& mode = solution.modes.emplace_back(mechanical_mode(problem, integrals));
    for (int sample = options.shape_samples - 1; sample >= 0; --sample) {
      const double from_wall = surface.length() * sample / (options.shape_samples - 1);
      mode.shape.push_back(modal_scale(problem, integrals) * space.at(from_wall, coefficients));
    }
  }
  return solution;
}

}  // namespace microslosh::offline
