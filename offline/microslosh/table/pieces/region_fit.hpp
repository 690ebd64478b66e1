#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "microslosh/numerics/scattered_fit.hpp"
#include "microslosh/table/pieces/knot_axis.hpp"

namespace microslosh::offline {

using Points = std::vector<PerAxis<double>>;

/// A part of a box, on which some channels are smooth.
struct Region {
  PerAxis<Range> extent;
  std::function<bool(const PerAxis<double>&)> holds;
  /// Nothing for a point at which the channels cannot be had after all.
  std::function<std::vector<std::optional<FitSample>>(const Points&)> sample;
  Points witnesses{};  ///< some points that it holds, in case it is too thin for a grid to find
  Points corners{};    ///< on its edge, where that bends between the lines of a grid
};

/// A spline on a region, with knots that adapt to it. Every sample that was ever taken stays in the fit.
class RegionFit {
 public:
  /// Samples on finer grids until their differences promise an error of about `goal`, or `max_nodes` is passed.
  RegionFit(Region region, double goal, Eigen::Index max_nodes);

  [[nodiscard]] const PerAxis<KnotAxis>& axes() const { return axes_; }
  [[nodiscard]] const std::vector<FitSample>& samples() const { return samples_; }
  [[nodiscard]] const ScatteredFit& spline() const { return spline_.value(); }
  [[nodiscard]] Eigen::VectorXd at(const PerAxis<double>& point) const { return spline().at(coordinates_of(point)); }
  [[nodiscard]] Eigen::Index nodes() const;

  /// Where the error is greatest: at the knots and the midpoints, and on the region's edge. Then seeded random points.
  /// The grid's are not in the fit, until add() is called.
  [[nodiscard]] Points check_points(std::uint32_t seed) const;

  [[nodiscard]] double error_at(const FitSample& sample) const;

  void add(std::vector<FitSample> samples);

  /// Moves and adds knots until the error at the samples is within `goal`, or as near as they can tell.
  void refine(double goal);

 private:
  struct GridPoints {
    Points points;
    PerAxis<std::vector<std::vector<std::size_t>>> runs;  // of indices, along each axis
  };

  [[nodiscard]] ScatteredFit::Coordinates coordinates_of(const PerAxis<double>& point) const;
  [[nodiscard]] GridPoints points_of(const Grid& coordinates) const;
  void follow_line(Axis axis, PerAxis<double> point, const std::vector<double>& coordinates,
                   const std::vector<std::size_t>& indices, GridPoints& found) const;
  PerAxis<KnotAxis> sample_and_place(double goal);
  void fit();
  [[nodiscard]] PerAxis<Eigen::VectorXd> interval_errors() const;

  Region region_;
  double smoothing_;
  PerAxis<KnotAxis> axes_;
  std::vector<FitSample> samples_;
  std::optional<ScatteredFit> spline_;
};

}  // namespace microslosh::offline
