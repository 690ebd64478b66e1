// The probe on a machine with an operating system. It prints its answers or, with an argument, compares those on
// standard input with its own.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "probe.hpp"

namespace {

float as_float(uint32_t word) {
  float value = 0;
  memcpy(&value, &word, sizeof value);
  return value;
}

/// Fused multiply-adds round differently, and a fixed mass is a difference of larger numbers.
constexpr float tolerance = 5e-5F;

void compare(uint32_t word) {
  char line[16] = {};
  const float theirs =
      fgets(line, sizeof line, stdin) == nullptr ? NAN : as_float(static_cast<uint32_t>(strtoul(line, nullptr, 16)));
  if (fabsf(theirs - as_float(word)) <= tolerance * fabsf(as_float(word))) return;
  printf("the target gives %g where the host gives %g\n", static_cast<double>(theirs),
         static_cast<double>(as_float(word)));
  exit(1);
}

void print(uint32_t word) { printf("%08x\n", word); }

}  // namespace

int main(int argc, char** /*argv*/) {
  probe::run(argc > 1 ? compare : print);
  return 0;
}
