#include "microslosh/table/generate.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <stdexcept>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/header_check.hpp"
#include "microslosh/formats/header_file.hpp"
#include "microslosh/formats/pending_file.hpp"
#include "microslosh/formats/spec_file.hpp"

namespace microslosh::cli {

namespace {

using namespace offline;

void check(const GeneratedTable& table, const std::filesystem::path& header) {
  constexpr std::size_t max_header_bytes = 8 * largest_table_bytes;
  const auto difference = std::filesystem::exists(header)
                              ? header_difference(read_text_file(header, max_header_bytes).text, header_text(table))
                              : "it is not there";
  if (difference) {
    throw std::runtime_error(
        fmt::format("{} does not match its spec: {}. Generate it again", header.string(), *difference));
  }
  print_message(header.string() + " matches its spec");
}

ExitStatus run(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.text("--out");
  const TableSpec spec = read_spec(arguments.text("spec"));
  if (arguments.has("--check")) arguments.forbid({"--report"}, "with --check");
  require_usable_folder(folder);
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());
  if (arguments.has("--check")) {
    check(table, folder / (spec.name + ".hpp"));
    return done;
  }

  std::vector<NamedText> files{{spec.name + ".hpp", header_text(table)}};
  // REPORT
  write_files(folder, files);
  const QuantityError& worst = table.errors.worst();
  print_message(fmt::format("{} bytes, checked at {} points; nearest its bound is the {}, {:.1e} of {:g}",
                            table.image.bytes().size(), table.errors.points(), worst.name, worst.error, worst.bound));
  for (const NamedText& file : files) print_result((folder / file.name).string() + "\n");
  return done;
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Make a verified table, as a C and C++ header, from a spec",
          "  microslosh generate tank.toml --out tables\n"
          "  microslosh generate tank.toml --out tables --report\n",
          {{"spec", "FILE", "The spec, in TOML: see microslosh init"},
           {"--out", "DIR", "The folder for <name>.hpp"},
           {"--report", "", "Also write <name>.html, for a design review"},
           {"--check", "", "Write nothing; exit with 1 unless the header in DIR matches the spec"},
           jobs_option()},
          run};
}

}  // namespace microslosh::cli
