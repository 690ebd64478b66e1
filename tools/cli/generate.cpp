#include "microslosh/table/generate.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

#include "command.hpp"
#include "console.hpp"
#include "fmi_description.hpp"
#include "microslosh/formats/header/header_check.hpp"
#include "microslosh/formats/header/header_file.hpp"
#include "microslosh/formats/text/pending_file.hpp"
#include "microslosh/report/design_report.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {

namespace {

using namespace offline;

void check(const TableSpec& spec, const std::filesystem::path& header, int jobs) {
  constexpr std::size_t max_header_bytes = 8 * largest_table_bytes;
  std::optional<std::string> difference = "it is not there";
  if (std::filesystem::exists(header)) {
    difference = header_fault(read_text_file(header, max_header_bytes).text, spec, {.jobs = jobs});
  }
  if (difference) {
    throw std::runtime_error(
        fmt::format("{} does not match its spec: {}. Generate it again", header.string(), *difference));
  }
  print_message(header.string() + " matches its spec");
}

/// A rule for Make or Ninja. No escape keeps both from taking some characters for a recipe, a variable or another
/// rule. Those become a wildcard, which Make matches, and for which Ninja always builds again.
void write_depfile(const std::filesystem::path& path, const std::filesystem::path& header,
                   const std::vector<std::filesystem::path>& inputs) {
  const auto escaped = [](const std::filesystem::path& file) {
    std::string text;
    for (const char c : std::filesystem::absolute(file).lexically_normal().string()) {
      if (c == ' ' || c == '#' || c == '$' || c == ':') text += c == '$' ? '$' : '\\';
      const bool is_syntax =
          static_cast<unsigned char>(c) < ' ' || std::string_view(";|=\\").find(c) != std::string_view::npos;
      text += is_syntax ? '?' : c;
    }
    return text;
  };
  std::string rule = escaped(header) + ":";
  for (const std::filesystem::path& input : inputs) rule += ' ' + escaped(input);
  write_file(path, rule + "\n");
}

ExitStatus run_generate(const Arguments& arguments) {
  if (arguments.has("--print-name")) {
    print_result(spec_name(read_text_file(arguments.text("spec"), max_spec_bytes)) + "\n");
    return done;
  }
  const std::filesystem::path folder = arguments.text("--out");
  const SpecFile file = spec_from(arguments);
  const TableSpec& spec = file.spec;
  if (arguments.has("--check")) arguments.forbid({"--report", "--fmi", "--depfile"}, "with --check");
  if (arguments.has("--fmi")) require_tank(spec, "an FMU");
  if (!arguments.has("--report")) arguments.forbid({"--wave-height", "--wave-height-m"}, "without --report");
  const std::optional<double> wave_height = wave_height_from(arguments, spec);
  require_usable_folder(folder);
  require_distinct_files(arguments, {"--depfile"}, file.files);
  if (arguments.has("--check")) {
    check(spec, folder / (spec.name + ".hpp"), arguments.jobs());
    return done;
  }

  const GeneratedTable table = generate_with_progress(spec, arguments.jobs());
  Delivery delivery =
      arguments.has("--report") ? design_report(table, wave_height, Progress().options(arguments.jobs())) : Delivery();
  delivery.files.insert(delivery.files.begin(), {spec.name + ".hpp", header_text(table)});
  if (arguments.has("--fmi")) delivery.files.push_back({spec.name + ".fmi.xml", fmi_description(table)});
  deliver(folder, delivery);
  if (arguments.has("--depfile")) write_depfile(arguments.text("--depfile"), folder / (spec.name + ".hpp"), file.files);
  const QuantityError& worst = table.errors.worst();
  print_message(fmt::format("{} bytes, checked at {} points; nearest its bound is the {}, {:.1e} of {:g}",
                            table.image.bytes().size(), table.errors.points(), worst.name, worst.error, worst.bound));
  return done;
}

}  // namespace

Command generate_command() {
  return {
      "generate", "Make a verified table, as a C and C++ header, from a spec",
      "  microslosh generate tank.toml --out tables\n"
      "  microslosh generate tank.toml --out tables --report\n",
      with_wave_options(
          {{"spec", "FILE", "The spec, in TOML: see microslosh init"},
           {"--out", "DIR", "The folder for <name>.hpp"},
           {"--report", "", "Also write <name>.html, for a design review"},
           {"--fmi", "", "Also write <name>.fmi.xml, the description that microslosh_add_fmu packs"},
           {"--check", "",
            "Write nothing; exit with 1 unless the header in DIR is of this spec, and agrees with the solver"},
           {"--depfile", "FILE", "Also write a rule for Make or Ninja, with the files that the header was made from"},
           {"--print-name", "", "Only print the table's name, for a build system"},
           jobs_option()}),
      run_generate};
}

}  // namespace microslosh::cli
