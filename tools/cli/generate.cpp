#include "microslosh/table/generate.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <stdexcept>

#include "command.hpp"
#include "console.hpp"
#include "fmi_description.hpp"
#include "microslosh/formats/header_check.hpp"
#include "microslosh/formats/header_file.hpp"
#include "microslosh/formats/pending_file.hpp"
#include "microslosh/formats/spec_file.hpp"
#include "microslosh/report/design_report.hpp"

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
  if (arguments.has("--check")) arguments.forbid({"--report", "--fmi"}, "with --check");
  if (arguments.has("--fmi")) require_tank(spec, "an FMU");
  require_usable_folder(folder);
  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());
  if (arguments.has("--check")) {
    check(table, folder / (spec.name + ".hpp"));
    return done;
  }

  Delivery delivery = arguments.has("--report") ? design_report(table) : Delivery();
  delivery.files.insert(delivery.files.begin(), {spec.name + ".hpp", header_text(table)});
  if (arguments.has("--fmi")) delivery.files.push_back({spec.name + ".fmi.xml", fmi_description(table)});
  deliver(folder, delivery);
  const QuantityError& worst = table.errors.worst();
  print_message(fmt::format("{} bytes, checked at {} points; nearest its bound is the {}, {:.1e} of {:g}",
                            table.image.bytes().size(), table.errors.points(), worst.name, worst.error, worst.bound));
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
           {"--fmi", "", "Also write <name>.fmi.xml, the description that microslosh_add_fmu packs"},
           {"--check", "", "Write nothing; exit with 1 unless the header in DIR matches the spec"},
           jobs_option()},
          run};
}

}  // namespace microslosh::cli
