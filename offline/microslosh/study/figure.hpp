#pragma once

#include <optional>
#include <string>
#include <vector>

// A figure as plain data. report/gnuplot.hpp draws it. All strings are literal text, and NaN is a gap.

namespace microslosh::offline {

struct PlotPoint {
  double x;
  double y;
};

enum class Stroke { solid, dashed, dotted, markers, linked_markers, bars, area };

inline constexpr int black = -1;
inline constexpr int grey = -2;

struct Series {
  std::string label;  ///< empty for none in the legend
  int colour = 0;     ///< black, grey, or from 0 in a palette that is safe for colour-blind readers
  Stroke stroke = Stroke::solid;
  std::vector<PlotPoint> points{};
  double marker_size = 1;
};

struct PlotAxis {
  PlotAxis(std::string text = {}, bool logarithmic = false, std::optional<double> from = {},
           std::optional<double> to = {}, double step = 0);

  std::string label;
  bool is_log;
  std::optional<double> least;
  std::optional<double> most;
  double tick_step;  ///< 0 leaves it to the plotter
};

/// A linear or a logarithmic axis, whichever suits the values, that ends where they do.
PlotAxis axis_for(std::string label, const std::vector<double>& values);

/// Signed values on a grid, in colour, with contours at plus and minus each level.
struct ColourMap {
  std::string label;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> values;  ///< [x][y]
  std::vector<double> levels;
  std::string unit;
};

/// A surface of revolution, displaced by displacement cos(m theta), inside a tank of unit radius.
struct TankView {
  std::vector<PlotPoint> profile;  ///< r and height
  std::vector<double> displacement;
  int azimuthal_order;
  double wall_height;
  std::vector<PlotPoint> directions{};  ///< of the displacement; upward if empty
  std::vector<PlotPoint> wall{};        ///< its meridian; a cylinder if empty
};

struct Panel {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Series> series{};
  bool has_equal_scales = false;
  std::optional<ColourMap> map{};
  std::optional<TankView> view{};  ///< in 3-D, in place of all else
};

struct Figure {
  std::string title;
  int columns = 1;
  std::vector<Panel> panels{};  ///< row by row
};

/// `count` values from `first` to `last`, in even steps or in even ratios.
std::vector<double> even_steps(double first, double last, int count);
std::vector<double> even_ratios(double first, double last, int count);

}  // namespace microslosh::offline
