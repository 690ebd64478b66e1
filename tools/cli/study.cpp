#include <array>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/text/data_table.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

using namespace offline;

StudyParameters parameters_from(const Arguments& arguments) {
  const auto values = [&](const std::string& flag) {
    return arguments.has(flag) ? parse_values(flag, arguments.text(flag)) : std::vector<double>();
  };
  StudyParameters parameters{values("--contact-angle"), values("--bond"), values("--fill"), values("--m"),
                             values("--order")};
  if (arguments.has("--mode")) parameters.mode = arguments.integer("--mode", 1);
  if (arguments.has("--contact-line")) {
    parameters.contact_line = parse_contact_line("--contact-line", arguments.text("--contact-line"));
  }
  parameters.jobs = arguments.jobs();
  parameters.wall = shape_from(arguments).wall;
  parameters.fill_fractions = values("--fill-fraction");
  return parameters;
}

ExitStatus run_study(const Arguments& arguments) {
  const std::vector<std::string_view> kinds{"branches",    "regime-map",  "operator-split", "meniscus",
                                            "mode-shapes", "convergence", "paper"};
  constexpr std::array studies{branches_study, regime_map_study,  operator_split_study,
                               meniscus_study, mode_shapes_study, convergence_study};
  const std::size_t choice = parse_choice("kind", arguments.text("kind"), kinds);
  const std::string_view kind = kinds[choice];
  const std::string reason = "with the study " + std::string(kind);
  if (kind != "convergence") arguments.forbid({"--order"}, reason);
  const bool has_shape = shape_request_from(arguments).is_given();
  if (kind == "meniscus" || kind == "paper") arguments.forbid({"--m", "--mode", "--contact-line"}, reason);
  if ((kind == "meniscus" && !has_shape) || kind == "paper") arguments.forbid({"--fill", "--fill-fraction"}, reason);
  if (kind == "paper" && has_shape) throw InputError("a shape is not allowed " + reason);
  if (kind == "paper") arguments.forbid({"--contact-angle", "--bond"}, reason);
  require_usable_folder(arguments.text("--out"));

  const std::vector<Study> results =
      kind == "paper" ? paper_studies(arguments.jobs()) : std::vector{studies.at(choice)(parameters_from(arguments))};
  if (kind == "paper") {
    for (const DataTable& table : results.front().tables) print_result(table_text(table) + "\n");
  }
  deliver(arguments.text("--out"), study_files(results));
  return done;
}

}  // namespace

Command study_command() {
  return {"study", "Sweep parameters, and write the data as CSV and a figure as SVG",
          "  microslosh study regime-map --fill 1 --m 1 --out studies\n"
          "  microslosh study branches --contact-angle 2,20 --bond 0.01:1000:51:log --out studies\n"
          "  microslosh study paper --out paper\n",
          with_shape_options(
              {{"kind", "KIND", "branches, regime-map, operator-split, meniscus, mode-shapes, convergence, or paper"},
               {"--out", "DIR", "The folder for the files"},
               {"--contact-angle", "LIST", "A LIST is a,b,c or first:last:count, or first:last:count:log"},
               {"--bond", "LIST", "Each study has its own defaults"},
               {"--fill", "LIST", "Mean depths over the radius"},
               {"--fill-fraction", "LIST", "Shares of a shaped tank's volume, in place of --fill"},
               {"--radius", "M", "For lengths in metres"},
               {"--m", "LIST", "Azimuthal orders", "-m,--azimuthal-order"},
               {"--mode", "N", "The mode's number, from 1; branches shows all up to it", "--modes"},
               {"--contact-line", "KIND", "free (default) or pinned"},
               {"--order", "LIST", "Of the Bessel method, for convergence"},
               jobs_option()}),
          run_study};
}

}  // namespace microslosh::cli
