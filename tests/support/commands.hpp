#pragma once

#include "support/checks.hpp"
#include "support/files.hpp"

namespace microslosh::testing {

inline std::string succeeds(const Scratch& scratch, const std::string& command) {
  const Finished run = scratch.run(command);
  CHECK_MESSAGE(run.status == 0, command, ": ", run.err);
  return run.out;
}

inline void fails(const Scratch& scratch, const std::string& command, int status,
                  std::initializer_list<std::string> parts) {
  const Finished run = scratch.run(command);
  CHECK_MESSAGE(run.status == status, command);
  CHECK(run.out.empty());
  check_mentions(run.err, parts);
}

}  // namespace microslosh::testing
