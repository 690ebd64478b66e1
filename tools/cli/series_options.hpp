#pragma once

#include <fmt/format.h>

#include <vector>

#include "command.hpp"
#include "microslosh/formats/series/series.hpp"
#include "tank_options.hpp"

namespace microslosh::cli {

/// With the flags of every command that reads a log.
inline std::vector<Option> with_series_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {column_option(),
       {"--liquid-mass", "KG", "A constant, for a file without that column"},
       {"--acceleration", "M/S^2", "The same for the axial acceleration"},
       {"--constant", "OURS=VALUE", "The same for any input: \"acceleration_x [g]=0.01\". May be repeated", "", true},
       {"--where", "THEIRS=VALUE",
        "Read only the rows with that value in that column, as of one sensor. May be repeated", "", true},
       {"--interval", "S", "The rows are this far apart, whatever their stamps say"}});
  return options;
}

inline offline::SeriesOptions series_options_from(const Arguments& arguments) {
  offline::SeriesOptions options{aliases_from(arguments), arguments.all("--constant"), arguments.all("--where"),
                                 arguments.number_if_given("--interval")};
  for (const auto& [flag, name] :
       {std::pair{"--liquid-mass", "liquid_mass_kg"}, {"--acceleration", "axial_acceleration_m_s2"}}) {
    if (arguments.has(flag)) options.constants.push_back(fmt::format("{}={}", name, arguments.number(flag)));
  }
  return options;
}

}  // namespace microslosh::cli
