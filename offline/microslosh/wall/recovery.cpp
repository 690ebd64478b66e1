#include "microslosh/wall/recovery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <utility>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/wall/chain_fit.hpp"
#include "microslosh/wall/crossing.hpp"
#include "microslosh/wall/free_form.hpp"
#include "microslosh/wall/primitives.hpp"
#include "microslosh/wall/vessel_fit.hpp"

namespace microslosh::offline {
namespace {

// In nats of a description's length.
constexpr double free_form_cost = 6;  // it was chosen from many more chains than a vessel is
constexpr double stray_point_cost = 8;

constexpr double least_stray = 2e-4;  // of the radius
constexpr std::size_t least_points_to_judge = 12;

constexpr std::string_view how_to_choose = "Say which is meant, with --profile-as or profile_as: curve or polygon";

bool is_wall(const std::vector<Segment>& chain) {
  try {
    return Wall(chain).full_fill() > 0;
  } catch (const InputError&) {
    return false;
  }
}

/// Whether the points show that a chain's curves are curves: one lies gently between its neighbours on some curve,
/// unless the user has said so, and none of the two heads is curved without a point on it.
bool shows_curves(const std::vector<Segment>& chain, const std::vector<Meridian>& points, bool is_said) {
  bool is_shown = is_said || std::ranges::all_of(chain, &Segment::is_straight);
  std::array<int, 2> witnesses{-1, -1};
  for (const Segment& segment : chain) {
    if (segment.is_straight()) continue;
    int& count = witnesses.at(segment.at(0.5).velocity.r > 0 ? 0 : 1);
    count = std::max(count, 0);
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      const double t = segment.nearest(points[i]);
      if (t < 0.02 || t > 0.98 || (segment.at(t).position - points[i]).norm() > roughest_tolerance) continue;
      ++count;
      is_shown = is_shown || std::abs(turn_at(points, i)) < 25 * degree;
    }
  }
  return is_shown && witnesses[0] != 0 && witnesses[1] != 0;
}

/// Three lines in a row that meet at blunt corners.
bool is_faceted(const std::vector<Segment>& chain) {
  const auto is_blunt = [&](std::size_t i) {
    return chain[i - 1].is_straight() && chain[i].is_straight() && std::abs(turn_before(chain, i)) < 40 * degree;
  };
  for (std::size_t i = 2; i < chain.size(); ++i) {
    if (is_blunt(i - 1) && is_blunt(i)) return true;
  }
  return false;
}

/// The sharpest of the corners that noise or a stray point could have made.
std::optional<Meridian> blunt_corner(const std::vector<Segment>& chain) {
  std::optional<Meridian> corner;
  double sharpest = 1e-9;
  for (std::size_t i = 1; i < chain.size(); ++i) {
    const double turn = std::abs(turn_before(chain, i));
    if (turn <= sharpest || turn > 30 * degree) continue;
    sharpest = turn;
    corner = chain[i].start();
  }
  return corner;
}

/// A short line between two corners, beside a curve.
bool has_chord(const std::vector<Segment>& chain) {
  for (std::size_t i = 1; i + 1 < chain.size(); ++i) {
    const bool is_short = chain[i].is_straight() && (chain[i].end() - chain[i].start()).norm() < 0.35;
    const bool has_corners = std::abs(turn_before(chain, i)) > 1e-9 && std::abs(turn_before(chain, i + 1)) > 1e-9;
    if (is_short && has_corners && !(chain[i - 1].is_straight() && chain[i + 1].is_straight())) return true;
  }
  return false;
}

/// The chain with an arc for each short line between two blunt corners, as far as the points allow that: such a line
/// may only span a gap in them.
std::optional<std::vector<Segment>> with_chords_bowed(const Explanation& wall, const std::vector<Meridian>& points) {
  std::optional<std::vector<Segment>> bowed;
  for (std::size_t i = 1; i + 1 < wall.chain.size() && points.size() >= least_points_to_judge; ++i) {
    const Segment& line = wall.chain[i];
    const double length = (line.end() - line.start()).norm();
    const auto [least, most] = std::minmax({turn_before(wall.chain, i), turn_before(wall.chain, i + 1)});
    if (!line.is_straight() || length > 1 || least < 1e-9 || most > 45 * degree) continue;
    std::vector<Segment> trial = bowed.value_or(wall.chain);
    trial[i] = circular_arc(line.start(), line.end(), length / (2 * std::sin(least)));
    if (distances_from(trial, points).cwiseAbs().maxCoeff() < wall.deviation + 5e-3) bowed = trial;
  }
  return bowed;
}

/// The first point of a gap, far wider than is usual among the points, across which they turn by much. Nothing shows
/// how the wall takes that turn, unless one curve runs through the gap and on.
std::optional<std::size_t> blind_turn(const std::vector<Segment>& chain, const std::vector<Meridian>& points) {
  if (points.size() < least_points_to_judge) return std::nullopt;
  std::vector<double> gaps;
  for (std::size_t i = 1; i < points.size(); ++i) gaps.push_back((points[i] - points[i - 1]).norm());
  std::vector<double> sorted = gaps;
  std::ranges::sort(sorted);
  const double wide = std::max(0.3, 3 * sorted[sorted.size() / 2]);
  for (std::size_t i = 1; i + 1 < gaps.size(); ++i) {
    const auto holds_gap = [&](const Segment& segment) {
      const auto is_on = [&](const Meridian& point) {
        return (segment.at(segment.nearest(point)).position - point).norm() < 5e-3;
      };
      const bool is_plain = std::abs(segment.at(0.5).velocity.r) < 1e-6 || gaps[i] > 0.7;  // a barrel or a cone
      return is_on(points[i]) && is_on(points[i + 1]) &&
             (is_on(points[i - 1]) || is_on(points[i + 2]) || (segment.is_straight() && is_plain));
    };
    const bool turns = std::abs(turn_at(points, i) + turn_at(points, i + 1)) > 45 * degree;
    if (gaps[i] > wide && turns && std::ranges::none_of(chain, holds_gap)) return i;
  }
  return std::nullopt;
}

/// What the points leave open, beyond what a rival shows.
std::vector<std::string> doubts_about(const Explanation& wall, const std::vector<Meridian>& points,
                                      const PointList& list) {
  const auto text = [&](const Meridian& point) { return point_text(list.as_given(point)); };
  std::vector<std::string> doubts;
  const bool is_noisy = wall.scatter > std::max(least_stray, 3 * list.rounding);
  if (const std::optional<Meridian> corner = is_noisy ? blunt_corner(wall.chain) : std::nullopt) {
    doubts.push_back(
        fmt::format("the wall is taken to have a blunt corner at {}, which the points' scatter could have "
                    "made. If it is smooth there, give a DXF file or segments",
                    text(*corner)));
  }
  if (const std::optional<std::size_t> gap = blind_turn(wall.chain, points)) {
    doubts.push_back(
        fmt::format("the wall turns between {} and {}, where there are no points, so its shape there is "
                    "a guess. Give more points, a DXF file or segments",
                    text(points[*gap]), text(points[*gap + 1])));
  }
  return doubts;
}

/// The walls that could have given some points, with the best first.
struct Reading {
  Reading(const PointList& list, std::vector<Meridian> few, PointsAs points_as) : points(std::move(few)) {
    const bool is_curve = points_as == PointsAs::curve;
    if (!list.is_loop) walls = fit_vessels(points, list.rounding);
    std::erase_if(walls, [&](const Explanation& wall) {
      const bool pleads_noise =
          wall.scatter > 2 * list.rounding && points.size() < least_points_to_judge;  // which so few cannot show
      return pleads_noise || !is_wall(wall.chain) || !shows_curves(wall.chain, points, is_curve);
    });
    const auto sort = [&] { std::ranges::stable_sort(walls, {}, &Explanation::length); };
    sort();
    // Points that lie on a vessel to their last digit need no other explanation.
    constexpr double fine = 1e-4;
    if (!walls.empty() && walls.front().scatter < std::min(1.5 * list.rounding, fine) && points.size() > 20) return;
    const std::optional<FreeForm> free = fit_free_form(list, points, is_curve);
    if (!free) return;
    const double best_vessel = walls.empty() ? HUGE_VAL : walls.front().length;
    for (Explanation wall : free->walls) {
      wall.length += free_form_cost;
      if (is_wall(wall.chain) && !(is_curve && is_faceted(wall.chain))) walls.push_back(std::move(wall));
    }
    sort();
    if (!walls.empty() && walls.front().length < best_vessel) free_form = free;
  }

