#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/exchange/grid_files.hpp"
#include "microslosh/formats/exchange/simulator_text.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/slosh_model.hpp"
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
  return (format == basilisk ? basilisk_text : forty_two_text)(table.spec.name, model);
}

std::string grid_text(const GeneratedTable& table, const GridOptions& options, Format format) {
  const ModelGrid grid = model_grid(table, options);
  print_message(fmt::format(
      "{} accelerations by {} masses; where the model is smooth, linear interpolation is within {:.1e} of the table",
      grid["status"].sizes[0], grid["status"].sizes[1], grid["interpolation_error"].values.front()));
  return std::array{grid_mat, grid_json, grid_csv}.at(format)(grid);
}

ExitStatus run(const Arguments& arguments) {
  const Format format = format_from(arguments);
  const auto values = [&](const std::string& flag) {
    return arguments.has(flag) ? parse_values(flag, arguments.text(flag)) : std::vector<double>();
  };
  const GridOptions options{arguments.number_if_given("--contact-angle"), values("--acceleration"),
                            values("--liquid-mass")};
  if (format >= basilisk && (options.axial_accelerations_m_s2.size() != 1 || options.liquid_masses_kg.size() != 1)) {
    throw InputError("a simulator takes one operating point: give one --acceleration and one --liquid-mass");
  }
  if (format == mat && !arguments.has("--out")) throw InputError("a MAT-file needs --out");
  const SpecFile spec = spec_from(arguments);
  require_tank(spec.spec, "an export");
  require_distinct_files(arguments, {"--out"}, spec.files);

  const GeneratedTable table = generate_with_progress(spec.spec, {.jobs = arguments.jobs()});
  const std::string text =
      format >= basilisk ? operating_point_text(table, options, format) : grid_text(table, options, format);
  if (arguments.has("--out")) {
    PendingFile file(arguments.text("--out"));
    file.append(text);
    file.commit();
  }
  print_result(arguments.has("--out") ? arguments.text("--out") + "\n" : text);
  return done;
}

}  // namespace

Command export_command() {
  return {"export",
          "Write the mechanical model for MATLAB, Simulink or Python, or for Basilisk or 42",
          "  microslosh export tank.toml --out model.mat\n"
          "  microslosh export tank.toml --format basilisk --acceleration 0.1 --liquid-mass 60 --out slosh.py\n",
          {{"spec", "FILE", "A spec in SI units"},
           {"--out", "FILE", "Its ending, .mat, .json or .csv, gives the format (default: standard output)"},
           {"--format", "NAME", "mat, json or csv for a grid; basilisk or 42 for one operating point"},
           {"--acceleration", "LIST",
            "In m/s^2: a,b,c or first:last:count[:log] (default: placed for linear interpolation)"},
           {"--liquid-mass", "LIST", "In kg, likewise"},
           {"--contact-angle", "DEG", "If the spec has a range of them"},
           jobs_option()},
          run};
}

}  // namespace microslosh::cli
