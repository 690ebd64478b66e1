#include "microslosh/formats/text/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "microslosh/numerics/errors.hpp"
#include "microslosh/study/figure.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t longest_shown = 60;

/// Levenshtein's.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::size_t slips_allowed(std::string_view name) { return name.size() < 3 ? 0 : name.size() < 5 ? 1 : 2; }

/// Through the C library in its own locale, since not every C++ library has from_chars for reals.
template <class Real>
std::optional<Real> read_number(std::string_view text, Real (*convert)(const char*, char**, locale_t)) {
  static const auto c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  text = trimmed(text);
  std::string number(text.substr(text.starts_with(typeset_minus) ? typeset_minus.size() - 1 : 0));
  if (text.starts_with(typeset_minus)) number.front() = '-';
  for (char& c : number) {
    if (c == 'D' || c == 'd' || c == 'E') c = 'e';
    if ((c < '0' || c > '9') && c != '.' && c != 'e' && c != '+' && c != '-') return std::nullopt;
  }
  // Fortran drops the letter of an exponent that has three digits.
  const std::size_t sign = number.find_last_of("+-");
  if (sign != std::string::npos && sign + 4 == number.size() && number.find('.') < sign &&
      number.find('e') == std::string::npos) {
    number.insert(sign, 1, 'e');
  }
  char* end = nullptr;
  const Real value = convert(number.c_str(), &end, c_locale);
  if (number.empty() || *end != '\0' || !std::isfinite(static_cast<double>(value))) return std::nullopt;
  return value + Real{0};  // no negative zero
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  if (!text.empty() && is_visible(text.front()) && is_visible(text.back())) return text;  // as nearly every cell is
  for (std::size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\n", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string result(trimmed(text));
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    if (c == ' ' || c == '-') c = '_';
  }
  return result;
}

std::string quoted_text(std::string_view text) {
  return fmt::format("{:?}{}", text.substr(0, longest_shown), text.size() > longest_shown ? "..." : "");
}

std::optional<double> to_number(std::string_view text) { return read_number(text, strtod_l); }
std::optional<long double> to_long_number(std::string_view text) { return read_number(text, strtold_l); }

bool lacks_exponent_letter(std::string_view number) {
  const std::size_t sign = number.find_last_of("+-");
  return sign != std::string_view::npos && number.find('.') < sign &&
         number.find_first_of("eEdD") == std::string_view::npos;
}

double parse_number(std::string_view field, std::string_view text) {
  // A person who types 0.1-100 means a range.
  if (const std::optional<double> value = to_number(text); value && !lacks_exponent_letter(text)) return *value;
  throw InputError(
      fmt::format("{} = {} is not a number: allowed is a finite one such as 0.25 or 1e-3, with no unit "
                  "and no thousands separator",
                  field, quoted_text(text)));
}

int to_integer(std::string_view field, double value) {
  if (value != std::round(value) || std::abs(value) > 2e9) {
    throw InputError(
        fmt::format("{} = {} is not allowed: it takes a whole number of at most nine digits", field, value));
  }
  return static_cast<int>(value);
}

std::size_t parse_choice(std::string_view field, std::string_view text, const std::vector<std::string_view>& choices) {
  const std::string wanted = folded(text);
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (folded(choices[i]) == wanted) return i;
  }
  throw InputError(fmt::format("{} = {} is not known. {}", field, quoted_text(text), suggest(text, choices)));
}

ContactLine parse_contact_line(std::string_view field, std::string_view text) {
  return parse_choice(field, text, {name_of(ContactLine::free), name_of(ContactLine::pinned)}) == 0
             ? ContactLine::free
             : ContactLine::pinned;
}

const LiquidPreset& parse_liquid(std::string_view field, std::string_view text) {
  std::vector<std::string_view> names;
  for (const LiquidPreset& preset : liquid_presets()) names.push_back(preset.name);
  return liquid_presets()[parse_choice(field, text, names)];
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    parts.push_back(text.substr(0, text.find_first_of(separators)));
    text.remove_prefix(std::min(parts.back().size() + 1, text.size()));
  }
  return parts;
}

std::vector<double> parse_values(std::string_view field, std::string_view text) {
  const auto malformed = [&] {
    return InputError(
        fmt::format("{} = {} is not allowed: it takes values such as 0,45,90 or 0:180:37, or 0.01:100:41:log "
                    "for even ratios between positive ends",
                    field, quoted_text(text)));
  };
  std::vector<double> values;
  for (const std::string_view item : split(text, ",")) {
    const std::vector<std::string_view> parts = split(item, ":");
    if (parts.size() == 1) {
      values.push_back(parse_number(field, item));
      continue;
    }
    if (parts.size() != 3 && (parts.size() != 4 || parts[3] != "log")) throw malformed();
    const double first = parse_number(field, parts[0]);
    const double last = parse_number(field, parts[1]);
    const int count = to_integer(field, parse_number(field, parts[2]));
    require_within(fmt::format("the count in {}", field), count, 2, 10000);
    if ((parts.size() == 4 && (first <= 0 || last <= 0)) || std::max(std::abs(first), std::abs(last)) > 1e100)
      throw malformed();
    const std::vector<double> run =
        parts.size() == 4 ? even_ratios(first, last, count) : even_steps(first, last, count);
    values.insert(values.end(), run.begin(), run.end());
  }
  if (values.empty()) throw malformed();
  return values;
}

bool is_slip_for(std::string_view word, std::string_view name) {
  return edit_distance(word.substr(0, longest_shown), name) <= slips_allowed(name);
}

std::optional<std::string_view> near_miss(std::string_view text, const std::vector<std::string_view>& names) {
  const std::string word = folded(text.substr(0, longest_shown));
  std::optional<std::string_view> best;
  std::size_t least = longest_shown;
  for (const std::string_view name : names) {
    const std::string candidate = folded(name);
    const std::size_t allowed = slips_allowed(candidate);
    const bool lacks_its_unit = word.size() >= 4 && candidate.starts_with(word + "_");
    const std::size_t distance = lacks_its_unit ? allowed : edit_distance(word, candidate);
    if (distance <= allowed && distance < least) {
      least = distance;
      best = name;
    }
  }
  return best;
}

std::string suggest(std::string_view text, const std::vector<std::string_view>& names) {
  const std::optional<std::string_view> meant = near_miss(text, names);
  return fmt::format("{}Allowed: {}", meant ? fmt::format("Did you mean {}? ", *meant) : "", fmt::join(names, ", "));
}

}  // namespace microslosh::offline
