#include "support/table_audit.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "microslosh/lookup.hpp"
#include "microslosh/meniscus/ring_state.hpp"
#include "microslosh/modes/shaped.hpp"
#include "microslosh/numerics/seeded.hpp"

namespace microslosh::testing {
namespace {

using namespace offline;

class Audit {
 public:
  Audit(TableView table, const TableSpec& spec, std::uint32_t seed) : table_(table), spec_(spec), random_(seed) {}

  void at_random(int points) {
    excuses_ = points / 10;
    const Range fills{std::max(spec_.fill.least, 0.005 * full_), std::min(spec_.fill.most, 0.995 * full_)};
    for (int i = 0; i < points; ++i) {
      // The first eight are the corners, and a tenth of the rest lie on each low face.
      const auto share = [&](int axis) { return i < 8 ? (i >> axis) & 1 : std::max(random_.between(-0.1, 1), 0.0); };
      const float angle = spread(spec_.contact_angle_deg, 3, share(0));
      const float bond = spread(spec_.bond, 0.03, i >= 8 && i % 2 == 0 ? share(1) * share(1) : share(1));
      report.uncovered += check({angle, bond, spread(fills, 1e3, share(2))}) ? 0 : 1;
    }
  }

  /// Just outside the band in which either side's values are right, and inside it.
  void at_joints(int bonds) {
    for (int i = 0; i < bonds; ++i) {
      const float angle = spread(spec_.contact_angle_deg, 3, random_.share());
      const float bond = spread(spec_.bond, 0.03, i == 0 ? 0 : random_.share());
      for (std::size_t joint = 0; joint + 1 < spec_.wall->segments().size(); ++joint) {
        ShotGuess guess;
        const auto surface = Surface::through(*spec_.wall, {joint, 1}, angle, bond, guess);
        const double margin = 1.05e-3 * full_;
        if (!surface || surface->fill() - margin < std::max(spec_.fill.least, 0.005 * full_) ||
            surface->fill() + margin > std::min(spec_.fill.most, 0.995 * full_))
          continue;
        const auto beside = [&](double offset) {
          return Point<float>{angle, bond, static_cast<float>(surface->fill() + offset)};
        };
        const bool is_covered = check(beside(-margin));
        if (!check(beside(margin)) || !is_covered) continue;
        if (!is_at_bulkhead(beside(0))) check_is_no_blend(beside(0), beside(-margin / 100), beside(margin / 100));
        ++report.at_joints;
      }
    }
  }

  /// Just outside each side of a ring's band, and inside it.
  void at_rings(int bonds) {
    for (int i = 0; i < bonds && spec_.has_rings(); ++i) {
      Point<float> point{spread(spec_.contact_angle_deg, 3, random_.share()), spread(spec_.bond, 0.03, random_.share()),
                         0};
      bool was_near = false;
      for (int step = 0; step <= 2000; ++step) {
        const float before = std::exchange(point.fill, spread(spec_.fill, 1e3, step / 2000.0));
        const bool is_near = lookup(table_, point).status == Status::near_ring;
        if (std::exchange(was_near, is_near) == is_near || step == 0) continue;
        check(point);
        check({point.contact_angle_deg, point.bond, before});
        ++report.at_rings;
      }
    }
  }

  AuditReport report;

 private:
  static float spread(const Range& range, double scale, double share) {
    return static_cast<float>(
        std::min(range.least + scale * (std::pow(1 + (range.most - range.least) / scale, share) - 1), range.most));
  }

  [[nodiscard]] std::string text_of(const Point<float>& point) const {
    std::ostringstream text;
    text << " at " << point.contact_angle_deg << " deg, Bo " << point.bond << ", fill fraction " << point.fill / full_;
    return text.str();
  }

  void note(const char* quantity, double error, double bound, const Point<float>& point) {
    const double share = std::abs(error) / (bound * spec_.tolerance);
    if (share <= report.worst_share) return;
    report.worst_share = std::isnan(share) ? HUGE_VAL : share;
    report.worst = quantity + text_of(point);
  }

  [[nodiscard]] Solution solve_at(const Point<float>& point, int order, int modes) const {
    return solve(
        {point.contact_angle_deg, point.bond, point.fill, spec_.contact_line, order, spec_.wall},
        {.modes = modes, .tolerance = std::min(spec_.tolerance / 20, 5e-5), .damping_tolerance = spec_.tolerance});
  }

