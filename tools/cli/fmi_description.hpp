#pragma once

#include <string>

#include "microslosh/table/generate.hpp"

namespace microslosh::cli {

/// The modelDescription.xml of the FMU that tools/fmu builds around this table, whose spec is in SI units.
std::string fmi_description(const offline::GeneratedTable& table);

}  // namespace microslosh::cli
