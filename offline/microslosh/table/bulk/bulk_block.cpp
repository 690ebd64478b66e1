#include "microslosh/table/bulk/bulk_block.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

#include "microslosh/detail/bulk_layout.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/table/bulk/centroid_bound.hpp"

namespace microslosh::offline {
namespace {

using BoundsByFill = std::map<double, CentroidBound>;

/// Splits the interval whose middle is furthest from a straight line, until all are near or there is no more room.
BoundsByFill bounds_by_fill(const TableSpec& spec, const TiltingTank& tank, const GenerateOptions& options) {
  constexpr std::size_t most_nodes = 32;
  constexpr double goal = 1e-3;  // of the radius
  // These follow the modes, which change by ratios toward either end.
  const std::vector<double> first{
      least_fill_fraction, 0.015, 0.03, 0.06, 0.1, 0.16, 0.24, 0.35, 0.5, 0.65, 0.76, 0.84, 0.9, 0.94, 0.97, 0.985,
      most_fill_fraction};
  std::vector<CentroidBound> found(2 * first.size() - 1);
  const auto share_of = [&](std::size_t i) { return (first[i / 2] + first[(i + 1) / 2]) / 2; };
  run_stage(options, "tilting the tank", found.size(),
            [&](std::size_t i) { found[i] = centroid_bound(tank, share_of(i)); });
  BoundsByFill nodes;
  BoundsByFill middles;
  for (std::size_t i = 0; i < found.size(); ++i) (i % 2 == 0 ? nodes : middles)[share_of(i)] = found[i];

  const auto error_of = [&](const BoundsByFill::value_type& middle) {
    const auto above = nodes.upper_bound(middle.first);
    const CentroidBound line = between(std::prev(above)->second, above->second, 0.5);
    double error = 0;
    for (int i = 0; i <= 8; ++i)
      error = std::max(error, (line.at(std::numbers::pi * i / 8) - middle.second.at(std::numbers::pi * i / 8)).norm());
    const double full = spec.wall->full_fill();
    const bool is_asked_for = above->first * full > spec.fill.least && std::prev(above)->first * full < spec.fill.most;
    return is_asked_for ? error : error / 4;
  };
  while (nodes.size() < most_nodes) {
    const auto worst = std::ranges::max_element(middles, {}, error_of);
    if (error_of(*worst) < goal) break;
    const auto node = nodes.insert(middles.extract(worst)).position;
    for (const auto beside : {std::prev(node), std::next(node)}) {
      const double share = (node->first + beside->first) / 2;
      middles[share] = centroid_bound(tank, share);
    }
  }
  return nodes;
}

/// The height of the liquid's centroid, from the integrals of r^2 dz and r^2 z dz around it.
double centroid_under(const Wall& wall, const Surface& surface) {
  constexpr int steps = 200;
  std::vector<Meridian> loop = wall.outline(surface.first_wetted(), surface.last_wetted());
  for (int i = 0; i <= steps; ++i) loop.push_back(surface.at(surface.length() * i / steps).position);
  double volume = 0;
  double moment = 0;
  for (std::size_t i = 1; i < loop.size(); ++i) {
    for (const double t : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3}) {
      const auto [r, z] = loop[i - 1] + (loop[i] - loop[i - 1]) * t;
      volume += r * r * (loop[i].z - loop[i - 1].z);
      moment += r * r * z * (loop[i].z - loop[i - 1].z);
    }
  }
  return moment / volume;
}

/// That which puts the centroid where the meniscus has it in coast, or under the least thrust that settles it.
double rest_spread(const Load& load, double centre, double lowest) {
  for (const double bond : {0.0, 0.1, 0.3, 0.6, 1.0, 1.5, 2.5, 4.0, 8.0, 20.0}) {
    if (const std::optional<Surface> surface = lowest_surface(load, bond)) {
      const double depth = std::clamp((centre - centroid_under(*load.wall, *surface)) / (centre - lowest), 0.0, 1.0);
      return std::sqrt(1 - depth * depth);
    }
  }
  return 0;
}

std::vector<double> node_values(const std::shared_ptr<const Wall>& bare, const TiltingTank& tank, double fill_fraction,
                                const CentroidBound& bound, const std::vector<double>& angles) {
  using namespace detail;  // the names of the words
  const double fill = fill_fraction * bare->full_fill();
  const Solution flat = flat_solution(bare, fill, 1);
  const Mode& mode = flat.modes.front();
  const FixedPart fixed = fixed_part(flat);
  std::vector<double> node(shape_word);
  node[node_fill_word] = fill;
  node[half_height_word] = bound.half_height;
  node[half_width_word] = bound.half_width;
  node[lateral_share_word] = std::clamp(mode.mass(), 1e-5, 0.999);
  node[lever_word] = (flat.centre_of_mass - fixed.height) / (flat.centre_of_mass - tank.centre());
  node[fixed_inertia_word] = std::max(fixed.inertia, 0.0);
  node[flat_eigenvalue_word] = mode.eigenvalue / max_bond;
  node[wall_damping_word] = mode.damping_factor;
  node[sharpness_word] = bound.sharpness;

  // On its side the tank's share changes as a cylinder's would, with its mean depth over twice the surface's gyration.
  const auto cylinder_share = [](double depth) { return std::tanh(1.841 * depth) / (1.841 * depth); };
  const double area = std::numbers::pi * bare->section_at(fill);
  const double volume = fill_fraction * tank.volume();
  const TiltedLoad lying = tank.load(fill_fraction, std::numbers::pi / 2);
  node[axial_share_word] =
      std::min(node[lateral_share_word] * cylinder_share(volume / lying.surface_area / (2 * lying.surface_gyration)) /
                   cylinder_share(volume / area / (2 * std::sqrt(tank.surface_moment(fill_fraction) / area))),
               0.98);

  node.insert(node.end(), bound.shape.begin(), bound.shape.end());
  for (const double angle : angles)
    node.push_back(rest_spread({bare.get(), angle, fill}, tank.centre(), tank.centre() + bound.at(0).z));
  return node;
}

}  // namespace

