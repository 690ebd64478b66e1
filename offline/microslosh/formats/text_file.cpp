#include "microslosh/formats/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot convert from {}", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::array<char, 4096> block{};
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool stopped = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return std::nullopt;
    text.append(block.data(), out);
  }
  return text;
}

/// From the byte-order mark or, as these files are mostly ASCII, from where the zero bytes are.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) * 4 <= start.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// CR LF, a lone CR, and the CR CR LF of a file that was converted twice, each end one line.
void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = std::string_view(text).substr(i);
    if (rest.starts_with("\r\n") || rest.starts_with("\r\r\n")) continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

TextFile decode_text(std::string name, std::string bytes) {
  const char* const wide = wide_encoding_of(bytes);
  std::optional<std::string> text = to_utf8(bytes, wide != nullptr ? wide : "UTF-8");
  // Only ASCII carries meaning in these files, so a wrong guess at the code page can change no number.
  if (!text && wide == nullptr) text = to_utf8(bytes, "WINDOWS-1252");
  if (!text && wide == nullptr) text = to_utf8(bytes, "ISO-8859-1");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file, or cut short: save it as plain text in UTF-8{}", name,
                                 bytes.starts_with("PK") ? " (this looks like a spreadsheet; export it as CSV)" : ""));
  }
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::size_t start = 0;
  while (std::string_view(*text).substr(start).starts_with(mark)) start += mark.size();
  text->erase(0, start);
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS
  unify_line_ends(*text);
  return {std::move(name), std::move(*text)};
}

TextFile read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const bool piped = path == "-";
  const std::string name = piped ? "standard input" : path.string();
  const auto unreadable = [&] {
    return InputError(fmt::format("{}: cannot be read: {}", name, std::generic_category().message(errno)));
  };
  const auto too_long = [&] { return InputError(fmt::format("{}: is over the limit of {} bytes", name, max_bytes)); };
  std::error_code unknown_size;
  if (!piped && std::filesystem::file_size(path, unknown_size) > max_bytes && !unknown_size) throw too_long();

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(piped ? nullptr : std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
  std::FILE* const file = piped ? stdin : opened.get();
  if (file == nullptr) throw unreadable();
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) throw too_long();
  }
  if (std::ferror(file) != 0) throw unreadable();
  return decode_text(name, std::move(bytes));
}

}  // namespace microslosh::offline
