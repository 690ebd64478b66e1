#include <cstdint>

#include "support/checks.hpp"
#include "support/files.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

TEST_SUITE_BEGIN("formats");

TEST_CASE("the fuzzer's seeds, and all that it has found, pass through every reader") {
  for (const auto& entry : std::filesystem::directory_iterator(microslosh::testing::source_path("tests/fuzz/corpus"))) {
    INFO(entry.path().filename().string());
    const std::string bytes = microslosh::testing::contents(entry.path());
    CHECK_NOTHROW(LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()));
  }
}
