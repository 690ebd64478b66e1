#pragma once

#include <string>

#include "microslosh/study/figure.hpp"

namespace microslosh::offline {

/// A script, with its data, that writes the figure as SVG to standard output.
std::string gnuplot_script(const Figure& figure);

struct Drawing {
  std::string svg;
  std::string problem;  ///< why there is no SVG, for the user; empty if there is
};

/// Runs the gnuplot on the PATH. One that is missing or fails is no error, since the data matters more.
Drawing render_svg(const Figure& figure);

}  // namespace microslosh::offline
