#pragma once

#include <filesystem>
#include <optional>

#include "microslosh/formats/text/toml_section.hpp"

namespace microslosh::offline {

/// Reads the file that [measured] names into a spec that has its tank, and returns its path. `modes` is the spec's
/// own count, if it gives one. Throws InputError.
std::filesystem::path read_measured(const Section& section, const std::filesystem::path& folder,
                                    std::optional<int> modes, TableSpec& spec);

}  // namespace microslosh::offline
