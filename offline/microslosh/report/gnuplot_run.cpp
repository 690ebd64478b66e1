// Running gnuplot: without a shell, without the user's start-up files, and through files that have no name.

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <string_view>
#include <system_error>

#include "microslosh/report/gnuplot.hpp"

namespace microslosh::offline {
namespace {

class ScratchFile {
 public:
  explicit ScratchFile(std::string_view text = "") : file_(std::tmpfile(), std::fclose) {
    if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write a temporary file for gnuplot");
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 65536> block{};
    for (ssize_t count = 0; (count = pread(descriptor(), block.data(), block.size(), std::ssize(text))) > 0;) {
      text.append(block.data(), static_cast<std::size_t>(count));
    }
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace

Drawing render_svg(const Figure& figure) {
  const ScratchFile script(gnuplot_script(figure));
  const ScratchFile svg;
  const ScratchFile messages;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, script.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, svg.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, messages.descriptor(), STDERR_FILENO);
  std::string program = "gnuplot";
  std::string no_startup_files = "--default-settings";
  const std::array<char*, 3> arguments{program.data(), no_startup_files.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0) {
    return {"", "no figure is drawn, because gnuplot cannot be started (" + std::generic_category().message(error) +
                    "). On Debian it is in the package gnuplot-nox"};
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const std::string text = svg.contents();
  if (status == 0 && text.find("</svg>") != std::string::npos) return {text, ""};
  return {"", "no figure is drawn, because gnuplot failed: " + messages.contents()};
}

}  // namespace microslosh::offline
