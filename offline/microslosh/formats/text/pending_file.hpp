#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace microslosh::offline {

/// A file that takes the place of `path` whole, on commit(), or not at all.
/// Until then it has no name where the file system allows that, so that not even a kill leaves anything behind.
class PendingFile {
 public:
  /// Creates missing folders. Throws InputError if `path` is there but is not a regular file.
  explicit PendingFile(const std::filesystem::path& path);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  // These throw std::system_error.
  void append(std::string_view text);
  void flush();  ///< to the disk, which is when a full one shows
  void commit();

 private:
  void write_buffer();
  void check(bool succeeded) const;

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  bool is_named_ = false;
  int descriptor_ = -1;
  std::string buffer_;
};

struct NamedText {
  std::string name;
  std::string text;
};

/// Replaces the files in a folder once all of them are on the disk.
void write_files(const std::filesystem::path& folder, const std::vector<NamedText>& files);

/// Throws InputError if something other than a folder is in the way of `folder`.
void require_usable_folder(const std::filesystem::path& folder);

}  // namespace microslosh::offline
