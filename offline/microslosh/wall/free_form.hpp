#pragma once

#include <optional>

#include "microslosh/wall/evidence.hpp"
#include "microslosh/wall/point_list.hpp"

namespace microslosh::offline {

/// Any chain of lines, arcs and smooth curves that follows some points.
struct FreeForm {
  std::vector<Explanation> walls;       ///< as found and, if that has slight corners, with those made smooth
  std::optional<Meridian> undecided{};  ///< a point near which a polygon would do as well as a curve
  std::optional<Meridian> sparse{};     ///< one near which the points are few
};

/// Nothing if it takes more segments than a wall may have. On the user's word that it `is_curve`, a curve may turn
/// further between points, and need not be confirmed by one to spare.
std::optional<FreeForm> fit_free_form(const PointList& list, const std::vector<Meridian>& points, bool is_curve);

}  // namespace microslosh::offline
