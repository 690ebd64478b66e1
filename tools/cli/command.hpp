#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A subcommand is plain data, so that only main.cpp pays for compiling the option parser.

namespace microslosh::cli {

enum ExitStatus : int { done = 0, failed = 1, bad_input = 2 };

struct Option {
  std::string name;        ///< "--flag", or a word for an argument by position
  std::string value_name;  ///< empty for a switch
  std::string help;
  std::string aliases{};
  bool is_repeatable = false;
};

/// What the user gave, by Option::name. The getters throw InputError.
class Arguments {
 public:
  void set(const std::string& name, const std::vector<std::string>& values) { values_[name] = values; }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] const std::string& text(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;  ///< of a repeatable option
  [[nodiscard]] double number(const std::string& name) const;
  [[nodiscard]] std::optional<double> number_if_given(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name, double fallback) const;
  [[nodiscard]] int integer(const std::string& name, int fallback) const;

  /// The position of the value among the choices; the first if there is none.
  [[nodiscard]] std::size_t choice(const std::string& name, const std::vector<std::string_view>& choices) const;

  /// Refuses any of `names`, giving `reason`.
  void forbid(const std::vector<std::string>& names, std::string_view reason) const;

  /// --jobs, or 0 for all cores.
  [[nodiscard]] int jobs() const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  ExitStatus (*run)(const Arguments&);
};

Option jobs_option();

Command solve_command();
Command fit_command();
Command generate_command();
Command export_command();
Command init_command();
Command liquids_command();
Command settle_command();
Command shape_command();
Command simulate_command();
Command study_command();

}  // namespace microslosh::cli
