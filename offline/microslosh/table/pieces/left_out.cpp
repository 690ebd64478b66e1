#include "microslosh/table/pieces/left_out.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

namespace microslosh::offline {
namespace {

/// The fills at which a cause acts within the spec's range, and the highest Bo at which it does.
struct Reach {
  Range fills;
  double bond;
};

/// Neighbouring nodes of the grid that lose something.
struct Band {
  Range fills;
  double covered_bond;  // the highest
  Unsettling cause;     // of that
  std::map<Unsettling, Reach> causes{};
};

std::string sentence(const TableSpec& spec, const Band& band) {
  const auto below = [&](double bond) {
    return bond >= spec.bond.most ? std::string("at any thrust of the table") : "below " + thrust_text(spec, bond);
  };
  const std::string lost = fmt::format("at {}, at worst {}", loads_text(spec, band.fills), below(band.covered_bond));
  if (band.causes.empty()) return fmt::format("{}: this is a margin from where {}", lost, reason_of(band.cause));
  std::vector<std::string> reasons;
  for (const auto& [cause, reach] : band.causes)
    reasons.push_back(
        fmt::format("{} at {}, at worst {}", reason_of(cause), loads_text(spec, reach.fills), below(reach.bond)));
  return fmt::format("{}: {}, and the rest is a margin", lost, fmt::join(reasons, "; "));
}

}  // namespace

std::string loads_text(const TableSpec& spec, const Range& fills) {
  const double full = spec.wall->full_fill();
  const double scale = spec.envelope ? spec.envelope->tank.mass_per_fill() : 0;
  return fmt::format(
      "fill_fraction {:.3f} to {:.3f}{}", fills.least / full, fills.most / full,
      spec.envelope ? fmt::format(" ({:.5g} to {:.5g} kg)", fills.least * scale, fills.most * scale) : "");
}

std::string thrust_text(const TableSpec& spec, double bond) {
  if (!spec.envelope) return fmt::format("Bo = {:.3g}", bond);
  return fmt::format("{:.3g} m/s^2 (Bo = {:.3g})", bond / spec.envelope->tank.bond_per_acceleration(), bond);
}

std::vector<std::string> ring_bands(const TableSpec& spec, const Bounds& bounds, const Range& bonds) {
  std::vector<std::string> lines;
  for (std::size_t k = 0; k < spec.wall->rings().size(); ++k) {
    const auto band_at = [&](double bond) {
      Range band{spec.fill.most, spec.fill.least};
      for (const double angle : scan_of(angle_knots(spec.contact_angle_deg), 8)) {
        const Eigen::Vector2d ends = bounds.at(angle, bond).segment<2>(bounds.band_row(k));
        band = {std::min(band.least, std::max(ends(0), spec.fill.least)),
                std::max(band.most, std::min(ends(1), spec.fill.most))};
      }
      return band;
    };
    std::vector<std::string> parts;
    for (const double bond : {bonds.most, bonds.least}) {
      const Range band = band_at(bond);
      if (band.least < band.most && (parts.empty() || !bonds.is_single()))
        parts.push_back(fmt::format("{} under {}", loads_text(spec, band), thrust_text(spec, bond)));
    }
    if (!parts.empty())
      lines.push_back(fmt::format("at {}: ring {} is near the surface", fmt::join(parts, ", and at "),
                                  spec.wall->rings()[k].number));
  }
  return lines;
}

std::vector<std::string> unsettled_bands(const TableSpec& spec, const Coverage& coverage) {
  const FillGrid& grid = coverage.grid();
  const auto around = [&](std::ptrdiff_t node, double steps) {
    return Range{std::max(grid.at(node) - steps * grid.step, spec.fill.least),
                 std::min(grid.at(node) + steps * grid.step, spec.fill.most)};
  };
  std::vector<Band> bands;
  bool is_open = false;
  for (std::ptrdiff_t node = 0; node < grid.nodes; ++node) {
    double covered = -max_bond;
    for (const double angle : coverage.angles())
      covered = std::max(covered, coverage.covered_bond(angle, grid.at(node)));
    const Range fills = around(node, 1);
    const bool is_cut = covered > static_cast<float>(spec.bond.least) && fills.least <= fills.most;
    const Unsettling cause = coverage.limit_behind(node).cause;
    if (is_cut && !is_open) bands.push_back({fills, covered, cause});
    is_open = is_cut;
    if (!is_cut) continue;
    Band& band = bands.back();
    band.fills.most = fills.most;
    if (covered > band.covered_bond) std::tie(band.covered_bond, band.cause) = std::tuple(covered, cause);
    // A film may lie above a critical Bo, and must not hide it.
    for (const LimitPoint& own : coverage.limits_at(node)) {
      if (own.bond <= spec.bond.least) continue;
      Reach& reach = band.causes.try_emplace(own.cause, Reach{around(node, 0.5), own.bond}).first->second;
      reach = {{reach.fills.least, around(node, 0.5).most}, std::max(reach.bond, own.bond)};
    }
  }
  std::vector<std::string> lines;
  lines.reserve(bands.size());
  for (const Band& band : bands) lines.push_back(sentence(spec, band));
  return lines;
}

}  // namespace microslosh::offline
