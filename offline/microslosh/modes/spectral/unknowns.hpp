#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "microslosh/modes/spectral/surface_space.hpp"

namespace microslosh::offline {

enum class Half { surface, wall };

/// Numbers the potential's coefficients in the order of elimination: ring by ring from the contact point, in each the
/// elements' interiors first. Those on the cut follow, and last the loads on the meniscus, which are never eliminated.
class Unknowns {
 public:
  static constexpr int none = -1;  ///< a coefficient that is zero: on the axis, or across the collapsed contact point

  Unknowns(const SurfaceSpace& surface, int across_degree);

  /// Across function 0 is the value at the knee, which both halves share.
  [[nodiscard]] int potential(int node, Half half, int across) const { return numbers_(column(half, across), node); }

  /// Load `node` is that function of the surface space as a displacement; load surface.nodes() is eta = r.
  [[nodiscard]] int load(int node) const { return first_load_ + node; }

  [[nodiscard]] int interior_end(int ring, Half half) const { return ends_[ring].interior[half == Half::wall ? 1 : 0]; }
  [[nodiscard]] int ring_end(int ring) const { return ends_[ring].ring; }
  [[nodiscard]] int first_on_cut() const { return ends_.back().ring; }
  [[nodiscard]] int count_on_cut() const { return first_load_ - first_on_cut(); }
  [[nodiscard]] int across_degree() const { return across_degree_; }

 private:
  struct Ends {
    std::array<int, 2> interior;
    int ring;
  };

  [[nodiscard]] int column(Half half, int across) const {
    return across > 0 && half == Half::wall ? across + across_degree_ : across;
  }

  int across_degree_;
  Eigen::MatrixXi numbers_;
  std::vector<Ends> ends_;
  int first_load_ = 0;
};

}  // namespace microslosh::offline
