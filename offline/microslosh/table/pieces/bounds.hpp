#pragma once

#include <optional>
#include <vector>

#include "microslosh/table/fit/region_fit.hpp"
#include "microslosh/table/pieces/coverage.hpp"

namespace microslosh::offline {

/// The fills at which the contact line enters and leaves each segment of the wall, as splines in angle and Bo.
class Bounds : Region {
 public:
  /// Keeps references to the spec and the coverage.
  Bounds(const TableSpec& spec, const Range& bonds, const Coverage& coverage, const GenerateOptions& options);

  /// The segments on which a contact line can rest, from the bottom up. The rest of this class numbers those.
  [[nodiscard]] const std::vector<std::size_t>& segments() const { return segments_; }

  /// The start and then the end of each.
  [[nodiscard]] Eigen::VectorXd at(double angle, double bond) const { return spline().at({angle, bond, 0}); }
  [[nodiscard]] const RegionFit::Spline& spline() const { return fit_.spline(); }

  /// A fill this far from a bound is surely on the side that the splines say.
  [[nodiscard]] double margin() const { return 4 * tolerance_; }

  /// Whether every bound has a surface at this Bond number, which may be negative.
  static bool exist_at(const TableSpec& spec, double bond);

 private:
  [[nodiscard]] PerAxis<KnotAxis> box() const override;
  [[nodiscard]] std::vector<Range> spans(double /*angle*/, double /*bond*/) const override { return {{0, 0}}; }
  [[nodiscard]] FitSample sample_at(double angle, double bond) const;

  const TableSpec& spec_;
  const Coverage& coverage_;
  Range bonds_;
  std::vector<std::size_t> segments_;
  double tolerance_;
  RegionFit fit_;
};

/// The axes of angle and of Bo in format 2, with first guesses at the widths of the layers near zero.
KnotAxis angle_knots(const Range& angles);
KnotAxis bond_knots(const Range& bonds);

}  // namespace microslosh::offline
