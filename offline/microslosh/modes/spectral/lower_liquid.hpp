#pragma once

#include <Eigen/Core>

#include "microslosh/modes/spectral/unknowns.hpp"

namespace microslosh::offline {

/// The liquid between the floor and the cut, in radial modes v(r) cosh(k z) that are exact in z.
///
/// The v are the discrete counterparts of J_m(k r) among the functions on the cut, orthonormal with the weight r.
/// For m = 0 the constant is left out, which fixes the potential's free constant.
class LowerLiquid {
 public:
  LowerLiquid(const SurfaceSpace& surface, const Unknowns& unknowns);

  /// What depends on the height of the cut above the floor. Amplitudes of the radial modes are taken on the cut.
  struct Layer {
    Eigen::VectorXd stiffness;      ///< diagonal: k tanh(k thickness)
    Eigen::VectorXd rotation_load;  ///< on the cut, from the flux 2 r of chi through the floor
    double rotation_energy;         ///< of chi in the layer, with chi = 0 on the cut
    Eigen::MatrixXd wetted;         ///< the quadratic form of |grad phi|^2 over wall and floor
    Eigen::Matrix3Xd pressure;      ///< the three PressureIntegrals of each radial mode
  };

  [[nodiscard]] Layer layer(double thickness) const;

  /// The unknowns on the cut, for each radial mode in a column.
  [[nodiscard]] const Eigen::MatrixXd& radial_modes() const { return radial_modes_; }

 private:
  int azimuthal_order_;
  Eigen::MatrixXd radial_modes_;
  Eigen::ArrayXd wavenumbers_;
  Eigen::ArrayXd wall_values_;
  Eigen::ArrayXd floor_fluxes_;
};

}  // namespace microslosh::offline
