#pragma once

#include <Eigen/Core>
#include <span>

#include "microslosh/modes/spectral/fan_mesh.hpp"
#include "microslosh/numerics/polynomial_basis.hpp"

namespace microslosh::offline {

/// Functions on an element are products of one along the meniscus and one across, from the knee.
struct ElementBasis {
  const BasisTable& along;   ///< LinearPair::hats
  const BasisTable& across;  ///< LinearPair::constant_and_ramp
};

/// Writes the integrals of grad u . grad v over one element into the lower triangle of `matrix`. Never allocates.
///
/// `fibres` are those at the Gauss points along the element, of arc length `length`. Function (i along, j across)
/// belongs to row place[i * across size + j], or to none if that is negative.
void integrate_element(const ElementBasis& basis, std::span<const Fibre> fibres, double length, int azimuthal_order,
                       std::span<const int> place, Eigen::MatrixXd& matrix);

}  // namespace microslosh::offline
