#include "microslosh/formats/text/toml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <cstdint>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

/// TOML wants a digit on both sides of a point, no leading zero, and e for an exponent.
bool is_toml_number(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of("+-"), word.size()));
  const std::size_t point = word.find('.');
  const auto is_digit = [&](std::size_t i) { return i < word.size() && word[i] >= '0' && word[i] <= '9'; };
  return word.find_first_not_of("0123456789.eE+-") == std::string_view::npos && is_digit(0) &&
         !(word[0] == '0' && is_digit(1)) && (point == std::string_view::npos || is_digit(point + 1));
}

std::string value_hint(std::string_view word) {
  if (word.empty()) return "";
  if (const std::optional<double> value = to_number(word))
    return is_toml_number(word) ? "" : fmt::format("write {} in place of {}", *value, word);
  if (folded(word) == "true" || folded(word) == "false") return folded(word) == word ? "" : "write " + folded(word);
  const std::size_t end = word.find_first_not_of("0123456789.+-eE");
  if (const std::optional<double> value = to_number(word.substr(0, end));
      value && word[end] != '_' && word[end] != ' ') {
    return word[end] == ':' ? "write a range as [least, most]"
                            : "a number takes no unit: convert it to the unit in the key's name, and write it alone";
  }
  const bool is_a_word = std::all_of(word.begin(), word.end(),
                                     [](char c) { return c > ' ' && c < 0x7F && c != '=' && c != '{' && c != '\\'; });
  return is_a_word && end == 0 && word != "inf" && word != "nan" ? fmt::format("text takes quotes: write \"{}\"", word)
                                                                 : "";
}

}  // namespace

void require_shallow_keys(const TextFile& file) {
  constexpr int max_dots = 200;
  int line = 1;
  int dots = 0;
  for (const char c : file.text) {
    line += c == '\n' ? 1 : 0;
    dots = c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > max_dots)
      throw InputError(fmt::format("{}:{}: is over the limit of {} dots a line", file.name, line, max_dots));
  }
}

std::string in_ascii(std::string_view text) {
  constexpr char32_t no_break_space = 0xA0;
  std::string ascii;
  for (const char32_t code : boost::locale::conv::utf_to_utf<char32_t>(text.data(), text.data() + text.size())) {
    ascii += code < 0x80              ? std::string(1, static_cast<char>(code))
             : code == no_break_space ? " "
                                      : fmt::format("\\U{:08X}", static_cast<std::uint32_t>(code));
  }
  return ascii;
}

std::string from_ascii(std::string text) {
  constexpr std::size_t length = 10;
  for (std::size_t at = text.find("\\U00"); at != std::string::npos && at + length <= text.size();
       at = text.find("\\U00", at + 1)) {
    std::uint32_t code = 0;
    if (std::from_chars(text.data() + at + 2, text.data() + at + length, code, 16).ptr != text.data() + at + length ||
        code < 0x80)
      continue;
    text.replace(at, length, boost::locale::conv::utf_to_utf<char>(std::u32string(1, code)));
  }
  return text;
}

std::string toml_hint(std::string_view line) {
  const std::string_view code = line.substr(0, line.find('#'));
  for (const std::string_view curly : {"“", "”", "‘", "’", "„"}) {
    if (code.find(curly) != std::string_view::npos) return "text takes straight quotes, as in \"text\"";
  }
  const std::size_t equals = code.find('=');
  if (equals == std::string_view::npos)
    return code.find(':') != std::string_view::npos ? "write = in place of the colon" : "";
  const std::string_view value = trimmed(code.substr(equals + 1));
  if (value.starts_with('"') && value.find('\\') != std::string_view::npos)
    return "write a path with / in place of \\, or in single quotes";
  if (value.find_first_of("\"'{") != std::string_view::npos) return "";
  if (!value.starts_with('[')) {
    std::string pointed(value);
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    if (pointed != value && to_number(pointed))
      return fmt::format("a number takes a decimal point and no comma: write {}, or a range as [least, most]", pointed);
    const std::size_t space = value.find(' ');
    const bool has_unit = space != std::string_view::npos && to_number(value.substr(0, space)) &&
                          value.find_first_of("0123456789", space) != space + 1;
    return value_hint(has_unit ? std::string(value.substr(0, space)) + "m" : value);
  }
  for (const std::string_view item : split(value, "[],")) {
    if (std::string hint = value_hint(trimmed(item)); !hint.empty()) return hint;
  }
  return "";
}

}  // namespace microslosh::offline
