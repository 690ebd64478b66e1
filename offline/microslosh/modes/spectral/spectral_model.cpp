#include "microslosh/modes/spectral/spectral_model.hpp"

#include <algorithm>

namespace microslosh::offline {

SpectralModel::SpectralModel(const Meniscus& meniscus, const Case& problem, const Resolution& resolution,
                             const RestoringSlope& restoring_slope)
    : problem_(problem),
      mesh_(meniscus, resolution.sizes),
      surface_(mesh_, resolution.along_degree, problem.azimuthal_order, problem.contact_line),
      unknowns_(surface_, resolution.across_degree),
      upper_(surface_, unknowns_),
      lower_(surface_, unknowns_),
      eigenproblem_(surface_.stiffness(restoring_slope)) {
  // The liquid above the cut is condensed to S on the cut, a coupling C and an inertia H with the cut held at phi = 0.
  // Here the cut's side of each goes into radial modes, and the surface's into the eigenproblem's coordinates.
  const Eigen::Index nodes = surface_.nodes();
  const Eigen::MatrixXd to_radial = lower_.radial_modes().transpose();
  const Eigen::MatrixXd coupling = product(to_radial, upper_.coupling());
  cut_stiffness_ = product(product(to_radial, upper_.cut_stiffness()), lower_.radial_modes());
  coupling_ = eigenproblem_.transform_rows(surface_.restrict_rows(coupling.leftCols(nodes)));
  held_inertia_ =
      eigenproblem_.transform_form(surface_.restrict_form(upper_.held_inertia().topLeftCorner(nodes, nodes)));
  rotation_load_ = -2 * coupling.col(nodes);
}

Solution SpectralModel::solve(double fill, int modes, int shape_samples) const {
  // 1. The layer below the cut adds its diagonal D = k tanh(k h) to S.
  const LowerLiquid::Layer layer = lower_.layer(std::max(0.0, fill + mesh_.cut_height()));
  Eigen::MatrixXd factor = cut_stiffness_;
  factor.diagonal() += layer.stiffness;
  if (!partial_cholesky(factor, factor.rows()))
    throw ConvergenceError("the matrix of the cut is not positive definite");
  const auto solve_on_cut = [&](Eigen::MatrixXd loads) {
    solve_lower(factor, loads);
    solve_upper(factor, loads);
    return loads;
  };

  // 2. The modes, for the inertia mu = H + C' (S + D)^-1 C. The potential on the cut is (S + D)^-1 C eta.
  const auto apply_inertia = [&](const Eigen::VectorXd& displacement, Eigen::VectorXd& result) {
    const Eigen::MatrixXd on_cut = solve_on_cut(product(coupling_, displacement));
    for (Eigen::Index j = 0; j < result.size(); ++j) result(j) = coupling_.col(j).dot(on_cut.col(0));
    add_product(held_inertia_, displacement, result);
  };
  const auto found = eigenproblem_.lowest_modes(apply_inertia, modes);
  const Eigen::MatrixXd displacements = surface_.expand(found.shapes);
  const Eigen::MatrixXd amplitudes = solve_on_cut(product(coupling_, found.transformed));
  const auto on_wall = upper_.wall_integrals(displacements, product(lower_.radial_modes(), amplitudes));

  // 3. The Stokes-Joukowski potential is psi = r z + chi, where chi takes out twice the flux of r z through the floor
  //    and the surface. Its energy is a sum over the upper liquid, the cut and the layer.
  const Eigen::Index nodes = surface_.nodes();
  const auto ramp_inertia = upper_.held_inertia().col(nodes);  // between eta = r and each load
  const Eigen::VectorXd rotation_load = rotation_load_ + layer.rotation_load;
  Case problem = problem_;
  problem.fill = fill;
  Solution solution = rigid_liquid(
      problem, mesh_.meniscus(),
      4 * ramp_inertia(nodes) + rotation_load.dot(solve_on_cut(rotation_load).col(0)) + layer.rotation_energy);

  // 4. Each mode's integrals. It has unit stiffness, so its mu is 1 / lambda.
  for (int n = 0; n < modes; ++n) {
    ModeIntegrals integrals = surface_integrals(displacements.col(n));
    integrals.eigenvalue = found.eigenvalues(n);
    integrals.kinetic = 1 / integrals.eigenvalue;
    integrals.wetted = on_wall[n].energy + amplitudes.col(n).dot(product(layer.wetted, amplitudes.col(n)).col(0));
    integrals.rotation = rotation_load.dot(amplitudes.col(n)) - 2 * ramp_inertia.head(nodes).dot(displacements.col(n));
    Mode& mode = solution.modes.emplace_back(mechanical_mode(problem, integrals));
    const double scale = modal_scale(problem, integrals);
    if (problem.azimuthal_order == 1) {
      const Eigen::Vector3d below = product(layer.pressure, amplitudes.col(n));
      mode.pressure = {scale * (below(0) + on_wall[n].potential),
                       scale * (below(1) + on_wall[n].moment + fill * on_wall[n].potential), scale * below(2)};
    }
    for (int sample = shape_samples - 1; sample >= 0; --sample) {
      const double from_wall = mesh_.meniscus().length() * sample / (shape_samples - 1);
      mode.shape.push_back(scale * surface_.value(from_wall, displacements.col(n)));
    }
  }
  return solution;
}

ModeIntegrals SpectralModel::surface_integrals(const Eigen::Ref<const Eigen::VectorXd>& displacement) const {
  ModeIntegrals integrals;
  for (int ring = 0; ring < mesh_.rings(); ++ring) {
    const Eigen::VectorXd values = surface_.values(ring, displacement);
    for (Eigen::Index a = 0; a < values.size(); ++a) {
      const auto& [point, from_wall, weight] = surface_.points(ring)[a];
      const double flux = weight * point.cos_slope * point.radius * values(a);
      integrals.square += flux * values(a);
      integrals.radial += flux * point.radius;
      integrals.height += flux * point.height * (problem_.azimuthal_order == 0 ? 1 : point.radius);
    }
    // The last ring is at the axis. A quarter of the way out is inside the first node line, and above round-off for any
    // m.
    integrals.near_axis_value = values(values.size() * 2 / 3);
  }
  return integrals;
}

}  // namespace microslosh::offline