  [[nodiscard]] double length() const { return walls.empty() ? HUGE_VAL : walls.front().length; }

  std::vector<Meridian> points;
  std::vector<Explanation> walls;
  std::optional<FreeForm> free_form;  ///< if that is the best
};

/// The worst point that turns one way, where both its neighbours turn back, by far more than the scatter.
std::optional<std::size_t> spike_among(const std::vector<Meridian>& points, double scatter) {
  std::pair<double, std::size_t> spike{std::max(least_stray, 12 * scatter), 0};
  for (std::size_t i = 2; i + 2 < points.size(); ++i) {
    const auto turns_back = [&](std::size_t k) {
      return turn_at(points, i) * turn_at(points, k) < 0 &&
             distance_from_chord(points[k], points[k - 1], points[k + 1]) > 4 * scatter;
    };
    if (turns_back(i - 1) && turns_back(i + 1))
      spike = std::max(spike, {distance_from_chord(points[i], points[i - 1], points[i + 1]), i});
  }
  return spike.second > 0 ? std::optional(spike.second) : std::nullopt;
}

/// The point that is furthest from a wall, if that is far beyond the others; the worst spike; and one at a blunt
/// corner.
std::set<std::size_t> suspects_among(const Reading& reading, double rounding) {
  const std::vector<Meridian>& points = reading.points;
  std::set<std::size_t> suspects;
  if (points.size() < least_points_to_judge) return suspects;
  for (std::size_t k = 0; k < reading.walls.size() && suspects.size() < 3; ++k) {
    Eigen::VectorXd distances = distances_from(reading.walls[k].chain, points).cwiseAbs();
    Eigen::Index worst = 0;
    const double furthest = distances.segment(1, distances.size() - 2).maxCoeff(&worst);
    std::ranges::sort(distances);
    const double usual = k > 0 ? rounding : std::max(distances(distances.size() / 2), rounding);
    if (furthest > std::max(least_stray, 6 * usual)) suspects.insert(worst + 1);
    if (!reading.free_form) break;
  }
  if (const auto spike = spike_among(points, reading.walls.empty() ? rounding : reading.walls.front().scatter))
    suspects.insert(*spike);
  if (const std::optional<Meridian> corner =
          reading.free_form ? blunt_corner(reading.walls.front().chain) : std::nullopt) {
    const auto nearest = std::ranges::min_element(points.begin() + 1, points.end() - 1, {},
                                                  [&](const Meridian& point) { return (point - *corner).norm(); });
    suspects.insert(nearest - points.begin());
  }
  return suspects;
}

/// Leaves out each point without which the rest are explained far more briefly, and returns those.
std::vector<Meridian> drop_strays(const PointList& list, PointsAs points_as, Reading& reading) {
  constexpr std::size_t max_strays = 3;
  std::vector<Meridian> strays;
  for (std::size_t count = 0; count == strays.size() && count < max_strays; ++count) {
    const Reading before = reading;
    for (const std::size_t suspect : suspects_among(before, list.rounding)) {
      std::vector<Meridian> rest = before.points;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(suspect));
      Reading trial(list, std::move(rest), points_as);
      // A corner's own point is no stray, though it saves little.
      const auto stands_out = [&] {
        return std::abs(distances_from(trial.walls.front().chain, {&before.points[suspect], 1})(0)) >
               5 * trial.walls.front().scatter;
      };
      if (trial.walls.empty() || !stands_out() ||
          !(trial.length() + (strays.size() > count ? 0 : stray_point_cost) < reading.length()))
        continue;
      reading = std::move(trial);
      strays.resize(count);
      strays.push_back(before.points[suspect]);
    }
  }
  return strays;
}

