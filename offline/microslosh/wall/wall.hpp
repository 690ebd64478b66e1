#pragma once

#include <cstddef>
#include <optional>
#include <vector>
#include <string>

#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

inline constexpr double max_dome = 2;
inline constexpr double max_barrel = 20;
inline constexpr std::size_t max_segments = 60;

/// Two ellipsoidal domes on a barrel, by their heights over the radius: 0 is flat, 0.5 a 2:1 head, 1 a hemisphere.
struct Domes {
  double bottom_dome = 0;
  double barrel = 0;
  double top_dome = 0;
};

inline constexpr Domes sphere_domes{1, 0, 1};

/// A point of a wall. At a joint, the segment tells which side is meant.
struct WallPosition {
  std::size_t segment = 0;
  double t = 0;
};

/// The meridian of a closed tank, from the axis at the bottom to the axis at the top.
/// Lengths are over the largest radius R, and z = 0 is the lowest point.
class Wall {
 public:
  /// Throws InputError for a length that is out of range.
  explicit Wall(const Domes& domes);

  /// From a chain in any unit and at any height. Segments that continue one line or ellipse become one.
  /// Throws InputError, naming the point, for a chain that is open, crosses itself or the axis, or runs downward.
  explicit Wall(const std::vector<Segment>& chain);

  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
  [[nodiscard]] const std::optional<Domes>& domes() const { return domes_; }  ///< if it was made from them
  [[nodiscard]] double radius_as_given() const { return radius_as_given_; }   ///< R in the unit of the chain
  [[nodiscard]] double height() const { return height_; }
  [[nodiscard]] WallPoint at(const WallPosition& position) const { return segments_[position.segment].at(position.t); }

  /// The tank's volume, and that below a point of the wall, over pi R^3.
  [[nodiscard]] double full_fill() const { return fills_.back(); }
  [[nodiscard]] double fill_below(const WallPosition& position) const;

  /// Where a flat surface with this fill meets the wall.
  [[nodiscard]] WallPosition level_of(double fill) const;

  /// The area of that surface, over pi R^2.
  [[nodiscard]] double section_at(double fill) const;

  /// The same position, or one a little way along the wall if it is on the axis or at a level end of its segment.
  [[nodiscard]] WallPosition off_axis(const WallPosition& position) const;

  /// Points along the wall, close enough to draw it.
  [[nodiscard]] std::vector<Meridian> outline(const WallPosition& from, const WallPosition& to) const;
  [[nodiscard]] std::vector<Meridian> outline() const { return outline({0, 0}, {segments_.size() - 1, 1}); }

  /// A noun phrase, such as "a sphere".
  [[nodiscard]] std::string description() const;

  /// The angle by which the tangent turns from a segment to the next, rad: positive in a hollow, zero if it is smooth.
  [[nodiscard]] double corner_after(std::size_t segment) const;

  /// The distance of a point from the wall; negative outside the tank.
  [[nodiscard]] double clearance(const Meridian& point) const;

 private:
  std::vector<Segment> segments_;
  std::optional<Domes> domes_;
  double radius_as_given_ = 1;
  double height_ = 0;
  std::vector<double> fills_;  // below the start of each segment, and then of the whole
};

}  // namespace microslosh::offline
