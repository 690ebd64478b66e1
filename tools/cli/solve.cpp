#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/batch/batch.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

TankRequest tank_from(const Arguments& arguments) {
  TankRequest tank{arguments.number_if_given("--radius")};
  if (arguments.has("--liquid")) tank.preset = &parse_liquid("--liquid", arguments.text("--liquid"));
  if (!arguments.has("--liquid") && !arguments.has("--cases")) arguments.forbid({"--temperature"}, "without --liquid");
  tank.temperature_k = arguments.number_if_given("--temperature");
  tank.ring_damping_multiplier = arguments.number("--ring-damping-multiplier", 1);
  if (arguments.has("--density")) tank.density_kg_m3 = arguments.number("--density");
  if (arguments.has("--surface-tension")) tank.surface_tension_n_m = arguments.number("--surface-tension");
  if (arguments.has("--viscosity")) tank.viscosity_pa_s = arguments.number("--viscosity");
  tank.damping_multiplier = arguments.number("--damping-multiplier", 1);
  tank.damping_floor = arguments.number("--damping-floor", 0);
  if (const std::optional<PhysicalTank> whole = tank.whole()) require_valid(*whole);
  return tank;
}

/// For one case the flags give all of a tank or none of it. A drawing may give the radius.
std::optional<PhysicalTank> whole_tank(const Arguments& arguments, const TankShape& shape) {
  const std::vector<std::string> si_flags{"--liquid",
                                          "--density",
                                          "--surface-tension",
                                          "--viscosity",
                                          "--acceleration",
                                          "--liquid-mass",
                                          "--damping-multiplier",
                                          "--damping-floor",
                                          "--ring-damping-multiplier",
                                          "--wave-height-m"};
  TankRequest tank = tank_from(arguments);
  if (!tank.radius_m && std::any_of(si_flags.begin(), si_flags.end(), [&](auto& flag) { return arguments.has(flag); }))
    tank.radius_m = shape.radius_m;
  if (!tank.radius_m) arguments.forbid(si_flags, "without --radius");
  if (tank.radius_m && !tank.has_liquid()) {
    throw InputError(fmt::format("{} is missing: give --liquid, or all of --density, --surface-tension and --viscosity",
                                 !tank.density_kg_m3         ? "--density"
                                 : !tank.surface_tension_n_m ? "--surface-tension"
                                                             : "--viscosity"));
  }
  return tank.whole();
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
  settings.finds_critical = arguments.has("--critical");
  settings.format = static_cast<OutputFormat>(arguments.choice("--format", {"text", "csv", "json"}));
  settings.jobs = arguments.jobs();
  return settings;
}

void require_one_form(const Arguments& arguments, int least) {
  for (const auto& flags :
       {std::vector<std::string>{"--bond", "--acceleration"}, {"--fill", "--fill-fraction", "--liquid-mass"}}) {
    const auto given = std::ranges::count_if(flags, [&](auto& flag) { return arguments.has(flag); });
    if (given < least || given > 1) throw InputError(fmt::format("give exactly one of {}", fmt::join(flags, " and ")));
  }
}

/// What the flags give for the columns that a file of cases lacks.
std::map<std::string_view, double> default_numbers(const Arguments& arguments) {
  require_one_form(arguments, 0);
  std::map<std::string_view, double> numbers;
  for (const auto& [flag, column] : {std::pair{"--contact-angle", "contact_angle_deg"},
                                     {"--bond", "bond"},
                                     {"--acceleration", "axial_acceleration_m_s2"},
                                     {"--fill", "fill"},
                                     {"--fill-fraction", "fill_fraction"},
                                     {"--liquid-mass", "liquid_mass_kg"},
                                     {"--wave-height", "wave_height"},
                                     {"--wave-height-m", "wave_height_m"}}) {
    if (arguments.has(flag)) numbers[column] = arguments.number(flag);
  }
  return numbers;
}

