#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

#include "microslosh/detail/layout.hpp"
#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// The runtime's order of channels, for the modes of a spec.
struct ModeCounts {
  [[nodiscard]] std::uint32_t lateral() const { return sizes[0]; }
  [[nodiscard]] std::uint32_t axial() const { return sizes[1]; }
  [[nodiscard]] std::uint32_t other() const { return sizes[2]; }

  [[nodiscard]] bool has_rings() const { return rings; }

  std::array<std::uint32_t, 3> sizes;
  bool rings = false;
};
struct ModeLayout : detail::Layout<ModeCounts> {
  explicit ModeLayout(const TableSpec& spec);

  /// All but the participations are.
  [[nodiscard]] bool is_positive(std::uint32_t channel) const;
};

/// The scaled channels of the runtime's layout.hpp, but with each eigenvalue in full.
Eigen::VectorXd model_channels(const TableSpec& spec, const Sample& sample);

/// How much a small error in each of those adds to the errors that the table's tolerance bounds.
Eigen::VectorXd channel_sensitivities(const TableSpec& spec, const Eigen::VectorXd& channels);

/// The square of each mode's flat wavenumber: lambda / (Bo + offset) does not depend on Bo for a flat surface.
std::vector<float> flat_offsets(const TableSpec& spec);

/// The azimuthal order and the number of each other mode.
std::vector<float> other_labels(const TableSpec& spec);

}  // namespace microslosh::offline
