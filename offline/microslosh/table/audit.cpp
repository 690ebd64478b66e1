#include "microslosh/table/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "microslosh/bulk_model.hpp"
#include "microslosh/lookup.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/table/image.hpp"
#include "microslosh/wall/wall.hpp"

namespace microslosh::offline {
namespace {

bool are_same(const Point<float>& a, const Point<float>& b) {
  return a.contact_angle_deg == b.contact_angle_deg && a.bond == b.bond && a.fill == b.fill;
}

void add_once(const Point<float>& point, Queries& points) {
  if (std::ranges::none_of(points, [&](const Point<float>& other) { return are_same(point, other); }))
    points.push_back(point);
}

Findings check_group(const TableSpec& spec, std::optional<TableView> table, const Queries& queries,
                     const GenerateOptions& options) {
  Queries points = queries;
  for (const Point<float>& query : queries) add_once(table ? lookup(*table, query).point : query, points);
  std::vector<std::optional<Sample>> samples = solve_samples(spec, points, options);
  Findings found{TableErrors(spec)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::optional<Sample>& sample = samples[i];
    if (!sample) {
      found.unsettled.push_back(points[i]);
      continue;
    }
    TableErrors own(spec);
    if (table && are_same(lookup(*table, points[i]).point, points[i])) own.include(lookup(*table, points[i]), *sample);
    found.errors.include(own);
    found.entries.push_back({std::move(*sample), own.worst_share()});
  }
  return found;
}

/// A value of a range, in even ratios of its distance from `scale` below the least. Shares beyond 0 and 1 are the ends.
float spread(const Range& range, double scale, double share) {
  const double value = range.least + scale * (std::pow(1 + (range.most - range.least) / scale, share) - 1);
  return static_cast<float>(std::clamp(value, range.least, range.most));
}

}  // namespace

void Findings::include(Findings more) {
  errors.include(more.errors);
  std::ranges::move(more.entries, std::back_inserter(entries));
  std::ranges::move(more.unsettled, std::back_inserter(unsettled));
}

bool is_at_jump(const TableSpec& spec, TableView table, const Point<float>& point) {
  const double near = spec.wall ? 5e-4 * spec.wall->full_fill() : 0;
  const auto piece = [&](double fill) { return piece_at(table, {point.contact_angle_deg, point.bond, fill}); };
  return piece(point.fill - near) != piece(point.fill + near);
}

Findings check_points(const TableSpec& spec, std::optional<TableView> table, const std::vector<Queries>& groups,
                      std::string_view stage, const GenerateOptions& options) {
  Findings total{TableErrors(spec)};
  std::vector<Findings> each(groups.size(), total);
  run_stage(options, stage, groups.size(),
            [&](std::size_t i) { each[i] = check_group(spec, table, groups[i], options); });
  for (Findings& found : each) total.include(std::move(found));
  return total;
}

Findings audit(const TableSpec& spec, TableView table, const GenerateOptions& options) {
  const int lines = spec.contact_angle_deg.is_single() ? 32 : 96;
  constexpr int fills_a_line = 10;
  constexpr double beyond = 0.04;  // so that some points lie on each face of the box
  Seeded random(2026);
  const auto share = [&](int stratum, int strata) {
    return std::lerp(-beyond, 1 + beyond, (stratum + random.share()) / strata);
  };
  std::vector<Queries> groups(lines);
  for (int line = 0; line < lines; ++line) {
    const float angle = spread(spec.contact_angle_deg, 2, share(0, 1));
    const float bond = spread(spec.bond, 0.1, share(line, lines));
    for (int i = 0; i < fills_a_line; ++i) {
      const Point<float> point =
          lookup(table, Point<float>{angle, bond, spread(spec.fill, 2, share(i, fills_a_line))}).point;
      if (!is_at_jump(spec, table, point)) add_once(point, groups[line]);
    }
  }
  return check_points(spec, table, groups, "auditing", options);
}

std::optional<std::string> fault_of(TableView table, const TableSpec& spec, const GenerateOptions& options) {
  if (check_crc(table) != Status::ok) return "its numbers do not match its CRC";
  const microslosh_table_header& stored = table.source().header;
  const microslosh_table_header wanted = header_of(spec, stored.format);
  const auto settings = [](const microslosh_table_header& h) {
    return std::tuple(h.pinned, h.lateral_modes, h.axial_modes, h.other_modes, h.tolerance, h.tank.radius_m,
                      h.tank.density_kg_m3, h.tank.surface_tension_n_m, h.tank.viscosity_pa_s, h.tank.contact_angle_deg,
                      h.tank.damping_multiplier, h.tank.damping_floor, h.contact_angle_deg.least,
                      h.contact_angle_deg.most, h.bond.least);
  };
  const double ring_multiplier = spec.envelope && spec.has_rings() ? spec.envelope->tank.ring_damping_multiplier : 1;
  const bool has_same_rings = table.source().layout.has_rings() == spec.has_rings() &&
                              detail::ring_damping_multiplier_of(table) == static_cast<float>(ring_multiplier);
  if (settings(stored) != settings(wanted) || stored.bond.most < wanted.bond.most || !has_same_rings ||
      has_bulk_motion(table) != spec.bulk_motion)
    return "it has other modes, ranges or properties than the spec";
  try {
    const Findings found = audit(spec, table, options);
    if (!found.unsettled.empty()) {
      const auto [angle, bond, fill] = found.unsettled.front();
      return fmt::format(
          "it covers contact_angle_deg = {:g}, bond = {:g}, fill = {:g}, where the liquid is not settled", angle, bond,
          fill);
    }
    // The fixed part follows from the rest, and the first release made no promise for it.
    for (const QuantityError& entry : found.errors.promised()) {
      const bool is_fixed = entry.quantity >= Quantity::fixed_mass && entry.quantity <= Quantity::fixed_inertia;
      if (!is_fixed && entry.error > entry.bound) return describe(entry, 1);
    }
  } catch (const InputError& error) {
    return fmt::format("it covers a point that the solver refuses: {}", error.what());
  }
  return std::nullopt;
}

}  // namespace microslosh::offline
