#include "microslosh/formats/header/header_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "microslosh/formats/text/words.hpp"

namespace microslosh::offline {
namespace {

bool are_close(std::string_view stored, std::string_view fresh, double relative, double absolute) {
  const std::optional<double> a = to_number(stored);
  const std::optional<double> b = to_number(fresh);
  return a && b && std::abs(*a - *b) <= relative * std::abs(*b) + absolute;
}

bool are_alike(std::string_view stored, std::string_view fresh, std::string_view line) {
  if (stored == fresh) return true;
  if (fresh.starts_with("0x")) return stored.starts_with("0x") && stored.size() == fresh.size();   // the CRC
  if (line.find("(bound ") != std::string_view::npos) return are_close(stored, fresh, 0.1, 2e-7);  // two digits shown
  if (line.starts_with("    MICROSLOSH_PAIR"))
    return are_close(stored, fresh, 0, line.ends_with("fractions") ? 65535 : 1);
  if (line.ends_with(" points")) return are_close(stored, fresh, 0.01, 0);
  return fresh.ends_with('F') && stored.ends_with('F') &&
         are_close(stored.substr(0, stored.size() - 1), fresh.substr(0, fresh.size() - 1), 1e-5, 1e-6);
}

}  // namespace

bool lists_fixed_part(std::string_view header) { return header.find("\n//   fixed mass ") != std::string_view::npos; }

std::optional<std::string> header_difference(std::string_view stored, std::string_view fresh) {
  const std::vector<std::string_view> stored_lines = split(stored, "\n");
  const std::vector<std::string_view> fresh_lines = split(fresh, "\n");
  for (std::size_t i = 0; i < std::min(stored_lines.size(), fresh_lines.size()); ++i) {
    const std::vector<std::string_view> old_words = split(stored_lines[i], " ,_{}()");
    const std::vector<std::string_view> new_words = split(fresh_lines[i], " ,_{}()");
    const auto [old_word, new_word] =
        std::mismatch(old_words.begin(), old_words.end(), new_words.begin(), new_words.end(),
                      [&](auto a, auto b) { return are_alike(a, b, fresh_lines[i]); });
    if (old_word == old_words.end() && new_word == new_words.end()) continue;
    const bool in_a_word =
        !fresh_lines[i].starts_with("//") && old_word != old_words.end() && new_word != new_words.end();
    return fmt::format("line {} has {} where the spec gives {}", i + 1,
                       quoted_text(in_a_word ? *old_word : stored_lines[i]),
                       quoted_text(in_a_word ? *new_word : fresh_lines[i]));
  }
  if (stored_lines.size() == fresh_lines.size()) return std::nullopt;
  return fmt::format("it has {} lines where the spec gives {}", stored_lines.size(), fresh_lines.size());
}

}  // namespace microslosh::offline
