// Tables of shaped tanks, as the compiler sees them, against the solver.

#include <algorithm>
#include <cstring>
#include <random>

#include "capsule.hpp"
#include "data/format-2/domed.hpp"
#include "microslosh/formats/spec/spec_file.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/modes/shaped.hpp"
#include "oblate.hpp"
#include "sphere.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

using namespace microslosh;
using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("table");

namespace {

class Audit {
 public:
  template <class AnyTable>
  Audit(const AnyTable& table, const std::string& spec)
      : table_(&table, sizeof table), spec_(read_spec(source_path(spec + ".toml"))) {
    CHECK(check_crc(table) == Status::ok);
  }

  /// At the corners of the box, and then at random. Returns how many points were not covered.
  int at_random(int points) {
    int uncovered = 0;
    for (int i = 0; i < points; ++i) {
      const auto share = [&](int axis) { return i < 8 ? (i >> axis) & 1 : draw(); };
      const auto angle = static_cast<float>(within(spec_.contact_angle_deg, share(0)));
      const float bond = bond_at(share(1));
      uncovered += check({angle, bond, static_cast<float>(within(spec_.fill, share(2)))}) ? 0 : 1;
    }
    return uncovered;
  }

  /// Just outside the band in which either side's values are right, and inside it. Returns how many were in the box.
  int at_joints(int bonds) {
    int found = 0;
    for (int i = 0; i < bonds; ++i) {
      const auto angle = static_cast<float>(within(spec_.contact_angle_deg, draw()));
      const float bond = bond_at(i == 0 ? 0 : draw());
      for (std::size_t joint = 0; joint + 1 < spec_.wall->segments().size(); ++joint) {
        double guess = 0;
        const auto surface = Surface::through(*spec_.wall, {joint, 1}, angle, bond, guess);
        const double margin = 1.05e-3 * spec_.wall->full_fill();
        if (!surface || surface->fill() - margin < spec_.fill.least || surface->fill() + margin > spec_.fill.most)
          continue;
        const auto beside = [&](double offset) {
          return Point<float>{angle, bond, static_cast<float>(surface->fill() + offset)};
        };
        if (!check(beside(-margin)) || !check(beside(margin))) continue;
        check_is_no_blend(beside(0), beside(-margin / 50), beside(margin / 50));
        ++found;
      }
    }
    return found;
  }

 private:
  static double within(const Range& range, double share) { return range.least + share * (range.most - range.least); }
  double draw() { return std::ldexp(static_cast<double>(generator_()), -32); }
  [[nodiscard]] float bond_at(double share) const {
    const Range& bond = spec_.bond;
    return static_cast<float>(bond.least + 0.01 * (std::pow(1 + (bond.most - bond.least) / 0.01, share) - 1));
  }

  [[nodiscard]] Solution solve_at(const Point<float>& point, int order, int modes) const {
    return solve({point.contact_angle_deg, point.bond, point.fill, spec_.contact_line, order, spec_.wall},
                 {.modes = modes});
  }

  /// A point need not be covered if a fill near it needs more than 0.8 of its Bo.
  [[nodiscard]] bool may_be_left_out(const Point<float>& point) const {
    for (int step = -4; step <= 4; ++step) {
      const double fraction = std::clamp(point.fill / spec_.wall->full_fill() + 0.005 * step, 0.005, 0.995);
      const Load load{spec_.wall.get(), point.contact_angle_deg, fraction * spec_.wall->full_fill()};
      if (point.bond < 0 || settling_limit(load, 1e-4).bond > 0.8 * point.bond + 1e-6) return true;
    }
    return false;
  }

  /// Whatever the status, the values must be those of the point that the result names.
  [[nodiscard]] bool check(const Point<float>& query) const {
    INFO(spec_.name, " at ", query.contact_angle_deg, " deg, Bo ", query.bond, ", fill ", query.fill);
    const auto found = lookup(table_, query);
    if (found.status != Status::ok) {
      CHECK(found.status == Status::unsettled);
      CHECK(may_be_left_out(query));
    }
    const Solution truth = solve_at(found.status == Status::ok ? query : found.point, 1, spec_.lateral_modes);
    const double tolerance = spec_.tolerance;
    double total = 0;
    for (const Mode& mode : truth.modes) total += mode.mass();
    const auto check_mode = [&](const auto& mode, const Mode& exact) {
      CHECK(std::abs(mode.eigenvalue - exact.eigenvalue) <= tolerance * std::max(exact.eigenvalue, 0.1));
      CHECK(std::abs(mode.mass - exact.mass()) <= tolerance * total);
      CHECK(relative_error(mode.damping_factor, exact.damping_factor) <= 10 * tolerance);
    };
    for (int n = 0; n < spec_.lateral_modes; ++n) {
      const auto& mode = found.lateral[n];
      const Mode& exact = truth.modes[n];
      const double fill = truth.problem.fill;
      check_mode(mode, exact);
      CHECK(relative_error(mode.pendulum_length, exact.pendulum_length) <= tolerance);
      CHECK(std::abs(mode.mass * (mode.height - fill) - exact.mass() * (exact.height() - fill)) <= tolerance * total);
    }
    for (int n = 0; n < spec_.axial_modes; ++n) check_mode(found.axial[n], solve_at(found.point, 0, n + 1).modes[n]);
    CHECK(relative_error(found.centre_of_mass, truth.centre_of_mass) <= tolerance);
    CHECK(relative_error(found.inertia, truth.inertia) <= tolerance);
    const FixedPart fixed = fixed_part(truth);
    CHECK(std::abs(found.fixed.mass - fixed.mass) <= 3 * tolerance);
    CHECK(fixed.mass * std::abs(found.fixed.height - fixed.height) <=
          3 * tolerance * std::max(truth.centre_of_mass, 1.0));
    CHECK(std::abs(found.fixed.inertia - fixed.inertia) <= 3 * tolerance * (truth.inertia + total));
    return found.status == Status::ok;
  }

