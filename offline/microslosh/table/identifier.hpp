#pragma once

#include <string_view>

namespace microslosh::offline {

/// Throws InputError unless `name` can name a table in C and C++, and its header on any file system.
void require_usable_identifier(std::string_view name);

}  // namespace microslosh::offline
