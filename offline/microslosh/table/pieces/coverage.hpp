#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "microslosh/table/pieces/limits.hpp"
#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// Where a shaped table answers: from a least Bond number up, which is linear between nodes of angle and fill.
///
/// That Bo is the settling curve's, with a margin in Bo and in fill, because the model is singular on the curve.
/// The table's promise allows 0.8 of Bo and 0.02 in fill fraction. The margin takes most of that, and what is left
/// on either side of it is the room that lets a few nodes stand for many.
class Coverage {
 public:
  /// Nothing below `least_bond` is covered. Keeps a reference to the spec.
  Coverage(const TableSpec& spec, const Range& fills, double least_bond, const GenerateOptions& options);

  /// Takes points to be unsettled that the curves did not show.
  void leave_out(std::span<const Point<float>> points);

  [[nodiscard]] double covered_bond(double contact_angle_deg, double fill) const;
  [[nodiscard]] double least_covered_bond() const;
  [[nodiscard]] std::vector<Range> covered_fills(double contact_angle_deg, double bond) const;

  /// The limit that decides what is covered at a node of the grid, at the worst of the angles.
  [[nodiscard]] LimitPoint limit_behind(std::ptrdiff_t node) const;
  /// Those at the node itself: the critical one, and the one that films may raise.
  [[nodiscard]] std::array<LimitPoint, 2> limits_at(std::ptrdiff_t node) const;
  [[nodiscard]] const FillGrid& grid() const { return grid_; }

  [[nodiscard]] const std::vector<double>& angles() const { return angles_; }
  [[nodiscard]] const std::vector<double>& fills() const { return fills_; }

  /// The block `settling` of the runtime's piece_layout.hpp.
  [[nodiscard]] const std::vector<float>& block() const { return block_; }

 private:
  /// At one contact angle.
  struct Row {
    Limits critical;  // of settling
    Limits covered;   // and of films, and of failed checks
    Limits reported;  // the critical ones, raised to those half way to the next rows
  };

  [[nodiscard]] Row row_at(double angle) const;
  [[nodiscard]] LimitPoint highest_near(const Limits& limits, std::ptrdiff_t node) const;
  [[nodiscard]] double wanted_bond(const Limits& limits, std::ptrdiff_t node) const;
  [[nodiscard]] bool interpolates(const Limits& first, const Limits& middle, const Limits& last) const;
  void add_rows_between(const GenerateOptions& options);
  void make_block();

  const TableSpec& spec_;
  FillGrid grid_;
  double least_bond_;
  int reach_;         // of the margin, in nodes of the grid
  int corner_reach_;  // the same beside a corner
  std::map<double, Row> rows_;
  std::vector<double> angles_;
  std::vector<double> fills_;
  std::vector<float> block_;
};

/// Under a dome, at angles below the first, a table starts at the second: at 0 degrees and Bo = 0 the bubble floats.
inline constexpr double guard_angle_deg = 1;
inline constexpr double guard_bond = 0.1;

}  // namespace microslosh::offline
