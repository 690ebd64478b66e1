#include "microslosh/modes/boundary/boundary_mesh.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "microslosh/numerics/interpolation.hpp"
#include "microslosh/numerics/quadrature.hpp"
#include "microslosh/numerics/roots.hpp"

// The constants set only the cost: whether a level is good enough is decided by comparing it with the next.

namespace microslosh::offline {
namespace {

using Path = std::function<Meridian(double)>;

constexpr double sliver = 1e-5;  // of a panel: a length that would add nothing but round-off

struct Level {
  int nodes;       ///< Gauss nodes of a panel
  double corners;  ///< factor on the size of the panels at singular points
  double sizes;    ///< factor on all sizes, and on their growth
};
constexpr std::array<Level, boundary_levels> levels{
    {{5, 2, 1}, {7, 1, 1}, {9, 0.5, 1}, {11, 0.25, 1}, {12, 0.1, 0.85}, {13, 0.04, 0.7}, {14, 0.015, 0.55}}};

/// The length that a panel should have at each point of the plane: the least that any feature asks for.
class SizeField {
 public:
  explicit SizeField(double factor) : factor_(factor) {}

  void add(const Meridian& point, double size) {
    if (size * factor_ < at(point)) features_.push_back({point, size});
  }

  [[nodiscard]] double at(const Meridian& point) const {
    constexpr double growth = 1.1;  // the logarithm of the ratio of neighbouring panels
    double size = 3;                // the kernel changes over one radius, even on a long barrel
    for (const auto& [centre, least] : features_) size = std::min(size, least + growth * (point - centre).norm());
    return size * factor_;
  }

