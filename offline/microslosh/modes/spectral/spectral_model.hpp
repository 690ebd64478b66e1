#pragma once

#include <Eigen/Core>

#include "microslosh/modes/eigenproblem.hpp"
#include "microslosh/modes/mechanics.hpp"
#include "microslosh/modes/spectral/lower_liquid.hpp"
#include "microslosh/modes/spectral/resolution.hpp"
#include "microslosh/modes/spectral/upper_liquid.hpp"

namespace microslosh::offline {

/// One spectral-element discretisation. It is factorised once, and then serves every fill that leaves the cut above
/// the floor at a small fraction of that cost.
class SpectralModel {
 public:
  /// Keeps a reference to the meniscus. The fill of `problem` is not used.
  SpectralModel(const Meniscus& meniscus, const Case& problem, const Resolution& resolution,
                const RestoringSlope& restoring_slope = {});
  SpectralModel(const SpectralModel&) = delete;
  SpectralModel& operator=(const SpectralModel&) = delete;
  ~SpectralModel() = default;

  /// The solution has no error estimate.
  [[nodiscard]] Solution solve(double fill, int modes, int shape_samples = 0) const;

 private:
  [[nodiscard]] ModeIntegrals surface_integrals(const Eigen::Ref<const Eigen::VectorXd>& displacement) const;

  Case problem_;
  FanMesh mesh_;
  SurfaceSpace surface_;
  Unknowns unknowns_;
  UpperLiquid upper_;
  LowerLiquid lower_;
  Eigenproblem<Eigen::Dynamic> eigenproblem_;
  // The upper liquid again, in the radial modes of the cut and the eigenproblem's coordinates.
  Eigen::MatrixXd cut_stiffness_;
  Eigen::MatrixXd coupling_;
  Eigen::MatrixXd held_inertia_;
  Eigen::VectorXd rotation_load_;  // on the cut, from the flux -2 r of chi through the meniscus
};

}  // namespace microslosh::offline
