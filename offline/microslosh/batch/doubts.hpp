#pragma once

#include <optional>
#include <string>

#include "microslosh/formats/cases/solved_case.hpp"

// Why a case that is solved right may still mislead. Each is a clause for a warning.

namespace microslosh::offline {

/// The design wave uncovers a ring or strikes a dry one, or is past linear theory.
std::optional<std::string> doubt_of_wave(const SolvedCase& solved);

/// A load that gauging cannot tell from this one needs far more thrust. The case must have its limit.
std::optional<std::string> doubt_of_gauging(const SolvedCase& solved);

}  // namespace microslosh::offline