 private:
  double factor_;
  std::vector<MeshFeature> features_;
};

/// The share of the local length that a panel may have in a corner of the liquid with this opening, rad.
/// The potential there goes like distance^(pi / opening).
double corner_share(double opening) {
  const double obtuse = std::clamp((opening * 180 / std::numbers::pi - 60) / 70, 0.0, 1.0);
  constexpr double when_acute = 0.3;    // up to 60 degrees the exponent is at least 3
  constexpr double when_obtuse = 0.03;  // a further factor from 130 degrees on, where the velocity is barely continuous
  constexpr double when_reflex = 0.02;  // and another where it is infinite
  return when_acute * std::pow(when_obtuse, obtuse) * (opening > 1.1 * std::numbers::pi ? when_reflex : 1);
}

std::vector<Meridian> rims_of(const Surface& surface) {
  std::vector<Meridian> rims{surface.rim().position};
  if (const std::optional<Contact>& inner = surface.inner()) rims.push_back(inner->rim.position);
  return rims;
}

/// The wetted part of a segment.
std::pair<double, double> wetted_part(const Surface& surface, std::size_t segment) {
  return {segment == surface.first_wetted().segment ? surface.first_wetted().t : 0,
          segment == surface.contact().segment ? surface.contact().t : 1};
}

void add_contact_points(const Surface& surface, const MeshDemand& demand, SizeField& field) {
  const double layer = 1 / std::sqrt(1 + std::max(surface.bond(), 0.0));
  const double angle = surface.contact_angle_rad();
  // A thin wedge turns into a cusp within about `angle` of its tip. That matters most to a pinned line.
  const double wedge = demand.is_fixed && angle > 0 ? std::max(2 * angle, 0.01) : std::max(3 * angle, 0.1);
  for (const Meridian& rim : rims_of(surface))
    field.add(rim, levels.at(demand.level).corners * std::min(corner_share(angle), wedge) *
                       std::min({layer, rim.r, surface.length()}));
}

/// Where the surface comes near the wall away from the axis, as over a cone. The flow changes within sqrt(gap / gap'').
void add_ring_necks(const Wall& wall, const Surface& surface, SizeField& field) {
  constexpr int steps = 24;
  const double step = surface.length() / steps;
  const auto gap_at = [&](double steps_in) { return wall.clearance(surface.at(step * steps_in).position); };
  std::array gaps{0.0, 0.0, gap_at(1)};
  for (int i = 1; i < steps; ++i) {
    gaps = {gaps[1], gaps[2], gap_at(i + 1)};
    if (gaps[1] >= std::min(gaps[0], gaps[2])) continue;
    const double bend = gaps[0] - 2 * gaps[1] + gaps[2];
    const double neck = i + (gaps[0] - gaps[2]) / (2 * bend);
    field.add(surface.at(step * neck).position, step * std::sqrt(std::max(gap_at(neck), 1e-9) / bend));
  }
}

/// The modes' wavelength, and the neck where the apex comes near the bottom.
void add_surface(const Wall& wall, const Surface& surface, const MeshDemand& demand, SizeField& field) {
  constexpr int samples = 12;
  constexpr double half_waves_per_panel = 1.6;
  const double wavelength = surface.length() * std::min(half_waves_per_panel / demand.waves, 0.5);
  for (int i = 0; i <= samples; ++i) field.add(surface.at(surface.length() * i / samples).position, wavelength);
  if (surface.inner()) return;
  const ProfilePoint apex = surface.at(surface.length());
  const WallPoint bottom = wall.at({0, 0});
  const double gap = std::abs(apex.position.z - bottom.position.z);
  // The gap doubles over this radius. Off a dome's pole it may do so sooner than the two curvatures there say.
  double neck = surface.length();
  for (int halving = 0; halving < 20 && wall.clearance(surface.at(surface.length() - neck / 2).position) > 2 * gap;
       ++halving) {
    neck /= 2;
  }
  field.add(apex.position, neck);
}

void add_wall(const Wall& wall, const Surface& surface, double corners, SizeField& field) {
  const WallPosition& contact = surface.contact();
  for (std::size_t i = surface.first_wetted().segment; i <= contact.segment; ++i) {
    const Segment& segment = wall.segments()[i];
    const auto [from, to] = wetted_part(surface, i);
    constexpr int samples = 12;
    for (int k = 0; k <= samples && !segment.is_straight(); ++k) {
      const WallPoint point = segment.at(from + (to - from) * k / samples);
      field.add(point.position, 1 / (std::abs(point.curvature) + 1e-9));  // a panel turns by a radian at most
    }
    if (i == contact.segment) break;
    // A joint matters less the further it is from the surface, where the modes decay.
    const double turn = wall.corner_after(i);
    const double jump = std::abs(segment.at(1).curvature - wall.segments()[i + 1].at(0).curvature);
    const auto distance = [&](const Meridian& rim) { return (segment.end() - rim).norm(); };
    const Meridian rim = std::ranges::min(rims_of(surface), {}, distance);
    const double from_rim = distance(rim);
    if (from_rim < sliver * field.at(rim)) continue;  // the contact point stands for it
    const double local = std::min({1.0, segment.end().r, 2 * from_rim});
    field.add(segment.end(), corners * std::min(0.25 / (jump + 1e-9), 0.5 * local));
    if (turn != 0) {
      field.add(segment.end(), corners * local * corner_share(std::numbers::pi - turn) / std::min(1.0, std::abs(turn)));
    }
  }
  const WallPoint bottom = wall.at({0, 0});
  if (!surface.inner() && std::abs(bottom.angle()) > 1e-6)
    field.add(bottom.position, corners * 0.1 * surface.length());  // a cone's tip
}

/// The flow about a ring changes over its width, and the liquid has a corner on each side of its root.
void add_ring(const Wall& wall, const Surface& surface, const PlacedRing& ring, double corners, SizeField& field) {
  const WallPoint root = wall.at(ring.root);
  const double opening = std::max(root.angle(), std::numbers::pi - root.angle());
  const double slant = std::min(corner_share(opening) / corner_share(std::numbers::pi / 2), 1.0);
  constexpr double root_scale = 0.04;  // the error of the inertia goes as the width times the square of the size there
  field.add(root.position, std::min(1.5 * ring.width, root_scale * corners * slant / std::sqrt(ring.width)));
  const Meridian edge{ring.edge_radius, ring.height};
  const auto distance = [&](double from_wall) { return (surface.at(from_wall).position - edge).norm(); };
  const Least nearest = least_between(distance, 0, surface.length());
  field.add(surface.at(nearest.at).position, 1.5 * nearest.value);
  field.add(edge, 2 * std::min({nearest.value, ring.edge_radius, 2 * wall.clearance(edge)}));
}

/// Appends panels from one parameter of a path to another, each as long as the field asks.
void divide(const Path& path, double from, double to, const SizeField& field, std::vector<BoundaryPanel>& panels) {
  // Count panels along the path, in steps of a fraction of one.
  std::vector<double> parameters{from};
  std::vector<double> counts{0};
  Meridian point = path(from);
  double size = field.at(point);
  for (double step = 1e-3 * std::min(size, to - from); parameters.back() < to;) {
    parameters.push_back(std::min(parameters.back() + step, to));
    const Meridian next = path(parameters.back());
    const double next_size = field.at(next);
    const double count = 2 * (next - point).norm() / (size + next_size);
    counts.push_back(counts.back() + count);
    step *= std::min(0.2 / (count + 1e-30), 8.0);
    point = next;
    size = next_size;
  }
  const int parts = std::max(1, static_cast<int>(std::ceil(counts.back() - 0.1)));
  double start = from;
  for (int part = 1; part <= parts; ++part) {
    const double goal = counts.back() * part / parts;
    const auto i = std::lower_bound(counts.begin() + 1, counts.end() - 1, goal) - counts.begin();
    const double end = part == parts ? to
                                     : std::lerp(parameters[i - 1], parameters[i],
                                                 (goal - counts[i - 1]) / (counts[i] - counts[i - 1]));
    panels.emplace_back(path, start, end);
    start = end;
  }
}

/// Where the surface faces the ends of the wall's panels across a thin film, by arc length from one contact point, up
/// to `reach`. Panels that face each other make the same error, and the film's equation takes their difference.
std::vector<double> facing_points(const Surface& surface, const std::vector<BoundaryPanel>& wall_panels,
                                  bool from_inner, double reach) {
  const auto at = [&](double along) { return surface.at(from_inner ? surface.length() - along : along); };
  std::vector<double> points{0};
  double along = 0;
  for (std::size_t i = 0; i + 1 < wall_panels.size(); ++i) {
    const BoundaryPanel& panel = wall_panels[from_inner ? i : wall_panels.size() - 1 - i];
    const Meridian end = panel.origin() + panel.at(from_inner ? 1 : -1).offset;
    const double length = 2 * panel.at(0).velocity.norm();
    const double before = along;
    along = std::min(along + length, reach);
    ProfilePoint foot = at(along);
    for (int iteration = 0; iteration < 3; ++iteration) {
      along = std::clamp(along + (from_inner ? -1 : 1) * (foot.position - end).dot(foot.tangent), before, reach);
      foot = at(along);
    }
    const bool faces = (foot.position - end).norm() < 0.5 * length && along - points.back() > 0.3 * length &&
                       reach - along > 0.3 * length;
    if (faces) points.push_back(along);
  }
  return points;
}

/// The ends of the surface's panels that the wall's decide, from the outer line inward.
std::vector<double> surface_breaks(const Surface& surface, const std::vector<BoundaryPanel>& wall_panels) {
  const double reach = surface.length() / (surface.inner() ? 2 : 1);
  std::vector<double> breaks = facing_points(surface, wall_panels, false, reach);
  const std::vector<double> inner =
      surface.inner() ? facing_points(surface, wall_panels, true, reach) : std::vector{0.0};
  for (auto along = inner.rbegin(); along != inner.rend(); ++along) breaks.push_back(surface.length() - *along);
  return breaks;
}

}  // namespace

BoundaryMesh::BoundaryMesh(const Wall& wall, const Surface& surface, const MeshDemand& demand)
    : nodes_per_panel(levels.at(demand.level).nodes) {
  const std::span<const PlacedRing> submerged(wall.rings().data(), demand.submerged_rings);
  SizeField field(levels.at(demand.level).sizes);
  add_contact_points(surface, demand, field);
  add_wall(wall, surface, levels.at(demand.level).corners, field);
  add_surface(wall, surface, demand, field);
  add_ring_necks(wall, surface, field);
  for (const PlacedRing& ring : submerged) add_ring(wall, surface, ring, levels.at(demand.level).corners, field);
  for (const auto& [centre, size] : demand.rough) field.add(centre, size);

  for (std::size_t i = surface.first_wetted().segment; i <= surface.contact().segment; ++i) {
    const Segment& segment = wall.segments()[i];
    std::vector<double> ends{wetted_part(surface, i).first};
    for (const PlacedRing& ring : submerged) {
      if (ring.root.segment == i) ends.push_back(ring.root.t);
    }
    ends.push_back(wetted_part(surface, i).second);
    for (std::size_t k = 1; k < ends.size(); ++k) {
      const WallPoint start = segment.at(ends[k - 1]);
      if ((ends[k] - ends[k - 1]) * start.velocity.norm() >= sliver * field.at(start.position))
        divide([&](double t) { return segment.at(t).position; }, ends[k - 1], ends[k], field, panels);
    }
  }
  wall_panels = std::ssize(panels);
  const std::vector<double> breaks = surface_breaks(surface, panels);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    divide([&](double s) { return surface.at(s).position; }, breaks[i - 1], breaks[i], field, panels);
  }
  for (const PlacedRing& ring : submerged) {
    const Eigen::Index first = std::ssize(plates);
    divide(
        [&](double root) {
          return Meridian{ring.edge_radius + root * root, ring.height};
        },
        0, std::sqrt(ring.width), field, plates);
    rings.push_back({ring, first, std::ssize(plates) - first});
  }

