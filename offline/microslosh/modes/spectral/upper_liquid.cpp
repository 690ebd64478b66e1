#include "microslosh/modes/spectral/upper_liquid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "microslosh/modes/spectral/element.hpp"
#include "microslosh/numerics/dense_kernels.hpp"

namespace microslosh::offline {

// The matrix [S B; B' 0] of the Laplacian S and the loads B is condensed until only the cut and the loads are left.
UpperLiquid::UpperLiquid(const SurfaceSpace& surface, const Unknowns& unknowns)
    : surface_(&surface), unknowns_(&unknowns) {
  Front front;
  for (int ring = 0; ring < surface.mesh().rings(); ++ring) {
    std::vector<Front> parts;
    parts.push_back(std::move(front));
    const Elimination below_meniscus(parts.emplace_back(element_front(ring, Half::surface)),
                                     unknowns.interior_end(ring, Half::surface));
    const bool in_fan = ring < surface.mesh().fan_rings();
    if (in_fan) {
      steps_.emplace_back(parts.emplace_back(element_front(ring, Half::wall)), unknowns.interior_end(ring, Half::wall));
    }
    front = merge(parts);
    steps_.emplace_back(front, unknowns.ring_end(ring));
  }
  const Eigen::Index cut = unknowns.count_on_cut();
  const Eigen::Index loads = surface.nodes() + 1;
  cut_stiffness_ = front.matrix.topLeftCorner(cut, cut).selfadjointView<Eigen::Lower>();
  coupling_ = front.matrix.bottomLeftCorner(loads, cut).transpose();
  held_inertia_ = front.matrix.bottomRightCorner(loads, loads).selfadjointView<Eigen::Lower>();
  held_inertia_ *= -1;
}

Front UpperLiquid::element_front(int ring, Half half) const {
  const int degree = surface_->degree();
  std::vector<int> place;  // first the unknowns of the element's functions, then their rows
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; j <= unknowns_->across_degree(); ++j) {
      place.push_back(unknowns_->potential(surface_->node(ring, i), half, j));
    }
  }
  if (half == Half::surface) {
    for (int i = 0; i <= degree; ++i) place.push_back(unknowns_->load(surface_->node(ring, i)));
    place.push_back(unknowns_->load(surface_->nodes()));
  }
  Front front{place, {}};
  std::erase(front.unknowns, Unknowns::none);
  std::sort(front.unknowns.begin(), front.unknowns.end());
  for (int& entry : place) {
    if (entry != Unknowns::none) entry = static_cast<int>(position_of(front.unknowns, entry));
  }
  front.matrix.setZero(std::ssize(front.unknowns), std::ssize(front.unknowns));

  const FanMesh& mesh = surface_->mesh();
  std::vector<Fibre> fibres;
  for (const SurfacePoint& point : surface_->points(ring)) {
    fibres.push_back(half == Half::surface ? mesh.surface_fibre(ring, point.from_wall, point.meniscus)
                                           : mesh.wall_fibre(ring, point.from_wall, point.meniscus));
  }
  const ElementBasis basis{surface_->basis(), basis_table(LinearPair::constant_and_ramp, unknowns_->across_degree())};
  integrate_element(basis, fibres, mesh.length(ring), surface_->azimuthal_order(), place, front.matrix);
  if (half == Half::surface) add_loads(ring, place, front);
  return front;
}

void UpperLiquid::add_loads(int ring, const std::vector<int>& place, Front& front) const {
  const Eigen::MatrixXd& value = surface_->basis().value;
  const Eigen::Index size = value.cols();
  Eigen::MatrixXd fluxes(value.rows(), size + 1);  // eta r dr
  for (Eigen::Index a = 0; a < value.rows(); ++a) {
    const auto& [point, from_wall, weight] = surface_->points(ring)[a];
    fluxes.row(a) << value.row(a), point.radius;
    fluxes.row(a) *= weight * point.radius * point.cos_slope;
  }
  const Eigen::MatrixXd loads = product(value.transpose(), fluxes);
  const Eigen::Index across_size = unknowns_->across_degree() + 1;
  for (Eigen::Index i = 0; i < size; ++i) {
    for (const int j : {0, 1}) {  // the constant and the ramp are 1 on the meniscus, and the bubbles 0
      const int column = place[i * across_size + j];
      for (Eigen::Index k = 0; k <= size && column != Unknowns::none; ++k) {
        front.matrix(place[size * across_size + k], column) = loads(i, k);
      }
    }
  }
}

std::vector<UpperLiquid::WallIntegrals> UpperLiquid::wall_integrals(const Eigen::MatrixXd& displacement,
                                                                    const Eigen::MatrixXd& on_cut) const {
  Eigen::MatrixXd values = Eigen::MatrixXd::Zero(unknowns_->load(surface_->nodes()) + 1, displacement.cols());
  values.middleRows(unknowns_->first_on_cut(), on_cut.rows()) = on_cut;
  values.middleRows(unknowns_->load(0), displacement.rows()) = -displacement;  // S phi - B eta = 0
  std::for_each(steps_.rbegin(), steps_.rend(), [&](const Elimination& step) { step.substitute_back(values); });

  const FanMesh& mesh = surface_->mesh();
  const BasisTable& basis = surface_->basis();
  const int order = surface_->azimuthal_order();
  std::vector<WallIntegrals> integrals(displacement.cols());
  Eigen::MatrixXd on_wall(basis.value.cols(), displacement.cols());
  for (int ring = 0; ring < mesh.fan_rings(); ++ring) {
    on_wall.setZero();
    for (int i = 0; i <= surface_->degree(); ++i) {
      for (const int j : {0, 1}) {
        const int unknown = unknowns_->potential(surface_->node(ring, i), Half::wall, j);
        if (unknown != Unknowns::none) on_wall.row(i) += values.row(unknown);
      }
    }
    for (Eigen::Index a = 0; a < basis.value.rows(); ++a) {
      const auto& [point, from_wall, weight] = surface_->points(ring)[a];
      const Fibre upright = mesh.surface_fibre(ring, from_wall, point);  // its knee is level with the point on the wall
      const double descent = -upright.knee_rate.z;
      for (Eigen::Index n = 0; n < on_wall.cols(); ++n) {
        const double vertical = basis.slope.row(a).dot(on_wall.col(n)) / (mesh.length(ring) * descent);
        const double potential = basis.value.row(a).dot(on_wall.col(n));
        integrals[n].energy += weight * descent * (vertical * vertical + order * order * potential * potential);
        integrals[n].potential += weight * descent * potential;
        integrals[n].moment += weight * descent * potential * (point.height - upright.span.z);
      }
    }
  }
  return integrals;
}

}  // namespace microslosh::offline
