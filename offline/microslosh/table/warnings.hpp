#pragma once

#include <string>
#include <vector>

#include "microslosh/table.hpp"
#include "microslosh/table/sampler.hpp"

namespace microslosh::offline {

/// What a table that keeps its promise may still mislead about: the doubts of its drawing, and a lateral mode that it
/// leaves out although that has over 5% of the slosh mass. They are sought on a coarse grid over the table.
std::vector<std::string> warnings_of(const TableSpec& spec, TableView table, const GenerateOptions& options = {});

}  // namespace microslosh::offline
