#include "microslosh/table/measured/measured_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <span>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/table/sampler.hpp"
#include "microslosh/table_format.h"

namespace microslosh::offline {
namespace {

/// Above this Bo, surface tension moves a bare tank's frequency by about a percent at most.
constexpr double least_plain_bond = 100;

/// A stated acceleration stands for those within this share of it, as 9.81 does for 9.80665.
constexpr double acceleration_rounding = 0.01;

/// Of a value that a row gives in more ways than one, the first. They must agree but for rounding.
std::optional<double> agreed(std::string_view what, const std::vector<std::optional<double>>& ways, double scale = 0) {
  std::optional<double> first;
  for (const std::optional<double>& way : ways) {
    if (first && way && std::abs(*way - *first) > 0.03 * std::max(std::abs(*first), scale))
      throw InputError(
          fmt::format("its columns give {} in two ways that disagree, {:.4g} and {:.4g}", what, *first, *way));
    first = first ? first : way;
  }
  return first;
}

template <class Function>
std::optional<double> mapped(const std::optional<double>& value, const Function& function) {
  return value ? std::optional<double>(function(*value)) : std::nullopt;
}

/// With the stiffness at the row's acceleration, or in coast if it states none. A height that it lacks is NaN, and a
/// length zero.
MeasuredMode mode_of(const MeasuredRow& row, double radius_m) {
  const double g = row.axial_acceleration_m_s2.value_or(0);
  const double length = row.pendulum_length_m.value_or(0);
  const double inertia = row.mass_kg * length * length;
  const bool is_spring = row.frequency_hz || row.stiffness_n_m;
  if (is_spring && !row.axial_acceleration_m_s2) {
    throw InputError(
        "a frequency or a stiffness holds at one acceleration: add the column axial_acceleration_m_s2, or "
        "test_acceleration_m_s2 to [measured]");
  }
  if (length == 0 && (!is_spring || row.hinge_stiffness_n_m_rad || row.hinge_damper_n_m_s_rad || row.hinge_height_m))
    throw InputError(is_spring ? "a hinge needs pendulum_length_m"
                               : "it needs pendulum_length_m, frequency_hz or stiffness_n_m");
  const std::optional<double> hinge = is_spring ? row.hinge_stiffness_n_m_rad : row.hinge_stiffness_n_m_rad.value_or(0);
  MeasuredMode mode{
      agreed("omega^2", {mapped(row.frequency_hz, [](double hz) { return std::pow(2 * std::numbers::pi * hz, 2); }),
                         mapped(row.stiffness_n_m, [&](double k) { return k / row.mass_kg; }),
                         mapped(hinge, [&](double k) { return g / length + k / inertia; })})
          .value_or(0),
      length > 0 ? 1 / length : 0, row.mass_kg, 0, length};
  if (mode.stiffness_s2 < 0.97 * g * mode.slope_m || (row.axial_acceleration_m_s2 && mode.stiffness_s2 < 0)) {
    throw InputError(
        fmt::format("omega^2 = {:.4g} is less than g / L = {:.4g}, or than zero, which takes a negative stiffness",
                    mode.stiffness_s2, g * mode.slope_m));
  }
  mode.height_m =
      agreed("the height", {row.height_m, mapped(row.hinge_height_m, [&](double hinge_m) { return hinge_m - length; })},
             radius_m)
          .value_or(NAN);
  const std::optional<double> damper =
      agreed("the damper over the mass", {mapped(row.damper_n_s_m, [&](double c) { return c / row.mass_kg; }),
                                          mapped(row.hinge_damper_n_m_s_rad, [&](double c) { return c / inertia; })});
  if (damper && row.axial_acceleration_m_s2)
    agreed("the damping ratio", {row.damping_ratio, *damper / (2 * std::sqrt(mode.stiffness_s2))}, 0.03);
  (damper ? mode.damper_s : mode.damping_ratio) = damper.value_or(row.damping_ratio.value_or(0));
  return mode;
}

/// Takes sorted rows apart into runs of like ones.
template <class Key>
std::vector<std::span<const MeasuredRow>> runs_of(std::span<const MeasuredRow> rows, const Key& key) {
  std::vector<std::span<const MeasuredRow>> runs;
  while (!rows.empty()) {
    const auto end = std::ranges::find_if(
        rows, [&](const MeasuredRow& row) { return key(row) - key(rows.front()) > 1e-4 * std::abs(key(row)); });
    runs.emplace_back(rows.begin(), end);
    rows = {end, rows.end()};
  }
  return runs;
}

double acceleration_of(const MeasuredRow& row) { return row.axial_acceleration_m_s2.value_or(0); }

class RowResolver {
 public:
  RowResolver(const MeasuredOptions& options, const PhysicalTank& tank, const std::shared_ptr<const Wall>& wall,
              int modes)
      : options_(options), tank_(tank), wall_(wall), modes_(modes) {}

