#include <fmt/format.h>

#include <filesystem>
#include <optional>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/csv_reader.hpp"
#include "microslosh/formats/data_table.hpp"
#include "microslosh/formats/motion_file.hpp"
#include "microslosh/formats/spec_file.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/study/simulation_figure.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

SimulationOptions options_from(const Arguments& arguments) {
  SimulationOptions options{.in_float = arguments.has("--float")};
  if (arguments.has("--contact-angle")) options.contact_angle_deg = arguments.number("--contact-angle");
  if (arguments.has("--step")) options.output_step_s = arguments.number("--step");
  return options;
}

void require_distinct_files(const Arguments& arguments) {
  const auto path = [&](const char* name) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(arguments.text(name)));
  };
  for (const char* const output : {"--out", "--figure"}) {
    for (const char* const other : {"spec", "motion", "--out"}) {
      if (std::string_view(output) != other && arguments.has(output) && arguments.has(other) &&
          path(output) == path(other)) {
        throw InputError(fmt::format("{} names the same file as {}, which would be lost", output, other));
      }
    }
  }
}

ExitStatus run(const Arguments& arguments) {
  const SimulationOptions options = options_from(arguments);
  const TableSpec spec = read_spec(arguments.text("spec"));
  require_tank(spec, "a simulation");
  const MotionFile motion = read_motion(read_text_file(arguments.text("motion"), max_csv_bytes));
  require_distinct_files(arguments);
  std::optional<PendingFile> csv_file;
  std::optional<PendingFile> svg_file;
  if (arguments.has("--out")) csv_file.emplace(arguments.text("--out"));
  if (arguments.has("--figure")) svg_file.emplace(arguments.text("--figure"));
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());

  const std::vector<std::string> columns = simulation_columns(table.image.view());
  SimulationFigure figure(columns, motion.samples.front().time_s, motion.samples.back().time_s);
  std::string text = fmt::format("{},status\n", fmt::join(columns, ","));
  const auto take_row = [&](const std::vector<double>& row, Status status) {
    // The time in full, as it may count from an epoch.
    text += fmt::format("{:.15g},{},{}\n", row.front(), csv_numbers({row.begin() + 1, row.end()}), name_of(status));
    csv_file ? csv_file->append(text) : print_result(text);
    text.clear();
    figure.add(row);
  };
  print_warnings(motion.warnings);
  print_warnings(simulate(table.image.view(), motion.samples, options, take_row));

  if (csv_file) csv_file->flush();
  if (svg_file) {
    const auto [svg, problem] = render_svg(figure.figure("Slosh in the tank " + spec.name));
    if (problem.empty()) {
      svg_file->append(svg);
      svg_file->commit();
    } else {
      print_warnings({problem});
    }
  }
  if (csv_file) csv_file->commit();
  return done;
}

}  // namespace

Command simulate_command() {
  return {"simulate",
          "Run the flight runtime through a time history of the tank's motion",
          "  microslosh simulate tank.toml motion.csv --out loads.csv --figure loads.svg\n",
          {{"spec", "FILE", "A spec in SI units"},
           {"motion", "FILE",
            "CSV with time_s, axial_acceleration_m_s2 and liquid_mass_kg, and any of acceleration_x_m_s2, "
            "acceleration_y_m_s2, axial_ripple_m_s2, angular_acceleration_x_rad_s2 and angular_acceleration_y_rad_s2"},
           {"--out", "FILE", "For the CSV (default: standard output)"},
           {"--figure", "FILE", "Also draw it, as SVG"},
           {"--step", "S", "Add rows so that none are more than this many seconds apart"},
           {"--contact-angle", "DEG", "If the spec has a range of them"},
           {"--float", "", "Compute in float, as in flight, in place of double"},
           jobs_option()},
          run};
}

}  // namespace microslosh::cli