  [[nodiscard]] bool is_film(const Point<float>& point) const {
    try {
      const auto has_film = [&](int order, int modes) {
        const Case problem{point.contact_angle_deg, point.bond, point.fill, spec_.contact_line, order, spec_.wall};
        return modes > 0 &&
               std::ranges::any_of(solve(problem, {.modes = modes, .tolerance = 1e-2, .damping_tolerance = 0.1}).modes,
                                   [](const Mode& mode) { return mode.damping_factor > 100; });
      };
      return has_film(1, spec_.lateral_modes) || has_film(0, spec_.axial_modes);
    } catch (const InputError&) {
      return false;
    }
  }

  [[nodiscard]] std::optional<Surface> surface_beside(const Point<float>& point, double share) const {
    return lowest_surface({spec_.wall.get(), point.contact_angle_deg,
                           std::clamp(point.fill + share * full_, 0.005 * full_, 0.995 * full_)},
                          point.bond);
  }

  [[nodiscard]] bool is_near_ring(const Point<float>& point) const {
    return spec_.has_rings() && std::ranges::any_of(std::array{0.0, -0.002, 0.002}, [&](double share) {
             const std::optional<Surface> surface = surface_beside(point, share);
             return surface && ring_states(*spec_.wall, *surface).near != nullptr;
           });
  }

  /// Where a bulkhead is uncovered the model jumps.
  [[nodiscard]] bool is_at_bulkhead(const Point<float>& point) const {
    if (!spec_.wall->has_inner_wall() || spec_.wall->is_loop()) return false;
    const std::array sides{surface_beside(point, -0.001), surface_beside(point, 0.001)};
    return sides[0] && sides[1] && sides[0]->inner().has_value() != sides[1]->inner().has_value();
  }

  /// The promise leaves a point out if a fill near it needs more than 0.8 of its Bo, or is a film at a low Bo.
  [[nodiscard]] bool may_be_left_out(const Point<float>& point) const {
    const auto [angle, bond, fill] = point;
    if (bond < 0 || (angle < 1 && bond < 0.1)) return true;
    std::vector<double> fills;
    for (const int stride : {10, 1}) {
      for (int step = -40; step <= 40; step += stride)
        fills.push_back(std::clamp(fill + 5e-4 * step * full_, 0.005 * full_, 0.995 * full_));
    }
    for (std::size_t joint = 0; joint + 1 < spec_.wall->segments().size(); ++joint) {
      const double level = spec_.wall->flat_fill(spec_.wall->at({joint, 1}).position.z);
      if (spec_.wall->corner_after(joint) < 0 && std::abs(level - fill) < 0.02 * full_) return true;
    }
    const bool is_excused = std::ranges::any_of(fills, [&](double near) {
      const Load load{spec_.wall.get(), point.contact_angle_deg, near};
      if (!settled_surface(load, 0.8 * point.bond) || settling_limit(load, 1e-3).bond > 0.8 * point.bond + 1e-6)
        return true;
      const auto wetter = static_cast<float>(std::max(spec_.contact_angle_deg.least, point.contact_angle_deg - 1.5));
      return point.bond < 10 && std::ranges::any_of(std::array{0.6F, 0.8F, 0.9F, 1.0F}, [&](float share) {
               return is_film({wetter, share * point.bond, static_cast<float>(near)});
             });
    });
    // A table has one least Bo for each load, so what lies below a film goes with it.
    return is_excused || std::ranges::any_of(fills, [&](double near) {
             return std::ranges::any_of(std::array{point.bond, 8.0F, 6.5F, 5.0F, 3.5F, 2.5F, 1.7F, 1.0F, 0.5F},
                                        [&](float higher) {
                                          return higher >= point.bond && higher < 10 &&
                                                 is_film({point.contact_angle_deg, higher, static_cast<float>(near)});
                                        });
           });
  }

