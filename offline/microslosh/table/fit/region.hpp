#pragma once

#include <Eigen/Core>
#include <vector>

#include "microslosh/table/axes.hpp"
#include "microslosh/table/fit/knot_axis.hpp"

namespace microslosh::offline {

/// The channels at a point, and how much an error in each adds to the errors that the tolerance bounds.
struct FitSample {
  PerAxis<double> point;
  Eigen::VectorXd values;
  Eigen::VectorXd sensitivities;
};

/// Points that differ along the third axis alone. In a cylinder they share one factorisation.
struct Line {
  double angle;
  double bond;
  std::vector<double> places;
};

/// A part of a box, on which some channels are smooth.
class Region {
 public:
  virtual ~Region() = default;

  /// The box, with first guesses at its coordinates.
  [[nodiscard]] virtual PerAxis<KnotAxis> box() const = 0;

  /// What it holds of a line along the third axis.
  [[nodiscard]] virtual std::vector<Range> spans(double angle, double bond) const = 0;

  /// How many trial fits a search for knots is worth, given what its samples cost.
  [[nodiscard]] virtual int search_steps(Eigen::Index nodes) const { return nodes == 1 ? 0 : nodes < 4000 ? 30 : 12; }
};

}  // namespace microslosh::offline
