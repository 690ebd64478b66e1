#include "microslosh/table/identifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "microslosh/numerics/errors.hpp"

namespace microslosh::offline {
namespace {

constexpr std::size_t longest_name = 64;

constexpr std::string_view keywords =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class compl"
    " concept const consteval constexpr constinit const_cast continue co_await co_return co_yield decltype default"
    " delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long"
    " mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register"
    " reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast struct switch"
    " template this thread_local throw true try typedef typeid typename typeof union unsigned using virtual void"
    " volatile wchar_t while xor xor_eq ";

/// Macros of compilers and of the C headers.
constexpr std::string_view taken =
    " linux unix i386 errno stdin stdout stderr math_errhandling NULL NAN INFINITY EOF NDEBUG BUFSIZ MAXFLOAT"
    " BYTE_ORDER BIG_ENDIAN LITTLE_ENDIAN ";
constexpr std::array macro_prefixes{"M_", "FP_", "HUGE_VAL", "MATH_ERR", "SNAN", "EXIT_", "MICROSLOSH_"};
constexpr std::array macro_suffixes{"_MIN", "_MAX", "_WIDTH"};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_word_character(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; }
bool is_listed(std::string_view list, std::string_view name) {
  return list.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

std::string_view fault_of(std::string_view name) {
  if (name.empty() || name.size() > longest_name) return "it is empty or too long";
  if (!is_letter(name.front())) return "it does not start with a letter";
  if (!std::all_of(name.begin(), name.end(), is_word_character)) return "it holds another character";
  if (name.find("__") != std::string_view::npos) return "names with two underscores in a row are reserved";
  if (is_listed(keywords, name)) return "it is a keyword";
  const bool like_macro =
      std::any_of(macro_prefixes.begin(), macro_prefixes.end(), [&](auto part) { return name.starts_with(part); }) ||
      std::any_of(macro_suffixes.begin(), macro_suffixes.end(), [&](auto part) { return name.ends_with(part); });
  return like_macro || is_listed(taken, name) ? "it clashes with a standard macro" : "";
}

}  // namespace

void require_usable_identifier(std::string_view name) {
  const std::string_view fault = fault_of(name);
  if (fault.empty()) return;
  throw InputError(
      fmt::format("name = {:?} is not a usable C++ identifier: {}. Allowed is a letter and then letters, digits and "
                  "underscores, {} in all",
                  name.substr(0, 2 * longest_name), fault, longest_name));
}

}  // namespace microslosh::offline
