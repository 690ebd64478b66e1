#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "microslosh/report/study_files.hpp"
#include "microslosh/table/generate.hpp"

namespace microslosh::cli {

/// To standard output, which takes results alone. Throws std::system_error if it cannot be written.
void print_result(std::string_view text);

/// A line to standard error, after the program's name.
void print_message(std::string_view text);

void print_warnings(const std::vector<std::string>& warnings);

/// The file takes the place of an old one only once it is whole.
void write_file(const std::filesystem::path& path, std::string_view text);

/// Writes the files, and prints their paths as the result.
void deliver(const std::filesystem::path& folder, const offline::Delivery& delivery);

/// How far a run is as a whole: a bar on a terminal, which is wiped when this goes, and elsewhere a line now and then.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// They refer to this.
  offline::GenerateOptions options(int jobs);

 private:
  void show(std::string_view stage);

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point shown_ = start_;
  double share_ = 0;
};

/// generate_table, with its progress on standard error. It says what is left out.
offline::GeneratedTable generate_with_progress(const offline::TableSpec& spec, int jobs);

}  // namespace microslosh::cli
