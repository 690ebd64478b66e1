#include "microslosh/modes/bessel/bessel_model.hpp"

#include <Eigen/SVD>

#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/modes/mechanics.hpp"

namespace microslosh::offline {
namespace {

BesselMatrix times(const BesselMatrix& left, const BesselMatrix& right) {
  BesselMatrix sum = BesselMatrix::Zero(left.rows(), right.cols());
  add_product(left, right, sum);
  return sum;
}

}  // namespace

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
  return times(times(weighted, energy_), weighted.transpose());
}

Solution BesselModel::solve(int modes) const {
  const Eigen::LDLT<BesselMatrix> energy(energy_);
  if (truncation_.effective_rank < modes) throw ConvergenceError("the trace matrix has lost too much of its rank");

  const BesselMatrix of_traces = energy.solve(BesselMatrix(traces_.transpose()));

  BesselMatrix stiffness = operators_.capillary;
  stiffness.diagonal() += problem_.bond * operators_.mass;
  const Eigenproblem<max_bessel_order> eigenproblem(stiffness);
  const BesselMatrix inertia = eigenproblem.transform_form(times(traces_, of_traces));
  const auto found = eigenproblem.lowest_modes(
      [&](const BesselVector& shape, BesselVector& result) { result = times(inertia, shape); }, modes);
  if (!(found.eigenvalues.array() > 0).all()) throw ConvergenceError("an eigenvalue is not positive");

  const BesselLoads& loads = operators_.loads;
  const BesselMatrix rest = times(lifts_.transpose(), loads.rotation_rest);
  const BesselMatrix of_rest = energy.solve(rest);
  Solution solution = rigid_liquid(problem_, *meniscus_, loads.floor_energy + rest.col(0).dot(of_rest.col(0)));
  for (int n = 0; n < modes; ++n) {
    const BesselVector shape = found.shapes.col(n);
    const BesselVector potential = times(lifts_, energy.solve(times(traces_.transpose(), shape)));
    solution.modes.push_back(mechanical_mode(problem_, {.eigenvalue = found.eigenvalues(n),
                                                        .kinetic = 1 / found.eigenvalues(n),
                                                        .wetted = potential.dot(times(loads.wetted, potential).col(0)),
                                                        .square = shape.cwiseAbs2().dot(operators_.mass),
                                                        .radial = loads.radial.dot(shape),
                                                        .height = loads.height.dot(shape),
                                                        .rotation = loads.rotation.dot(potential),
                                                        .near_axis_value = loads.near_axis.dot(shape)}));
  }
  return solution;
}

}  // namespace microslosh::offline
