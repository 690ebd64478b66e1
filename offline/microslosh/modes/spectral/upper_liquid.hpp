#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/modes/spectral/unknowns.hpp"
#include "microslosh/numerics/frontal.hpp"

namespace microslosh::offline {

/// The liquid above the cut, condensed onto the potential c on the cut and the loads eta on the meniscus.
///
/// With a stiffness D for the liquid below, (cut_stiffness + D) c = coupling eta, and the integral of |grad phi|^2 is
/// eta' held_inertia eta + c' coupling eta. None of this depends on the fill.
class UpperLiquid {
 public:
  /// Keeps references to both.
  UpperLiquid(const SurfaceSpace& surface, const Unknowns& unknowns);

  [[nodiscard]] const Eigen::MatrixXd& cut_stiffness() const { return cut_stiffness_; }
  [[nodiscard]] const Eigen::MatrixXd& coupling() const { return coupling_; }
  [[nodiscard]] const Eigen::MatrixXd& held_inertia() const { return held_inertia_; }  ///< with phi = 0 on the cut

  /// Along the wall above the cut.
  struct WallIntegrals {
    double energy = 0;     ///< of |grad phi|^2
    double potential = 0;  ///< of phi
    double moment = 0;     ///< of phi times the height above the mean level
  };

  /// For each column of displacement nodes and of c.
  [[nodiscard]] std::vector<WallIntegrals> wall_integrals(const Eigen::MatrixXd& displacement,
                                                          const Eigen::MatrixXd& on_cut) const;

 private:
  [[nodiscard]] Front element_front(int ring, Half half) const;
  void add_loads(int ring, const std::vector<int>& place, Front& front) const;

  const SurfaceSpace* surface_;
  const Unknowns* unknowns_;
  std::vector<Elimination> steps_;  // those that lead back to the wall
  Eigen::MatrixXd cut_stiffness_;
  Eigen::MatrixXd coupling_;
  Eigen::MatrixXd held_inertia_;
};

}  // namespace microslosh::offline
