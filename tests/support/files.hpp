#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace microslosh::testing {

std::filesystem::path source_path(const std::string& relative);
std::string contents(const std::filesystem::path& path);

/// A plain CSV text with no quotes, read without the code under test: each row by column name.
using CsvRow = std::map<std::string, std::string>;
std::vector<CsvRow> csv_rows(const std::string& text);
double number(const CsvRow& row, const std::string& column);

struct Finished {
  int status;
  std::string out;
  std::string err;
};

/// An empty folder, which goes with this object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return root_ / "work" / name; }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::vector<std::string> names(const std::string& folder = "") const;

  /// Runs a shell command in the folder. $M is the microslosh program, $S the source tree and $FMUS the folder of the
  /// build's FMUs. $CMAKE, $CXX and $PYTHON are those tools.
  [[nodiscard]] Finished run(const std::string& command) const;

 private:
  std::filesystem::path root_;
};

}  // namespace microslosh::testing
