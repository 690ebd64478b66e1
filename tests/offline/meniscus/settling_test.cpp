// The settling curve, which a table's coverage rests on, against the descent that `solve` makes for one load.

#include <algorithm>
#include <cmath>
#include <string>

#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/table/pieces/piece.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;

TEST_SUITE_BEGIN("meniscus");

namespace {

TableSpec spec_of_shape(const std::string& shape, const std::string& angles) {
  return parse_spec({"shape", "name = \"tank\"\n" + shape + "\n[domain]\ncontact_angle_deg = " + angles +
                                  "\nbond = [0, 100]\nfill_fraction = [0.05, 0.95]\n"});
}

std::shared_ptr<const Wall> wall_of_shape(const std::string& shape) { return spec_of_shape(shape, "5").wall; }

std::string cone_and_barrel(const std::string& half_angle_deg, const std::string& length) {
  return "[[shape.segment]]\ntype = \"cone\"\nradius = 1\nhalf_angle_deg = " + half_angle_deg +
         "\n[[shape.segment]]\ntype = \"barrel\"\nlength = " + length + "\n[[shape.segment]]\n";
}

double covered_bond(const TableSpec& spec, double fill_fraction) {
  return Coverage(spec, spec.fill, 0, {})
      .covered_bond(spec.contact_angle_deg.least, fill_fraction * spec.wall->full_fill());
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

TEST_CASE("a line that snaps across a whole short barrel needs the thrust at which it lands") {
  for (const std::string top : {"type = \"cone\"\nhalf_angle_deg = 48\n", "type = \"dome\"\nheight = 1\n"}) {
    const auto wall = wall_of_shape(cone_and_barrel("55", "0.2") + top);
    for (const double angle : {3.0, 8.0}) {
      for (const double least : {0.05, 0.058, 0.066}) check_curve(*wall, angle, {least, 0.2});
    }
  }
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

TEST_CASE("coast is covered under a dome so nearly a hemisphere that its critical Bo is only just negative") {
  const TableSpec spec = spec_of_shape("[shape]\nbottom_dome = 1\nbarrel = 2\ntop_dome = 1.004\n", "2.2");
  for (const double share : {0.8, 0.85, 0.9, 0.94}) {
    CHECK(settled_surface({spec.wall.get(), 2.2, share * spec.wall->full_fill()}, 0));
    CHECK(covered_bond(spec, share) == 0);
  }
}

TEST_CASE("coast is not covered under an oblate dome, where a small angle needs less than 1e-6 but more than nothing") {
  const TableSpec spec = spec_of_shape("[shape]\nbottom_dome = 1\nbarrel = 0.3\ntop_dome = 0.51\n", "1.05");
  for (const double share : {0.8, 0.85, 0.9}) {
    CHECK(!settled_surface({spec.wall.get(), 1.05, share * spec.wall->full_fill()}, 0));
    CHECK(covered_bond(spec, share) > 0);
    CHECK(covered_bond(spec, share) < 1e-4);
  }
}

TEST_CASE("a convex surface's leap over a knuckle is no limit") {
  const TableSpec spec = spec_of_shape(
      cone_and_barrel("40.5", "0.355") + "type = \"torispherical\"\ncrown_radius = 1.64\nknuckle_radius = 0.22\n",
      "130.7");
  CHECK(settling_limit({spec.wall.get(), 130.7, 0.9 * spec.wall->full_fill()}).bond <= 0);
  CHECK(covered_bond(spec, 0.9) < 0.5);
}

TEST_CASE("the wetted sliver just past a joint is not taken for a film") {
  // The true film under this dome ends at Bo = 1.2.
  const TableSpec spec = spec_of_shape("[shape]\nbottom_dome = 1\nbarrel = 0.296\ntop_dome = 0.904\n", "0");
  CHECK(covered_bond(spec, 0.22) < 0.8);
  CHECK(covered_bond(spec, 0.29) > 1);
  CHECK(covered_bond(spec, 0.31) < 1.8);
}

TEST_CASE("a bound that a lower contact line hides takes no knots") {
  const std::string head = "[[shape.segment]]\ntype = \"torispherical\"\n";
  const TableSpec spec = spec_of_shape(head +
                                           "radius = 1\ncrown_radius = 1.543\nknuckle_radius = 0.238\n"
                                           "[[shape.segment]]\ntype = \"barrel\"\nlength = 0.144\n" +
                                           head + "crown_radius = 1.756\nknuckle_radius = 0.181\n",
                                       "[11.5, 12.5]");
  const Coverage coverage(spec, spec.fill, 0, {});
  CHECK(nodes_of(Bounds(spec, spec.bond, coverage, {}).spline().axes) < 200);
}

TEST_CASE("a film at the least angle leaves nothing out at angles that have none") {
  const TableSpec spec =
      spec_of_shape(cone_and_barrel("37.6", "0.728") + "type = \"dome\"\nheight = 1\n", "[1.56, 15.8]");
  const Coverage coverage(spec, spec.fill, -1, {});
  CHECK(coverage.covered_bond(1.56, 0.31 * spec.wall->full_fill()) > 0.2);
  CHECK(coverage.covered_bond(3.8, 0.31 * spec.wall->full_fill()) <= 0);
}

TEST_CASE("over a cone a piece starts where the neck closes, and is sampled where its edge juts out") {
  const TableSpec spec = spec_of_shape(cone_and_barrel("60", "1.6") + "type = \"dome\"\nheight = 1\n", "3");
  const double full = spec.wall->full_fill();
  const Coverage coverage(spec, {0.02 * full, 0.95 * full}, 0, {});
  const Bounds bounds(spec, spec.bond, coverage, {});
  for (const double bond : {0.2, 0.5}) {
    const double start = bounds.at(3, bond)(Bounds::stage_row(1));
    CHECK(!settled_surface({spec.wall.get(), 3, start - 1e-3 * full}, bond));
    CHECK(settled_surface({spec.wall.get(), 3, start + 1e-3 * full}, bond));
  }
  const Piece piece(spec, coverage, bounds, spec.bond, 1, 0);
  const std::vector<Line> tips = piece.tips();
  REQUIRE(!tips.empty());
  for (const Line& tip : tips)
    CHECK(coverage.covered_bond(3, piece.queries(tip).front().fill) == doctest::Approx(tip.bond).epsilon(1e-3));
}
