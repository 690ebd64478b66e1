#pragma once

#include <string_view>
#include <utility>
#include <vector>

namespace microslosh::offline {

/// The groups of a DXF file, each a code and a value, from one of code 0 to the next. It refers to the file's text.
struct DxfRecord {
  std::string_view type;
  std::size_t line;
  std::vector<std::pair<int, std::string_view>> groups{};

  /// Of the first group with a code. A number that is not sound throws InputError.
  [[nodiscard]] std::string_view text(int code) const;
  [[nodiscard]] double number(int code, double fallback = 0) const;
  [[nodiscard]] bool has_flag(int code, unsigned flag) const;
  [[nodiscard]] std::vector<double> numbers(int code) const;
  [[nodiscard]] double to_number(std::string_view value) const;
};

/// Throws InputError if the text is not DXF, or is cut short.
std::vector<DxfRecord> dxf_records(std::string_view text);

}  // namespace microslosh::offline
