// The table of a shaped tank, in format 2, or with rings in format 3.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/modes/boundary/boundary_model.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/table/pieces/left_out.hpp"
#include "microslosh/table/pieces/piece_image.hpp"

namespace microslosh::offline {
namespace {

Range solvable_fills(const TableSpec& spec, const Range& fills) {
  const double least = least_fill_fraction * spec.wall->full_fill();
  const double most = most_fill_fraction * spec.wall->full_fill();
  return {std::clamp(fills.least, least, most), std::clamp(fills.most, least, most)};
}

/// Within the solver's, and never so narrow that a piece would be a mere line through its box.
Range fitted_fills(const TableSpec& spec) {
  constexpr double narrowest = 0.01;
  const Range fills = solvable_fills(spec, spec.fill);
  const double lacking = std::max(narrowest * spec.wall->full_fill() - (fills.most - fills.least), 0.0);
  return solvable_fills(spec, {fills.least - lacking / 2, fills.most + lacking / 2});
}

/// A table reaches as far into adverse acceleration as a cylinder's would, if its jumps can be followed that far.
double least_followed_bond(const TableSpec& spec) {
  const double critical = critical_bond(most_curved_angle(spec.contact_angle_deg));
  return Bounds::exist_at(spec, solvable_share_of_critical * critical) ? table_share_of_critical * critical : 0;
}

Range fitted_bonds(const TableSpec& spec, const Coverage& coverage) {
  const bool has_guard = std::ranges::any_of(spec.wall->segments(), [&](auto& s) { return needs_guard(spec, s); });
  const double most = std::max({spec.bond.most, least_followed_bond(spec), has_guard ? guard_bond : -max_bond});
  return {std::min(std::max(spec.bond.least, coverage.least_covered_bond()), most), most};
}

/// A shaped spec's box, less where the liquid is not settled, in pieces.
class PieceDomain : public Domain {
 public:
  PieceDomain(const TableSpec& spec, const GenerateOptions& options)
      : spec_(spec),
        coverage_(spec, fitted_fills(spec), least_followed_bond(spec), options),
        bonds_(fitted_bonds(spec, coverage_)),
        bounds_(spec, bonds_, coverage_, options) {
    constexpr int max_probings = 8;
    for (int probing = 0; probing < max_probings; ++probing) {
      pieces_.clear();
      for (std::size_t submerged = 0; submerged <= spec.wall->rings().size(); ++submerged) {
        for (std::size_t stage = 0; stage < bounds_.stages().size(); ++stage)
          pieces_.emplace_back(spec, coverage_, bounds_, bonds_, stage, submerged);
      }
      std::erase_if(pieces_, [](const Piece& piece) { return piece.is_empty(); });
      if (pieces_.size() > MICROSLOSH_MAX_PIECES)
        throw InputError(fmt::format(
            "the wall's joints and rings cut the table into {} pieces, of {} at most: narrow its range of fill",
            pieces_.size(), MICROSLOSH_MAX_PIECES));
      for (const double angle : coverage_.angles()) require_covered(angle);
      const std::vector<Point<float>> wrong = probe(options);
      if (wrong.empty()) break;
      leave_out(wrong);
    }
  }

  [[nodiscard]] std::vector<Part*> parts() override {
    std::vector<Part*> all;
    all.reserve(pieces_.size());
    for (Piece& piece : pieces_) all.push_back(&piece);
    return all;
  }

  [[nodiscard]] TableImage image(std::span<const RegionFit> fits) const override {
    microslosh_table_header header =
        header_of(spec_, spec_.has_rings() ? MICROSLOSH_FEATURE_FORMAT : MICROSLOSH_PIECE_FORMAT);
    const Range fills = solvable_fills(spec_, spec_.fill);
    header.fill.least = static_cast<float>(fills.least);
    header.fill.most = static_cast<float>(fills.most);
    header.bond.most = static_cast<float>(bonds_.most);
    return piece_image(spec_, header, coverage_, bounds_, pieces_, fits);
  }

  /// A settled point that a bound just misses is no fault of the coverage.
  void leave_out(std::span<const Point<float>> points) final {
    std::vector<Point<float>> lost;
    for (const Point<float>& point : points) {
      const bool is_settled =
          settled_surface({spec_.wall.get(), point.contact_angle_deg, point.fill}, point.bond).has_value();
      if (is_settled && bounds_.widen_margins_to(point)) continue;
      lost.push_back(point);
    }
    coverage_.leave_out(lost);
  }

  [[nodiscard]] std::vector<std::string> left_out() const override {
    std::vector<std::string> lines = unsettled_bands(spec_, coverage_);
    if (spec_.bond.least < guard_bond && std::ranges::any_of(pieces_, &Piece::is_guarded)) {
      lines.push_back(
          fmt::format("under {} deg with the contact line on a dome, below {}: the bubble all but floats free",
                      guard_angle_deg, thrust_text(spec_, guard_bond)));
    }
    std::ranges::move(ring_bands(spec_, bounds_, bonds_), std::back_inserter(lines));
    const Range asked = solvable_fills(spec_, spec_.fill);
    for (const Range& end : {Range{spec_.fill.least, asked.least}, Range{asked.most, spec_.fill.most}}) {
      if (end.most - end.least > 1e-6 * spec_.wall->full_fill())
        lines.push_back(fmt::format("at {}: the solver does not go there", loads_text(spec_, end)));
    }
    return lines;
  }

