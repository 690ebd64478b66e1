#include "microslosh/formats/text/text_lines.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <system_error>
#include <utility>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

using namespace std::string_view_literals;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

class Converter {
 public:
  explicit Converter(const char* encoding) : converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw std::system_error(errno, std::generic_category(), fmt::format("cannot convert from {}", encoding));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(converter_); }

  /// Appends to `text`, and leaves in `bytes` a character that is cut short. False if they are not in the encoding.
  bool convert(std::string& bytes, std::string& text) {
    std::array<char, 4096> block{};
    char* in = bytes.data();
    for (std::size_t in_left = bytes.size(); in_left > 0;) {
      char* out = block.data();
      std::size_t out_left = block.size();
      const int fault = iconv(converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) ? errno : 0;
      text.append(block.data(), out);
      if (fault == EINVAL) break;
      if (fault != 0 && fault != E2BIG) return false;
    }
    bytes.erase(0, in - bytes.data());
    return true;
  }

 private:
  iconv_t converter_;
};

/// From the byte-order mark or, as these files are mostly ASCII, from where the zero bytes are.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, std::min<std::size_t>(bytes.find("\0\0\0\0"sv), 256));
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) * 4 <= start.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/// The signs that matter beyond ASCII, for degrees, micro and powers, are the same in most code pages.
void make_utf8(std::string& line) {
  if (std::all_of(line.begin(), line.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; })) return;
  for (const char* const encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    std::string bytes = line;
    std::string text;
    if (!Converter(encoding).convert(bytes, text) || !bytes.empty()) continue;
    line = std::move(text);
    return;
  }
}

/// The bytes of a file, a pipe or a string, from the start as often as wanted.
class Bytes {
 public:
  Bytes(std::string name, std::string bytes) : name_(std::move(name)), memory_(std::move(bytes)) {}

  explicit Bytes(const std::filesystem::path& path) : name_(path == "-" ? "standard input" : path.string()) {
    File opened =
        path == "-" ? File(stdin, [](std::FILE*) { return 0; }) : File(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!opened) throw unreadable();
    std::error_code ignored;
    (path != "-" && std::filesystem::is_regular_file(path, ignored) ? stored_ : pipe_) = std::move(opened);
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t position() const { return position_; }

  /// Empty at the end.
  std::string next() {
    constexpr std::size_t block_size = 65536;
    std::string block = memory_.substr(std::min(position_, memory_.size()), block_size);
    for (std::FILE* const file : {stored_.get(), pipe_.get()}) {
      if (file == nullptr || !block.empty()) continue;
      block.resize(block_size);
      block.resize(std::fread(block.data(), 1, block_size, file));
      if (std::ferror(file) != 0) throw unreadable();
      if (file == pipe_.get()) keep(block);
    }
    position_ += block.size();
    return block;
  }

  void rewind() {
    position_ = 0;
    if (stored_) std::rewind(stored_.get());
  }

 private:
  [[nodiscard]] InputError unreadable() const {
    return InputError{fmt::format("{}: cannot be read: {}", name_, std::generic_category().message(errno))};
  }

  /// The start of a pipe stays in memory, so that a short one needs no temporary file.
  void keep(const std::string& block) {
    if (!stored_ && memory_.size() < std::size_t{1} << 20U) {
      memory_ += block;
      return;
    }
    if (!stored_) stored_.reset(std::tmpfile());
    if (!stored_ || std::fseek(stored_.get(), 0, SEEK_END) != 0 ||
        std::fwrite(block.data(), 1, block.size(), stored_.get()) != block.size() || std::fflush(stored_.get()) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot keep " + name_ + " in a temporary file");
    }
  }

  std::string name_;
  std::string memory_;                 // comes first,
  File stored_{nullptr, std::fclose};  // then this,
  File pipe_{nullptr, std::fclose};    // then what has not been read yet
  std::size_t position_ = 0;
};

}  // namespace

class TextLines::Reader {
 public:
  Reader(Bytes source, const TextLimits& limits) : bytes(std::move(source)), limits_(limits) {}

