#include "freefem.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>

#include "microslosh/meniscus/meniscus.hpp"
#include "microslosh/numerics/quadrature.hpp"

namespace microslosh::benchmarks {
namespace {

constexpr int functions = 12;

Eigen::MatrixXd inertia(const offline::Meniscus& cap, double fill, int density) {
  const std::string command =
      fmt::format("FreeFem++-nw -v 0 -ne '" MICROSLOSH_SOURCE_DIR "/tools/benchmarks/spherical_cap.edp' {} {} {} {} {}",
                  cap.wall_curvature() / 2, fill + cap.apex_height(), cap.length(), density, functions);
  // NOLINTNEXTLINE(cert-env33-c): the command holds only numbers and a path of the source tree
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(popen(command.c_str(), "r"), pclose);
  Eigen::MatrixXd matrix(functions, functions);
  for (double& entry : matrix.reshaped()) {
    std::array<char, 64> line{};
    if (!output || std::fgets(line.data(), line.size(), output.get()) == nullptr)
      throw std::runtime_error("failed: " + command);
    entry = std::stod(line.data());
  }
  return matrix;
}

/// The solver's stiffness, for the vertical displacement eta = normal displacement / cos beta.
Eigen::MatrixXd stiffness(const offline::Meniscus& cap) {
  constexpr int panels = 8;
  const Eigen::ArrayXd orders = Eigen::ArrayXd::LinSpaced(functions, 1, 2 * functions - 1);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(functions, functions);
  for (int panel = 0; panel < panels; ++panel) {
    for (const auto& [position, weight] : offline::gauss_legendre(24)) {
      const double share = (panel + position) / panels;
      const offline::MeniscusPoint point = cap.at(cap.length() * (1 - share));
      const double phase = std::asin(share);
      const Eigen::VectorXd normal = (orders * phase).sin();
      const Eigen::VectorXd bending = (orders * (orders * phase).cos()).matrix() / (std::cos(phase) * cap.length()) +
                                      normal * cap.wall_curvature() / 2 * point.sin_slope / point.cos_slope;
      matrix += weight * cap.length() / panels *
                (point.radius * bending * bending.transpose() + normal * normal.transpose() / point.radius);
    }
  }
  return matrix;
}

}  // namespace

std::array<double, 3> freefem_eigenvalues(double contact_angle_deg, double fill) {
  const offline::Meniscus cap(contact_angle_deg, 0);
  const auto on_mesh = [&](int density) -> Eigen::Array3d {
    const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(inertia(cap, fill, density), stiffness(cap));
    return solver.eigenvalues().tail<3>().reverse().cwiseInverse();
  };
  const Eigen::Array3d extrapolated = (4 * on_mesh(60) - on_mesh(30)) / 3;
  return {extrapolated(0), extrapolated(1), extrapolated(2)};
}

}  // namespace microslosh::benchmarks
