#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "microslosh/formats/spec/dxf_records.hpp"

namespace microslosh::offline {

/// centre + first cos(t) + second sin(t) over a range of t; or, if that is empty, the line from centre to centre +
/// first.
struct SpaceCurve {
  Eigen::Vector3d centre;
  Eigen::Vector3d first;
  Eigen::Vector3d second = Eigen::Vector3d::Zero();
  double from_rad = 0;
  double to_rad = 0;
  bool is_sampled = false;  ///< a chord of a spline

  [[nodiscard]] bool is_line() const { return from_rad == to_rad; }
  [[nodiscard]] Eigen::Vector3d at(double share) const;
};

/// The axes of an entity's own coordinates, as columns, by the format's "arbitrary axis algorithm".
Eigen::Matrix3d object_axes(const DxfRecord& entity);
Eigen::Vector3d dxf_point(const DxfRecord& entity, int code);

/// Of the first entity, in the coordinates of its block. A POLYLINE's vertices follow it. None for what is no curve.
std::vector<SpaceCurve> dxf_curves(std::span<const DxfRecord> entities);

}  // namespace microslosh::offline
