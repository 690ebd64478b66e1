#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace microslosh::offline {

/// The first difference between two generated headers that is more than the last digits in which machines differ.
std::optional<std::string> header_difference(std::string_view stored, std::string_view fresh);

}  // namespace microslosh::offline
