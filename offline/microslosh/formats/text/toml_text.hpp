#pragma once

#include <string>
#include <string_view>

#include "microslosh/formats/text/text_file.hpp"

// What is done to the text of a TOML file before its parser sees it, and after the parser has refused it.

namespace microslosh::offline {

/// Dotted keys nest too, and the parser sets them no limit. Throws InputError.
void require_shallow_keys(const TextFile& file);

/// toml++ 3.3 has undefined behaviour on some characters beyond ASCII, and none of them has a meaning in a spec.
/// As escapes they are the same text within double quotes, nothing in a comment, and an error anywhere else.
std::string in_ascii(std::string_view text);

/// Undoes that for a string that was in single quotes.
std::string from_ascii(std::string text);

/// What to write in place of a line that is not valid; empty if the slip is none of the usual ones.
std::string toml_hint(std::string_view line);

}  // namespace microslosh::offline
