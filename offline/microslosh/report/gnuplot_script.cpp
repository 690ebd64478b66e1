#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "microslosh/report/gnuplot.hpp"

namespace microslosh::offline {
namespace {

constexpr int panel_width = 460;
constexpr int panel_height = 380;
constexpr int title_height = 34;

// Okabe and Ito's colours, and a diverging scale between the first two.
constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"};
constexpr std::string_view diverging =
    "set palette defined (-1 '#1F6FB0', -0.3 '#A6CEE8', 0 '#FAFAFA', 0.3 '#F6C49B', 1 '#D55E00')\n";

/// In single quotes gnuplot substitutes nothing: no backquotes, macros or escapes.
std::string literal(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) {
    // A typographic apostrophe cannot end the string, whichever way a version of gnuplot reads two straight ones.
    quoted += c == '\'' ? "’" : static_cast<unsigned char>(c) < ' ' ? " " : std::string(1, c);
  }
  return quoted + "'";
}

std::string number(double value) { return std::isfinite(value) ? fmt::format("{:.9g}", value) : "NaN"; }

/// A logarithmic axis of two decades or less would otherwise show hardly any numbers.
std::string ticks_within_decades(char name, const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (values.empty() || *most > 100 * *least) return "";
  std::vector<std::string> ticks;
  for (int power = 0; power < 4; ++power) {
    const double decade = std::pow(10, std::floor(std::log10(*least)) + power);
    ticks.insert(ticks.end(), {number(2 * decade), number(5 * decade)});
  }
  return fmt::format("set {}tics add ({})\n", name, fmt::join(ticks, ","));
}

std::string axis_settings(char name, const PlotAxis& axis, const std::vector<double>& values) {
  const auto end = [](const std::optional<double>& value) { return value ? number(*value) : "*"; };
  std::string text =
      fmt::format("set {}label {} offset {}\n", name, literal(axis.label), name == 'x' ? "0,0.5" : "0.8,0");
  if (axis.is_log) text += fmt::format("set logscale {}\n", name) + ticks_within_decades(name, values);
  if (axis.tick_step > 0) text += fmt::format("set {}tics {}\n", name, axis.tick_step);
  if (axis.least || axis.most)
    return text + fmt::format("set {}range [{}:{}]\n", name, end(axis.least), end(axis.most));
  // gnuplot cannot scale an axis to one value, or to none.
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (!values.empty() && *most - *least > 1e-6 * std::abs(*most)) return text;
  const double middle = values.empty() ? 1 : *most;
  const double margin = middle == 0 ? 1 : 0.1 * std::abs(middle);
  return text + fmt::format("set {}range [{}:{}]\n", name, number(middle - margin), number(middle + margin));
}

std::string style_of(const Series& series) {
  const char* const colour = series.colour == black  ? "#000000"
                             : series.colour == grey ? "#808080"
                                                     : palette.at(series.colour % palette.size());
  const Stroke stroke = series.points.size() == 1 && series.stroke < Stroke::markers ? Stroke::markers : series.stroke;
  constexpr std::array styles{"lines lw 2",
                              "lines lw 2 dt (4,3)",
                              "lines lw 2.5 dt (1,2)",
                              "points pt 7 ps {}",
                              "linespoints lw 1.5 pt 7 ps 0.6",
                              "boxes fs solid 1 noborder",
                              "filledcurves closed fs solid 0.35 noborder"};
  return fmt::format("with {} lc rgb '{}'",
                     fmt::format(fmt::runtime(styles.at(static_cast<std::size_t>(stroke))), series.marker_size),
                     colour);
}

/// The edges of the cell around values[i], half-way to its neighbours on the axis's own scale.
std::string cell_edges(const std::vector<double>& values, std::size_t i, bool is_log) {
  const auto middle = [&](std::size_t j) {
    return is_log ? std::sqrt(values[i] * values[j]) : (values[i] + values[j]) / 2;
  };
  return number(middle(i == 0 ? 0 : i - 1)) + " " + number(middle(std::min(i + 1, values.size() - 1)));
}

/// Returns the settings, and adds what is to be plotted. gnuplot finds the contours, on the axis's own scale.
std::string map_settings(const ColourMap& map, bool log_y, std::vector<std::string>& plots) {
  double largest = 1e-9;
  std::string cells = "$cells << END\n";
  std::string grid = "$grid << END\n";
  for (std::size_t i = 0; i < map.values.size(); ++i) {
    const std::size_t x = i / map.y.size();
    const std::size_t y = i % map.y.size();
    grid += fmt::format("{} {} {}\n{}", number(map.x[x]), number(log_y ? std::log10(map.y[y]) : map.y[y]),
                        number(map.values[i]), y + 1 == map.y.size() ? "\n" : "");
    if (std::isnan(map.values[i])) continue;
    largest = std::max(largest, std::abs(map.values[i]));
    cells += fmt::format("{} {} {}\n", cell_edges(map.x, x, false), cell_edges(map.y, y, log_y), number(map.values[i]));
  }
  std::string text = cells + "END\n" + grid + "END\nset contour base\nunset surface\n";
  // A gap shows in grey, since white is a value.
  text += "set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb '#B0B0B0' fs solid 1 noborder\n";
  plots.emplace_back("$cells using 1:3:1:2:3:4:5 with boxxyerror lw 0.8 lc palette fs solid 1 border notitle");
  constexpr std::array strokes{"lw 1.8 dt (1,2)", "lw 1.5 dt (4,3)", "lw 1.8"};
  for (std::size_t k = 0; k < map.levels.size(); ++k) {
    text += fmt::format("set cntrparam levels discrete -{0},{0}\nset table $level{1}\nsplot $grid\nunset table\n",
                        map.levels[k], k);
    plots.push_back(fmt::format("$level{} using 1:({}) with lines {} lc rgb '#000000' title {}", k,
                                log_y ? "10**$2" : "$2", strokes.at(k % strokes.size()),
                                literal(fmt::format("±{}{}", map.levels[k], map.unit))));
  }
  return text + fmt::format("{0}set cbrange [-{1}:{1}]\nset cblabel {2}\nunset grid\nset tics out nomirror\n",
                            diverging, number(largest), literal(map.label));
}

std::string view_script(const TankView& view) {
  constexpr int sectors = 48;
  std::string surface = "$surface << END\n";
  std::string wall = "$wall << END\n";
  std::string rim;
  std::string uprights;
  const std::vector<PlotPoint> meridian =
      view.wall.empty() ? std::vector<PlotPoint>{{1, 0}, {1, view.wall_height}} : view.wall;
  const auto is_narrower = [](const PlotPoint& a, const PlotPoint& b) { return a.x < b.x - 1e-9; };
  const double lowest_rim = std::max_element(meridian.begin(), meridian.end(), is_narrower)->y;
  const double highest_rim = std::max_element(meridian.rbegin(), meridian.rend(), is_narrower)->y;
  double largest = 0;
  for (int sector = 0; sector <= sectors; ++sector) {
    const double angle = 2 * std::numbers::pi * sector / sectors;
    const auto at = [&](double radius, double z) {
      return fmt::format("{:.4f} {:.4f} {:.4f}", radius * std::cos(angle), radius * std::sin(angle), z);
    };
    for (std::size_t i = 0; i < view.profile.size(); ++i) {
      const double rise = view.displacement[i] * std::cos(view.azimuthal_order * angle);
      largest = std::max(largest, std::abs(rise));
      const PlotPoint along = view.directions.empty() ? PlotPoint{0, 1} : view.directions[i];
      surface +=
          fmt::format("{} {:.5f}\n", at(view.profile[i].x + rise * along.x, view.profile[i].y + rise * along.y), rise);
    }
    surface += "\n";
    wall += at(1, lowest_rim) + "\n";
    rim += at(1, highest_rim) + "\n";
    if (sector % 12 != 4) continue;
    uprights += "\n\n";
    for (const auto& [radius, z] : meridian) uprights += at(radius, z) + "\n";
  }
  return fmt::format(
      "{}END\n{}\n\n{}{}END\n{}set cbrange [-{}:{}]\nset cblabel 'displacement [R]' offset -1,0\n"
      "set view 58,30,1.05\n{}set xyplane at 0\nset xrange [-1:1]\nset yrange [-1:1]\nset zrange [0:{}]\n"
      "set xtics 1 offset 0,-0.4\nset ytics 1 offset 0.8,0\nset ztics {}\nset xlabel 'x [R]'\nset ylabel 'y [R]'\n"
      "set zlabel 'height [R]' rotate by 90\nunset grid\nset pm3d depthorder border lc rgb '#909090' lw 0.25\n"
      "splot $wall with lines lc rgb '#606060' notitle, $surface using 1:2:3:4 with pm3d notitle\n",
      surface, wall, rim, uprights, diverging, number(largest), number(largest),
      view.wall.empty()
          ? ""
          : fmt::format("set view equal xyz\nset view 65,30,{:.3g}\n", std::min(1.1, 2.9 / view.wall_height)),
      number(1.01 * view.wall_height), std::ceil(view.wall_height / 2) / 2);
}

std::string panel_script(const Panel& panel) {
  if (panel.view) return view_script(*panel.view);
  std::vector<std::string> plots;
  std::string text = panel.map ? map_settings(*panel.map, panel.y.is_log, plots) : "";
  std::array<std::vector<double>, 2> drawn;
  for (std::size_t i = 0; i < panel.series.size(); ++i) {
    const Series& series = panel.series[i];
    text += fmt::format("$series{} << END\n", i);
    bool is_empty = true;
    for (const auto& [x, y] : series.points) {
      const bool shows = std::isfinite(y) && (y > 0 || !panel.y.is_log);
      text += shows ? fmt::format("{} {}\n", number(x), number(y)) : "\n";
      if (!shows) continue;
      is_empty = false;
      drawn[0].push_back(x);
      drawn[1].push_back(y);
    }
    text += "END\n";
    plots.push_back(fmt::format("{} {} title {}", is_empty ? "keyentry" : fmt::format("$series{} using 1:2", i),
                                style_of(series), literal(series.label)));
  }
  if (drawn[0].empty() && !panel.map) plots.emplace_back("NaN notitle");
  if (panel.has_equal_scales) text += "set size ratio -1\n";
  return text + axis_settings('x', panel.x, drawn[0]) + axis_settings('y', panel.y, drawn[1]) +
         fmt::format("plot {}\n", fmt::join(plots, ", "));
}

}  // namespace

