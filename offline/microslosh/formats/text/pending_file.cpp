#include "microslosh/formats/text/pending_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <deque>
#include <random>
#include <system_error>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

namespace fs = std::filesystem;

PendingFile::PendingFile(const fs::path& path) {
  require_usable_folder(fs::absolute(path).parent_path());
  if (fs::exists(path) && !fs::is_regular_file(path)) {
    throw InputError(fmt::format("{}: is not a regular file, and would be replaced", path.string()));
  }
  path_ = fs::weakly_canonical(fs::absolute(path));  // a symbolic link stays one
  fs::create_directories(path_.parent_path());
  temporary_ = path_.parent_path() / fmt::format(".microslosh-{:08x}.tmp", std::random_device()());
  constexpr mode_t readable = 0666;
#ifdef O_TMPFILE
  if (fs::exists("/proc/self/fd"))
    descriptor_ = open(path_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, readable);
#endif
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, readable);
    check(descriptor_ >= 0);
    is_named_ = true;
  }
}

PendingFile::~PendingFile() {
  close(descriptor_);
  if (is_named_) unlink(temporary_.c_str());
}

void PendingFile::check(bool succeeded) const {
  const int cause = errno;
  if (!succeeded) throw std::system_error(cause, std::generic_category(), "cannot write " + path_.string());
}

void PendingFile::append(std::string_view text) {
  constexpr std::size_t block = 1U << 16U;
  buffer_ += text;
  if (buffer_.size() >= block) write_buffer();
}

void PendingFile::write_buffer() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t count = write(descriptor_, rest.data(), rest.size());
    check(count >= 0 || errno == EINTR);
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
  }
  buffer_.clear();
}

void PendingFile::flush() {
  write_buffer();
  check(fsync(descriptor_) == 0);
}

void PendingFile::commit() {
  flush();
  if (struct stat old{}; stat(path_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & ACCESSPERMS);
  if (!is_named_) {
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    check(linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    is_named_ = true;
  }
  check(rename(temporary_.c_str(), path_.c_str()) == 0);
  is_named_ = false;
}

void write_files(const fs::path& folder, const std::vector<NamedText>& files) {
  std::deque<PendingFile> pending;
  for (const auto& [name, text] : files) {
    pending.emplace_back(folder / name).append(text);
    pending.back().flush();
  }
  for (PendingFile& file : pending) file.commit();
}

void require_usable_folder(const fs::path& folder) {
  if (folder.empty()) throw InputError("the name of the output folder is empty: write . for the current one");
  fs::path nearest = fs::absolute(folder);
  while (!fs::exists(nearest)) nearest = nearest.parent_path();
  if (!fs::is_directory(nearest)) {
    throw InputError(fmt::format("{}: cannot be a folder, because {} is a file", folder.string(), nearest.string()));
  }
}

}  // namespace microslosh::offline