  MeasuredLoad load_of(std::span<const MeasuredRow> given) {
    std::vector<MeasuredRow> rows(given.begin(), given.end());
    std::ranges::stable_sort(rows, {}, acceleration_of);
    MeasuredLoad load{given.front().liquid_mass_kg, {}};
    bare_.reset();
    for (const std::span<const MeasuredRow> run : runs_of(rows, acceleration_of)) load.points.push_back(point_of(run));
    const bool are_pendulums =
        std::ranges::all_of(rows, [](const MeasuredRow& row) { return row.pendulum_length_m.has_value(); });
    const Range tested{acceleration_of(rows.front()), acceleration_of(rows.back())};
    load.accelerations_m_s2 = {tested.least - acceleration_rounding * std::abs(tested.least),
                               tested.most + acceleration_rounding * std::abs(tested.most)};
    find_slopes(load);
    if (are_pendulums) {
      // Without a spring, only surface tension is left in coast, and a pendulum knows nothing of that.
      const double least_g = least_plain_bond / tank_.bond_per_acceleration();
      const bool has_springs = std::ranges::all_of(load.at(0).modes, [&](const MeasuredMode& mode) {
        return mode.stiffness_s2 > 0.03 * tested.least * mode.slope_m + 1e-12;
      });
      load.accelerations_m_s2 = {has_springs        ? -HUGE_VAL
                                 : tested.least > 0 ? std::min(least_g, load.accelerations_m_s2.least)
                                                    : least_g,
                                 HUGE_VAL};
    }
    load.accelerations_m_s2 = options_.accelerations_m_s2.value_or(load.accelerations_m_s2);
    const double lowest = std::max(load.accelerations_m_s2.least, 0.0);
    if (std::ranges::any_of(load.at(lowest).modes, [](const MeasuredMode& mode) { return mode.stiffness_s2 <= 0; })) {
      throw InputError(
          fmt::format("{}: carried to {:g} m/s^2, this load has no stiffness left: raise the least "
                      "axial_acceleration_m_s2 in [measured]",
                      rows.front().place, lowest));
    }
    return load;
  }

  std::set<std::string> assumptions;

 private:
  MeasuredPoint point_of(std::span<const MeasuredRow> rows) {
    const MeasuredRow& first = rows.front();
    MeasuredPoint point{acceleration_of(first)};
    MeasuredRow fixed;
    for (int number = 1; number <= modes_; ++number) {
      const auto row = std::ranges::find(rows, number, &MeasuredRow::mode);
      if (row == rows.end())
        throw InputError(fmt::format("{}: this fill has no row for mode {}, as others do", first.place, number));
      if (const auto twin = std::ranges::find(row + 1, rows.end(), number, &MeasuredRow::mode); twin != rows.end()) {
        throw InputError(
            fmt::format("{}: two rows for one fill, mode and acceleration; the other is {}. If they are two modes, "
                        "number them in a column mode",
                        twin->place, row->place));
      }
      try {
        point.modes.push_back(mode_of(*row, tank_.radius_m));
        for (const auto member :
             {&MeasuredRow::fixed_height_m, &MeasuredRow::fixed_inertia_kg_m2, &MeasuredRow::centre_of_mass_m})
          fixed.*member = agreed("the fixed part, with another mode's row,", {fixed.*member, (*row).*member});
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", row->place, error.what()));
      }
      if (!row->hinge_stiffness_n_m_rad && !row->frequency_hz && !row->stiffness_n_m)
        assumptions.insert("where a pendulum has no hinge stiffness, it has no spring");
      if (!row->damping_ratio && !row->damper_n_s_m && !row->hinge_damper_n_m_s_rad)
        assumptions.insert("where a row gives no damping, it is taken as zero");
    }
    add_fixed_part(first, fixed, point);
    return point;
  }

