#pragma once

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

/// generate_table, with its progress on standard error. It says what is left out.
offline::GeneratedTable generate_with_progress(const offline::TableSpec& spec, offline::GenerateOptions options);

}  // namespace microslosh::cli
