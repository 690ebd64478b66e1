#pragma once

#include <array>
#include <optional>
#include <vector>

#include "microslosh/table/domain.hpp"
#include "microslosh/table/pieces/bounds.hpp"

namespace microslosh::offline {

/// The part of a table in one stage, with some number of rings submerged. Its points are the angle, Bo, and the share
/// of the way between two bounds, and its channels are those of the runtime's piece_layout.hpp.
class Piece : public Part {
 public:
  /// `stage` is among Bounds::stages. Keeps references to the first three.
  Piece(const TableSpec& spec, const Coverage& coverage, const Bounds& bounds, const Range& bonds, std::size_t stage,
        std::size_t submerged_rings);

  [[nodiscard]] bool is_empty() const { return extent_[fill_axis].least > extent_[fill_axis].most; }
  [[nodiscard]] std::size_t stage() const { return stage_; }
  [[nodiscard]] const Regime& regime() const { return regime_; }
  [[nodiscard]] bool is_guarded() const { return is_guarded_; }

  /// The bounds that its shares run between: the stage's, or a ring's where the stage's never ends the piece.
  [[nodiscard]] const std::array<Eigen::Index, 2>& rows() const { return rows_; }

  /// The block `offsets`.
  [[nodiscard]] const std::vector<float>& offsets() const { return offsets_; }

  [[nodiscard]] PerAxis<KnotAxis> box() const override;
  [[nodiscard]] std::vector<Range> spans(double angle, double bond) const override;
  [[nodiscard]] std::vector<Line> tips() const override;
  [[nodiscard]] std::vector<Point<float>> queries(const Line& line) const override;
  void scale_channels(std::span<const Findings::Entry> first) override;
  [[nodiscard]] std::optional<FitSample> encode(const Sample& sample) const override;
  [[nodiscard]] bool is_large() const override { return !extent_[angle_axis].is_single(); }
  [[nodiscard]] std::size_t node_bytes() const override;

 private:
  /// Its bounds at an angle and a Bond number, and what the rings and the stages below leave of them, less a margin.
  struct Reach {
    Range bounds;
    Range own;

    [[nodiscard]] double share_at(double fill) const;
  };

  [[nodiscard]] Reach reach_at(double angle, double bond) const;
  [[nodiscard]] double least_bond(double angle) const;
  void choose_rows();
  void find_extent();

  const TableSpec* spec_;
  const Coverage* coverage_;
  const Bounds* bounds_;
  std::size_t stage_;
  Regime regime_;
  std::array<Eigen::Index, 2> rows_;
  bool is_guarded_;
  bool rolls_;  // its first lateral eigenvalue is proportional to Bo near zero
  PerAxis<Range> extent_;
  std::vector<float> offsets_;
};

/// Whether a table keeps to guard_bond on this segment.
bool needs_guard(const TableSpec& spec, const Segment& segment);

}  // namespace microslosh::offline
