#include <fmt/format.h>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/spec/drawn_shape.hpp"
#include "microslosh/modes/rivals.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/study/wall_figure.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

/// With no case to go by, a wetting liquid from Bo = 1 up.
void warn_if_undecided(const TankShape& shape) {
  std::vector<Case> problems;
  for (const double bond : {1, 10, 1000}) {
    for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9})
      problems.push_back({2, bond, share * shape.wall->full_fill(), ContactLine::free, 1, shape.wall});
  }
  if (const std::optional<std::string> doubt = undecided_wall(problems, shape.rivals)) print_warnings({*doubt});
}

std::string unit_line(const TankShape& shape) {
  for (const std::string_view unit : {"m", "cm", "mm", "um", "in", "ft"}) {
    if (std::abs(shape.radius_m.value_or(0) / shape.wall->radius_as_given() / parse_length_unit("unit", unit) - 1) <
        1e-9)
      return fmt::format("unit = \"{}\"\n", unit);
  }
  return "";
}

ExitStatus run_shape(const Arguments& arguments) {
  const TankShape shape = shape_from(arguments);
  if (!shape.wall) throw InputError("give a shape, such as --profile wall.dxf");
  require_distinct_files(arguments, {"--out", "--figure"}, shape.files);
  warn_if_undecided(shape);
  if (arguments.has("--figure")) {
    const auto [svg, problem] = render_svg(wall_figure(shape.chain, shape.points));
    problem.empty() ? write_file(arguments.text("--figure"), svg) : print_warnings({problem});
  }
  const std::string text =
      "[shape]\n" + with_hardware_lines(unit_line(shape) + segments_text(shape.chain), *shape.wall);
  arguments.has("--out") ? write_file(arguments.text("--out"), text) : print_result(text);
  return done;
}

}  // namespace

Command shape_command() {
  return {"shape", "Show the wall that a drawing gives, and write it as segments to correct and keep",
          "  microslosh shape --profile wall.csv --figure wall.svg --out wall.toml\n",
          with_shape_options(
              {{"--out", "FILE", "For the [shape], to use with --shape or in a spec (default: standard output)"},
               {"--figure", "FILE", "Also draw the points over the wall, and its curvature, as SVG"},
               {"--radius", "M", "Of the tank, for lengths in metres"}}),
          run_shape};
}

}  // namespace microslosh::cli
