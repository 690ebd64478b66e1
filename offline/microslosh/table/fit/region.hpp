#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <vector>

#include "microslosh/table/axes.hpp"
#include "microslosh/table/fit/knot_axis.hpp"

namespace microslosh::offline {

/// The channels at a point, and how much an error in each adds to the errors that the tolerance bounds.
struct FitSample {
  PerAxis<double> point;
  Eigen::VectorXd values;
  Eigen::VectorXd sensitivities;

  /// Empty, or for each channel the range about its value that is right as well, and how hard the value itself pulls.
  struct Leeway {
    Eigen::ArrayXd below;
    Eigen::ArrayXd above;
    Eigen::ArrayXd pulls;
  } leeway{};

  [[nodiscard]] Eigen::ArrayXd errors(Eigen::ArrayXd residuals) const {
    if (leeway.pulls.size() > 0) residuals -= residuals.max(-leeway.below).min(leeway.above);
    return residuals * sensitivities.array();
  }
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

  /// Places at which its edge juts out. A spline errs most there, and points on a grid would miss them.
  [[nodiscard]] virtual std::vector<Line> tips() const { return {}; }

  /// Whether points cost less when they share a line. Otherwise each gets an angle and a Bo of its own.
  [[nodiscard]] virtual bool is_cheaper_by_lines() const { return false; }

  /// How many trial fits a search for knots is worth, given what its samples cost.
  [[nodiscard]] virtual int search_steps(Eigen::Index nodes) const {
    constexpr Eigen::Index effort = 300'000'000;  // a fit costs about the square of its nodes
    return nodes == 1 ? 0 : static_cast<int>(std::clamp<Eigen::Index>(effort / (nodes * nodes), 14, 150));
  }
};

}  // namespace microslosh::offline
