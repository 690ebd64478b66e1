#pragma once

#include <string_view>
#include <variant>
#include <vector>

#include "microslosh/formats/cases/solved_case.hpp"

namespace microslosh::offline {

struct Field {
  using Value = std::variant<std::monostate, double, int, bool, std::string_view>;  ///< empty where it has no meaning
  enum class Scope { of_case, of_mode };

  std::string_view name;
  Scope scope;
  Value value;
};

/// For each mode, the named values of CSV and JSON in the order of the columns. New ones go at the end of a group.
std::vector<std::vector<Field>> solution_fields(const SolvedCase& solved);

}  // namespace microslosh::offline
