#include "console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>

namespace microslosh::cli {
namespace {

constexpr std::string_view wipe_line = "\r\033[K";

bool write_to(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

/// It is wiped when this goes.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { write_to(stderr, wipe_line); }

  void show(std::string_view stage, std::size_t done, std::size_t total) {
    constexpr std::size_t width = 30;
    const std::string bar(width * done / total, '#');
    if (done > 1 && bar.size() == shown_) return;
    shown_ = bar.size();
    write_to(stderr, fmt::format("{}{:<25}[{:<{}}] {}/{}", wipe_line, stage, bar, width, done, total));
  }

 private:
  std::size_t shown_ = 0;
};

}  // namespace

void print_result(std::string_view text) {
  if (!write_to(stdout, text)) throw std::system_error(errno, std::generic_category(), "cannot write standard output");
}

void print_message(std::string_view text) { write_to(stderr, fmt::format("microslosh: {}\n", text)); }

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) print_message("warning: " + warning);
}

void deliver(const std::filesystem::path& folder, const offline::Delivery& delivery) {
  offline::write_files(folder, delivery.files);
  print_warnings(delivery.warnings);
  for (const offline::NamedText& file : delivery.files) print_result((folder / file.name).string() + "\n");
}

offline::GeneratedTable generate_with_progress(const offline::TableSpec& spec, offline::GenerateOptions options) {
  std::optional<ProgressLine> line;
  if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = [&shown = line.emplace()](auto stage, auto done, auto total) {
      shown.show(stage, done, total);
    };
  }
  offline::GeneratedTable table = offline::generate_table(spec, options);
  line.reset();
  for (const std::string& part : table.left_out) print_message("left out " + part);
  return table;
}

}  // namespace microslosh::cli
