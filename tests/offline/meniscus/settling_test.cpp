// The settling curve, which a table's coverage rests on, against the descent that `solve` makes for one load.

#include <algorithm>
#include <cmath>
#include <string>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/table/pieces/limits.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;

TEST_SUITE_BEGIN("meniscus");

namespace {

std::shared_ptr<const Wall> wall_of_shape(const std::string& shape) {
  return parse_spec({"shape", "name = \"tank\"\n" + shape +
                                  "\n[domain]\ncontact_angle_deg = 5\nbond = [0, 100]\nfill_fraction = [0.1, 0.9]\n"})
      .wall;
}

/// Where thrust is needed, the curve is not below the descent's value, nor far above that of any load nearby.
void check_curve(const Wall& wall, double angle, const Range& fractions) {
  const FillGrid grid(wall, {fractions.least * wall.full_fill(), fractions.most * wall.full_fill()});
  const Limits limits(grid, settling_curves(wall, angle, grid.step, {{}, 1, 0}).critical);
  const auto critical = [&](double fill) { return settling_limit({&wall, angle, fill}, 1e-4).bond; };
  for (std::ptrdiff_t node = 0; node < grid.nodes; node += 13) {
    CAPTURE(grid.at(node) / wall.full_fill());
    const double curve = std::max(limits.near(node, 0).bond, 0.0);
    CHECK(curve >= 0.99 * critical(grid.at(node)) - 1e-3);
    double nearby = 0;
    for (int step = -2; step <= 2; ++step) nearby = std::max(nearby, critical(grid.at(node + step)));
    CHECK(curve <= 1.15 * nearby + 0.01);
  }
}

}  // namespace

TEST_CASE("the curve follows a joint beyond which the first contact lines are hidden by lower ones") {
  const std::string start = "[[shape.segment]]\ntype = \"dome\"\nradius = 1\nheight = 0.55\n";
  const std::string barrel = "[[shape.segment]]\ntype = \"barrel\"\nlength = 1.5\n";
  const std::string dished = "[[shape.segment]]\ntype = \"torispherical\"\ncrown_radius = 1.6\nknuckle_radius = 0.3\n";
  const auto wall = wall_of_shape(start + barrel + dished);
  for (const double angle : {6.5, 10.4}) check_curve(*wall, angle, {0.05, 0.97});
}

TEST_CASE("a line that snaps across a slight corner onto a knuckle needs thrust, as it would at a smooth joint") {
  const auto wall = wall_of_shape(
      "[[shape.segment]]\ntype = \"dome\"\nradius = 0.97\nheight = 0.6\n[[shape.segment]]\ntype = \"line\"\n"
      "to = [1, 3.13]\n[[shape.segment]]\ntype = \"torispherical\"\ncrown_radius = 2\nknuckle_radius = 0.2\n");
  CHECK(settling_limit({wall.get(), 5.5, 0.8 * wall->full_fill()}).bond > 3);
  check_curve(*wall, 5.5, {0.6, 0.97});
}

TEST_CASE("in a torus the curve finds the highest of a held line's roots") {
  check_curve(Wall::torus(0.28), 0, {0.35, 0.9});
}

TEST_CASE("a rough descent does not take a joint for the limit") {
  const Wall wall(Domes{0.536, 0.108, 0.676});
  const Load load{&wall, 10, 0.1 * wall.full_fill()};
  for (const double tolerance : {1e-2, 1e-3})
    CHECK(settling_limit(load, tolerance).bond == doctest::Approx(settling_limit(load).bond).epsilon(0.05));
}