 private:
  /// Whether the table would be right, as far as the surface at rest can tell: it does not cover the point, or the
  /// liquid is settled there, in the regime of the first piece that does not end below it.
  [[nodiscard]] bool is_sound(const Point<float>& point) const {
    const auto [angle, bond, fill] = point;
    if (bond < coverage_.covered_bond(angle, fill) || fill < coverage_.fills().front() ||
        fill > coverage_.fills().back())
      return true;
    const Eigen::VectorXd bounds = bounds_.at(angle, bond);
    std::size_t submerged = 0;
    while (submerged < spec_.wall->rings().size() && fill > bounds(bounds_.band_row(submerged))) ++submerged;
    if (submerged > 0 && fill < bounds(bounds_.band_row(submerged) - 1)) return true;
    const Piece* piece = nullptr;
    for (const Piece& one : pieces_) {
      if (one.regime().submerged_rings == submerged &&
          (piece == nullptr || fill > bounds(Bounds::stage_row(piece->stage()) + 1)))
        piece = &one;
    }
    if (piece == nullptr || (piece->is_guarded() && angle < guard_angle_deg && bond < guard_bond)) return true;
    bool is_at_jump = false;
    for (Eigen::Index row = 0; row < bounds_.band_row(0); ++row)
      is_at_jump = is_at_jump || std::abs(bounds(row) - fill) < bounds_.margin(row);
    const std::optional<Surface> surface = settled_surface({spec_.wall.get(), angle, fill}, bond);
    return surface && (is_at_jump || regime_of(*spec_.wall, *surface) == piece->regime());
  }

  /// Tries the status along the edge of the coverage, on both sides of every bound, and in the gaps between pieces.
  [[nodiscard]] std::vector<Point<float>> probe(const GenerateOptions& options) const {
    std::vector<Point<float>> probes;
    const auto add = [&](double angle, double bond, double fill) {
      if (bond <= bonds_.most)
        probes.push_back({static_cast<float>(angle), static_cast<float>(bond), static_cast<float>(fill)});
    };
    // Between two rows of the coverage it is least sure.
    const std::vector<double>& rows = coverage_.angles();
    for (std::size_t row = 0; row <= rows.size() && (row == 0 || rows.size() > 1); ++row) {
      const double angle = (rows[row == 0 ? 0 : row - 1] + rows[std::min(row, rows.size() - 1)]) / 2;
      // Many rows are close to each other, and take turns.
      for (std::size_t turns = 1 + rows.size() / 8, i = row % turns; i < coverage_.fills().size(); i += turns) {
        const double fill = coverage_.fills()[i];
        const double least = coverage_.covered_bond(angle, fill);
        add(angle, std::max(least + 1e-5 * std::abs(least), bonds_.least), fill);
      }
      for (const double bond : scan_of(bond_knots(bonds_), rows.size() < 16 ? 32 : 5 + static_cast<int>(row % 7))) {
        const Eigen::VectorXd bounds = bounds_.at(angle, bond);
        for (Eigen::Index end = 1; end + 1 < bounds_.band_row(0); end += 2) {
          add(angle, bond, bounds(end) - 2 * bounds_.margin(end));
          add(angle, bond, bounds(end + 1) + 2 * bounds_.margin(end + 1));
          if (bounds(end + 1) > bounds(end) + bounds_.margin(end))
            add(angle, bond, (bounds(end) + bounds(end + 1)) / 2);
        }
      }
    }
    std::vector<char> is_right(probes.size());
    run_stage(options, "probing the edges", probes.size(),
              [&](std::size_t i) { is_right[i] = is_sound(probes[i]) ? 1 : 0; });
    std::vector<Point<float>> wrong;
    for (std::size_t i = 0; i < probes.size(); ++i) {
      if (is_right[i] == 0) wrong.push_back(probes[i]);
    }
    return wrong;
  }

  void require_covered(double angle) const {
    const Range asked = solvable_fills(spec_, spec_.fill);
    for (const Piece& piece : pieces_) {
      for (const Range& span : piece.spans(angle, spec_.bond.most)) {
        const std::vector<Point<float>> ends = piece.queries({angle, spec_.bond.most, {span.least, span.most}});
        const double slack = 2 * std::max(bounds_.margin(piece.rows()[0]), bounds_.margin(piece.rows()[1]));
        if (ends[0].fill <= asked.most + slack && ends[1].fill >= asked.least - slack) return;
      }
    }
    double least = detail::never_settled;
    for (const double node : coverage_.fills())
      least = std::min(least, coverage_.covered_bond(angle, std::clamp(node, asked.least, asked.most)));
    if (least <= spec_.bond.most && spec_.has_rings()) {
      throw InputError(
          fmt::format("at contact_angle_deg = {:g} a ring is near the surface at every settled point of the envelope: "
                      "widen its range of fill or of thrust",
                      angle));
    }
    if (least <= spec_.bond.most) least = guard_bond;
    least += 0.005 * std::abs(least);  // for the rounding in the message
    throw InputError(fmt::format("no point of the envelope is safely settled at contact_angle_deg = {:g}: {}", angle,
                                 least > max_bond ? "no acceleration settles these loads"
                                 : spec_.envelope ? fmt::format("axial_acceleration_m_s2 must reach at least {:.3g}",
                                                                least / spec_.envelope->tank.bond_per_acceleration())
                                                  : fmt::format("bond must reach at least {:.3g}", least)));
  }

  const TableSpec& spec_;
  Coverage coverage_;
  Range bonds_;  // of the fit
  Bounds bounds_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::unique_ptr<Domain> piece_domain(const TableSpec& spec, const GenerateOptions& options) {
  return std::make_unique<PieceDomain>(spec, options);
}

}  // namespace microslosh::offline
