#pragma once

#include <string>
#include <vector>

#include "microslosh/study/study.hpp"

namespace microslosh::offline {

/// Ten digits, and nothing for NaN.
std::string csv_number(double value);

/// Numbers parted by commas, with no line end.
std::string csv_numbers(const std::vector<double>& values);

std::string table_csv(const DataTable& table);

/// An array with an object for each row. NaN is null.
std::string table_json(const DataTable& table);

/// The column names, then each row to that many significant digits.
std::vector<std::vector<std::string>> table_cells(const DataTable& table, int digits);

/// For a person.
std::string table_text(const DataTable& table);

}  // namespace microslosh::offline
