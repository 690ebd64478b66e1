#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {
namespace {

/// The lines of a [shape] that names a profile, by its path from the spec's folder.
std::string profile_lines(const Arguments& arguments, const std::filesystem::path& profile) {
  const std::filesystem::path spec = std::filesystem::absolute(arguments.has("file") ? arguments.text("file") : "spec");
  std::string text =
      fmt::format("profile = {:?}\n", std::filesystem::proximate(profile, spec.parent_path()).generic_string());
  for (const auto& [flag, key] : {std::pair{"--profile-as", "profile_as"},
                                  {"--profile-unit", "unit"},
                                  {"--profile-layer", "layer"},
                                  {"--profile-axis", "axis"}}) {
    if (arguments.has(flag)) text += fmt::format("{} = {:?}\n", key, arguments.text(flag));
  }
  if (arguments.has("--column"))
    text += fmt::format("columns = {:?}\n", fmt::format("{}", fmt::join(arguments.all("--column"), ", ")));
  return text;
}

ExitStatus run_init(const Arguments& arguments) {
  offline::TankShape shape = shape_from(arguments);
  if (!shape.files.empty() && offline::folded(shape.files.front().extension().string()) != ".toml")
    shape.text = offline::with_hardware_lines(profile_lines(arguments, shape.files.front()), *shape.wall);
  if (arguments.has("--radius")) offline::require_within("--radius", arguments.number("--radius"), 1e-4, 1e3);
  if (arguments.has("--radius") && !shape.wall)
    throw offline::InputError("--radius is not allowed without a shape: edit radius_m and the masses in the spec");
  const std::string text = offline::starting_spec(arguments.has("--name") ? arguments.text("--name") : "tank",
                                                  arguments.has("--dimensionless"), shape.wall ? &shape : nullptr,
                                                  arguments.number_if_given("--radius"));
  if (!arguments.has("file")) {
    print_result(text);
    return done;
  }
  const std::filesystem::path path = arguments.text("file");
  if (std::filesystem::exists(std::filesystem::symlink_status(path))) {
    throw offline::InputError(
        fmt::format("{} is already there, and is left as it is: give another name", path.string()));
  }
  write_file(path, text);
  print_result(path.string() + "\n");
  return done;
}

}  // namespace

Command init_command() {
  return {"init", "Write a commented spec to start from",
          "  microslosh init tank.toml --bottom-dome 1 --barrel 1 --top-dome 1\n  microslosh init tank.toml --profile "
          "wall.csv\n",
          with_shape_options({{"file", "FILE", "A new file (default: standard output)"},
                              {"--name", "NAME", "Of the table (default: tank)"},
                              {"--dimensionless", "", "Ranges of Bo and fill, in place of a tank in SI units"},
                              {"--radius", "M", "Of a shaped tank (default: its drawing's, or 0.25)"}}),
          run_init};
}

}  // namespace microslosh::cli
