#include "microslosh/modes/bessel/bessel_model.hpp"

#include <Eigen/SVD>

#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/modes/mechanics.hpp"

namespace microslosh::offline {

BesselModel::BesselModel(const Meniscus& meniscus, const Case& problem, int order)
    : meniscus_(&meniscus), problem_(problem), operators_(assemble_bessel_operators(meniscus, problem, order)) {
  constexpr double least_singular_share = 1e-12;  // as in the paper
  const Eigen::JacobiSVD<BesselMatrix, Eigen::NoQRPreconditioner> svd(operators_.trace,
                                                                      Eigen::ComputeFullU | Eigen::ComputeFullV);
  const BesselVector& singular = svd.singularValues();
  const Eigen::Index rank = (singular.array() > least_singular_share * singular(0)).count();
  truncation_ = {order, singular(0) / singular(order - 1), static_cast<int>(rank)};
  traces_ = svd.matrixU().leftCols(rank);
  lifts_ = svd.matrixV().leftCols(rank) * singular.head(rank).cwiseInverse().asDiagonal();
  const WideMatrix lifts = lifts_.cast<long double>();
  const WideMatrix images = operators_.bulk.lazyProduct(lifts);
  energy_ = lifts.transpose().lazyProduct(images).cast<double>();
}

BesselMatrix BesselModel::dirichlet_neumann() const {
  const BesselMatrix weighted = operators_.mass.asDiagonal() * traces_;
  return weighted * energy_ * weighted.transpose();
}

Solution BesselModel::solve(int modes) const {
  const Eigen::LDLT<BesselMatrix> energy(energy_);
  if (truncation_.effective_rank < modes) throw ConvergenceError("the trace matrix has lost too much of its rank");

  BesselMatrix stiffness = operators_.capillary;
  stiffness.diagonal() += problem_.bond * operators_.mass;
  const Eigenproblem<max_bessel_order> eigenproblem(stiffness);
  const BesselMatrix inertia = eigenproblem.transform_form(traces_ * energy.solve(traces_.transpose()));
  const auto found = eigenproblem.lowest_modes(
      [&](const BesselVector& shape, BesselVector& result) { result.noalias() = inertia * shape; }, modes);
  if (!(found.eigenvalues.array() > 0).all()) throw ConvergenceError("an eigenvalue is not positive");

  const BesselLoads& loads = operators_.loads;
  const BesselVector rest = lifts_.transpose() * loads.rotation_rest;
  Solution solution = rigid_liquid(problem_, *meniscus_, loads.floor_energy + rest.dot(energy.solve(rest)));
  for (int n = 0; n < modes; ++n) {
    const BesselVector shape = found.shapes.col(n);
    const BesselVector potential = lifts_ * energy.solve(traces_.transpose() * shape);
    solution.modes.push_back(mechanical_mode(problem_, {.eigenvalue = found.eigenvalues(n),
                                                        .kinetic = 1 / found.eigenvalues(n),
                                                        .wetted = potential.dot(loads.wetted * potential),
                                                        .square = shape.cwiseAbs2().dot(operators_.mass),
                                                        .radial = loads.radial.dot(shape),
                                                        .height = loads.height.dot(shape),
                                                        .rotation = loads.rotation.dot(potential),
                                                        .near_axis_value = loads.near_axis.dot(shape)}));
  }
  return solution;
}

}  // namespace microslosh::offline
