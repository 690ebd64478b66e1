#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <exception>
#include <initializer_list>
#include <string>

namespace microslosh::testing {

inline double relative_error(double value, double expected) { return std::abs(value / expected - 1); }

inline void check_mentions(const std::string& text, std::initializer_list<std::string> parts) {
  for (const std::string& part : parts) CHECK_MESSAGE(text.find(part) != std::string::npos, part, " is not in: ", text);
}

/// The action must throw an Error whose message holds all the parts.
template <class Error, class Action>
void check_throws(const Action& action, std::initializer_list<std::string> parts) {
  try {
    action();
    FAIL_CHECK("nothing was thrown, where the message should name ", *parts.begin());
  } catch (const Error& error) {
    check_mentions(error.what(), parts);
  }
}

}  // namespace microslosh::testing
