#include "support/files.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "microslosh/formats/text/pending_file.hpp"
#include "microslosh/formats/text/text_file.hpp"
#include "microslosh/numerics/errors.hpp"
#include "support/checks.hpp"

using namespace microslosh::offline;
using namespace microslosh::testing;

TEST_SUITE_BEGIN("formats");

TEST_CASE("a file is replaced on commit, and not before") {
  const Scratch scratch;
  scratch.write("a", "old");
  {
    PendingFile dropped(scratch / "a");
    dropped.append("never");
    dropped.flush();
  }
  CHECK(contents(scratch / "a") == "old");
  write_files(scratch / "", {{"a", "new"}});
  CHECK(contents(scratch / "a") == "new");
  CHECK(scratch.names() == std::vector<std::string>{"a"});
}

TEST_CASE("a run that is killed while it writes keeps the old file") {
  const Scratch scratch;
  scratch.write("a", "old");
  const pid_t child = fork();
  if (child == 0) {
    PendingFile file(scratch / "a");
    file.append(std::string(1'000'000, 'x'));
    kill(getpid(), SIGKILL);
  }
  int status = 0;
  waitpid(child, &status, 0);
  CHECK(WIFSIGNALED(status));
  CHECK(contents(scratch / "a") == "old");
}

TEST_CASE("of several files none is replaced if one cannot be") {
  const Scratch scratch;
  scratch.write("a", "old");
  scratch.write("b/inside", "");
  check_throws<InputError>([&] { write_files(scratch / "", {{"a", "new"}, {"b", "new"}}); }, {"not a regular file"});
  CHECK(contents(scratch / "a") == "old");
  check_throws<InputError>([&] { require_usable_folder(scratch / "a/below"); }, {"is a file"});
}

TEST_CASE("a symbolic link and a file's permissions stay") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  scratch.write("real", "old");
  fs::permissions(scratch / "real", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real", scratch / "link");
  write_files(scratch / "", {{"link", "new"}});
  CHECK(fs::is_symlink(scratch / "link"));
  CHECK(contents(scratch / "real") == "new");
  CHECK(fs::status(scratch / "real").permissions() == (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("a file that is missing, a folder, or too long is refused") {
  const Scratch scratch;
  scratch.write("long", std::string(101, 'x'));
  check_throws<InputError>([&] { read_text_file(scratch / "none", 100); }, {"none", "No such file"});
  check_throws<InputError>([&] { read_text_file(scratch / "", 100); }, {"directory"});
  check_throws<InputError>([&] { read_text_file(scratch / "long", 100); }, {"limit of 100 bytes"});
}
