#include "microslosh/report/settling_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microslosh/lookup.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/numerics/parallel.hpp"
#include "microslosh/study/sweep.hpp"

namespace microslosh::offline {
namespace {

constexpr int not_covered = -1;

std::string part_name(const Wall& wall, std::size_t index) {
  const Segment& segment = wall.segments()[index];
  const bool is_upright = segment.is_straight() && std::abs(segment.end().r - segment.start().r) < 1e-9;
  if (wall.segments().size() == 1) return "wall";
  if (is_upright) return "barrel";
  if (wall.domes()) return index == 0 ? "bottom dome" : "top dome";
  return fmt::format("segment {}", index + 1);
}

class Map {
 public:
  Map(const GeneratedTable& table, double contact_angle_deg)
      : table_(table), wall_(*table.spec.wall), angle_(contact_angle_deg) {
    const microslosh_table_header& header = table.image.header();
    const TableSpec& spec = table.spec;
    // Where it spans decades the axis is logarithmic, and starts where less thrust would change little.
    const double least = std::max<double>(header.bond.least, 0.01);
    is_log_ = header.bond.most > 30 * least;
    bonds_ = {is_log_ ? least : header.bond.least, header.bond.most};
    fills_ = {header.fill.least, header.fill.most};
    x_scale_ = spec.envelope ? spec.envelope->tank.mass_per_fill() : 100 / wall_.full_fill();
    y_scale_ = spec.envelope ? 1 / spec.envelope->tank.bond_per_acceleration() : 1;
  }

  /// Strips of colour, a row for each step of Bo.
  [[nodiscard]] Panel regions() const {
    Panel panel = blank("Where it is settled, and its contact line");
    std::vector<Series> areas{{"left out", grey, Stroke::area}};
    for (std::size_t i = 0; i < wall_.segments().size(); ++i)
      areas.push_back({part_name(wall_, i), static_cast<int>(i), Stroke::area});
    const std::vector<double> bonds = bond_steps(241);
    const std::vector<double> fills = even_steps(fills_.least, fills_.most, 401);
    std::vector<int> segment_of(MICROSLOSH_MAX_PIECES, not_covered);
    for (std::size_t row = 1; row + 1 < bonds.size(); row += 2) {
      std::size_t first = 0;
      for (std::size_t i = 1; i < fills.size(); ++i) {
        const int piece = piece_at(bonds[row], fills[first]);
        if (i + 1 < fills.size() && piece_at(bonds[row], fills[i]) == piece) continue;
        if (piece != not_covered && segment_of[piece] == not_covered)
          segment_of[piece] = segment_at(bonds[row], fills[(first + i) / 2]);
        const double low = bonds[row - 1] * y_scale_;
        const double high = bonds[row + 1] * y_scale_;
        const double left = fills[first] * x_scale_;
        const double right = fills[i] * x_scale_;
        std::vector<PlotPoint>& points = areas[piece == not_covered ? 0 : segment_of[piece] + 1].points;
        points.insert(points.end(), {{left, low}, {right, low}, {right, high}, {left, high}, {gap, gap}});
        first = i;
      }
    }
    std::copy_if(areas.begin(), areas.end(), std::back_inserter(panel.series),
                 [](const Series& area) { return !area.points.empty(); });
    panel.series.push_back(critical_line());
    return panel;
  }

  [[nodiscard]] Panel flat_theory() const {
    Panel panel = blank("First frequency against flat-surface theory");
    const std::vector<double> bonds = bond_steps(36);
    const std::vector<double> fills = even_steps(fills_.least, fills_.most, 48);
    ColourMap map{"frequency shift [%]", {}, {}, std::vector<double>(fills.size() * bonds.size(), gap),
                  {1, 10, 50},           "%"};
    for (const double fill : fills) map.x.push_back(fill * x_scale_);
    for (const double bond : bonds) map.y.push_back(bond * y_scale_);
    parallel_for(map.values.size(), 0, [&](std::size_t i) {
      const Case problem{angle_, bonds[i % bonds.size()], fills[i / bonds.size()], ContactLine::free,
                         1,      table_.spec.wall};
      const Value<double> first = first_eigenvalue<double>(table_.image.view(), {angle_, problem.bond, problem.fill});
      if (first.status == Status::ok) map.values[i] = shift_percent(first.value, flat_eigenvalues(problem, 1).front());
    });
    panel.map = map;
    return panel;
  }

 private:
  [[nodiscard]] std::vector<double> bond_steps(int count) const {
    return (is_log_ ? even_ratios : even_steps)(bonds_.least, bonds_.most, count);
  }

  [[nodiscard]] Panel blank(const std::string& title) const {
    const bool is_si = table_.spec.envelope.has_value();
    return {title,
            {is_si ? "liquid mass [kg]" : "fill fraction [%]", false, fills_.least * x_scale_, fills_.most * x_scale_},
            {is_si ? "axial acceleration [m/s²]" : "Bond number", is_log_, bonds_.least * y_scale_,
             bonds_.most * y_scale_}};
  }

  [[nodiscard]] int piece_at(double bond, double fill) const {
    const Point<double> point{angle_, bond, fill};
    return first_eigenvalue(table_.image.view(), point).status == Status::ok
               ? static_cast<int>(table_.image.piece_at(point))
               : not_covered;
  }

  [[nodiscard]] int segment_at(double bond, double fill) const {
    const std::optional<Surface> surface = settled_surface({&wall_, angle_, fill}, bond);
    return surface ? static_cast<int>(surface->contact().segment) : not_covered;
  }

  [[nodiscard]] Series critical_line() const {
    const std::vector<double> fills = even_steps(fills_.least, fills_.most, 121);
    Series line{"", black, Stroke::solid, std::vector<PlotPoint>(fills.size())};
    parallel_for(fills.size(), 0, [&](std::size_t i) {
      const double bond = settling_limit({&wall_, angle_, fills[i]}, 1e-2).bond;
      line.points[i] = {fills[i] * x_scale_,
                        std::clamp(bond, is_log_ ? bonds_.least / 2 : -max_bond, 2 * max_bond) * y_scale_};
    });
    const auto shows = [&](const PlotPoint& point) { return point.y > bonds_.least * y_scale_; };
    if (std::any_of(line.points.begin(), line.points.end(), shows)) line.label = "critical";
    return line;
  }

  const GeneratedTable& table_;
  const Wall& wall_;
  double angle_;
  bool is_log_;
  Range bonds_;
  Range fills_;
  double x_scale_;
  double y_scale_;
};

}  // namespace

Figure settling_map(const GeneratedTable& table, double contact_angle_deg) {
  const Map map(table, contact_angle_deg);
  return {fmt::format("Over load and acceleration, at a contact angle of {:.4g}°", contact_angle_deg),
          2,
          {map.regions(), map.flat_theory()}};
}

}  // namespace microslosh::offline
