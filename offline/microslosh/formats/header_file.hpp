#pragma once

#include <string>

#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// The header <name>.hpp, which compiles as C++11 and as C99. It depends on the table alone.
std::string header_text(const GeneratedTable& table);

}  // namespace microslosh::offline
