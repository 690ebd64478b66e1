#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "microslosh/formats/text/text_file.hpp"
#include "microslosh/table/spec.hpp"

namespace microslosh::offline {

inline constexpr std::size_t max_spec_bytes = std::size_t{256} << 10U;

/// A valid spec from TOML, as docs/spec.md describes it. Throws InputError.
/// A profile's path is taken from the folder in the file's name.
TableSpec parse_spec(const TextFile& file);

struct SpecFile {
  TableSpec spec;
  std::vector<std::string> remarks{};          ///< what was found in a profile
  std::vector<std::filesystem::path> files{};  ///< the others that were read
};

SpecFile parse_spec_file(const TextFile& file);

/// The name alone, with the rest unchecked and no other file read.
std::string spec_name(const TextFile& file);

inline TableSpec read_spec(const std::filesystem::path& path) {
  return parse_spec(read_text_file(path, max_spec_bytes));
}

}  // namespace microslosh::offline