std::string gnuplot_script(const Figure& figure) {
  const auto count = static_cast<int>(figure.panels.size());
  const int rows = (count + figure.columns - 1) / figure.columns;
  const int width = count == 1 ? panel_width * 3 / 2 : panel_width * figure.columns;
  const double row_height = count == 1 ? 1.2 * panel_height : panel_height;
  const double height = rows * row_height + title_height;
  std::string text = fmt::format(
      "set encoding utf8\nset terminal svg size {},{:.0f} dynamic noenhanced font 'sans-serif,13' background "
      "'#FFFFFF'\n"
      "set multiplot title {} font ',15'\n",
      width, height, literal(figure.title));
  for (int i = 0; i < count; ++i) {
    const int row = i / figure.columns;
    const double share = figure.panels[i].view ? 0.88 : 1;  // a 3-D plot puts its colour bar outside its size
    text += fmt::format(
        "reset\nset origin {},{}\nset size {},{}\nset title {} offset 0,-0.5\nset grid lt 1 lw 0.5 lc rgb '#DDDDDD'\n"
        "set key below horizontal Left reverse samplen 2.2 height 0.8\nset boxwidth 0.7\nset format '%g'\n{}",
        1.0 * (i % figure.columns) / figure.columns, (rows - 1 - row) * row_height / height, share / figure.columns,
        row_height / height, literal(figure.panels[i].title), panel_script(figure.panels[i]));
  }
  return text + "unset multiplot\n";
}

}  // namespace microslosh::offline
