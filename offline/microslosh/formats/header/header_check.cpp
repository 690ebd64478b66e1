#include "microslosh/formats/header/header_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>
#include <vector>

#include "microslosh/formats/header/header_file.hpp"
#include "microslosh/formats/spec/spec_text.hpp"
#include "microslosh/formats/text/words.hpp"
#include "microslosh/table/audit.hpp"

namespace microslosh::offline {
namespace {

/// The names and numbers of a text, without its comments.
std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (const std::string_view line : split(text, "\n")) {
    std::ranges::copy_if(split(line.substr(0, line.find("//")), " ,{}()"), std::back_inserter(tokens),
                         [](std::string_view token) { return !token.empty(); });
  }
  return tokens;
}

std::optional<std::uint32_t> word_of(std::string_view token) {
  const bool is_hex = token.starts_with("0x");
  if (token.ends_with('F') && !is_hex) {
    const std::optional<double> real = to_number(token.substr(0, token.size() - 1));
    if (!real || std::abs(*real) > std::numeric_limits<float>::max()) return std::nullopt;
    return std::bit_cast<std::uint32_t>(std::copysign(static_cast<float>(*real), token.front() == '-' ? -1.0F : 1.0F));
  }
  std::uint32_t word = 0;
  const char* const end = token.data() + token.size() - (token.ends_with('U') ? 1 : 0);
  const auto [last, error] = std::from_chars(token.data() + (is_hex ? 2 : 0), end, word, is_hex ? 16 : 10);
  return last == end && error == std::errc() ? std::optional(word) : std::nullopt;
}

/// The lines of a header's banner that repeat its spec.
std::vector<std::string_view> spec_lines_of(std::string_view text) {
  constexpr std::string_view indent = "//   ";
  const std::vector<std::string_view> lines = split(text, "\n");
  std::vector<std::string_view> found;
  auto line = std::ranges::find(lines, "// Spec");
  while (line != lines.end() && ++line != lines.end() && line->starts_with(indent))
    found.push_back(line->substr(indent.size()));
  return found;
}

/// The first of two lists' items that differ, as text.
std::optional<std::string> difference_of(const std::vector<std::string_view>& stored,
                                         const std::vector<std::string_view>& wanted, std::string_view source) {
  const auto [own, other] = std::ranges::mismatch(stored, wanted);
  if (own == stored.end() && other == wanted.end()) return std::nullopt;
  return fmt::format("it has {} where {} gives {}", own == stored.end() ? "nothing" : quoted_text(*own), source,
                     other == wanted.end() ? "nothing" : quoted_text(*other));
}

}  // namespace

std::optional<std::vector<std::byte>> read_header(std::string_view text) {
  const std::vector<std::string_view> tokens = tokens_of(text);
  std::vector<std::uint32_t> words{MICROSLOSH_TABLE_MAGIC};
  auto token = std::ranges::find(tokens, "MICROSLOSH_TABLE_MAGIC");
  while (token != tokens.end() && ++token != tokens.end() && *token != ";") {
    const bool is_pair = *token == "MICROSLOSH_PAIR" && tokens.end() - token > 2;
    const std::optional<std::uint32_t> high = is_pair ? word_of(*(token + 2)) : 0;
    const std::optional<std::uint32_t> low = word_of(is_pair ? *(token + 1) : *token);
    if (!low || !high) return std::nullopt;
    words.push_back(*low + (*high << 16U));
    token += is_pair ? 2 : 0;
  }
  const auto bytes = std::as_bytes(std::span(words));
  const TableView view(words.data(), bytes.size());
  if (view.status() != Status::ok ||
      bytes.size() != sizeof(microslosh_table_header) + 4 * std::size_t{view.data_size()})
    return std::nullopt;
  return std::vector(bytes.begin(), bytes.end());
}

std::optional<std::string> header_fault(std::string_view text, const TableSpec& spec, const GenerateOptions& options) {
  require_valid(spec);
  // A comment of the spec's, such as the wall that was found in some points, may change from one release to the next.
  const std::string wanted = spec_text(spec);
  std::array lines{spec_lines_of(text), split(wanted, "\n")};
  for (auto& list : lines)
    std::erase_if(list, [](std::string_view line) {
      return line.starts_with('#') && line.find("checksum") == std::string_view::npos;
    });
  if (auto difference = difference_of(lines[0], lines[1], "the spec")) return difference;

  const std::optional<std::vector<std::byte>> bytes = read_header(text);
  if (!bytes) return "it does not hold a whole table";
  const TableView view(bytes->data(), bytes->size());
  if (auto fault = fault_of(view, spec, options)) return fault;
  const TableImage image(view.source().header, std::span(*bytes).subspan(sizeof(microslosh_table_header)));
  const std::string unedited = header_text({spec, image, TableErrors(spec)});
  return difference_of(tokens_of(text), tokens_of(unedited), "its table");
}

}  // namespace microslosh::offline
