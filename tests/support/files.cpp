#include "support/files.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace microslosh::testing {

namespace fs = std::filesystem;

fs::path source_path(const std::string& relative) { return fs::path(MICROSLOSH_SOURCE_DIR) / relative; }

std::string contents(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::vector<CsvRow> csv_rows(const std::string& text) {
  std::istringstream lines(text);
  std::string header;
  std::getline(lines, header);
  std::vector<CsvRow> rows;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream names(header);
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string name; std::getline(names, name, ',');) std::getline(cells, rows.back()[name], ',');
  }
  return rows;
}

double number(const CsvRow& row, const std::string& column) { return std::stod(row.at(column)); }

Scratch::Scratch() {
  std::string pattern = fs::temp_directory_path() / "microslosh-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  root_ = pattern;
  fs::create_directory(root_ / "work");
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Scratch::write(const std::string& name, const std::string& text) const {
  fs::create_directories((*this / name).parent_path());
  std::ofstream(*this / name, std::ios::binary) << text;
}

std::vector<std::string> Scratch::names(const std::string& folder) const {
  std::vector<std::string> found;
  for (const auto& entry : fs::directory_iterator(*this / folder)) found.push_back(entry.path().filename());
  std::sort(found.begin(), found.end());
  return found;
}

Finished Scratch::run(const std::string& command) const {
  const std::string line = "cd '" + (*this / "").string() +
                           "' && M='" MICROSLOSH_PROGRAM "' S='" MICROSLOSH_SOURCE_DIR "' FMUS='" MICROSLOSH_FMUS
                           "' CMAKE='" MICROSLOSH_CMAKE "' CXX='" MICROSLOSH_CXX "' PYTHON='" MICROSLOSH_PYTHON
                           "' && (" +
                           command + "\n) </dev/null >../out 2>../err";
  const int status = std::system(line.c_str());  // NOLINT(cert-env33-c): the tests use the program as a shell user does
  return {WEXITSTATUS(status), contents(root_ / "out"), contents(root_ / "err")};
}

}  // namespace microslosh::testing
