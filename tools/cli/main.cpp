#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "command.hpp"
#include "console.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"
#include "microslosh/numerics/heap.hpp"

namespace microslosh::cli {
namespace {

void declare(CLI::App& app, const Command& command) {
  CLI::App& parser = *app.add_subcommand(command.name, command.summary);
  parser.footer("Examples:\n" + command.examples);
  for (const Option& option : command.options) {
    const std::string names = option.aliases.empty() ? option.name : option.name + "," + option.aliases;
    if (option.value_name.empty()) {
      parser.add_flag(names, option.help);
    } else {
      CLI::Option& added = *parser.add_option(names)->description(option.help)->type_name(option.value_name);
      if (option.is_repeatable) added.take_all();
    }
  }
}

template <class Named>
void refuse_extras(const CLI::App& parser, std::string_view kind, const std::vector<Named>& known) {
  if (parser.remaining().empty()) return;
  std::vector<std::string_view> names;
  names.reserve(known.size());
  for (const Named& item : known) names.push_back(item.name);
  const std::string word = parser.remaining().front();
  throw offline::InputError(fmt::format("unknown {} {}. {}", kind, offline::quoted_text(word),
                                        offline::suggest(word.substr(0, word.find('=')), names)));
}

Arguments arguments_of(const CLI::App& parser, const Command& command) {
  refuse_extras(parser, "argument", command.options);
  Arguments arguments;
  for (const Option& option : command.options) {
    const CLI::Option& given = *parser.get_option(option.name);
    if (given.count() > 0 && (!option.value_name.empty() || given.as<bool>())) {
      arguments.set(option.name, option.is_repeatable ? given.results() : std::vector{given.as<std::string>()});
    }
  }
  return arguments;
}

int run(int argc, char** argv) {
  const std::vector<Command> commands{solve_command(), generate_command(), simulate_command(), settle_command(),
                                      fit_command(),   export_command(),   study_command(),    shape_command(),
                                      init_command(),  liquids_command()};
  CLI::App app("Propellant slosh models for spacecraft tanks, from microgravity up.", "microslosh");
  app.set_version_flag("--version", "microslosh " MICROSLOSH_VERSION);
  app.allow_extras()->require_subcommand(0, 1);
  std::string footer = "Examples:\n";
  for (const Command& command : commands) footer += command.examples.substr(0, command.examples.find('\n') + 1);
  app.footer(footer + "\nExit status: 0 done, 2 bad input, 1 any other failure.");
  for (const Command& command : commands) declare(app, command);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw offline::InputError(error.what());
  }
  refuse_extras(app, "subcommand", commands);
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run(arguments_of(*app.get_subcommand(command.name), command));
  }
  throw offline::InputError("a subcommand is missing\n\n" + app.help());
}

}  // namespace
}  // namespace microslosh::cli

int main(int argc, char** argv) {
  namespace cli = microslosh::cli;
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // a file-size limit is then an error with a message
  microslosh::offline::keep_freed_memory();
  try {
    return cli::run(argc, argv);
  } catch (const microslosh::offline::InputError& error) {
    cli::print_message(error.what());
    return cli::bad_input;
  } catch (const std::bad_alloc&) {
    static_cast<void>(std::fputs(
        "microslosh: ran out of memory. Ask for less at a time, with fewer --jobs, or give it more\n", stderr));
    return cli::failed;
  } catch (const std::exception& error) {
    cli::print_message(error.what());
    return cli::failed;
  }
}
