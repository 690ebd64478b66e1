#pragma once

#include <vector>

#include "microslosh/wall/wall.hpp"

// A load with a flat surface, in a tank that is tilted to any angle. Rings have no volume, and play no part.

namespace microslosh::offline {

struct TiltedLoad {
  Meridian centroid;  ///< r is toward the side to which the liquid has run
  double surface_area;
  double surface_gyration;  ///< the surface's radius of gyration about its middle, along the tank's axis
};

class TiltingTank {
 public:
  explicit TiltingTank(const Wall& wall);

  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] double centre() const { return centre_; }  ///< the height of the volume's centroid

  /// At a tilt from 0, which is upright, to pi, which is upside down. The surface's values are for a tilt of pi / 2.
  [[nodiscard]] TiltedLoad load(double fill_fraction, double tilt_rad) const;

  /// The second moment of the upright surface's area, about a diameter.
  [[nodiscard]] double surface_moment(double fill_fraction) const;

 private:
  struct Integrals;
  [[nodiscard]] Integrals below(const Meridian& normal, double level) const;
  [[nodiscard]] double level_of(double fill_fraction, const Meridian& normal) const;

  std::vector<Meridian> outline_;
  double volume_ = 0;
  double centre_ = 0;
};

}  // namespace microslosh::offline
