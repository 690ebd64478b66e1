#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace microslosh::offline {

/// Random numbers that are the same on every machine. The standard fixes the engine's output, but no distribution's.
class Seeded {
 public:
  explicit Seeded(std::uint32_t seed) : engine_(seed) {}

  /// From 0 up to 1.
  double share() { return std::ldexp(static_cast<double>(engine_()), -32); }
  double between(double least, double most) { return least + share() * (most - least); }

 private:
  std::mt19937 engine_;
};

}  // namespace microslosh::offline
