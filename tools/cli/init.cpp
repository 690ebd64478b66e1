#include <fmt/core.h>

#include <filesystem>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/pending_file.hpp"
#include "microslosh/formats/spec_text.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::cli {
namespace {

ExitStatus run(const Arguments& arguments) {
  const std::string text = offline::starting_spec(arguments.has("--name") ? arguments.text("--name") : "tank",
                                                  arguments.has("--dimensionless"));
  if (!arguments.has("file")) {
    print_result(text);
    return done;
  }
  const std::filesystem::path path = arguments.text("file");
  if (std::filesystem::exists(std::filesystem::symlink_status(path))) {
    throw offline::InputError(
        fmt::format("{} is already there, and is left as it is: give another name", path.string()));
  }
  offline::PendingFile file(path);
  file.append(text);
  file.commit();
  print_result(path.string() + "\n");
  return done;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a commented spec to start from",
          "  microslosh init tank.toml\n",
          {{"file", "FILE", "A new file (default: standard output)"},
           {"--name", "NAME", "Of the table (default: tank)"},
           {"--dimensionless", "", "Ranges of Bo and fill, in place of a tank in SI units"}},
          run};
}

}  // namespace microslosh::cli
