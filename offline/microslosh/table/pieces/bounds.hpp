#pragma once

#include <vector>

#include "microslosh/table/fit/region_fit.hpp"
#include "microslosh/table/pieces/coverage.hpp"

namespace microslosh::offline {

/// The fills of jumps.hpp, as splines in angle and Bo. They come in pairs of rows: the start and the end of each
/// stage, and then those of each ring's band, which is widened so that its error is on the safe side.
class Bounds : Region {
 public:
  /// Keeps references to the spec and the coverage.
  Bounds(const TableSpec& spec, const Range& bonds, const Coverage& coverage, const GenerateOptions& options);

  /// The segments that the contact lines rest on, as the tank fills.
  [[nodiscard]] const std::vector<Regime>& stages() const { return stages_; }

  static Eigen::Index stage_row(std::size_t stage) { return static_cast<Eigen::Index>(2 * stage); }
  [[nodiscard]] Eigen::Index band_row(std::size_t ring) const { return stage_row(stages_.size() + ring); }

  [[nodiscard]] Eigen::VectorXd at(double angle, double bond) const { return spline().at({angle, bond, 0}); }
  [[nodiscard]] const FittedSpline& spline() const { return fit_.spline(); }

  /// A fill this far from a bound is surely on the side that its spline says.
  [[nodiscard]] double margin(Eigen::Index row) const { return margins_(row); }
  [[nodiscard]] double widest_margin() const { return margins_.maxCoeff(); }

  /// For a point that lies on the wrong side of a joint. If the promise allows, widens the margins there to hold it.
  bool widen_margins_to(const Point<float>& point);

  /// Whether every bound has a surface at this Bond number, which may be negative.
  static bool exist_at(const TableSpec& spec, double bond);

 private:
  [[nodiscard]] PerAxis<KnotAxis> box() const override;
  [[nodiscard]] std::vector<Range> spans(double /*angle*/, double /*bond*/) const override { return {{0, 0}}; }
  [[nodiscard]] FitSample sample_at(double angle, double bond, bool finds_bands) const;
  void find_margins();

  const TableSpec& spec_;
  const Coverage& coverage_;
  Range bonds_;
  std::vector<Regime> stages_;
  std::vector<bool> starts_at_neck_;  // for each stage
  double tolerance_;
  RegionFit fit_;
  Eigen::ArrayXd margins_;
};

/// The axes of angle and of Bo in a table of pieces, with first guesses at the widths of the layers near zero.
KnotAxis angle_knots(const Range& angles);
KnotAxis bond_knots(const Range& bonds);

/// Both ends of an axis, and even steps of its coordinate between them.
std::vector<double> scan_of(const KnotAxis& axis, int steps);

}  // namespace microslosh::offline
