#include "microslosh/formats/spec/dxf_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "microslosh/formats/text/words.hpp"
#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {

std::string_view DxfRecord::text(int code) const {
  const auto group = std::ranges::find(groups, code, &std::pair<int, std::string_view>::first);
  return group == groups.end() ? std::string_view() : group->second;
}

double DxfRecord::to_number(std::string_view value) const {
  constexpr double largest = 1e12;
  const std::optional<double> number = offline::to_number(value);
  if (number && std::abs(*number) <= largest) return *number;
  throw InputError(fmt::format("the {} on line {} has {} for a number", quoted_text(type), line, quoted_text(value)));
}

double DxfRecord::number(int code, double fallback) const {
  return text(code).empty() ? fallback : to_number(text(code));
}

bool DxfRecord::has_flag(int code, unsigned flag) const {
  return (static_cast<unsigned long long>(std::abs(number(code))) & flag) != 0;
}

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> values;
  for (const auto& [own, value] : groups) {
    if (own == code) values.push_back(to_number(value));
  }
  return values;
}

std::vector<DxfRecord> dxf_records(std::string_view text) {
  const auto next_line = [&] {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return trimmed(line);
  };
  std::vector<DxfRecord> records;
  for (std::size_t line = 1; !text.empty(); line += 2) {
    const std::string_view digits = next_line();
    if (digits.empty()) {
      --line;  // a blank line in place of a code
      continue;
    }
    int code = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), code);
    if (error != std::errc() || end != digits.data() + digits.size())
      throw InputError(fmt::format("line {} has {} where DXF has a group code", line, quoted_text(digits)));
    const std::string_view value = next_line();
    if (code == 0 && value == "EOF") return records;
    if (code == 0) records.push_back({value, line});
    if (code != 0 && !records.empty()) records.back().groups.emplace_back(code, value);
  }
  if (records.empty() || records.back().type != "ENDSEC") throw InputError("it is cut short: it ends before its EOF");
  return records;
}

}  // namespace microslosh::offline
