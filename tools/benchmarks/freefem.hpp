#pragma once

#include <array>

namespace microslosh::benchmarks {

/// The first three lateral eigenvalues at Bo = 0, for any angle but 90 degrees, by FreeFEM on two meshes with
/// Richardson extrapolation. They are about the coarsest that reach 1e-6.
std::array<double, 3> freefem_eigenvalues(double contact_angle_deg, double fill);

}  // namespace microslosh::benchmarks
