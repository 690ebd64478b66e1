#pragma once

#include <optional>
#include <vector>

#include "microslosh/table/domain.hpp"
#include "microslosh/table/pieces/bounds.hpp"

namespace microslosh::offline {

/// The part of a table on which the contact line is on one segment of the wall. Its points are the angle, Bo, and
/// the share of the way between the segment's bounds, and its channels are those of the runtime's piece_layout.hpp.
class Piece : public Part {
 public:
  /// `number` is among Bounds::segments. Keeps references to the first three.
  Piece(const TableSpec& spec, const Coverage& coverage, const Bounds& bounds, const Range& bonds, Eigen::Index number);

  [[nodiscard]] bool is_empty() const { return extent_[fill_axis].least > extent_[fill_axis].most; }
  [[nodiscard]] Eigen::Index number() const { return number_; }
  [[nodiscard]] bool is_guarded() const { return is_guarded_; }
  [[nodiscard]] bool holds(const Surface& surface) const { return surface.contact().segment == segment_; }

  /// The block `offsets`.
  [[nodiscard]] const std::vector<float>& offsets() const { return offsets_; }

  [[nodiscard]] PerAxis<KnotAxis> box() const override;
  [[nodiscard]] std::vector<Range> spans(double angle, double bond) const override;
  [[nodiscard]] std::vector<Point<float>> queries(const Line& line) const override;
  [[nodiscard]] std::optional<FitSample> encode(const Sample& sample) const override;
  [[nodiscard]] std::size_t node_bytes() const override;

 private:
  /// Its bounds at an angle and a Bond number, and what the pieces below leave of them, less a margin.
  struct Reach {
    Range bounds;
    Range own;

    [[nodiscard]] double share_at(double fill) const;
  };

  [[nodiscard]] Reach reach_at(double angle, double bond) const;
  [[nodiscard]] double least_bond(double angle) const;
  void find_extent();

  const TableSpec* spec_;
  const Coverage* coverage_;
  const Bounds* bounds_;
  Eigen::Index number_;
  std::size_t segment_;
  bool is_guarded_;
  bool rolls_;  // its first lateral eigenvalue is proportional to Bo near zero
  PerAxis<Range> extent_;
  std::vector<float> offsets_;
};

/// Whether a table keeps to guard_bond on this segment.
bool needs_guard(const TableSpec& spec, const Segment& segment);

/// Both ends of an axis, and even steps of its coordinate between them.
std::vector<double> scan_of(const KnotAxis& axis, int steps);

}  // namespace microslosh::offline
