#pragma once

#include <cstdint>
#include <vector>

#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// Where a shaped table answers: from a least Bond number up, which is linear between nodes of angle and fill.
///
/// That Bo keeps a margin from the critical one, in itself and in fill, because the model is singular there.
/// The margin is within what the table's promise allows: 0.8 of Bo, and 0.02 in fill fraction.
class Coverage {
 public:
  /// Nothing below `least_bond` is covered.
  Coverage(const TableSpec& spec, const Range& fills, double least_bond, const GenerateOptions& options);

  [[nodiscard]] double covered_bond(double contact_angle_deg, double fill) const;

  [[nodiscard]] const std::vector<double>& angles() const { return angles_; }
  [[nodiscard]] const std::vector<double>& fills() const { return fills_; }

  /// The block `settling` of the runtime's piece_layout.hpp.
  [[nodiscard]] const std::vector<float>& block() const { return block_; }

 private:
  std::vector<double> angles_;
  std::vector<double> fills_;
  std::vector<float> block_;
};

/// Under a dome, at angles below the first, a table starts at the second: at 0 degrees and Bo = 0 the bubble floats.
inline constexpr double guard_angle_deg = 1;
inline constexpr double guard_bond = 0.1;

}  // namespace microslosh::offline
