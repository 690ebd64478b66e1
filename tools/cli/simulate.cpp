#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/exchange/motion_file.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/report/gnuplot.hpp"
#include "microslosh/study/simulation_figure.hpp"
#include "series_options.hpp"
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

Vector3<double> vector_from(const Arguments& arguments, const std::string& flag) {
  const std::vector<double> values = parse_values(flag, arguments.text(flag));
  if (values.size() != 3) throw InputError(fmt::format("{} takes three numbers, as X,Y,Z", flag));
  for (const double value : values) require_within(flag, value, -1e6, 1e6);
  return {values[0], values[1], values[2]};
}

/// Without --tank-x-axis, the tank is turned the shortest way from the body's axes.
Mounting<double> mounting_from(const Arguments& arguments) {
  using namespace detail;  // its vectors
  const auto unit = [](const Vector3<double>& v, std::string_view fault) {
    if (length(v) < 1e-6) throw InputError(std::string(fault));
    return scaled(v, 1 / length(v));
  };
  const Vector3<double> z = arguments.has("--tank-axis")
                                ? unit(vector_from(arguments, "--tank-axis"), "--tank-axis has no length")
                                : on_axis(1.0);
  Vector3<double> x = z.z > -0.999999 ? Vector3<double>{1 - z.x * z.x / (1 + z.z), -z.x * z.y / (1 + z.z), -z.x}
                                      : Vector3<double>{1, 0, 0};
  if (arguments.has("--tank-x-axis")) x = vector_from(arguments, "--tank-x-axis");
  const Vector3<double> y = unit(cross(z, x), "--tank-x-axis must point across the tank's axis");
  x = cross(y, z);
  return {arguments.has("--tank-origin") ? vector_from(arguments, "--tank-origin") : Vector3<double>{},
          {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}};
}

void read_flight_flags(const Arguments& arguments, const TableSpec& spec, SimulationOptions& options) {
  const std::string start = arguments.has("--start") ? arguments.text("--start") : "settled";
  if (start.find(',') != std::string::npos) {
    options.start_centroid_m = vector_from(arguments, "--start");
  } else {
    options.starts_balanced = parse_choice("--start", start, {"settled", "balanced"}) == 1;
  }
  if (spec.bulk_motion) {
    options.mounting = mounting_from(arguments);
    return;
  }
  const std::string reason = "without bulk_motion = true in the spec's [table]";
  arguments.forbid({"--tank-origin", "--tank-axis", "--tank-x-axis"}, reason);
  if (options.starts_balanced || options.start_centroid_m) arguments.forbid({"--start"}, reason);
}

ExitStatus run_simulate(const Arguments& arguments) {
  SimulationOptions options{arguments.number_if_given("--contact-angle"), arguments.number_if_given("--step"),
                            arguments.has("--float"), arguments.number_if_given("--amplitude-limit")};
  SpecFile file = spec_from(arguments);
  const TableSpec& spec = file.spec;
  require_tank(spec, "a simulation");
  options.dispersion = dispersion_from(arguments, spec);
  read_flight_flags(arguments, spec, options);
  MotionReader motion(log_lines(arguments.text("motion")), series_options_from(arguments), spec.bulk_motion);
  options.time_origin_s = motion.origin_s();
  file.files.emplace_back(arguments.text("motion"));
  require_distinct_files(arguments, {"--out", "--figure"}, file.files);
  std::optional<PendingFile> csv_file;
  std::optional<PendingFile> svg_file;
  if (arguments.has("--out")) csv_file.emplace(arguments.text("--out"));
  if (arguments.has("--figure")) svg_file.emplace(arguments.text("--figure"));
  for (const std::string& note : motion.notes()) print_message(note);
  print_warnings(motion.warnings());
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());

  const std::vector<std::string> columns = simulation_columns(table.image.view());
  SimulationFigure figure(columns, motion.first_time_s(), motion.last_time_s());
  if (spec.bulk_motion) figure.draw_path_in(*spec.wall, spec.envelope.value().tank.radius_m);
  // The status keeps its place, before the columns of bulk motion.
  const auto before_status = std::ranges::find(columns, "centre_of_mass_x_m") - columns.begin();
  std::vector<std::string> names = columns;
  names.insert(names.begin() + before_status, "status");
  std::string text = fmt::format("{}\n", fmt::join(names, ","));
  const auto write = [&] {
    csv_file ? csv_file->append(text) : print_result(text);
    text.clear();
  };
  const auto take_row = [&](const std::vector<double>& row, Status status) {
    text += fmt::format("{},{},{}{}{}\n", motion.time_text(row.front()),
                        csv_numbers({row.begin() + 1, row.begin() + before_status}), name_of(status),
                        spec.bulk_motion ? "," : "", csv_numbers({row.begin() + before_status, row.end()}));
    if (text.size() > 16384) write();
    figure.add(row, status);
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
  return {
      "simulate", "Run the flight runtime through a time history of the tank's motion",
      "  microslosh simulate tank.toml motion.csv --out loads.csv --figure loads.svg\n",
      with_series_options(
          {{"spec", "FILE", "A spec in SI units"},
           {"motion", "FILE",
            "CSV with time_s, axial_acceleration_m_s2 and liquid_mass_kg, and any of acceleration_x_m_s2, "
            "acceleration_y_m_s2, axial_ripple_m_s2, angular_acceleration_x_rad_s2 and angular_acceleration_y_rad_s2. "
            "With "
            "bulk_motion also angular_acceleration_z_rad_s2, and angular_velocity_x_rad_s, _y and _z. A log may have "
            "delta_v_x_m_s, _y and _z in place of the accelerations"},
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
           {"--start", "HOW",
            "With bulk_motion: settled (default), balanced under the first row, or a centroid X,Y,Z in the tank, in m"},
           {"--tank-origin", "X,Y,Z",
            "With bulk_motion: where the tank's lowest point is, in m. The motion and the loads are then the "
            "vehicle's"},
           {"--tank-axis", "X,Y,Z", "The direction from its bottom to its top, in the vehicle's axes (default: 0,0,1)"},
           {"--tank-x-axis", "X,Y,Z", "That of its x axis (default: turned the shortest way)"},
           jobs_option()}),
      run_simulate};
}

}  // namespace microslosh::cli
