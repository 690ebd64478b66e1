#pragma once

#include <vector>

#include "microslosh/meniscus/meniscus.hpp"

// The liquid above a horizontal cut, in the meridian plane. The mesh is swept out by a broken line that moves with a
// point P of the meniscus. Its bend K is called the knee, and its straight parts are fibres: each is a line of constant
// parameter in a ruled element. A ring is the elements that are swept over one interval of P.
//
//      axis                        O   contact point
//       |  P______________P___---/ |
//       |  |              |    /   |   surface half: straight fibres from K to P
//       |  |   columns    |  K-----|   wall half: level fibres from K to the wall
//       |__K______________K/_______|   cut
//
// Near the wall the knees run up to the contact point, and the elements form a fan of rings about it. One graded
// 1-D mesh along the meniscus thus resolves the corner, the wall layer and a cusp with two elements a ring.

namespace microslosh::offline {

/// Radial and vertical components.
struct Planar {
  double r;
  double z;
};

/// The straight line of an element at one arc length. Rates are per arc length from the wall.
struct Fibre {
  double knee_radius;
  Planar knee_rate;
  Planar span;  ///< from the knee to the fibre's other end
  Planar span_rate;
};

struct MeshSizes {
  double cut_depth;  ///< of the cut below the lowest point of the meniscus
  double innermost;  ///< the ring at the contact point is at most this long
  double longest;
};

class FanMesh {
 public:
  /// Keeps a reference to the meniscus.
  FanMesh(const Meniscus& meniscus, const MeshSizes& sizes);

  /// Ring 0 is at the contact point. Rings below fan_rings() have a wall half; the others stand on the cut.
  [[nodiscard]] int rings() const { return static_cast<int>(edges_.size()) - 1; }
  [[nodiscard]] int fan_rings() const { return fan_rings_; }
  [[nodiscard]] double begin(int ring) const { return edges_[ring]; }
  [[nodiscard]] double length(int ring) const { return edges_[ring + 1] - edges_[ring]; }
  [[nodiscard]] double cut_height() const { return cut_height_; }  ///< above the mean level
  [[nodiscard]] double fan_width() const { return fan_width_; }    ///< from the wall, along the cut
  [[nodiscard]] const Meniscus& meniscus() const { return *meniscus_; }

  /// `point` is the meniscus at `from_wall`, which lies in `ring`.
  [[nodiscard]] Fibre surface_fibre(int ring, double from_wall, const MeniscusPoint& point) const;
  [[nodiscard]] Fibre wall_fibre(int ring, double from_wall, const MeniscusPoint& point) const;

 private:
  [[nodiscard]] double knee_gap(double from_wall, const MeniscusPoint& point) const;
  [[nodiscard]] double depth(double from_wall) const { return meniscus_->at(from_wall).height - cut_height_; }
  void add_even(double end, double longest);

  const Meniscus* meniscus_;
  double cut_height_;
  double wall_height_;
  double fan_width_ = 0;
  int fan_rings_ = 0;
  std::vector<double> edges_;
};

}  // namespace microslosh::offline