  /// Returns whether the point is covered.
  bool check(const Point<float>& query) {
    const auto found = lookup(table_, query);
    ++report.points;
    const bool is_ok = found.status == Status::ok;
    const bool is_limit = found.status == Status::unsettled || found.status == Status::near_ring;
    if (!is_ok && (!is_limit || (!is_near_ring(query) && excuses_-- > 0 && !may_be_left_out(query))))
      report.faults.push_back(name_of(found.status) + text_of(query));
    try {
      // In a ring's band the values lie between those of its edges, and `point` is one of them.
      const bool is_in_band = (found.limits & limit_bit(Status::near_ring)) != 0;
      if (!is_at_bulkhead(found.point))
        compare(is_in_band ? lookup(table_, found.point) : found, is_ok ? query : found.point);
    } catch (const NearRingError&) {
      report.faults.push_back("covered, but near a ring" + text_of(found.point));
    } catch (const UnsettledError&) {
      report.faults.push_back("covered, but not settled" + text_of(found.point));
    }
    return is_ok;
  }

  void compare(const ResultFor<TableView>& found, const Point<float>& at) {
    const Solution truth = solve_at(at, 1, spec_.lateral_modes);
    double total = 0;
    for (const Mode& mode : truth.modes) total += mode.mass();
    const auto compare_eigenvalue = [&](double eigenvalue, const Mode& exact) {
      note("eigenvalue", eigenvalue - exact.eigenvalue, std::max(exact.eigenvalue, 0.1), at);
    };
    const auto compare_mode = [&](const auto& mode, const Mode& exact) {
      compare_eigenvalue(mode.eigenvalue, exact);
      note("mass", mode.mass - exact.mass(), total, at);
      note("damping", mode.damping_factor / exact.damping_factor - 1, 10, at);
      note("ring damping", mode.ring_damping_factor - exact.ring_damping_factor,
           10 * std::max(exact.ring_damping_factor, 0.01), at);
    };
    for (int n = 0; n < spec_.lateral_modes; ++n) {
      const auto& mode = found.lateral[n];
      const Mode& exact = truth.modes[n];
      compare_mode(mode, exact);
      note("pendulum", mode.pendulum_length / exact.pendulum_length - 1, 1, at);
      note("moment", mode.mass * (mode.height - at.fill) - exact.mass() * (exact.height() - at.fill), total, at);
    }
    if (spec_.axial_modes > 0) {
      for (int n = 0; const Mode& exact : solve_at(at, 0, spec_.axial_modes).modes)
        compare_mode(found.axial[n++], exact);
    }
    for (int n = 0; const int order : spec_.other_orders) {
      for (const Mode& exact : solve_at(at, order, spec_.other_modes).modes)
        compare_eigenvalue(found.other[n++].eigenvalue, exact);
    }
    note("centre of mass", found.centre_of_mass / truth.centre_of_mass - 1, 1, at);
    note("inertia", found.inertia / truth.inertia - 1, 1, at);
    const FixedPart fixed = fixed_part(truth);
    note("fixed mass", found.fixed.mass - fixed.mass, 3, at);
    note("fixed height", fixed.mass * (found.fixed.height - fixed.height), 3 * std::max(truth.centre_of_mass, 1.0), at);
    note("fixed inertia", found.fixed.inertia - fixed.inertia, 3 * (truth.inertia + total), at);
  }

  void check_is_no_blend(const Point<float>& at, const Point<float>& below, const Point<float>& above) {
    const double found = lookup(table_, at).lateral[0].eigenvalue;
    const auto miss = [&](const Point<float>& side) {  // from that side's value at the joint, by extrapolation
      const Point<float> further{side.contact_angle_deg, side.bond, 2 * side.fill - at.fill};
      const double exact = solve_at(side, 1, 1).modes[0].eigenvalue;
      const double change = std::abs(exact - solve_at(further, 1, 1).modes[0].eigenvalue);
      return std::max(std::abs(found - exact) - 2 * change, 0.0) / std::max(exact, 0.1);
    };
    note("eigenvalue at a jump", std::min(miss(below), miss(above)), 1, at);
  }

  TableView table_;
  const TableSpec& spec_;
  double full_ = spec_.wall->full_fill();
  Seeded random_;
  int excuses_ = 0;  // that may still be examined, for each takes many solves
};

}  // namespace

AuditReport audit_table(TableView table, const TableSpec& spec, int points, std::uint32_t seed) {
  Audit audit(table, spec, seed);
  audit.at_random(points);
  audit.at_joints(points / 10);
  audit.at_rings(1 + points / 200);
  return audit.report;
}

}  // namespace microslosh::testing
