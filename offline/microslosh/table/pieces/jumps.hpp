#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "microslosh/meniscus/surface.hpp"
#include "microslosh/modes/solution.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

/// The fills at which the model jumps, at one contact angle and Bond number: where a contact line reaches a joint,
/// where a bulkhead is uncovered, and where a ring stops being dry or submerged. Each is a root.
class Jumps {
 public:
  /// Keeps a reference to the wall.
  Jumps(const Wall& wall, double contact_angle_deg, double bond)
      : wall_(wall), angle_(contact_angle_deg), bond_(bond) {}

  /// Every pair of segments that the two lines could rest on, in an order in which a filling tank may meet them.
  static std::vector<Regime> stages_of(const Wall& wall);

  /// The fills between which the lines are on each stage's segments. They are reversed if that never happens.
  std::vector<Range> of_stages(const std::vector<Regime>& stages);

  /// Whether a disc whose line sinks along this segment ends by touching the wall in a ring, as over a cone. The model
  /// is strongly singular where such a neck closes, and only mildly so where the apex touches.
  bool closes_neck(std::size_t segment);

  /// The fill at which it closes, which turns smoothly into that of the surface through the segment's start.
  std::optional<double> fill_at_neck(std::size_t segment);

  /// For each ring from the bottom up, the fills between which it is near the surface. They are sought
  /// within some spans of settled fills, given those of the stages. One that lies outside those is only an estimate.
  std::vector<Range> of_rings(const std::vector<Range>& spans, const std::vector<Range>& stages);

  /// Whether a surface was missing, so that one at a higher Bo had to stand in for it.
  [[nodiscard]] bool has_stand_in() const { return has_stand_in_; }

 private:
  using Finder = std::optional<Surface> (*)(const Wall&, const WallPosition&, double, double, ShotGuess&);

  /// A fill at which the search for every band stops, and its surface once that is needed.
  struct Station {
    double fill;
    bool starts_stretch;  // a gap or a jump lies between it and the one below
    std::optional<ShotGuess> guess{};
    std::optional<Surface> surface{};
  };

  template <class Fill>
  double or_stand_in(double height, const Fill& fill_at_bond);
  std::optional<Surface> disc_at(std::size_t segment, double t);
  Surface last_to_cut_wall(Surface first);
  double fill_that_covers();
  double end_of_band(const PlacedRing& ring, bool is_upper);
  double fill_through(Finder find, const WallPosition& line);
  std::vector<Range> along(Finder find, const std::vector<std::size_t>& segments, bool is_inner);

  const Wall& wall_;
  double angle_;
  double bond_;
  ShotGuess guess_;
  std::vector<Station> stations_;  // by rising fill
  bool has_stand_in_ = false;
};

}  // namespace microslosh::offline
