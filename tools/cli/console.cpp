#include "console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <system_error>

namespace microslosh::cli {
namespace {

constexpr std::string_view wipe_line = "\r\033[K";

bool write_to(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

bool is_terminal() { return isatty(STDERR_FILENO) != 0; }

}  // namespace

Progress::~Progress() {
  if (is_terminal()) write_to(stderr, wipe_line);
}

offline::GenerateOptions Progress::options(int jobs) {
  return {.jobs = jobs,
          .on_progress = [this](std::string_view stage, std::size_t, std::size_t) { show(stage); },
          .on_share_done = [this](double share) { share_ = share; }};
}

void Progress::show(std::string_view stage) {
  const auto now = std::chrono::steady_clock::now();
  if (now - shown_ < (is_terminal() ? std::chrono::milliseconds(100) : std::chrono::seconds(5))) return;
  shown_ = now;
  constexpr std::size_t width = 30;
  const std::string text = fmt::format("about {:.0f}% done after {:.0f} s: {}", std::floor(100 * share_),
                                       std::chrono::duration<double>(now - start_).count(), stage);
  if (!is_terminal()) return print_message(text);
  write_to(stderr, fmt::format("{}[{:<{}}] {}", wipe_line, std::string(std::lround(width * share_), '#'), width, text));
}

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

offline::GeneratedTable generate_with_progress(const offline::TableSpec& spec, int jobs) {
  offline::GeneratedTable table = offline::generate_table(spec, Progress().options(jobs));
  for (const std::string& part : table.left_out) print_message("left out " + part);
  print_warnings(
      {table.warnings.begin() + std::ssize(spec.warnings), table.warnings.end()});  // the spec's have been shown
  return table;
}

}  // namespace microslosh::cli
