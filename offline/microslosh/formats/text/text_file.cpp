#include "microslosh/formats/text/text_file.hpp"

#include <cstdint>
#include <utility>

#include "microslosh/formats/text/text_lines.hpp"

namespace microslosh::offline {
namespace {

TextFile whole(TextLines lines) {
  TextFile file{lines.name(), {}};
  for (std::string line; lines.next(line);) file.text += lines.line_was_ended() ? line + '\n' : line;
  return file;
}

}  // namespace

TextFile decode_text(std::string name, std::string bytes) {
  return whole({std::move(name), std::move(bytes), {SIZE_MAX, SIZE_MAX, SIZE_MAX}});
}

TextFile read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  return whole({path, {max_bytes, SIZE_MAX, SIZE_MAX}});
}

}  // namespace microslosh::offline