std::vector<std::uint32_t> bulk_block(const TableSpec& spec, const GenerateOptions& options) {
  constexpr double widest_deg = 15;
  const auto bare = std::make_shared<const Wall>(spec.wall->with_rings({}));
  const TiltingTank tank(*bare);
  const Range& range = spec.contact_angle_deg;
  const double spans = std::ceil((range.most - range.least) / widest_deg);
  std::vector<double> angles{range.least};
  for (int i = 1; i <= spans; ++i) angles.push_back(std::lerp(range.least, range.most, i / spans));

  const BoundsByFill bounds = bounds_by_fill(spec, tank, options);
  std::vector<std::vector<double>> nodes(bounds.size());
  run_stage(options, "tilting the tank", nodes.size(), [&](std::size_t i) {
    const auto& [share, bound] = *std::next(bounds.begin(), static_cast<std::ptrdiff_t>(i));
    nodes[i] = node_values(bare, tank, share, bound, angles);
  });

  double ring_area = 0;
  for (const PlacedRing& ring : spec.wall->rings()) ring_area += ring.width * (2 * ring.edge_radius + ring.width);
  std::vector<double> reals{tank.centre(), ring_area};
  reals.insert(reals.end(), angles.begin(), angles.end());
  for (const std::vector<double>& node : nodes) reals.insert(reals.end(), node.begin(), node.end());
  std::vector<std::uint32_t> words{MICROSLOSH_BLOCK_BULK_MOTION};
  for (const std::size_t count :
       {detail::bulk_centre_word + reals.size(), nodes.size(), angles.size(), nodes.front().size()})
    words.push_back(static_cast<std::uint32_t>(count));
  for (const double real : reals) words.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(real)));
  return words;
}

}  // namespace microslosh::offline
