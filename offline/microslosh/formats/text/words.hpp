#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/modes/liquids.hpp"
#include "microslosh/modes/solution.hpp"

// Single values as people write them, on the command line and in files. Nothing here depends on the locale.

namespace microslosh::offline {

/// Without spaces at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Trimmed and in lower case, with underscores for inner spaces and hyphens.
std::string folded(std::string_view text);

/// A user's text for a message: in quotes, with control characters escaped, and cut if it is long.
std::string quoted_text(std::string_view text);

/// A finite number with a decimal point, or nothing. Its exponent may be Fortran's: 1.0D-03, or 1.0-103.
std::optional<double> to_number(std::string_view text);
std::optional<long double> to_long_number(std::string_view text);

/// Whether a number is written like 1.0-103, which parse_number refuses.
bool lacks_exponent_letter(std::string_view number);

// These throw InputError, naming `field`.
double parse_number(std::string_view field, std::string_view text);
int to_integer(std::string_view field, double value);
std::size_t parse_choice(std::string_view field, std::string_view text, const std::vector<std::string_view>& choices);
ContactLine parse_contact_line(std::string_view field, std::string_view text);
const LiquidPreset& parse_liquid(std::string_view field, std::string_view text);

/// "a,b,c", where an item may also be "first:last:count" or "first:last:count:log". Throws InputError.
std::vector<double> parse_values(std::string_view field, std::string_view text);

/// The parts of a text between any of `separators`. There is no empty part at the end.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// Whether a folded word is at most a letter or two from a name.
bool is_slip_for(std::string_view word, std::string_view name);

/// The name that `text` is probably a slip for.
std::optional<std::string_view> near_miss(std::string_view text, const std::vector<std::string_view>& names);

/// "Did you mean b? Allowed: a, b, c", or only the second part.
std::string suggest(std::string_view text, const std::vector<std::string_view>& names);

}  // namespace microslosh::offline