/// Throws InputError where only the user can choose.
void require_decided(const PointList& list, const Reading& reading, std::vector<std::string>& remarks) {
  const auto near = [&](const Meridian& point) { return point_text(list.as_given(point)); };
  const std::optional<FreeForm>& free = reading.free_form;
  if (free && free->undecided) {
    throw InputError(
        fmt::format("near {} the points are too few to tell a curve from a polygon, and in low gravity the two slosh "
                    "differently. {}",
                    near(*free->undecided), how_to_choose));
  }
  const double trusted_deviation = free ? 5e-3 : 0.015;
  if (const double deviation = reading.walls.front().deviation; deviation > trusted_deviation) {
    throw InputError(
        fmt::format("the points are too few or too rough to tell a curve from a polygon: the best curve misses one by "
                    "{:.2g}% of the radius. {}",
                    100 * deviation, how_to_choose));
  }
  if (free && free->sparse)
    remarks.push_back(fmt::format(
        "near {} the points are few, and are taken as a curve. For a polygon, give --profile-as or profile_as",
        near(*free->sparse)));
}

std::vector<Segment> polygon_of(const PointList& list, double tolerance) {
  std::vector<Meridian> corners = corner_points(list.points, tolerance, max_segments + 2);
  if (!list.is_loop && corners.front().r > 0) corners.insert(corners.begin(), {0, corners.front().z});
  if (!list.is_loop && corners.back().r > 0) corners.push_back({0, corners.back().z});
  std::vector<Segment> chain;
  for (std::size_t i = 1; i < corners.size(); ++i) chain.emplace_back(StraightLine{corners[i - 1], corners[i]});
  return chain;
}

