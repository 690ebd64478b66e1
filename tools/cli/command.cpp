#include "command.hpp"

#include <fmt/format.h>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::cli {

using offline::InputError;

const std::string& Arguments::text(const std::string& name) const {
  if (!has(name)) throw InputError(fmt::format("{} is missing: see --help", name));
  return values_.at(name).front();
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<double> Arguments::number_if_given(const std::string& name) const {
  return has(name) ? std::optional(number(name)) : std::nullopt;
}

double Arguments::number(const std::string& name) const { return offline::parse_number(name, text(name)); }

double Arguments::number(const std::string& name, double fallback) const { return has(name) ? number(name) : fallback; }

int Arguments::integer(const std::string& name, int fallback) const {
  return offline::to_integer(name, number(name, fallback));
}

std::size_t Arguments::choice(const std::string& name, const std::vector<std::string_view>& choices) const {
  return has(name) ? offline::parse_choice(name, text(name), choices) : 0;
}

void Arguments::forbid(const std::vector<std::string>& names, std::string_view reason) const {
  for (const std::string& name : names) {
    if (has(name)) throw InputError(fmt::format("{} is not allowed {}", name, reason));
  }
}

int Arguments::jobs() const {
  const int count = integer("--jobs", 0);
  if (has("--jobs")) offline::require_within("--jobs", count, 1, 1024);
  return count;
}

Option jobs_option() { return {"--jobs", "N", "Threads (default: all cores). Results do not depend on it", "-j"}; }

}  // namespace microslosh::cli
