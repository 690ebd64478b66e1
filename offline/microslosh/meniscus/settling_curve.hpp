#pragma once

#include <functional>
#include <vector>

#include "microslosh/meniscus/settling.hpp"

// Where the liquid stops being settled, as one curve in the plane of fill and Bo.
//
// Hold the contact line at a point of the wall and lower Bo: at some root the stability or the clearance of the
// surface reaches zero. That surface's fill and that Bo are a point of the curve. At a joint the root jumps, and the
// curve follows the line at the joint from one root to the other. So it misses no band, however narrow. It is broken
// only where a lower contact line holds the same fill. The critical Bo of a fill is the highest at which it passes.

namespace microslosh::offline {

struct LimitPoint {
  double fill;
  double bond;  ///< rounded up; infinite where the liquid is never settled
  Unsettling cause;
  bool is_joined = true;  ///< to the point before
};

/// A further reason to give a surface up, which is sought between two Bond numbers and reported as a film.
struct FilmTest {
  std::function<bool(const Surface&)> is_film;
  double least_bond;
  double most_bond;
  double neck_margin = 0;  ///< in Bo, above a film that ends by touching the wall
};

/// Neighbouring points differ by less than `fill_step`, or else by a few percent in Bo.
struct SettlingCurves {
  std::vector<LimitPoint> critical;
  std::vector<LimitPoint> above_films;  ///< the same, raised to where a film ends
};
SettlingCurves settling_curves(const Wall& wall, double contact_angle_deg, double fill_step, const FilmTest& film);
std::vector<LimitPoint> critical_curve(const Wall& wall, double contact_angle_deg, double fill_step);

}  // namespace microslosh::offline
