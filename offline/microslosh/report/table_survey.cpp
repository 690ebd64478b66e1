#include "microslosh/report/table_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "microslosh/microslosh.hpp"
#include "microslosh/study/sweep.hpp"
#include "microslosh/study/tank_section.hpp"

namespace microslosh::offline {
namespace {

constexpr double weightless_bond = 0.01;  // below it nothing changes that a figure could show

/// Of a tank at a height, over its radius; 1 outside the tank.
double half_width(const std::vector<Meridian>& wall, double height) {
  double widest = 0;
  for (std::size_t i = 1; i < wall.size(); ++i) {
    const auto [from, to] = std::pair(wall[i - 1], wall[i]);
    if (from.z <= height && to.z > height)
      widest = std::max(widest, std::lerp(from.r, to.r, (height - from.z) / (to.z - from.z)));
  }
  return widest > 0 ? widest : 1;
}

/// A spring from the left wall to a mass on the axis.
Series spring(double radius, double height, int colour) {
  Series zigzag{"", colour, Stroke::solid, {{-radius, height}, {-0.8 * radius, height}}};
  for (int turn = 0; turn < 8; ++turn) {
    zigzag.points.push_back({(-0.77 + 0.06 * turn) * radius, height + (turn % 2 == 0 ? 0.05 : -0.05) * radius});
  }
  zigzag.points.insert(zigzag.points.end(), {{-0.32 * radius, height}, {0, height}});
  return zigzag;
}

}  // namespace

struct TableSurvey::Reading {
  ResultFor<TableView, double> result;
  /// Of the first mode: frequency, mass, height, damping and the error of flat theory. Then the other frequencies.
  std::vector<double> values;
};

TableSurvey::TableSurvey(const GeneratedTable& table)
    : table_(&table),
      vessel_(vessel_of(table.spec.wall)),
      ranges_{table.spec.contact_angle_deg, table.spec.bond, table.spec.fill},
      units_{{{"contact angle [deg]", 1}, {"Bond number", 1}, {"fill", 1}}},
      quantities_{frequency_label, "slosh mass [M]", "height [R]", "damping factor", "error of flat theory [%]"} {
  const TableSpec& spec = table.spec;
  if (spec.wall) {
    ranges_[fill_axis] = {table.image.header().fill.least, table.image.header().fill.most};
    units_[fill_axis] = {"fill fraction [%]", 100 / spec.wall->full_fill()};
    quantities_.back() = "shift from flat theory [%]";  // its error would be infinite for a free mass
  } else {
    ranges_[fill_axis].least =
        std::min(std::max(spec.fill.least, min_fill_range(spec).least + table_clearance), spec.fill.most);
  }
  if (spec.envelope) {
    units_[bond_axis] = {"axial acceleration [m/s²]", 1 / spec.envelope->tank.bond_per_acceleration()};
    units_[fill_axis] = {"liquid mass [kg]", spec.envelope->tank.mass_per_fill()};
    quantities_ = {"frequency [Hz]", "slosh mass [kg]", "height [m]", "damping ratio [%]", quantities_.back()};
  }
  const auto add = [&](const std::string& mode) { quantities_.push_back(mode + (spec.envelope ? " [Hz]" : "")); };
  for (int n = 2; n <= spec.lateral_modes; ++n) add(fmt::format("lateral {}", n));
  for (int n = 1; n <= spec.axial_modes; ++n) add(fmt::format("axial {}", n));
  for (const int order : spec.other_orders) {
    for (int n = 1; n <= spec.other_modes; ++n) add(fmt::format("m = {}, n = {}", order, n));
  }
}

TableSurvey::Reading TableSurvey::read(const PerAxis<double>& point) const {
  const TableView view = table_->image.view();
  const std::optional<Envelope>& envelope = table_->spec.envelope;
  const auto result = lookup<double>(view, {point[angle_axis], point[bond_axis], point[fill_axis]});
  const auto frequency = [&](double eigenvalue) {
    return envelope ? envelope->tank.frequency_hz(eigenvalue) : std::sqrt(eigenvalue);
  };
  const LateralMode<double>& first = result.lateral[0];
  const Case problem{
      result.point.contact_angle_deg, result.point.bond, result.point.fill, ContactLine::free, 1, table_->spec.wall};
  const double flat = flat_eigenvalues(problem, 1).front();
  std::vector<double> values{
      frequency(first.eigenvalue), first.mass, first.height, first.damping_factor,
      problem.wall ? shift_percent(first.eigenvalue, flat) : shift_percent(flat, first.eigenvalue)};
  if (envelope) {
    const LateralSlosh<double> slosh =
        slosh_model(view, envelope->tank.for_runtime(problem.contact_angle_deg), problem.fill * units_[fill_axis].scale,
                    problem.bond * units_[bond_axis].scale)
            .lateral[0];
    values = {slosh.frequency_hz, slosh.mass_kg, slosh.height_m, 100 * slosh.damping_ratio, values.back()};
  }
  const auto layout = view.source().layout;
  for (std::uint32_t n = 1; n < layout.lateral(); ++n) values.push_back(frequency(result.lateral[n].eigenvalue));
  for (std::uint32_t n = 0; n < layout.axial(); ++n) values.push_back(frequency(result.axial[n].eigenvalue));
  for (std::uint32_t n = 0; n < layout.other(); ++n) values.push_back(frequency(result.other[n].eigenvalue));
  return {result, values};
}

std::vector<double> TableSurvey::levels(Axis axis, int count) const {
  const Range& range = ranges_[axis];
  if (range.is_single()) return {range.least};
  const double least_positive = axis == bond_axis ? std::max(range.least, weightless_bond) : range.least;
  if (axis == angle_axis || (axis == fill_axis && table_->spec.wall) || range.most < 100 * least_positive ||
      -range.least > 0.05 * range.most) {
    return even_steps(range.least, range.most, count);
  }
  std::vector<double> values = even_ratios(least_positive, range.most, count);
  if (count < 10)
    values.front() = std::max(range.least, 0.0);  // too few for an axis, so the end need not suit a logarithm
  return values;
}

std::string TableSurvey::describe(Axis axis, double value) const {
  if (axis == angle_axis) return fmt::format("{:.4g}°", value);
  const double scaled = value * units_[axis].scale;
  if (table_->spec.envelope) return fmt::format("{:.3g} {}", scaled, axis == bond_axis ? "m/s²" : "kg");
  return axis == bond_axis ? fmt::format("Bo {:.3g}", value) : vessel_->load_text(value);
}

Panel TableSurvey::tank_panel(double bond, double fill) const {
  const std::optional<Envelope>& envelope = table_->spec.envelope;
  const auto result = read({most_curved_angle(ranges_[angle_axis]), bond, fill}).result;
  const Point<double>& at = result.point;
  const double radius = envelope ? envelope->tank.radius_m : 1;
  const SectionView section =
      vessel_->section({at.contact_angle_deg, at.bond, at.fill, ContactLine::free, 1, table_->spec.wall}, 161);
  Panel panel = tank_section(section, radius, envelope ? "m" : "R");
  panel.title =
      fmt::format("{}, {}, {}{}", describe(angle_axis, at.contact_angle_deg), describe(bond_axis, at.bond),
                  describe(fill_axis, at.fill), result.status == Status::unsettled ? " (the least covered)" : "");
  const auto add_mass = [&](const std::string& name, double share, double height, int colour) {
    const std::string label = envelope ? fmt::format("{}: {:.3g} kg", name, share * at.fill * units_[fill_axis].scale)
                                       : fmt::format("{}: {:.3g} M", name, share);
    // Near a zero of its mass, a mode's height runs off to any distance.
    const bool shows = height > -1 && height * radius < panel.y.most;
    panel.series.push_back({shows ? label : label + ", off scale", colour, Stroke::markers});
    if (!shows) return;
    panel.y.least = std::min(panel.y.least.value_or(0), (height - 0.2) * radius);
    if (colour != grey)
      panel.series.push_back(spring(radius * half_width(section.wall, height), height * radius, colour));
    panel.series.push_back({"", colour, Stroke::markers, {{0, height * radius}}, 0.4 + 2.6 * std::sqrt(share)});
  };
  add_mass("fixed", result.fixed.mass, result.fixed.height, grey);
  for (int n = 0; n < std::min(table_->spec.lateral_modes, 3); ++n) {
    add_mass(fmt::format("mode {}", n + 1), result.lateral[n].mass, result.lateral[n].height, n);
  }
  return panel;
}

Figure TableSurvey::tank_figure() const {
  const Range& bonds = ranges_[bond_axis];
  const Range& fills = ranges_[fill_axis];
  std::vector<double> shown_bonds{std::clamp(0.0, bonds.least, bonds.most), bonds.most};
  std::vector<double> shown_fills{std::clamp(1.2, fills.least, fills.most)};
  if (table_->spec.wall) {  // its surface changes with the load, and most where Bo is a few
    shown_bonds.insert(shown_bonds.begin() + 1, std::clamp(5.0, shown_bonds.front(), bonds.most));
    shown_fills = {std::lerp(fills.least, fills.most, 0.85), std::lerp(fills.least, fills.most, 0.4),
                   std::lerp(fills.least, fills.most, 0.05)};
  }
  for (std::vector<double>* const values : {&shown_bonds, &shown_fills})
    values->erase(std::unique(values->begin(), values->end()), values->end());
  Figure figure{"The liquid at rest, and its spring-mass model", static_cast<int>(shown_bonds.size())};
  for (const double fill : shown_fills) {
    for (const double bond : shown_bonds) figure.panels.push_back(tank_panel(bond, fill));
  }
  return figure;
}

std::vector<double> TableSurvey::steps_with_jumps(Axis along, PerAxis<double> point) const {
  const auto piece_at = [&](double value) {
    point[along] = value;
    return table_->image.piece_at({point[angle_axis], point[bond_axis], point[fill_axis]});
  };
  std::vector<double> steps;
  for (const double value : levels(along, 81)) {
    if (!steps.empty() && piece_at(steps.back()) != piece_at(value)) {
      Range jump{steps.back(), value};
      for (int halving = 0; halving < 20; ++halving) {
        const double middle = (jump.least + jump.most) / 2;
        (piece_at(middle) == piece_at(steps.back()) ? jump.least : jump.most) = middle;
      }
      // The model changes fastest beside a jump.
      steps.insert(steps.end(),
                   {jump.least, gap, jump.most, std::lerp(jump.most, value, 0.1), std::lerp(jump.most, value, 0.4)});
    }
    steps.push_back(value);
  }
  return steps;
}

Figure TableSurvey::envelope_figure(Axis along, Axis across) const {
  constexpr std::array headings{"First lateral mode", "Its slosh mass", "Its height", "Its damping",
                                "Flat-surface theory's first frequency"};
  std::vector<double> scaled = levels(along, 81);
  for (double& value : scaled) value *= units_[along].scale;
  PlotAxis x = axis_for(units_[along].label, scaled);
  x.is_log = x.is_log && along != angle_axis && !(along == fill_axis && table_->spec.wall);

  const auto held = static_cast<Axis>(angle_axis + bond_axis + fill_axis - along - across);
  PerAxis<double> point{};
  point[held] =
      held == angle_axis ? most_curved_angle(ranges_[held]) : levels(held, 3).at(ranges_[held].is_single() ? 0 : 1);
  Figure figure{fmt::format("Against {}, at {}", x.label.substr(0, x.label.find(" [")), describe(held, point[held])),
                2};
  for (std::size_t k = 0; k < headings.size(); ++k) figure.panels.push_back({headings.at(k), x, {quantities_[k]}});
  Panel all_modes{"", x, {quantities_[0], true}};

  int colour = 0;
  for (const double level : levels(across, 4)) {
    point[across] = level;
    std::vector<Series> lines(quantities_.size(), {describe(across, level), colour++});
    for (const double step : steps_with_jumps(along, point)) {
      point[along] = std::isnan(step) ? point[along] : step;
      const Reading reading = read(point);
      const bool shows = !std::isnan(step) && reading.result.status == Status::ok;
      for (std::size_t k = 0; k < lines.size(); ++k) {
        lines[k].points.push_back({step * units_[along].scale, shows ? reading.values[k] : gap});
      }
    }
    for (std::size_t k = 0; k < headings.size(); ++k) figure.panels[k].series.push_back(lines[k]);
    all_modes.title = "The table's modes, at " + describe(across, level);
    all_modes.series = {{"lateral 1", 0, Stroke::solid, lines[0].points}};
    for (std::size_t k = headings.size(); k < lines.size() && all_modes.series.size() < 7; ++k) {
      all_modes.series.push_back({quantities_[k].substr(0, quantities_[k].find(" [")),
                                  static_cast<int>(all_modes.series.size()), Stroke::solid, lines[k].points});
    }
  }
  figure.panels[0].y.is_log = (along == bond_axis || !table_->spec.wall) &&
                              ranges_[bond_axis].most > 100 * std::max(ranges_[bond_axis].least, 1.0);
  figure.panels.push_back(all_modes);
  return figure;
}

std::vector<Figure> TableSurvey::envelope_figures() const {
  std::vector<Figure> figures;
  for (const Axis along : {bond_axis, fill_axis, angle_axis}) {
    if (!ranges_[along].is_single())
      figures.push_back(envelope_figure(along, along == bond_axis ? fill_axis : bond_axis));
  }
  return figures;
}

DataTable TableSurvey::envelope_table() const {
  DataTable table{"envelope", {units_[angle_axis].label, units_[bond_axis].label, units_[fill_axis].label}};
  table.columns.insert(table.columns.end(), quantities_.begin(), quantities_.end());
  for (const double angle : levels(angle_axis, 2)) {
    for (const double bond : levels(bond_axis, 4)) {
      for (const double fill : levels(fill_axis, 3)) {
        const auto [result, values] = read({angle, bond, fill});
        std::vector<double> row{
            angle,
            (result.status == Status::unsettled || result.status == Status::near_ring ? result.point.bond : bond) *
                units_[bond_axis].scale,
            result.point.fill * units_[fill_axis].scale};
        row.insert(row.end(), values.begin(), values.end());
        if (std::find(table.rows.begin(), table.rows.end(), row) == table.rows.end()) table.rows.push_back(row);
      }
    }
  }
  return table;
}

}  // namespace microslosh::offline
