#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "microslosh/modes/solution.hpp"

namespace microslosh::offline {

/// A warning, with both values, if at one of the cases another wall that fits a drawing's points as well as the cases'
/// own moves the first lateral frequency by more than 2%. Each is filled to the same share.
std::optional<std::string> undecided_wall(std::span<const Case> problems,
                                          std::span<const std::shared_ptr<const Wall>> rivals);

}  // namespace microslosh::offline
