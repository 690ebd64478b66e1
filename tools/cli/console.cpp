#include "console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>
#include <chrono>
#include <cmath>

namespace microslosh::cli {
namespace {

constexpr std::string_view wipe_line = "\r\033[K";

bool write_to(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

/// How far a run is as a whole: a bar on a terminal, which is wiped when this goes, and elsewhere a line now and then.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (is_terminal_) write_to(stderr, wipe_line);
  }

  void set_share(double share) { share_ = share; }

  void show(std::string_view stage) {
    const auto now = std::chrono::steady_clock::now();
    if (now - shown_ < (is_terminal_ ? std::chrono::milliseconds(100) : std::chrono::seconds(5))) return;
    shown_ = now;
    constexpr std::size_t width = 30;
    const std::string text = fmt::format("about {:.0f}% done after {:.0f} s: {}", std::floor(100 * share_),
                                         std::chrono::duration<double>(now - start_).count(), stage);
    if (!is_terminal_) return print_message(text);
    write_to(stderr, fmt::format("{}[{:<{}}] {}", wipe_line, std::string(std::lround(width * share_), '#'), width, text));
  }

 private:
  bool is_terminal_ = isatty(STDERR_FILENO) != 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point shown_ = start_;
  double share_ = 0;
};

}  // namespace

void print_result(std::string_view text) {
  if (!write_to(stdout, text)) throw std::system_error(errno, std::generic_category(), "cannot write standard output");
}

void print_message(std::string_view text) { write_to(stderr, fmt::format("microslosh: {}\n", text)); }

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) print_message("warning: " + warning);
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  offline::PendingFile file(path);
  file.append(text);
  file.commit();
}

void deliver(const std::filesystem::path& folder, const offline::Delivery& delivery) {
  offline::write_files(folder, delivery.files);
  print_warnings(delivery.warnings);
  for (const offline::NamedText& file : delivery.files) print_result((folder / file.name).string() + "\n");
}

offline::GeneratedTable generate_with_progress(const offline::TableSpec& spec, offline::GenerateOptions options) {
  std::optional<Progress> progress(std::in_place);
  options.on_share_done = [&](double share) { progress->set_share(share); };
  options.on_progress = [&](std::string_view stage, std::size_t, std::size_t) { progress->show(stage); };
  offline::GeneratedTable table = offline::generate_table(spec, options);
  progress.reset();
  for (const std::string& part : table.left_out) print_message("left out " + part);
  print_warnings({table.warnings.begin() + std::ssize(spec.warnings), table.warnings.end()});  // the spec's have been shown
  return table;
}

}  // namespace microslosh::cli
