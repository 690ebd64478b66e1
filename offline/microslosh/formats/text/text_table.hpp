#pragma once

#include <string>
#include <vector>

namespace microslosh::offline {

/// Rows of ASCII cells in aligned columns, each line indented by two spaces.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace microslosh::offline
