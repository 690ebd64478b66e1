#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "microslosh/wall/pool.hpp"

namespace microslosh::offline {

inline constexpr double max_dome = 2;
inline constexpr double max_barrel = 20;
inline constexpr std::size_t max_segments = 60;
inline constexpr std::size_t max_rings = 32;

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

/// A ring baffle: a thin, level plate that reaches inward from the outer wall.
struct Ring {
  double height;
  double width;
};

struct PlacedRing : Ring {
  int number;  ///< from 1, in the order that they were given
  WallPosition root;
  double edge_radius;
};

/// The meridian of a closed tank, with the inside on its left: from the axis at the bottom to the axis at the top, or
/// a loop from its top. It may fall before it rises, down a bulkhead or an inner wall.
/// Lengths are over the largest radius R, and z = 0 is the lowest point.
class Wall {
 public:
  /// Throws InputError for a length that is out of range.
  explicit Wall(const Domes& domes);

  /// From a chain in any unit and at any height. Segments that continue one line or ellipse become one.
  /// Throws InputError, naming the point, for a chain that is open, crosses itself or the axis, or runs downward.
  /// A loop may start anywhere and run either way.
  explicit Wall(const std::vector<Segment>& chain);

  /// Lengths are over R. These throw InputError, naming what does not fit. A post goes in before any ring.
  static Wall torus(double tube_radius);
  [[nodiscard]] Wall with_post(double radius) const;
  [[nodiscard]] Wall with_rings(const std::vector<Ring>& rings) const;

  [[nodiscard]] const std::vector<PlacedRing>& rings() const { return rings_; }  ///< from the bottom up
  [[nodiscard]] double post_radius() const { return post_radius_; }  ///< these two are 0 unless it was made so
  [[nodiscard]] double tube_radius() const { return tube_radius_; }

  /// The segments before first_rising() are the inner wall, whose top is at the height inner_top(), or else 0.
  [[nodiscard]] bool is_loop() const { return is_loop_; }
  [[nodiscard]] bool has_inner_wall() const { return pool_.has_inner_wall; }
  [[nodiscard]] bool has_two_pools() const { return pool_.has_second; }
  [[nodiscard]] std::size_t first_rising() const { return pool_.first_rising; }
  [[nodiscard]] double inner_top() const { return has_inner_wall() ? segments_.front().start().z : 0; }

  /// Where each wall is at a height, and the fill of a flat surface there.
  [[nodiscard]] WallPosition outer_at(double height) const;
  [[nodiscard]] std::optional<WallPosition> inner_at(double height) const;
  [[nodiscard]] double flat_fill(double height) const;

  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
  [[nodiscard]] const std::optional<Domes>& domes() const { return domes_; }  ///< if it was made from them
  [[nodiscard]] double radius_as_given() const { return radius_as_given_; }   ///< R in the unit of the chain
  [[nodiscard]] double height() const { return height_; }
  [[nodiscard]] WallPoint at(const WallPosition& position) const { return segments_[position.segment].at(position.t); }

  /// The tank's volume over pi R^3, and the integral of r^2 dz up to a point: the fill below it, if no inner wall is
  /// that high.
  [[nodiscard]] double full_fill() const { return fills_.back(); }
  [[nodiscard]] double fill_below(const WallPosition& position) const;

  /// Where a flat surface with this fill meets the outer wall.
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
  [[nodiscard]] std::string shell_description() const;

  std::vector<Segment> segments_;
  std::optional<Domes> domes_;
  double radius_as_given_ = 1;
  double height_ = 0;
  bool is_loop_ = false;
  Pool pool_;
  double post_radius_ = 0;
  double tube_radius_ = 0;
  std::vector<PlacedRing> rings_;
  std::vector<double> fills_;  // below the start of each segment, and then of the whole
};

}  // namespace microslosh::offline
