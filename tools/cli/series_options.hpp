#pragma once

#include <vector>

#include "command.hpp"
#include "microslosh/formats/series/series.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {

/// The flags of every command that reads a log.
inline std::vector<Option> series_options() {
  return {column_option(),
          {"--constant", "OURS=VALUE", "For a column that the log lacks: \"acceleration_y [g]=0.01\". May be repeated",
           "", true},
          {"--where", "THEIRS=VALUE",
           "Read only the rows with that value in that column, as of one sensor. May be repeated", "", true},
          {"--interval", "S", "The rows are this far apart, whatever their stamps say"}};
}

inline offline::SeriesOptions series_options_from(const Arguments& arguments) {
  return {aliases_from(arguments), arguments.all("--constant"), arguments.all("--where"),
          arguments.number_if_given("--interval")};
}

}  // namespace microslosh::cli
