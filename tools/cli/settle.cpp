#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/formats/text/text_table.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/parallel.hpp"
#include "microslosh/study/resettling.hpp"
#include "microslosh/study/simulation.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

double spent_m_s(const Resettling& row) { return row.calm_time_s.value_or(HUGE_VAL) * row.acceleration_m_s2; }

DataTable resettling_table(const std::vector<Resettling>& rows, double mass_kg, const Resettling* least) {
  DataTable table{"settle",
                  {"axial_acceleration_m_s2", "liquid_mass_kg", "bond", "arrival_time_s", "arrival_delta_v_m_s",
                   "calm_time_s", "delta_v_m_s", "dodge_time_s", "dodge_delta_v_m_s", "spends_least"}};
  for (const Resettling& row : rows) {
    std::vector<double>& values = table.rows.emplace_back(std::vector{row.acceleration_m_s2, mass_kg, row.bond});
    for (const double time_s : {row.arrival_time_s.value_or(NAN), row.calm_time_s.value_or(NAN), row.rule_of_thumb_s})
      values.insert(values.end(), {time_s, time_s * row.acceleration_m_s2});
    values.push_back(&row == least ? 1 : 0);
  }
  return table;
}

std::string resettling_text(const DataTable& table, const Resettling* least) {
  std::vector<std::vector<std::string>> lines{{"thrust [m/s^2]", "Bo", "arrives [s]", "delta-v [m/s]", "calm [s]",
                                               "delta-v [m/s]", "Dodge's rule [s]", "delta-v [m/s]"}};
  for (const std::vector<double>& row : table.rows) {
    std::vector<std::string>& line = lines.emplace_back(std::vector{fmt::format("{:g}", row[0])});
    for (std::size_t i = 2; i + 1 < row.size(); ++i)
      line.push_back(std::isnan(row[i]) ? "never" : fmt::format("{:.4g}", row[i]));
  }
  return fmt::format(
      "Resettling {:g} kg from the worst start. These are estimates, made to err late; bubbles take longer still to "
      "clear.\n\n{}{}",
      table.rows.front()[1], aligned(lines),
      least != nullptr && table.rows.size() > 1
          ? fmt::format("\nOf these, {:g} m/s^2 spends least until the wave is small: {:.3g} m/s.\n",
                        least->acceleration_m_s2, spent_m_s(*least))
          : "");
}

ExitStatus run_settle(const Arguments& arguments) {
  const std::size_t format = arguments.choice("--format", {"text", "csv", "json"});
  const std::vector<double> thrusts = parse_values("--acceleration", arguments.text("--acceleration"));
  for (const double thrust : thrusts)
    require_within("--acceleration", thrust, 1e-12, 1e5, "m/s^2 (it must settle the liquid)");
  if (arguments.has("--liquid-mass") == arguments.has("--fill-fraction"))
    throw InputError("give exactly one of --liquid-mass and --fill-fraction");
  TableSpec spec = spec_from(arguments).spec;
  require_tank(spec, "settle");
  if (spec.measured)
    throw InputError("settle is for a free liquid, and the rows of [measured] say nothing of large motion");
  if (!spec.wall)
    throw InputError("settle needs a closed tank, and without a [shape] this is an open cylinder: give its shape");
  const PhysicalTank& physical = spec.envelope.value().tank;
  const double capacity_kg = spec.wall->full_fill() * physical.mass_per_fill();
  const double mass_kg = arguments.has("--liquid-mass") ? arguments.number("--liquid-mass")
                                                        : arguments.number("--fill-fraction") * capacity_kg;
  const Range& loads = spec.envelope.value().liquid_mass_kg;
  require_within("liquid_mass_kg", mass_kg, loads.least * (1 - 1e-9), loads.most * (1 + 1e-9), "by the spec");
  const Tank<double> tank =
      physical.for_runtime(chosen_contact_angle(spec.contact_angle_deg, arguments.number_if_given("--contact-angle")));
  if (!std::exchange(spec.bulk_motion, true)) spec.max_bytes = largest_table_bytes;
  const GeneratedTable generated = generate_with_progress(spec, arguments.jobs());

  std::vector<Resettling> rows(thrusts.size());
  parallel_for(rows.size(), arguments.jobs(),
               [&](std::size_t i) { rows[i] = resettling(generated.image.view(), tank, mass_kg, thrusts[i]); });
  const Resettling* least = &*std::ranges::min_element(rows, {}, spent_m_s);
  if (!least->calm_time_s) least = nullptr;
  for (const Resettling& row : rows) {
    if (!row.calm_time_s)
      print_warnings(
          {fmt::format("{:g} m/s^2 (Bo = {:.3g}) is too weak: surface tension may keep the liquid from the bottom",
                       row.acceleration_m_s2, row.bond)});
  }
  const DataTable table = resettling_table(rows, mass_kg, least);
  print_result(format == 0 ? resettling_text(table, least) : format == 1 ? table_csv(table) : table_json(table));
  return done;
}

}  // namespace

Command settle_command() {
  return {"settle",
          "Estimate how long a thrust takes to settle the liquid before a relight, and what that spends",
          "  microslosh settle tank.toml --acceleration 1e-3:0.1:5:log --liquid-mass 40\n",
          {{"spec", "FILE", "A spec in SI units, with a shape"},
           {"--acceleration", "LIST", "The settling thrusts, in m/s^2: a,b,c or first:last:count[:log]"},
           {"--liquid-mass", "KG", "In the tank"},
           {"--fill-fraction", "SHARE", "Of the tank's volume, in place of that"},
           {"--contact-angle", "DEG", "If the spec has a range of them"},
           {"--format", "NAME", "text (default), csv or json"},
           jobs_option()},
          run_settle};
}

}  // namespace microslosh::cli