/// Over the radius. It takes the stray points out of the list.
RecoveredWall best_wall(PointList& list, PointsAs points_as) {
  const std::optional<std::vector<Meridian>> vertices = facet_vertices(list, points_as == PointsAs::curve);
  Reading reading(list, thinned(vertices.value_or(list.points)), points_as);
  const std::vector<Meridian> strays = drop_strays(list, points_as, reading);
  if (reading.walls.empty() || reading.walls.front().deviation > 2 * roughest_tolerance)
    throw InputError(
        fmt::format("no wall of up to {} lines and curves could be fitted to the points. If they are a polygon's "
                    "corners, give --profile-as or profile_as",
                    max_segments));
  const Explanation& best = reading.walls.front();
  RecoveredWall found{best.chain, 0, {}, {}, best.variants};
  if (points_as == PointsAs::either) require_decided(list, reading, found.remarks);
  for (const Explanation& other : std::span(reading.walls).subspan(1)) {
    // A corner needs evidence. Noise is none, and nor is a chord across a gap in the points.
    const double excusable = has_chord(best.chain) ? 2 * roughest_tolerance : 2e-3;
    const bool spares_corner = blunt_corner(best.chain) && !blunt_corner(other.chain) && other.deviation < excusable;
    if (fits_as_well(other, best) || spares_corner) found.rivals.push_back(other.chain);
  }
  if (auto bowed = with_chords_bowed(best, reading.points)) found.rivals.push_back(std::move(*bowed));
  found.warnings = doubts_about(best, reading.points, list);
  if (vertices)
    found.remarks.emplace_back(
        "the points lie on facets, as in a slice of a mesh, and the wall is taken through the facets' edges");
  if (vertices && points_as == PointsAs::either) found.rivals.push_back(polygon_of(list, 6 * list.rounding));
  std::erase_if(found.rivals, [](const std::vector<Segment>& chain) { return !is_wall(chain); });
  const auto spike =
      reading.points.size() < least_points_to_judge ? std::nullopt : spike_among(reading.points, best.scatter);
  if (spike)
    found.warnings.push_back(fmt::format("the point {} stands out from its neighbours, and the wall follows it",
                                         point_text(list.as_given(reading.points[*spike]))));
  for (const Meridian& stray : strays) {
    found.warnings.push_back(fmt::format(
        "the point {} stands out by {:.2g} from the wall that the others give, and is left out",
        point_text(list.as_given(stray)), list.radius * std::abs(distances_from(best.chain, {&stray, 1})(0))));
    std::erase_if(list.points, [&](const Meridian& point) { return (point - stray).norm() == 0; });
  }
  return found;
}

}  // namespace

RecoveredWall recover_wall(std::vector<Meridian> points, PointsAs points_as, bool closes_flat) {
  PointList list = tidied(std::move(points), closes_flat || points_as == PointsAs::polygon);
  RecoveredWall found =
      points_as == PointsAs::polygon ? RecoveredWall{polygon_of(list, 1e-5), 0} : best_wall(list, points_as);
  if (found.chain.size() > max_segments)
    throw InputError(fmt::format("a polygon may have up to {} sides, and this has more", max_segments));
  found.remarks.insert(found.remarks.begin(), list.remarks.begin(), list.remarks.end());
  found.deviation = list.radius * distances_from(found.chain, list.points).cwiseAbs().maxCoeff();
  const auto restore = [&](std::vector<Segment>& chain) {
    for (Segment& segment : chain) segment = segment.rescaled(-list.floor / list.radius, 1 / list.radius);
  };
  restore(found.chain);
  std::ranges::for_each(found.rivals, restore);
  return found;
}

}  // namespace microslosh::offline