CaseRequest request_from(const Arguments& arguments, const Case& defaults) {
  const TankShape shape = shape_from(arguments);
  CaseRequest request{defaults};
  request.tank = whole_tank(arguments, shape);
  request.problem.wall = shape.wall;
  request.rival_walls = shape.rivals;
  if (!shape.wall || shape.wall->rings().empty())
    arguments.forbid({"--wave-height", "--wave-height-m", "--ring-damping-multiplier"}, "without a ring");
  request.wave_height = arguments.number_if_given("--wave-height");
  request.wave_height_m = arguments.number_if_given("--wave-height-m");
  if (!shape.files.empty()) request.profile = shape.files.back().string();
  request.problem.contact_angle_deg = arguments.number("--contact-angle");
  require_one_form(arguments, 1);
  request.problem.bond = arguments.number("--bond", 0);
  request.problem.fill = arguments.number("--fill", 0);
  request.axial_acceleration_m_s2 = arguments.number_if_given("--acceleration");
  request.liquid_mass_kg = arguments.number_if_given("--liquid-mass");
  request.fill_fraction = arguments.number_if_given("--fill-fraction");
  return request;
}

ExitStatus run_solve(const Arguments& arguments) {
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
  CasesReader cases(csv_lines(std::filesystem::path(arguments.text("--cases"))),
                    {defaults, tank_from(arguments), shape_request_from(arguments), settings.method,
                     aliases_from(arguments), default_numbers(arguments)});
  const BatchOutcome outcome = solve_batch(cases, settings, output);
  if (outcome.bad_rows > 0) return bad_input;
  return outcome.failed_rows > 0 ? failed : done;
}

}  // namespace

Command solve_command() {
  return {
      "solve", "Solve one case, or a CSV file of cases",
      "  microslosh solve --bottom-dome 1 --barrel 1.5 --top-dome 1 --contact-angle 2 --bond 3 --fill-fraction 0.6\n"
      "  microslosh solve --barrel 3 --ring 1.2:0.15 --contact-angle 2 --bond 1e4 --fill-fraction 0.5 --wave-height "
      "0.1\n"
      "  microslosh solve --contact-angle 5 --bond 0.3 --fill 1.2\n"
      "  microslosh solve --sphere --contact-angle 2 --radius 0.25 --liquid hydrazine --acceleration 1e-3 "
      "--liquid-mass 40\n"
      "  microslosh solve --cases cases.csv --modes 3 --format csv\n",
      with_shape_options(
          {{"--contact-angle", "DEG", "Through the liquid, 0 to 180; to 170 with a shape"},
           {"--bond", "BO", "rho g R^2 / sigma, from the critical value to 1e8"},
           {"--fill", "FILL", "V / (pi R^3): in a cylinder the mean depth over the radius, up to 20"},
           {"--fill-fraction", "SHARE", "Of a shaped tank's volume, 0.005 to 0.995, in place of --fill"},
           {"--cases", "FILE",
            "CSV with contact_angle_deg, bond, fill, or any other of these inputs; - for stdin. The flags give what it "
            "lacks"},
           {"--critical", "", "In a batch of shaped tanks, also find each load's critical Bo"},
           {"--modes", "N", "1 to 8 (default: 3)"},
           {"--m", "M", "Azimuthal order: 0 axial, 1 lateral (default), up to 8", "-m,--azimuthal-order"},
           {"--contact-line", "KIND", "free (default) or pinned"},
           {"--radius", "M", "Of the tank, in m. With a liquid, the output is in SI units too"},
           {"--liquid", "NAME", "A preset: see microslosh liquids"},
           {"--temperature", "K", "Sets the preset's three properties"},
           {"--density", "KG/M3", "In place of the preset's"},
           {"--surface-tension", "N/M", "In place of the preset's"},
           {"--viscosity", "PA*S", "Dynamic, in place of the preset's"},
           {"--acceleration", "M/S2", "Along the axis, in place of --bond; positive settles the liquid"},
           {"--liquid-mass", "KG", "In place of --fill"},
           {"--damping-multiplier", "X", "On the wall-layer damping ratio (default: 1)"},
           {"--damping-floor", "RATIO", "The least damping ratio (default: 0)"},
           {"--wave-height", "X", "The crest at the wall over the radius, at which the rings' damping is wanted"},
           {"--wave-height-m", "M", "The same in metres"},
           {"--ring-damping-multiplier", "X", "On the rings' damping ratio (default: 1)"},
           {"--method", "NAME", "spectral (default), or bessel: the method of Cassoni (2026)"},
           {"--order", "N", "Bessel functions, up to 32 (default: the least that converges)"},
           {"--tolerance", "E", "On the error estimate, 1e-8 to 1e-2 (default: 1e-6)"},
           {"--format", "NAME", "text (default), csv or json"},
           jobs_option()}),
      run_solve};
}

}  // namespace microslosh::cli
