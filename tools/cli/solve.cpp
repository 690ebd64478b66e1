#include <fmt/core.h>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/batch.hpp"
#include "microslosh/formats/csv_reader.hpp"
#include "microslosh/formats/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

std::optional<PhysicalTank> tank_from(const Arguments& arguments) {
  if (!arguments.has("--radius")) {
    arguments.forbid({"--liquid", "--density", "--surface-tension", "--viscosity", "--acceleration", "--liquid-mass",
                      "--damping-multiplier", "--damping-floor"},
                     "without --radius");
    return std::nullopt;
  }
  const bool has_preset = arguments.has("--liquid");
  const Liquid preset = has_preset ? parse_liquid("--liquid", arguments.text("--liquid")).liquid : Liquid();
  const auto property = [&](const std::string& flag, double of_preset) {
    if (has_preset || arguments.has(flag)) return arguments.number(flag, of_preset);
    throw InputError(flag + " is missing: give --liquid, or all of --density, --surface-tension and --viscosity");
  };
  return PhysicalTank{
      arguments.number("--radius"),
      {property("--density", preset.density_kg_m3), property("--surface-tension", preset.surface_tension_n_m),
       property("--viscosity", preset.viscosity_pa_s)},
      arguments.number("--damping-multiplier", 1),
      arguments.number("--damping-floor", 0)};
}

SolveSettings settings_from(const Arguments& arguments) {
  SolveSettings settings;
  settings.options.modes = arguments.integer("--modes", settings.options.modes);
  settings.options.tolerance = arguments.number("--tolerance", settings.options.tolerance);
  settings.method = static_cast<Method>(arguments.choice("--method", {"spectral", "bessel"}));
  if (settings.method == Method::bessel) {
    arguments.forbid({"--tolerance"}, "with --method bessel");
  } else {
    arguments.forbid({"--order"}, "without --method bessel; the azimuthal order is --m");
  }
  if (arguments.has("--order")) settings.bessel_order = arguments.integer("--order", 0);
  settings.tank = tank_from(arguments);
  settings.format = static_cast<OutputFormat>(arguments.choice("--format", {"text", "csv", "json"}));
  settings.jobs = arguments.jobs();
  return settings;
}

CaseRequest request_from(const Arguments& arguments, const Case& defaults) {
  CaseRequest request{defaults};
  request.problem.contact_angle_deg = arguments.number("--contact-angle");
  const auto read_one_of = [&](const std::string& flag, double& value, const std::string& si_flag, auto& si_value) {
    if (arguments.has(flag) == arguments.has(si_flag)) {
      throw InputError(fmt::format("give exactly one of {} and {}", flag, si_flag));
    }
    if (arguments.has(flag)) value = arguments.number(flag);
    if (arguments.has(si_flag)) si_value = arguments.number(si_flag);
  };
  read_one_of("--bond", request.problem.bond, "--acceleration", request.axial_acceleration_m_s2);
  read_one_of("--fill", request.problem.fill, "--liquid-mass", request.liquid_mass_kg);
  return request;
}

ExitStatus run(const Arguments& arguments) {
  const SolveSettings settings = settings_from(arguments);
  Case defaults;
  defaults.azimuthal_order = arguments.integer("--m", defaults.azimuthal_order);
  if (arguments.has("--contact-line")) {
    defaults.contact_line = parse_contact_line("--contact-line", arguments.text("--contact-line"));
  }
  const Output output{print_result, print_message};
  if (!arguments.has("--cases")) {
    solve_one(request_from(arguments, defaults), settings, output);
    return done;
  }
  arguments.forbid({"--contact-angle", "--bond", "--fill", "--acceleration", "--liquid-mass"}, "with --cases");
  const BatchOutcome outcome =
      solve_batch(read_text_file(arguments.text("--cases"), max_csv_bytes), defaults, settings, output);
  if (outcome.bad_rows > 0) return bad_input;
  return outcome.failed_rows > 0 ? failed : done;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Solve one case, or a CSV file of cases",
      "  microslosh solve --contact-angle 5 --bond 0.3 --fill 1.2\n"
      "  microslosh solve --contact-angle 2 --radius 0.25 --liquid hydrazine --acceleration 1e-3 --liquid-mass 60\n"
      "  microslosh solve --cases cases.csv --modes 3 --format csv\n",
      {{"--contact-angle", "DEG", "Through the liquid, 0 to 180"},
       {"--bond", "BO", "rho g R^2 / sigma, from 0.95 of the critical value to 1e8"},
       {"--fill", "FILL", "Mean depth over the radius, from min_fill + 0.01 to 20"},
       {"--cases", "FILE", "CSV with contact_angle_deg, bond, fill, and optionally contact_line and m; - for stdin"},
       {"--modes", "N", "1 to 8 (default: 3)"},
       {"--m", "M", "Azimuthal order: 0 axial, 1 lateral (default), up to 8", "-m,--azimuthal-order"},
       {"--contact-line", "KIND", "free (default) or pinned"},
       {"--radius", "M", "Of the tank, in m. With a liquid, the output is in SI units too"},
       {"--liquid", "NAME", "A preset: see microslosh liquids"},
       {"--density", "KG/M3", "In place of the preset's"},
       {"--surface-tension", "N/M", "In place of the preset's"},
       {"--viscosity", "PA*S", "Dynamic, in place of the preset's"},
       {"--acceleration", "M/S2", "Along the axis, in place of --bond; positive settles the liquid"},
       {"--liquid-mass", "KG", "In place of --fill"},
       {"--damping-multiplier", "X", "On the wall-layer damping ratio (default: 1)"},
       {"--damping-floor", "RATIO", "The least damping ratio (default: 0)"},
       {"--method", "NAME", "spectral (default), or bessel: the method of Cassoni (2026)"},
       {"--order", "N", "Bessel functions, up to 32 (default: the least that converges)"},
       {"--tolerance", "E", "On the error estimate, 1e-8 to 1e-2 (default: 1e-6)"},
       {"--format", "NAME", "text (default), csv or json"},
       jobs_option()},
      run};
}

}  // namespace microslosh::cli
