// grid_mat, of grid_files.hpp. It has a file of its own so that only a program that calls it needs matio.

#include <stdexcept>

#include "microslosh/formats/exchange/grid_files.hpp"

#ifdef MICROSLOSH_HAS_MATIO
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <matio.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <memory>
#include <utility>

namespace microslosh::offline {
namespace {

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

void insist(bool succeeded) {
  if (!succeeded) throw std::runtime_error("cannot write the MAT-file in the folder for temporary files");
}

Variable owned(matvar_t* variable) {
  insist(variable != nullptr);
  return {variable, Mat_VarFree};
}

Variable text_variable(const std::string& name, std::string text) {
  std::array<std::size_t, 2> sizes{1, text.size()};
  return owned(Mat_VarCreate(name.c_str(), MAT_C_CHAR, MAT_T_UTF8, 2, sizes.data(), text.data(), 0));
}

/// A vector is a row, as the breakpoints of a lookup block are.
Variable array_variable(GridArray array) {
  while (array.sizes.size() < 2) array.sizes.insert(array.sizes.begin(), 1);
  return owned(Mat_VarCreate(array.name.c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, static_cast<int>(array.sizes.size()),
                             array.sizes.data(), array.values.data(), 0));
}

/// A struct with a text for each array.
Variable described(const char* name, const ModelGrid& grid, const std::function<std::string(const GridArray&)>& text) {
  std::vector<const char*> names;
  names.reserve(grid.arrays.size());
  for (const GridArray& array : grid.arrays) names.push_back(array.name.c_str());
  std::array<std::size_t, 2> one{1, 1};
  Variable texts = owned(Mat_VarCreateStruct(name, 2, one.data(), names.data(), static_cast<unsigned>(names.size())));
  for (const GridArray& array : grid.arrays)
    Mat_VarSetStructFieldByName(texts.get(), array.name.c_str(), 0, text_variable(array.name, text(array)).release());
  return texts;
}

/// matio writes only to a path.
struct TemporaryFile {
  TemporaryFile() : path((std::filesystem::temp_directory_path() / "microslosh-XXXXXX").string()) {
    const int descriptor = mkstemp(path.data());
    insist(descriptor >= 0);
    close(descriptor);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path.c_str()); }

  std::string path;
};

using MatFile = std::unique_ptr<mat_t, int (*)(mat_t*)>;

}  // namespace

std::string grid_mat(const ModelGrid& grid) {
  const TemporaryFile temporary;
  MatFile file(Mat_CreateVer(temporary.path.c_str(), "MATLAB 5.0 MAT-file, from microslosh", MAT_FT_MAT5), Mat_Close);
  insist(file != nullptr);
  const auto write = [&](const Variable& variable) {
    insist(Mat_VarWrite(file.get(), variable.get(), MAT_COMPRESSION_ZLIB) == 0);
  };
  for (const auto& [name, note] : grid_notes(grid)) write(text_variable(name, note));
  write(described("units", grid, &GridArray::unit));
  write(described("dimensions", grid,
                  [](const GridArray& array) { return fmt::format("{}", fmt::join(array.dimensions, ", ")); }));
  for (const GridArray& array : grid.arrays) write(array_variable(array));
  insist(Mat_Close(file.release()) == 0);

  // matio does not report a full disk, so the last variable is read back.
  file.reset(Mat_Open(temporary.path.c_str(), MAT_ACC_RDONLY));
  insist(file != nullptr && owned(Mat_VarRead(file.get(), grid.arrays.back().name.c_str()))->data != nullptr);
  std::ifstream stream(temporary.path, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

}  // namespace microslosh::offline
#else
std::string microslosh::offline::grid_mat(const ModelGrid& /*grid*/) {
  throw std::runtime_error(
      "this build has no matio, so it writes no MAT-file: install libmatio-dev and build again, or export JSON");
}
#endif