  for (Eigen::ArrayXd* values : {&r, &z, &normal_r, &normal_z, &speed, &weight}) {
    values->resize(std::ssize(panels) * nodes_per_panel);
  }
  Eigen::Index node = 0;
  for (const BoundaryPanel& panel : panels) {
    for (const auto& [position, share] : gauss_legendre(nodes_per_panel)) {
      const auto [offset, velocity] = panel.at(2 * position - 1);
      r(node) = panel.origin().r + offset.r;
      z(node) = panel.origin().z + offset.z;
      speed(node) = velocity.norm();
      normal_r(node) = velocity.z / speed(node);
      normal_z(node) = -velocity.r / speed(node);
      weight(node) = 2 * share * speed(node);
      ++node;
    }
  }
}

std::vector<MeshFeature> BoundaryMesh::roughest(const Eigen::MatrixXd& potentials) const {
  // The two highest powers of t stand for what a panel's polynomial leaves out.
  const Eigen::MatrixXd highest = gauss_interpolation(nodes_per_panel).to_powers.bottomRows(2);
  const Eigen::RowVectorXd scales = potentials.cwiseAbs().colwise().maxCoeff();
  Eigen::VectorXd tails = Eigen::VectorXd::Zero(std::ssize(panels));
  for (Eigen::Index i = 0; i < tails.size(); ++i) {
    for (Eigen::Index n = 0; n < potentials.cols(); ++n) {
      const auto values = potentials.col(n).segment(i * nodes_per_panel, nodes_per_panel);
      tails(i) = std::max(tails(i), highest.lazyProduct(values).norm() / scales(n));
    }
  }
  std::vector<MeshFeature> features;
  for (Eigen::Index i = 0; i < tails.size(); ++i) {
    if (tails(i) < 0.1 * tails.maxCoeff()) continue;
    for (const double t : {-1.0, 0.0, 1.0}) {
      features.push_back({panels[i].origin() + panels[i].at(t).offset, 0.7 * panels[i].at(0).velocity.norm()});
    }
  }
  return features;
}

}  // namespace microslosh::offline
