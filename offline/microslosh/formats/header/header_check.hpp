#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace microslosh::offline {

/// Whether a generated header bounds the errors of the fixed mass. Those of the first release do not.
bool lists_fixed_part(std::string_view header);

/// The first difference between two generated headers that is more than the last digits in which machines differ.
std::optional<std::string> header_difference(std::string_view stored, std::string_view fresh);

}  // namespace microslosh::offline
