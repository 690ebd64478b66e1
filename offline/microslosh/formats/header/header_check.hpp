#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "microslosh/table/generate.hpp"

namespace microslosh::offline {

/// The bytes that a generated header of any release compiles to. Nothing if the text holds no sound table.
std::optional<std::vector<std::byte>> read_header(std::string_view text);

/// Why a generated header does not serve a spec; nothing if it does. It must have been made from that spec, be
/// unedited, and agree with the solver. Which generator made it, and with what knots, does not matter.
std::optional<std::string> header_fault(std::string_view text, const TableSpec& spec,
                                        const GenerateOptions& options = {});

}  // namespace microslosh::offline
