#pragma once

#include <array>
#include <functional>
#include <span>

#include "microslosh/wall/segment.hpp"

namespace microslosh::offline {

struct PanelPoint {
  Meridian offset;    ///< from the panel's origin
  Meridian velocity;  ///< d position / dt
};

/// A boundary element: a smooth part of the liquid's meridian, as a polynomial in t from -1 to 1.
/// The liquid is on its left, so (dz, -dr) points out of it.
class BoundaryPanel {
 public:
  /// The part of `curve` from the parameter `from` to `to`.
  BoundaryPanel(const std::function<Meridian(double)>& curve, double from, double to);

  [[nodiscard]] PanelPoint at(double t) const {
    PanelPoint point{powers_.back(), {}};
    for (int p = terms - 2; p >= 0; --p) {
      point.velocity = point.velocity * t + point.offset;
      point.offset = point.offset * t + powers_[p];
    }
    return point;
  }

  /// The coefficients of 1, t, t^2, ... in the offset.
  [[nodiscard]] std::span<const Meridian> powers() const { return powers_; }
  [[nodiscard]] const Meridian& origin() const { return origin_; }
  [[nodiscard]] double from() const { return from_; }
  [[nodiscard]] double to() const { return to_; }

 private:
  static constexpr int terms = 12;  // so many that the shape's error is far below the potential's

  double from_;
  double to_;
  Meridian origin_;
  std::array<Meridian, terms> powers_{};
};

}  // namespace microslosh::offline
