#include "microslosh/modes/spectral/lower_liquid.hpp"

#include <cmath>
#include <vector>

#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// Integrals over the cut, for the unknowns on it.
struct CutIntegrals {
  Eigen::MatrixXd gradient;  // of (u' v' + m^2 u v / r^2) r
  Eigen::MatrixXd overlap;   // of u v r
  Eigen::VectorXd flux;      // of 2 r v r

  /// Adds Gauss point `a` of a segment, where dr/du has the size `width`. Negative rows are left out.
  void add(const BasisTable& basis, Eigen::Index a, const std::vector<int>& rows, double radius, double width,
           int azimuthal_order) {
    const double weight = basis.weight(a) * width * radius;
    const double hoop = azimuthal_order / radius;
    for (Eigen::Index i = 0; i < std::ssize(rows); ++i) {
      if (rows[i] < 0) continue;
      flux(rows[i]) += weight * 2 * radius * basis.value(a, i);
      for (Eigen::Index k = 0; k < std::ssize(rows); ++k) {
        if (rows[k] < 0) continue;
        const double values = weight * basis.value(a, i) * basis.value(a, k);
        overlap(rows[i], rows[k]) += values;
        gradient(rows[i], rows[k]) +=
            hoop * hoop * values + weight * basis.slope(a, i) * basis.slope(a, k) / (width * width);
      }
    }
  }
};

/// The rows of the functions along the lowest edge of the fan, which runs from its last knee to the wall.
std::vector<int> fan_edge_rows(const SurfaceSpace& surface, const Unknowns& unknowns) {
  std::vector<int> rows;
  for (int j = 0; j <= unknowns.across_degree(); ++j) {
    rows.push_back(unknowns.potential(surface.node(surface.mesh().fan_rings(), 0), Half::wall, j) -
                   unknowns.first_on_cut());
  }
  return rows;
}

CutIntegrals integrate_cut(const SurfaceSpace& surface, const Unknowns& unknowns) {
  const FanMesh& mesh = surface.mesh();
  const Eigen::Index size = unknowns.count_on_cut();
  CutIntegrals cut{Eigen::MatrixXd::Zero(size, size), Eigen::MatrixXd::Zero(size, size), Eigen::VectorXd::Zero(size)};

  std::vector<int> rows = fan_edge_rows(surface, unknowns);
  const BasisTable& across = basis_table(LinearPair::constant_and_ramp, unknowns.across_degree());
  for (Eigen::Index a = 0; a < across.position.size(); ++a) {
    const double radius = 1 - mesh.fan_width() * (1 - across.position(a));
    cut.add(across, a, rows, radius, mesh.fan_width(), surface.azimuthal_order());
  }
  for (int ring = mesh.fan_rings(); ring < mesh.rings(); ++ring) {
    rows.clear();
    for (int i = 0; i <= surface.degree(); ++i) {
      rows.push_back(unknowns.potential(surface.node(ring, i), Half::surface, 0) - unknowns.first_on_cut());
    }
    for (Eigen::Index a = 0; a < surface.basis().position.size(); ++a) {
      const SurfacePoint& point = surface.points(ring)[a];
      const Fibre fibre = mesh.surface_fibre(ring, point.from_wall, point.meniscus);
      cut.add(surface.basis(), a, rows, fibre.knee_radius, -fibre.knee_rate.r * mesh.length(ring),
              surface.azimuthal_order());
    }
  }
  return cut;
}

}  // namespace

LowerLiquid::LowerLiquid(const SurfaceSpace& surface, const Unknowns& unknowns)
    : azimuthal_order_(surface.azimuthal_order()) {
  const CutIntegrals cut = integrate_cut(surface, unknowns);
  // Bessel's equation in weak form: gradient v = k^2 overlap v, with v' = 0 at the wall.
  // It is solved for 1 / (1 + k^2), so that the round-off falls on the short waves, which carry nothing.
  const Eigen::Index size = cut.flux.size();
  const auto modes =
      Eigenproblem<Eigen::Dynamic>(cut.gradient + cut.overlap).lowest_modes_of(cut.overlap, static_cast<int>(size));
  if (!(modes.eigenvalues.array() > 0).all())
    throw ConvergenceError("the radial modes under the cut were not resolved");
  const Eigen::Index count = size - (azimuthal_order_ == 0 ? 1 : 0);
  wavenumbers_ = (modes.eigenvalues.tail(count).array() - 1).sqrt();
  // The solver scales v to (1 + k^2) integral of v^2 r dr = 1.
  radial_modes_ = modes.shapes.rightCols(count) * modes.eigenvalues.tail(count).cwiseSqrt().asDiagonal();
  floor_fluxes_ = product(radial_modes_.transpose(), cut.flux);
  const std::vector<int> edge = fan_edge_rows(surface, unknowns);
  wall_values_ = (radial_modes_.row(edge[0]) + radial_modes_.row(edge[1])).transpose();
}

LowerLiquid::Layer LowerLiquid::layer(double thickness) const {
  const Eigen::ArrayXd& k = wavenumbers_;
  const Eigen::ArrayXd decay = (-(k * thickness).min(300)).exp();
  const Eigen::ArrayXd sech = 2 * decay / (1 + decay.square());
  const Eigen::ArrayXd tanh = (1 - decay.square()) / (1 + decay.square());
  // With h the thickness, phi = v(r) cosh(k z) / cosh(k h) has the energy k tanh(k h). A flux f v through the floor
  // adds chi = f v sinh(k (h - z)) / (k cosh(k h)), which loads the cut by f sech(k h) and has the energy f^2 tanh(k h)
  // / k.
  Layer layer{k * tanh, floor_fluxes_ * sech, (floor_fluxes_.square() * tanh / k).sum(),
              Eigen::MatrixXd(k.size(), k.size()), Eigen::Matrix3Xd(3, k.size())};
  // The integrals of phi dz and z phi dz up the wall, and of r^2 phi dr over the floor.
  layer.pressure.row(0) = wall_values_ * tanh / k;
  layer.pressure.row(1) = wall_values_ * (thickness * tanh - (1 - sech) / k) / k;
  layer.pressure.row(2) = layer.rotation_load / 2;
  for (Eigen::Index j = 0; j < k.size(); ++j) {
    for (Eigen::Index i = j; i < k.size(); ++i) {
      // The integrals over the wall of cosh cosh and sinh sinh, each function over its cosh on the cut.
      double cosh_cosh = (tanh(i) / k(i) + thickness * sech(i) * sech(i)) / 2;
      double sinh_sinh = (tanh(i) / k(i) - thickness * sech(i) * sech(i)) / 2;
      if (std::abs(k(i) - k(j)) > 1e-7 * k(i)) {
        const double inverse = 1 / (k(i) * k(i) - k(j) * k(j));
        cosh_cosh = (k(i) * tanh(i) - k(j) * tanh(j)) * inverse;
        sinh_sinh = (k(i) * tanh(j) - k(j) * tanh(i)) * inverse;
      }
      // On the wall grad phi . grad phi = phi_z phi_z + m^2 phi phi.
      layer.wetted(i, j) = layer.wetted(j, i) =
          wall_values_(i) * wall_values_(j) *
          (k(i) * k(j) * sinh_sinh + azimuthal_order_ * azimuthal_order_ * cosh_cosh);
    }
  }
  // On the floor the modes are orthogonal, and each gives (k sech(k h))^2.
  layer.wetted.diagonal() += (k * sech).square().matrix();
  return layer;
}

}  // namespace microslosh::offline
