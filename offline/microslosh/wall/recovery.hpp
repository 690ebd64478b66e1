#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_profile_points = 1'000'000;

/// What the points of a drawing stand for, where they are too few to tell.
enum class PointsAs { either, curve, polygon };

struct RecoveredWall {
  std::vector<Segment> chain;  ///< in the unit of the points
  double deviation;            ///< the largest distance of a point from it, in that unit
  std::vector<std::string> remarks{};
  std::vector<std::string> warnings{};         ///< about points that stand out, and were left out
  std::vector<std::vector<Segment>> rivals{};  ///< other walls that fit the points as well
};

/// Finds the lines, arcs and smooth curves that rounded points were taken from, and keeps the true corners.
/// The points may run either way, repeat, and close to a loop. An end off the axis is closed flat if it is straight, or
/// `closes_flat`. Throws InputError, naming a point, for what is not the contour of a tank, and where only the user can
/// choose.
RecoveredWall recover_wall(std::vector<Meridian> points, PointsAs points_as, bool closes_flat);

/// A chain from a drawing's rounded dimensions, with its joints made exactly tangent where they nearly are,
/// and its slight gaps closed.
std::vector<Segment> with_exact_tangents(const std::vector<Segment>& chain);

/// A line for each segment and each corner, for a person.
std::vector<std::string> describe_chain(const std::vector<Segment>& chain);

}  // namespace microslosh::offline
