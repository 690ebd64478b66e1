#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace microslosh::offline {

/// Text in UTF-8 with \n line ends, and the name by which messages call it.
struct TextFile {
  std::string name;
  std::string text;
};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, UTF-32 with one, and otherwise Windows-1252.
/// Throws InputError for what is not text.
TextFile decode_text(std::string name, std::string bytes);

/// The path "-" is standard input. Throws InputError if the file cannot be read or is longer than `max_bytes`.
TextFile read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

}  // namespace microslosh::offline