  void add_fixed_part(const MeasuredRow& row, const MeasuredRow& given, MeasuredPoint& point) {
    const double liquid_kg = row.liquid_mass_kg;
    const double radius_m = tank_.radius_m;
    const auto bare = [&](const char* assumption) -> const Solution& {
      assumptions.insert(assumption);
      if (!bare_) bare_ = flat_solution(wall_, liquid_kg / tank_.mass_per_fill(), modes_);
      return *bare_;
    };
    double fixed_kg = liquid_kg;
    double moment = 0;
    for (int n = 0; n < modes_; ++n) {
      MeasuredMode& mode = point.modes[n];
      if (std::isnan(mode.height_m))
        mode.height_m =
            radius_m * bare("where a row gives no height, it is that of the bare tank's mode").modes.at(n).height();
      fixed_kg -= mode.mass_kg;
      moment += mode.mass_kg * mode.height_m;
    }
    if (fixed_kg < 1e-4 * liquid_kg) {
      throw InputError(fmt::format("{}: the slosh mass, {:g} kg, is not less than the liquid's, {:g} kg", row.place,
                                   liquid_kg - fixed_kg, liquid_kg));
    }
    point.fixed_height_m =
        given.fixed_height_m
            ? *given.fixed_height_m
            : (liquid_kg *
                   (given.centre_of_mass_m
                        ? *given.centre_of_mass_m
                        : radius_m *
                              bare("the fixed mass is placed so that the centre of mass is that under a flat surface")
                                  .centre_of_mass) -
               moment) /
                  fixed_kg;
    point.fixed_inertia_kg_m2 =
        given.fixed_inertia_kg_m2
            ? *given.fixed_inertia_kg_m2
            : liquid_kg * radius_m * radius_m *
                  std::max(fixed_part(bare("the fixed part's inertia is that of the bare tank")).inertia, 0.0);
  }

  /// For a mode that is no pendulum, from the line through its first and last tests, or as if it had no spring.
  void find_slopes(MeasuredLoad& load) const {
    const MeasuredPoint first = load.points.front();
    const MeasuredPoint last = load.points.back();
    const double span = last.axial_acceleration_m_s2 - first.axial_acceleration_m_s2;
    for (MeasuredPoint& point : load.points) {
      for (int n = 0; n < modes_; ++n) {
        MeasuredMode& mode = point.modes[n];
        if (mode.length_m > 0) continue;
        mode.slope_m = span > 0 ? std::max((last.modes[n].stiffness_s2 - first.modes[n].stiffness_s2) / span, 0.0)
                       : point.axial_acceleration_m_s2 > 0 ? mode.stiffness_s2 / point.axial_acceleration_m_s2
                                                           : 0;
        mode.length_m = 1 / std::max(mode.slope_m, 0.01 / tank_.radius_m);
      }
    }
  }

  const MeasuredOptions& options_;
  const PhysicalTank& tank_;
  const std::shared_ptr<const Wall>& wall_;
  int modes_;
  std::optional<Solution> bare_;  // of the load in hand
};

}  // namespace

MeasuredTank measured_tank(std::vector<MeasuredRow> rows, const MeasuredOptions& options, const PhysicalTank& tank,
                           const std::shared_ptr<const Wall>& wall) {
  const int given_modes = std::ranges::max(rows, {}, &MeasuredRow::mode).mode;
  const int modes = options.modes.value_or(given_modes);
  require_within("lateral_modes", modes, 1, given_modes, "(the modes that [measured] has)");
  std::erase_if(rows, [&](const MeasuredRow& row) { return row.mode > modes; });
  if (rows.empty()) throw InputError("[measured] has no row for mode 1");
  for (MeasuredRow& row : rows) {
    if (!row.pendulum_length_m && row.mode == 1) row.pendulum_length_m = options.pendulum_length_m;
  }
  std::ranges::stable_sort(rows, {}, &MeasuredRow::liquid_mass_kg);
  RowResolver resolver(options, tank, wall, modes);
  MeasuredTank found{{}, options.most_displacement_m.value_or(0.15 * tank.radius_m)};
  const auto loads = runs_of(rows, [](const MeasuredRow& row) { return row.liquid_mass_kg; });
  require_within("the number of fills in [measured]", static_cast<double>(loads.size()), 1, MICROSLOSH_MAX_AXIS_SIZE);
  for (const std::span<const MeasuredRow> run : loads) found.loads.push_back(resolver.load_of(run));
  found.assumptions.assign(resolver.assumptions.begin(), resolver.assumptions.end());
  if (modes < given_modes)
    found.assumptions.push_back(fmt::format("the modes after mode {} are counted as fixed mass", modes));
  return found;
}

}  // namespace microslosh::offline
