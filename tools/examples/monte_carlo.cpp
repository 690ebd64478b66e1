// The attitude loop, with its notch from the table, over seeded dispersions of the liquid.

#include <stdio.h>

#include <algorithm>
#include <random>
#include <vector>

#include "attitude_loop.hpp"

int main() {
  constexpr size_t samples = 200;
  std::mt19937 engine(2026);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same runs on every machine
  const auto between = [&](double least, double most) {
    return least + (most - least) * ldexp(static_cast<double>(engine()), -32);
  };

  std::vector<double> errors[2];
  for (size_t sample = 0; sample < samples; ++sample) {
    attitude::Dispersion dispersion;
    for (auto& mode : dispersion.lateral) {
      mode.frequency = between(0.95, 1.2);  // a contact line that sticks raises it
      mode.mass = between(0.9, 1.1);
      mode.damping = between(1, 3);  // the computed ratio is a lower bound
      mode.height_m = between(-0.005, 0.005);
    }
    dispersion.heights_yield = 1;
    const attitude::Flight flight = attitude::fly(attitude::Schedule::table, dispersion);
    if (!flight.is_flown) return 1;
    for (int phase = 0; phase < 2; ++phase) errors[phase].push_back(flight.scores[phase].error_arcsec());
  }

  printf("RMS pointing error in arcsec, over %zu samples\n%-6s %9s %9s %9s %9s\n", samples, "", "least", "median",
         "95%", "most");
  for (int phase = 0; phase < 2; ++phase) {
    std::vector<double>& sorted = errors[phase];
    std::sort(sorted.begin(), sorted.end());
    printf("%-6s %9.2g %9.2g %9.2g %9.2g\n", phase == 0 ? "coast" : "burn", sorted.front(), sorted[samples / 2],
           sorted[samples * 95 / 100], sorted.back());
  }
  return 0;
}
