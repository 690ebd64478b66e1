#pragma once

#include <optional>
#include <vector>

#include "microslosh/table/pieces/region_fit.hpp"
#include "microslosh/table/sampler.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

/// The fills at which the contact line enters and leaves each segment of the wall, as splines in angle and Bo.
class Joints {
 public:
  Joints(const TableSpec& spec, const Range& bonds, const Range& fills, const GenerateOptions& options);

  /// The segments on which a contact line can rest, from the bottom up. The rest of this class numbers those.
  [[nodiscard]] const std::vector<std::size_t>& segments() const { return segments_; }

  /// The start and then the end of each.
  [[nodiscard]] Eigen::VectorXd at(double contact_angle_deg, double bond) const;
  [[nodiscard]] const RegionFit& fit() const { return fit_; }

  /// A fill this far from a bound is surely on the side that the splines say.
  [[nodiscard]] double margin() const { return 4 * tolerance_; }

  /// Whether every bound has a surface at this Bond number, which may be negative.
  static bool exist_at(const TableSpec& spec, double bond);

 private:
  std::vector<std::size_t> segments_;
  double tolerance_;
  RegionFit fit_;
};

}  // namespace microslosh::offline
