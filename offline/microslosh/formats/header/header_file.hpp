#pragma once

#include <string>

#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// The header <name>.hpp, which compiles as C++11 and as C99. It depends on the table alone.
std::string header_text(const GeneratedTable& table);

/// "1 x 9 x 8": the sizes of the axes, of each piece if there are several.
std::string nodes_text(const TableImage& image);

}  // namespace microslosh::offline
