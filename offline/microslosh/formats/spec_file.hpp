#pragma once

#include <cstddef>
#include <filesystem>

#include "microslosh/formats/text_file.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_spec_bytes = std::size_t{256} << 10U;

/// A valid spec from TOML, as docs/spec.md describes it. Throws InputError.
TableSpec parse_spec(const TextFile& file);

inline TableSpec read_spec(const std::filesystem::path& path) {
  return parse_spec(read_text_file(path, max_spec_bytes));
}

}  // namespace microslosh::offline