  bool next(std::string& line) {
    // CR LF, a lone CR, and the CR CR LF of a file that was converted twice, each end one line.
    std::size_t length = 0;
    for (;; refill()) {
      const auto end = std::find_if(text_.begin() + static_cast<std::ptrdiff_t>(start_ + length), text_.end(),
                                    [](char c) { return c == '\n' || c == '\r'; });
      length = end - text_.begin() - start_;
      if (length > limits_.line_bytes) throw over_limit(number + 1, limits_.line_bytes, "bytes a line");
      if (is_exhausted_ || start_ + length + 3 <= text_.size()) break;
    }
    if (start_ == text_.size()) return false;
    if (++number > limits_.lines) throw over_limit(0, limits_.lines, "lines");
    line.assign(text_, start_, length);
    const std::string_view rest = std::string_view(text_).substr(start_ + length);
    start_ += length + (rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1);
    was_ended = !rest.empty();
    if (!was_ended && line.ends_with('\x1A')) line.pop_back();  // the end-of-file mark of DOS
    while (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    make_utf8(line);
    return true;
  }

  void rewind() {
    bytes.rewind();
    text_.clear();
    undecoded_.clear();
    start_ = number = 0;
    is_exhausted_ = is_in_padding_ = false;
  }

  Bytes bytes;
  std::size_t number = 0;
  bool was_ended = false;
  bool is_padded = false;

 private:
  [[nodiscard]] InputError over_limit(std::size_t line, std::size_t limit, std::string_view what) const {
    return InputError{fmt::format("{}{}: is over the limit of {} {}", bytes.name(),
                                  line > 0 ? fmt::format(":{}", line) : "", limit, what)};
  }

  void refill() {
    const bool is_first = bytes.position() == 0;
    const std::string block = bytes.next();
    if (bytes.position() > limits_.bytes) throw over_limit(0, limits_.bytes, "bytes");
    if (const char* const wide = is_first ? wide_encoding_of(block) : nullptr) wide_.emplace(wide);
    text_.erase(0, std::exchange(start_, 0));
    const std::size_t known = text_.size();
    is_exhausted_ = block.empty();
    (wide_ ? undecoded_ : text_) += block;
    const bool is_decoded = !wide_ || (wide_->convert(undecoded_, text_) && (!is_exhausted_ || undecoded_.empty()));
    const std::size_t nul = is_in_padding_ ? known : text_.find('\0', known);
    const bool is_padding =
        limits_.allows_padding && (nul > 0 || !is_first) && text_.find_first_not_of('\0', nul) == std::string::npos;
    if (nul != std::string::npos && is_padding) {
      text_.resize(nul);
      is_padded = is_in_padding_ = true;
    } else if (!is_decoded || nul != std::string::npos) {
      const auto ends =
          std::count(text_.begin(), text_.begin() + static_cast<std::ptrdiff_t>(std::min(nul, text_.size())), '\n');
      throw InputError(
          fmt::format("{}{}: not a text file, or cut short: save it as plain text in UTF-8{}", bytes.name(),
                      limits_.allows_padding && number + ends > 0 ? fmt::format(":{}", number + ends + 1) : "",
                      is_first && block.starts_with("PK") ? " (this looks like a spreadsheet; export it as CSV)" : ""));
    }
  }

  TextLimits limits_;
  std::optional<Converter> wide_;
  std::string undecoded_;
  std::string text_;
  std::size_t start_ = 0;  // of the next line in text_
  bool is_exhausted_ = false;
  bool is_in_padding_ = false;
};

TextLines::TextLines(const std::filesystem::path& path, const TextLimits& limits)
    : reader_(std::make_unique<Reader>(Bytes(path), limits)) {}
TextLines::TextLines(std::string name, std::string bytes, const TextLimits& limits)
    : reader_(std::make_unique<Reader>(Bytes(std::move(name), std::move(bytes)), limits)) {}
TextLines::TextLines(TextLines&& other) noexcept = default;
TextLines& TextLines::operator=(TextLines&& other) noexcept = default;
TextLines::~TextLines() = default;

const std::string& TextLines::name() const { return reader_->bytes.name(); }
std::size_t TextLines::number() const { return reader_->number; }
bool TextLines::line_was_ended() const { return reader_->was_ended; }
bool TextLines::is_padded() const { return reader_->is_padded; }
bool TextLines::next(std::string& line) { return reader_->next(line); }
void TextLines::rewind() { reader_->rewind(); }

}  // namespace microslosh::offline
