#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/exchange/grid_files.hpp"
#include "microslosh/formats/exchange/simulator_text.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/microslosh.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/simulation.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

enum Format : std::size_t { mat, json, csv, basilisk, forty_two };

Format format_from(const Arguments& arguments) {
  if (arguments.has("--format"))
    return static_cast<Format>(arguments.choice("--format", {"mat", "json", "csv", "basilisk", "42"}));
  if (!arguments.has("--out"))
    throw InputError("give --out with a name that ends in .mat, .json or .csv, or give --format");
  const std::string ending = std::filesystem::path(arguments.text("--out")).extension().string();
  return static_cast<Format>(parse_choice("without --format, the ending of --out", ending, {".mat", ".json", ".csv"}));
}

/// Of a design wave, from the statuses that some models have with it.
void warn_of_wave(const GridOptions& options, const std::vector<double>& statuses) {
  if (options.wave_height_m <= 0) return;
  for (const auto& [limit, reason] :
       {std::pair{Status::amplitude_high, "the design wave is past linear theory"},
        {Status::near_ring,
         "a ring is near the surface, or the design wave reaches one, so the damping is an estimate"}}) {
    if (const auto count = std::ranges::count(statuses, static_cast<int>(limit)); count > 0)
      print_warnings({fmt::format("at {} of {} points {} ({})", count, statuses.size(), reason, name_of(limit))});
  }
}

std::string operating_point_text(const GeneratedTable& table, const GridOptions& options, Format format) {
  const TableView view = table.image.view();
  const Tank<double> tank =
      table.spec.envelope.value().tank.for_runtime(chosen_contact_angle(view, options.contact_angle_deg));
  const auto model =
      slosh_model(view, tank, options.liquid_masses_kg.front(), options.axial_accelerations_m_s2.front());
  if (model.status != Status::ok) {
    throw InputError(fmt::format("the table does not cover {} kg under {} m/s^2: its status there is {}",
                                 options.liquid_masses_kg.front(), options.axial_accelerations_m_s2.front(),
                                 name_of(model.status)));
  }
  if (model.axial_modes > 0) print_warnings({"the axial modes are left out: this export has the lateral ones alone"});
  if (table.spec.uncertainty)
    print_warnings({"this is the nominal model: for the spec's uncertainty, export a grid or --samples"});
  const auto linear = at_wave_height(model, options.wave_height_m);
  warn_of_wave(options, {static_cast<double>(linear.status)});
  return (format == basilisk ? basilisk_text : forty_two_text)(table.spec.name, linear);
}

ModelGrid grid_of(const GeneratedTable& table, const GridOptions& options) {
  ModelGrid grid = model_grid(table, options);
  print_message(
      fmt::format("{} accelerations by {} masses; where the model is smooth, linear interpolation is within {:.1e} of "
                  "the table, and {:.1e} for damping",
                  grid["status"].sizes[0], grid["status"].sizes[1], grid["interpolation_error"].values.front(),
                  grid["damping_interpolation_error"].values.front()));
  if (const auto points = table.spec.uncertainty ? std::ranges::count(grid["some_cases_unsettled"].values, 1) : 0;
      points > 0)
    print_warnings(
        {fmt::format("at {} points some of the uncertain cases are not settled, and the bands leave those out: see "
                     "some_cases_unsettled",
                     points)});
  return grid;
}

ModelGrid samples_of(const TableSpec& spec, const GridOptions& options, const Arguments& arguments) {
  const int seed = arguments.integer("--seed", 1);
  require_within("--seed", seed, 0, 2e9);
  ModelGrid grid = model_samples(spec, options, arguments.integer("--samples", 0), static_cast<std::uint32_t>(seed));
  if (const auto outside = std::ranges::count_if(grid["status"].values, [](double status) { return status != 0; });
      outside > 0)
    print_warnings({fmt::format("{} samples meet a limit: see status", outside)});
  return grid;
}

std::string exported(const TableSpec& spec, GridOptions options, Format format, const Arguments& arguments) {
  Progress progress;
  options.generation = progress.options(arguments.jobs());
  const auto written = [&](const ModelGrid& grid) {
    warn_of_wave(options, grid["status"].values);
    return std::array{grid_mat, grid_json, grid_csv}.at(format)(grid);
  };
  if (arguments.has("--samples")) return written(samples_of(spec, options, arguments));
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());
  return format >= basilisk ? operating_point_text(table, options, format) : written(grid_of(table, options));
}

ExitStatus run_export(const Arguments& arguments) {
  const Format format = format_from(arguments);
  const auto values = [&](const std::string& flag) {
    return arguments.has(flag) ? parse_values(flag, arguments.text(flag)) : std::vector<double>();
  };
  GridOptions options{arguments.number_if_given("--contact-angle"), values("--acceleration"), values("--liquid-mass")};
  if (format >= basilisk && (options.axial_accelerations_m_s2.size() != 1 || options.liquid_masses_kg.size() != 1)) {
    throw InputError("a simulator takes one operating point: give one --acceleration and one --liquid-mass");
  }
  if (format >= basilisk) arguments.forbid({"--samples"}, "for a simulator: samples are written as CSV, JSON or MAT");
  if (!arguments.has("--samples")) arguments.forbid({"--seed"}, "without --samples");
  if (format == mat && !arguments.has("--out")) throw InputError("a MAT-file needs --out");
  const SpecFile spec = spec_from(arguments);
  require_tank(spec.spec, "an export");
  require_distinct_files(arguments, {"--out"}, spec.files);
  const std::optional<double> wave_height = wave_height_from(arguments, spec.spec);
  options.wave_height_m = wave_height.value_or(0) * spec.spec.envelope.value().tank.radius_m;
  if (spec.spec.has_rings() && !wave_height)
    print_warnings({"with no --wave-height the damping is the wall's alone, without the rings'"});

  const std::string text = exported(spec.spec, options, format, arguments);
  if (arguments.has("--out")) write_file(arguments.text("--out"), text);
  print_result(arguments.has("--out") ? arguments.text("--out") + "\n" : text);
  return done;
}

}  // namespace

Command export_command() {
  return {"export", "Write the mechanical model for MATLAB, Simulink or Python, or for Basilisk or 42",
          "  microslosh export tank.toml --out model.mat\n"
          "  microslosh export tank.toml --samples 500 --seed 7 --acceleration 0.1 --liquid-mass 60 --out runs.csv\n"
          "  microslosh export tank.toml --format basilisk --acceleration 0.1 --liquid-mass 60 --out slosh.py\n",
          with_wave_options(
              {{"spec", "FILE", "A spec in SI units"},
               {"--out", "FILE", "Its ending, .mat, .json or .csv, gives the format (default: standard output)"},
               {"--format", "NAME", "mat, json or csv for a grid; basilisk or 42 for one operating point"},
               {"--acceleration", "LIST",
                "In m/s^2: a,b,c or first:last:count[:log] (default: placed for linear interpolation)"},
               {"--liquid-mass", "LIST", "In kg, likewise"},
               {"--contact-angle", "DEG", "If the spec has a range of them"},
               {"--samples", "N",
                "In place of a grid, whole models drawn from the spec's [uncertainty] at one operating point"},
               {"--seed", "S", "Of the samples (default: 1)"},
               jobs_option()}),
          run_export};
}

}  // namespace microslosh::cli
