#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/exchange/record_file.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/formats/text/text_table.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "series_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

/// With the columns of [measured].
DataTable fitted_table(const RecordFit& fit, double liquid_mass_kg, double axial_acceleration_m_s2) {
  DataTable table{"fit",
                  {"liquid_mass_kg", "axial_acceleration_m_s2", "mode", "frequency_hz", "frequency_error_hz",
                   "damping_ratio", "damping_ratio_error", "mass_kg", "mass_error_kg", "height_m", "height_error_m",
                   "total_mass_kg", "total_mass_error_kg"}};
  for (const FittedMode& mode : fit.modes) {
    std::vector<double> row{liquid_mass_kg, axial_acceleration_m_s2, static_cast<double>(table.rows.size() + 1)};
    const Estimate damping{std::max(mode.damping_ratio.value, 0.0), mode.damping_ratio.error};
    for (const Estimate& own : {mode.frequency_hz, damping, mode.mass_kg, mode.height_m, fit.total_mass_kg})
      row.insert(row.end(), {own.value, own.error});
    table.rows.push_back(row);
  }
  return table;
}

std::string fitted_text(const RecordFit& fit) {
  const auto shown = [](const Estimate& own) {
    return std::isnan(own.value) ? std::string("-") : fmt::format("{:.5g} +- {:.2g}", own.value, own.error);
  };
  std::vector<std::vector<std::string>> lines{{"mode", "frequency [Hz]", "damping ratio", "mass [kg]", "height [m]"}};
  for (const FittedMode& mode : fit.modes) {
    lines.push_back({std::to_string(lines.size()), shown(mode.frequency_hz), shown(mode.damping_ratio),
                     shown(mode.mass_kg), shown(mode.height_m)});
  }
  return fmt::format(
      "Each value with its standard error. A mass needs a drive, and a height a torque.\n\n{}\n{}The fit leaves "
      "{:.2g}% of the slosh force, as RMS.\n",
      aligned(lines),
      std::isnan(fit.total_mass_kg.value) ? "" : fmt::format("All that moves is {} kg. ", shown(fit.total_mass_kg)),
      100 * fit.unexplained_share);
}

ExitStatus run_fit(const Arguments& arguments) {
  const std::size_t format = arguments.choice("--format", {"text", "csv", "json"});
  const int modes = arguments.integer("--modes", 1);
  require_distinct_files(arguments, {"--figure"}, {arguments.text("record")});
  RecordFile file = read_record(log_lines(arguments.text("record")), series_options_from(arguments),
                                {arguments.number("--from", -HUGE_VAL), arguments.number("--to", HUGE_VAL)});
  for (const std::string& note : file.notes) print_message(note);
  print_warnings(file.warnings);
  const double axial_acceleration_m_s2 = file.record.axial_acceleration_m_s2;
  const RecordFit fit = fit_record(std::move(file.record), modes);
  print_warnings(fit.warnings);
  if (arguments.has("--figure")) {
    const auto [svg, problem] = render_svg(fit.figure);
    problem.empty() ? write_file(arguments.text("--figure"), svg) : print_warnings({problem});
  }
  if (format != 0 && !file.liquid_mass_kg && !std::isnan(fit.total_mass_kg.value))
    print_warnings(
        {"liquid_mass_kg is taken as all that moves. If the gauge carries the tank too, give --liquid-mass"});
  const DataTable table =
      fitted_table(fit, file.liquid_mass_kg.value_or(fit.total_mass_kg.value), axial_acceleration_m_s2);
  print_result(format == 0 ? fitted_text(fit) : format == 1 ? table_csv(table) : table_json(table));
  return done;
}

}  // namespace

Command fit_command() {
  return {"fit", "Find the slosh modes in a record of the side force, from a test stand or from CFD",
          "  microslosh fit record.csv --modes 2 --figure fit.svg\n"
          "  microslosh fit record.csv --liquid-mass 40 --format csv >> rows.csv\n",
          with_series_options(
              {{"record", "FILE",
                "CSV with time_s and force_x_n, and if they were logged acceleration_x_m_s2 and torque_y_n_m"},
               {"--modes", "N", "How many to find (default: 1)"},
               {"--from", "S", "Leave out the record before this time"},
               {"--to", "S", "And after this"},
               {"--figure", "FILE", "Also draw the record, the fit and what is left, as SVG"},
               {"--format", "NAME", "text (default), json, or csv as [measured] reads it"}}),
          run_fit};
}

}  // namespace microslosh::cli
