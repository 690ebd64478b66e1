#pragma once

#include <stdexcept>
#include <string_view>

namespace microslosh::offline {

/// The request is wrong. The message names the field, its value and what is allowed.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request is sound, but the accuracy asked for was not reached.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Messages round a computed limit to six digits. A value this close to the limit, as a share of it, is accepted.
inline constexpr double rounding_of_limits = 1e-5;

/// Throws InputError unless least <= value <= most, so also for NaN. `note` follows the range in the message.
void require_within(std::string_view field, double value, double least, double most, std::string_view note = {});

}  // namespace microslosh::offline