  void check_is_no_blend(const Point<float>& at, const Point<float>& below, const Point<float>& above) const {
    const double found = lookup(table_, at).lateral[0].eigenvalue;
    const auto miss = [&](const Point<float>& side) {
      const double exact = solve_at(side, 1, 1).modes[0].eigenvalue;
      return std::abs(found - exact) / std::max(exact, 0.1);
    };
    CHECK(std::min(miss(below), miss(above)) <= 3 * spec_.tolerance);  // the sides are not quite at the joint
  }

  TableView table_;
  TableSpec spec_;
  std::mt19937 generator_{2026};  // NOLINT(cert-msc32-c,cert-msc51-cpp): seeded on purpose
};

}  // namespace

TEST_CASE("the sphere and the capsule keep their promise everywhere, and fit a cFS table") {
  CHECK(Audit(tables::sphere, "generated/sphere").at_random(400) == 0);
  Audit capsule(tables::capsule, "generated/capsule");
  CHECK(capsule.at_random(400) == 0);
  CHECK(capsule.at_joints(40) > 50);
  CHECK(sizeof tables::sphere <= 16 * 1024);
  CHECK(sizeof tables::capsule <= 16 * 1024);
}

TEST_CASE("a table covers what is settled, and gives the nearest covered point for the rest") {
  Audit oblate(tables::oblate, "tests/data/tables/oblate");
  const int uncovered = oblate.at_random(150);
  CHECK(uncovered > 10);
  CHECK(uncovered < 120);
  CHECK(oblate.at_joints(20) > 5);
}

TEST_CASE("the helper gives the volume, and a thrust that settles the load") {
  const Tank<float> tank(0.5F, 1000, 0.05F, 1e-3F, 2);
  const auto wall = read_spec(source_path("tests/data/tables/oblate.toml")).wall;
  for (const double fraction : {0.05, 0.3, 0.48, 0.7, 0.9}) {
    const double volume_m3 = wall->full_fill() * M_PI / 8;
    const auto mass_kg = static_cast<float>(1000 * fraction * volume_m3);
    const Settling<float> settling = settling_of(tables::oblate, tank, mass_kg);
    CHECK(settling.status == Status::ok);
    CHECK(relative_error(settling.tank_volume_m3, volume_m3) < 1e-6);
    CHECK(relative_error(settling.fill_fraction, fraction) < 1e-6);
    const double critical = settling_limit({wall.get(), 2, fraction * wall->full_fill()}).bond;
    CHECK(settling.least_acceleration_m_s2 * 5000 >= critical);
    // It is rounded up, by no more than a neighbouring load needs.
    double nearby = critical;
    for (const double offset : {-0.01, 0.01})
      nearby = std::max(nearby, settling_limit({wall.get(), 2, (fraction + offset) * wall->full_fill()}).bond);
    CHECK(settling.least_acceleration_m_s2 * 5000 < nearby + 0.05);
    CHECK(slosh_model(tables::oblate, tank, mass_kg, settling.covered_acceleration_m_s2).status == Status::ok);
    if (critical > 0) {
      const auto too_little = static_cast<float>(0.999 * critical / 5000);
      CHECK(slosh_model(tables::oblate, tank, mass_kg, too_little).status == Status::unsettled);
    }
  }
}

TEST_CASE("a spec and a header of format 2 still open, and mean the same") {
  Audit stored(tables::domed, "tests/data/format-2/domed");
  CHECK(stored.at_random(40) == 0);
  CHECK(stored.at_joints(6) > 0);
}

TEST_CASE("a view of a shaped table gives what the compiled table gives") {
  const Tank<float> tank = tank_of(tables::capsule);
  for (int mass_kg = 1; mass_kg < 120; ++mass_kg) {
    const auto mass = static_cast<float>(mass_kg);
    const auto compiled = slosh_model(tables::capsule, tank, mass, 0.003F);
    const auto viewed = slosh_model(TableView(&tables::capsule, sizeof tables::capsule), tank, mass, 0.003F);
    CHECK(viewed.status == compiled.status);
    CHECK(viewed.lateral[1].stiffness_n_m == compiled.lateral[1].stiffness_n_m);
    CHECK(viewed.fixed.inertia_kg_m2 == compiled.fixed.inertia_kg_m2);
    CHECK(first_frequency_hz(tables::capsule, tank, mass, 0.003F).value == compiled.lateral[0].frequency_hz);
  }
}
