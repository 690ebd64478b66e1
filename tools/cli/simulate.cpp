#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <optional>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/study/simulation_figure.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

/// A list runs through the lateral modes and then the axial ones. One value is for every lateral mode.
DispersionFor<TableView, double> dispersion_from(const Arguments& arguments, const TableSpec& spec) {
  using Factors = ModeDispersion<double>;
  DispersionFor<TableView, double> dispersion;
  for (const auto& [flag, member] : {std::pair{"--frequency-factor", &Factors::frequency},
                                     {"--mass-factor", &Factors::mass},
                                     {"--damping-factor", &Factors::damping},
                                     {"--height-offset", &Factors::height_m}}) {
    if (!arguments.has(flag)) continue;
    std::vector<double> values = parse_values(flag, arguments.text(flag));
    if (values.size() == 1) values.resize(spec.lateral_modes, values.front());
    const bool is_offset = member == &Factors::height_m;
    require_within(fmt::format("the number of values of {}", flag), static_cast<double>(values.size()), 1,
                   spec.lateral_modes + (is_offset ? 0 : spec.axial_modes));
    for (int n = 0; n < std::ssize(values); ++n) {
      require_within(flag, values[n], is_offset ? -1e3 : member == &Factors::damping ? 0 : 1e-3, 1e3);
      Factors& mode = n < spec.lateral_modes ? dispersion.lateral[n] : dispersion.axial[n - spec.lateral_modes];
      mode.*member = values[n];
    }
  }
  return dispersion;
}

ExitStatus run_simulate(const Arguments& arguments) {
  SimulationOptions options{arguments.number_if_given("--contact-angle"), arguments.number_if_given("--step"),
                            arguments.has("--float"), arguments.number_if_given("--amplitude-limit")};
  SpecFile file = spec_from(arguments);
  const TableSpec& spec = file.spec;
  require_tank(spec, "a simulation");
  options.dispersion = dispersion_from(arguments, spec);
  MotionReader motion(csv_lines(std::filesystem::path(arguments.text("motion"))), aliases_from(arguments));
  options.time_origin_s = motion.origin_s();
  file.files.emplace_back(arguments.text("motion"));
  require_distinct_files(arguments, {"--out", "--figure"}, file.files);
  std::optional<PendingFile> csv_file;
  std::optional<PendingFile> svg_file;
  if (arguments.has("--out")) csv_file.emplace(arguments.text("--out"));
  if (arguments.has("--figure")) svg_file.emplace(arguments.text("--figure"));
  print_warnings(motion.warnings());
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());

  const std::vector<std::string> columns = simulation_columns(table.image.view());
  SimulationFigure figure(columns, motion.first_time_s(), motion.last_time_s());
  std::string text = fmt::format("{},status\n", fmt::join(columns, ","));
  const auto write = [&] {
    csv_file ? csv_file->append(text) : print_result(text);
    text.clear();
  };
  const auto take_row = [&](const std::vector<double>& row, Status status) {
    text += fmt::format("{},{},{}\n", motion.time_text(row.front()), csv_numbers({row.begin() + 1, row.end()}),
                        name_of(status));
    if (text.size() > 16384) write();
    figure.add(row);
  };
  const MotionSource source = [&](const auto& take) { motion.for_each_sample(take); };
  const std::vector<std::string> warnings = simulate(table.image.view(), source, options, take_row);
  write();
  print_warnings(warnings);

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
           {"--amplitude-limit", "SHARE",
            "The RMS wave height that gives amplitude_high, over the radius or depth (default: 0.15)"},
           {"--frequency-factor", "LIST",
            "A dispersion: one value for all lateral modes, or one each for them and then the axial ones"},
           {"--mass-factor", "LIST", "Likewise"},
           {"--damping-factor", "LIST", "Likewise, on the damping ratio"},
           {"--height-offset", "LIST", "Likewise, in m"},
           {"--heights-yield", "",
            "The default: the heights move where the fixed part has no inertia to give, as in a sphere"},
           column_option(),
           jobs_option()},
          run_simulate};
}

}  // namespace microslosh::cli
