#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// Turns samples into the scaled channels of the runtime's layout. The two floor sheets follow those channels.
class ChannelEncoder {
 public:
  /// Keeps a reference to the domain.
  explicit ChannelEncoder(const Domain& domain);

  [[nodiscard]] Eigen::Index size() const;

  /// The square of each mode's flat wavenumber: lambda / (Bo + offset) does not depend on Bo for a flat surface.
  [[nodiscard]] const std::vector<float>& eigenvalue_offsets() const { return offsets_; }

  [[nodiscard]] Eigen::RowVectorXd encode(const Sample& sample) const;

  /// How much a small error in each channel adds to the errors that the table's tolerance bounds.
  [[nodiscard]] Eigen::RowVectorXd sensitivities(const Sample& sample) const;

 private:
  const Domain* domain_;
  std::vector<float> offsets_;
};

}  // namespace microslosh::offline
