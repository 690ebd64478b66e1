// Draws seeded tanks as users would, reads each drawing back, and compares its first frequency with the exact wall's.
//   survey_drawings FIRST COUNT

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <numbers>

#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/formats/text/csv_reader.hpp"
#include "microslosh/modes/rivals.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/numerics/parallel.hpp"
#include "microslosh/numerics/seeded.hpp"
#include "microslosh/wall/heads.hpp"

namespace {

using namespace microslosh::offline;
using std::numbers::pi;

void add_head(Seeded& random, double radius, std::vector<Segment>& chain) {
  const Meridian from = chain.empty() ? Meridian() : chain.back().end();
  const double kind = random.share();
  const double size = random.share();
  if (kind < 0.65)
    return chain.push_back(ellipsoidal_head(from, radius, radius * (kind < 0.3 ? 1 : 0.45 + 0.75 * size)));
  if (kind < 0.77) return chain.push_back(conical_head(from, radius, 35 + 35 * size));
  for (const Segment& part :
       torispherical_head(from, radius, radius * (1.5 + 0.5 * size), radius * random.between(0.15, 0.4)))
    chain.push_back(part);
}

/// In mm. One in eight is a pear: two spherical ends on a cone that touches both, which is no head of the usual kinds.
std::vector<Segment> tank_of(int number, Seeded& random) {
  const double radius = random.between(100, 1500);
  std::vector<Segment> chain;
  if (number % 8 == 5) {
    const double slope = random.between(0.9, 1.35);
    const double tip = radius * random.between(0.3, 0.6);
    const Meridian centre{0, tip + (radius - tip) / std::cos(slope)};
    chain = {Segment(EllipticArc{{0, tip}, {tip, tip}, 0, slope}),
             Segment(EllipticArc{centre, {radius, radius}, slope, pi})};
    chain.insert(chain.begin() + 1, Segment(StraightLine{chain[0].end(), chain[1].start()}));
    return chain;
  }
  add_head(random, radius, chain);
  const double barrel = number % 3 == 0 ? random.between(0.05, 0.4) : random.between(0.4, 3);
  chain.emplace_back(StraightLine{chain.back().end(), chain.back().end() + Meridian{0, barrel * radius}});
  add_head(random, radius, chain);
  return chain;
}

/// At even or random steps along the whole wall, so that the joints fall between the points.
std::vector<Meridian> points_along(const std::vector<Segment>& chain, int count, Seeded* uneven) {
  std::vector<std::pair<double, WallPosition>> marks{{0, {}}};
  for (std::size_t k = 0; k < chain.size(); ++k) {
    for (int i = 0; i < 400; ++i)
      marks.push_back({marks.back().first + chain[k].at((i + 0.5) / 400).velocity.norm() / 400, {k, (i + 1) / 400.0}});
  }
  std::vector<double> shares{0, 1};
  for (int i = 1; i < count; ++i)
    shares.push_back(uneven != nullptr ? uneven->share() : static_cast<double>(i) / count);
  std::ranges::sort(shares);
  std::vector<Meridian> points;
  for (const double share : shares) {
    const auto [segment, t] = std::ranges::lower_bound(marks, share * marks.back().first, {}, [](const auto& mark) {
                                return mark.first;
                              })->second;
    points.push_back(chain[segment].at(t).position);
  }
  return points;
}

/// A line by its two ends, and an arc at even steps of about `turn`, with `along` more points on each chord.
std::vector<Meridian> points_by_segment(const std::vector<Segment>& chain, double turn, int along) {
  std::vector<Meridian> points{chain.front().start()};
  for (const Segment& segment : chain) {
    const int steps =
        segment.is_straight() ? 1 : static_cast<int>(std::ceil((segment.at(1).angle() - segment.at(0).angle()) / turn));
    for (int i = 1; i <= steps; ++i) {
      const Meridian from = points.back();
      for (int k = 1; k <= along + 1; ++k)
        points.push_back(from + (segment.at(static_cast<double>(i) / steps).position - from) * (k / (along + 1.0)));
    }
  }
  return points;
}

/// Both halves and a centre line, anywhere on the sheet, and in no order.
std::string dxf_of(const std::vector<Segment>& chain, Seeded& random) {
  const Meridian origin{random.between(-3e3, 3e3), random.between(-3e3, 3e3)};
  const auto at = [&](int code, const Meridian& p) {
    return fmt::format("{}\n{:.6f}\n{}\n{:.6f}\n", code, p.r, code + 10, p.z);
  };
  std::map<double, std::string> entities{
      {0.5, "LINE\n6\nCENTER\n" + at(10, origin) + at(11, origin + Meridian{0, 1e4})}};
  for (const Segment& segment : chain) {
    for (const double side : {-1, 1}) {
      const auto placed = [&](const Meridian& p) { return origin + Meridian{side * p.r, p.z}; };
      const auto* const arc = std::get_if<EllipticArc>(&segment.shape());
      entities[random.share()] =
          arc == nullptr ? "LINE\n" + at(10, placed(segment.end())) + at(11, placed(segment.start()))
                         : fmt::format("ELLIPSE\n{}{}40\n{}\n41\n{}\n42\n{}\n230\n{}\n", at(10, placed(arc->centre)),
                                       at(11, {0, -arc->semi_axes.z}), arc->semi_axes.r / arc->semi_axes.z,
                                       arc->from_rad, arc->to_rad, side);
    }
  }
  std::string text = "0\nSECTION\n2\nENTITIES\n";
  for (const auto& [order, entity] : entities) text += "0\n" + entity;
  return text + "0\nENDSEC\n0\nEOF\n";
}

constexpr std::array kinds{"by segment", "even",       "uneven", "noise of 0.1%", "one bad point", "slice of a mesh",
                           "diameters",  "z before r", "DXF"};

TankShape read_back(std::size_t kind, const std::vector<Segment>& chain, Seeded& random) {
  if (kind == 8) return read_dxf_profile({"wall.dxf", dxf_of(chain, random)}, {});
  const double radius = Wall(chain).radius_as_given();
  const int count = static_cast<int>(kind == 3 ? random.between(60, 400) : random.between(30, 90));
  const double turn = random.between(0.1, 0.33);
  std::vector<Meridian> points = kind == 0 || kind == 5 ? points_by_segment(chain, turn, kind == 5 ? 1 : 0)
                                                        : points_along(chain, count, kind == 2 ? &random : nullptr);
  for (Meridian& point : points) {
    const double noise = kind == 3 ? 1e-3 * radius * std::sqrt(3) : 0;
    point = point + Meridian{random.between(-noise, noise), random.between(-noise, noise)};
  }
  if (kind == 4)
    points[static_cast<std::size_t>(random.between(3, count - 3))].r += radius * random.between(0.005, 0.05);
  std::string text = kind == 6 ? "diameter_mm,z_mm\n" : kind == 7 ? "" : "r_mm,z_mm\n";
  for (const auto& [r, z] : points)
    text += fmt::format("{:.2f},{:.2f}\n", kind == 7 ? z : kind == 6 ? 2 * r : r, kind == 7 ? r : z);
  return read_profile(TextLines("wall.csv", text, csv_limits),
                      {.points_as = kind == 5 ? PointsAs::curve : PointsAs::either});
}

std::optional<double> frequency_in(const std::shared_ptr<const Wall>& wall, double bond, double share) {
  try {
    return std::sqrt(solve({2, bond, share * wall->full_fill(), ContactLine::free, 1, wall},
                           {.modes = 1, .tolerance = 1e-3, .damping_tolerance = 1})
                         .modes[0]
                         .eigenvalue);
  } catch (const UnsettledError&) {
    return std::nullopt;
  }
}

enum Outcome : std::size_t { right, doubted, warned, refused, silent };

Outcome outcome_of(int number, std::string& detail) {
  Seeded random(5000 + number);
  const std::vector<Segment> chain = tank_of(number, random);
  const auto exact = std::make_shared<const Wall>(chain);
  Outcome worst = right;
  try {
    const TankShape shape = read_back(number % kinds.size(), chain, random);
    for (const double bond : {1, 10, 1000}) {
      for (const double share : {0.05, 0.2, 0.4, 0.6, 0.8, 0.95}) {
        const std::optional<double> truth = frequency_in(exact, bond, share);
        const std::optional<double> found = truth ? frequency_in(shape.wall, bond, share) : std::nullopt;
        if (!found) continue;  // a refusal of one load is not silent
        const Case problem{2, bond, share * shape.wall->full_fill(), ContactLine::free, 1, shape.wall};
        const bool warns = undecided_wall({&problem, 1}, shape.rivals).has_value();
        const Outcome outcome = std::abs(*found / truth.value_or(0) - 1) <= 0.02 ? (warns ? doubted : right)
                                : warns || !shape.warnings.empty()               ? warned
                                                                                 : silent;
        if (outcome > worst)
          detail = fmt::format("{:.4g} for {:.4g} at Bo {}, {} full, in\n{}", *found, truth.value_or(0), bond, share,
                               shape.text);
        worst = std::max(worst, outcome);
      }
    }
  } catch (const std::exception& error) {
    detail = error.what();
    return refused;
  }
  return worst;
}

int run(int first, int count) {
  std::vector<std::pair<Outcome, std::string>> found(count);
  parallel_for(count, 0,
               [&](std::size_t i) { found[i].first = outcome_of(first + static_cast<int>(i), found[i].second); });
  constexpr std::array names{"right", "right, with a warning", "off, with a warning", "refused", "wrong in silence"};
  std::array<int, names.size()> totals{};
  for (int i = 0; i < count; ++i) {
    const auto& [outcome, detail] = found[i];
    ++totals.at(outcome);
    if (outcome > doubted)
      fmt::print("drawing {}, {}, is {}: {}\n", first + i, kinds.at((first + i) % kinds.size()), names.at(outcome),
                 detail);
  }
  for (std::size_t k = 0; k < names.size(); ++k) fmt::print("{} {}\n", totals.at(k), names.at(k));
  return totals[silent] == 0 && 10 * (totals[right] + totals[doubted]) >= 9 * count ? 0 : 1;
}

}  // namespace

int main(int count, char** arguments) {
  try {
    return count == 3 ? run(std::stoi(arguments[1]), std::stoi(arguments[2])) : 2;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
