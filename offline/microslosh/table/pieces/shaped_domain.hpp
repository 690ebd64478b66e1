#pragma once

#include <optional>
#include <string>
#include <vector>

#include "microslosh/table/pieces/coverage.hpp"
#include "microslosh/table/pieces/joints.hpp"

namespace microslosh::offline {

/// The part of a table on which the contact line is on one segment of the wall.
/// Its points are the angle, Bo, and the share of the way between the segment's bounds.
struct Piece {
  Eigen::Index number;  ///< among Joints::segments
  std::size_t segment;
  bool is_guarded;
  bool rolls;  ///< its first lateral eigenvalue is proportional to Bo near zero
  PerAxis<Range> extent{};
  Points witnesses{};
};

/// A shaped spec's box, less where the liquid is not settled, in pieces.
class ShapedDomain {
 public:
  /// The spec must be valid. Keeps references to both. Throws InputError if no point of the box is settled.
  ShapedDomain(const TableSpec& spec, const GenerateOptions& options);

  [[nodiscard]] const TableSpec& spec() const { return spec_; }
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }
  [[nodiscard]] const Joints& joints() const { return joints_; }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  /// Complete, but for the size and the CRC.
  [[nodiscard]] microslosh_table_header header() const;

  /// The fill at a point of a piece, if the table covers that point by that piece.
  [[nodiscard]] std::optional<double> fill_at(const Piece& piece, const PerAxis<double>& point) const;
  [[nodiscard]] double share_at(const Piece& piece, double contact_angle_deg, double bond, double fill) const;

  /// Points just inside the corners of a piece's edge, and between them.
  [[nodiscard]] Points corners_of(const Piece& piece) const;

  /// What the spec asks for and the table does not cover, a sentence each.
  [[nodiscard]] std::vector<std::string> left_out() const;

 private:
  [[nodiscard]] Range fills_of(const Piece& piece, const Eigen::VectorXd& bounds) const;
  [[nodiscard]] bool covers(const Piece& piece, double contact_angle_deg, double bond, double fill) const;
  [[nodiscard]] bool find_extent(Piece& piece) const;
  void require_covered(double contact_angle_deg) const;

  const TableSpec& spec_;
  Range fills_;  // of the fit: within the solver's, and never so narrow that a grid would miss them
  Range bonds_;  // of the fit
  Coverage coverage_;
  Joints joints_;
  std::vector<Piece> pieces_;
};

}  // namespace microslosh::offline
