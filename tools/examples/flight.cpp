// The flight side: look up a tank's mechanical model, then step its slosh. Build with
//   c++ -std=c++11 -O2 -I runtime/include -I generated tools/examples/flight.cpp

#include <stdio.h>

#include <microslosh/microslosh.hpp>

#include "hydrazine.hpp"

int main() {
  const auto& table = microslosh::tables::hydrazine;
  if (microslosh::check_crc(table) != microslosh::Status::ok) return 1;
  const microslosh::Tank<float> tank = microslosh::tank_of(table);
  const float liquid_mass_kg = 60.0F;

  printf("%12s %10s %14s %10s  %s\n", "accel m/s^2", "first Hz", "slosh mass kg", "height m", "status");
  const float accelerations[] = {0.0F, 1e-3F, 0.1F, 2.0F};  // the last is beyond the table
  for (const float acceleration : accelerations) {
    const auto model = microslosh::slosh_model(table, tank, liquid_mass_kg, acceleration);
    const auto& first = model.lateral[0];
    printf("%12.3f %10.5f %14.2f %10.4f  %s\n", static_cast<double>(acceleration),
           static_cast<double>(first.frequency_hz), static_cast<double>(first.mass_kg),
           static_cast<double>(first.height_m), microslosh::name_of(model.status));
  }

  // Ten seconds of a small sideways push during a burn, at 50 Hz.
  const auto model = microslosh::slosh_model(table, tank, liquid_mass_kg, 0.1F);
  const microslosh::Motion<float> motion({0.002F, 0.0F, 0.1F}, {0.0F, 0.0F, 0.0F});
  microslosh::StateFor<decltype(table)> state;
  float force_n = 0.0F;
  for (int i = 0; i < 500; ++i) {
    const auto loads = microslosh::step(model, microslosh::Mounting<float>(), motion, 0.02F, state);
    if (loads.status != microslosh::Status::ok) return 1;
    force_n = loads.force_n.x;
  }
  printf("After 10 s at 0.002 m/s^2 sideways, the liquid pushes on the tank with %.4f N.\n",
         static_cast<double>(force_n));
  return 0;
}
