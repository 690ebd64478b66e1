#pragma once

#include <string>

#include "microslosh/study/model_grid.hpp"

// A model's grid as the bytes of a file. docs/export.md describes each.

namespace microslosh::offline {

/// Level 5, compressed. Throws std::runtime_error in a build without matio.
std::string grid_mat(const ModelGrid& grid);
std::string grid_json(const ModelGrid& grid);
std::string grid_csv(const ModelGrid& grid);

/// What each file says of itself, by name.
std::vector<std::pair<std::string, std::string>> grid_notes(const ModelGrid& grid);

}  // namespace microslosh::offline
