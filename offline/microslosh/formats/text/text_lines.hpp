#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>

namespace microslosh::offline {

struct TextLimits {
  std::size_t bytes;
  std::size_t lines;
  std::size_t line_bytes;
  bool allows_padding = false;  ///< NUL bytes at the end, which a logger leaves if it loses power
};

/// A text, a line at a time and as often as wanted, in little memory. All decoding happens here: UTF-8 or UTF-16, with
/// or without a byte-order mark, UTF-32 with one, and Windows-1252 for a line that is not UTF-8.
class TextLines {
 public:
  /// The path "-" is standard input. What a pipe has given is kept in a temporary file, to be read again.
  TextLines(const std::filesystem::path& path, const TextLimits& limits);
  TextLines(std::string name, std::string bytes, const TextLimits& limits);
  TextLines(TextLines&& other) noexcept;
  TextLines& operator=(TextLines&& other) noexcept;
  ~TextLines();

  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] std::size_t number() const;  ///< of the last line, from 1
  [[nodiscard]] bool line_was_ended() const;
  [[nodiscard]] bool is_padded() const;  ///< known once the end has been reached

  /// In UTF-8, without its end. Throws InputError if the file cannot be read, is not text, or is past a limit.
  bool next(std::string& line);
  void rewind();

 private:
  class Reader;
  std::unique_ptr<Reader> reader_;
};

}  // namespace microslosh::offline
