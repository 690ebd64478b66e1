#pragma once

#include <array>

#include "microslosh/table_format.h"
#include "microslosh/wall/tilting.hpp"

namespace microslosh::offline {

/// The surface that a load's centroid traces as the tank is tilted, in the form of the runtime's BulkModel.
struct CentroidBound {
  double half_height;
  double half_width;
  double sharpness;
  std::array<double, MICROSLOSH_BULK_TERMS> shape;

  /// From the tank's centre, at an angle from the bottom in the units of the half axes.
  [[nodiscard]] Meridian at(double angle_rad) const;
};

CentroidBound centroid_bound(const TiltingTank& tank, double fill_fraction);

/// Linear in each value, as the runtime takes them.
CentroidBound between(const CentroidBound& first, const CentroidBound& last, double share);

}  // namespace microslosh::offline
